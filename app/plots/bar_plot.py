"""A ranking as horizontal bars, largest on top."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent

from app.drawing.charts import bar_chart
from app.look import theme
from app.plots.plot import Plot
from app.widgets.exportable import Export, PictureExport

_LABEL_WIDTH, _AXIS_HEIGHT = 190, 50
_MOST_ON_PAPER = 25


class BarPlot(Plot):
    # The number of the bar that was clicked.
    chosen = Signal(int)

    _ranking: Sequence[tuple[str, float, float]] = ()

    def __init__(self) -> None:
        super().__init__()
        self._exports: list[Export] = []
        self.bars, self._whiskers = pg.BarGraphItem(x0=[0], y=[0], height=0.7, width=[0]), pg.ErrorBarItem()
        self.addItem(self.bars)
        self.addItem(self._whiskers)
        self.showGrid(x=True, y=False, alpha=0.25)
        self.getViewBox().invertY(True)
        self.getAxis("left").setStyle(tickLength=0)
        self.getAxis("left").setWidth(_LABEL_WIDTH + 10)
        self.getAxis("bottom").setStyle(maxTickLevel=0)
        self.scene().sigMouseClicked.connect(self._click)

    def show_ranking(
        self, ranking: Sequence[tuple[str, float, float]], quantity: str, method: str, stale: bool
    ) -> None:
        """Each entry is a label, a value and its half width. As many are drawn as there is room to label."""
        self._ranking = ranking
        picture = PictureExport(
            quantity, lambda: bar_chart(ranking[:_MOST_ON_PAPER], quantity, [method]).svg().encode()
        )
        self._exports = [] if stale else [picture]
        self.dress(quantity, "")
        self.fade(stale)
        self._draw()

    def exports(self) -> list[Export]:
        return self._exports

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._ranking:
            self._draw()

    def _draw(self) -> None:
        metrics, colours = self.fontMetrics(), theme.current()
        room = max((self.height() - _AXIS_HEIGHT) // (metrics.height() + 4), 1)
        labels, values, widths = zip(*(self._ranking[:room] or [("", 0.0, 0.0)]), strict=True)
        rows, spread = np.arange(len(values)), np.array(widths)
        self.bars.setOpts(x0=np.zeros(len(rows)), y=rows, width=np.array(values), brush=colours.accent, pen=None)
        self._whiskers.setData(x=np.array(values), y=rows, left=spread, right=spread, pen=pg.mkPen(colours.text))
        self._whiskers.setVisible(bool(spread.any()))
        shown = (metrics.elidedText(label, Qt.TextElideMode.ElideMiddle, _LABEL_WIDTH) for label in labels)
        self.getAxis("left").setTicks([list(enumerate(shown))])
        self.setXRange(0, 1.03 * max(values + spread) or 1, padding=0)
        self.setYRange(-0.6, max(len(rows), min(room, 6)) - 0.4, padding=0)

    def _click(self, event: Any) -> None:
        number = round(self.getViewBox().mapSceneToView(event.scenePos()).y())
        if 0 <= number < len(self._ranking):
            self.chosen.emit(number)
