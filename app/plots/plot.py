"""A pyqtgraph plot in the current theme, without the library's own menus and buttons."""

import html

import pyqtgraph as pg

from app.look import theme

STALE_OPACITY = 0.3


class Plot(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        # The scene's spatial index can keep pointers to deleted items.
        self.scene().setItemIndexMethod(self.scene().ItemIndexMethod.NoIndex)
        self.setAntialiasing(True)
        self.hideButtons()
        self.setMouseEnabled(False, False)
        self.disableAutoRange()
        self.getPlotItem().layout.setContentsMargins(4, 4, 14, 0)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)

    def dress(self, bottom: str, left: str) -> None:
        """Take on the current theme, and label the axes."""
        colours = theme.current()
        self.setBackground(colours.base)
        for side, text in (("bottom", bottom), ("left", left)):
            axis = self.getAxis(side)
            axis.setPen(colours.outline)
            axis.setTextPen(colours.muted)
            axis.setLabel(html.escape(text) or None, color=colours.muted)
