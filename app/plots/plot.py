"""A pyqtgraph plot in the current theme, without the library's own menus and buttons."""

import html

import pyqtgraph as pg
from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QGuiApplication, QPen

from app.look import theme

_STALE_OPACITY = 0.3
# An answer that comes sooner than this replaces the old one without a flicker.
_FADE_AFTER_MS = 150


def data_pen(colour: QColor, width: float, dashes: int) -> QPen:
    """A plot's pens must ignore its scale, and so they ignore the display's too unless they are widened for it."""
    screen = QGuiApplication.primaryScreen()
    pen = QPen(colour, width * screen.devicePixelRatio(), theme.LINE_STYLES[dashes % len(theme.LINE_STYLES)])
    pen.setCosmetic(True)
    return pen


class Plot(pg.PlotWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        # The scene's spatial index can keep pointers to deleted items.
        self.scene().setItemIndexMethod(self.scene().ItemIndexMethod.NoIndex)
        self._dressed: object = None
        self._fader = QTimer(self, singleShot=True, interval=_FADE_AFTER_MS)
        self._fader.timeout.connect(self._dim)
        self.setAntialiasing(True)
        self.hideButtons()
        self.setMouseEnabled(False, False)
        self.disableAutoRange()
        self.getPlotItem().layout.setContentsMargins(4, 4, 14, 0)
        for side in ("left", "bottom"):
            self.getAxis(side).enableAutoSIPrefix(False)

    def fade(self, stale: bool) -> None:
        """Dim the data while it is out of date."""
        if not stale:
            self._fader.stop()
            self.getViewBox().childGroup.setOpacity(1)
        elif not self._fader.isActive():
            self._fader.start()

    def _dim(self) -> None:
        self.getViewBox().childGroup.setOpacity(_STALE_OPACITY)

    def dress(self, bottom: str, left: str) -> None:
        """Take on the current theme, and label the axes."""
        colours = theme.current()
        if self._dressed == (colours, bottom, left):
            return
        self._dressed = colours, bottom, left
        self.setBackground(colours.base)
        for side, text in (("bottom", bottom), ("left", left)):
            axis = self.getAxis(side)
            axis.setPen(colours.outline)
            axis.setTextPen(colours.muted)
            axis.setLabel(html.escape(text) or None, color=colours.muted)
