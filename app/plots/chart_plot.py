"""A `Chart` on the screen, under a line that names its strokes."""

import html
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGraphicsPathItem

from app.drawing.line_chart import SHADE, Chart, Stroke, line_chart
from app.look import theme
from app.plots.plot import Plot, data_pen
from app.widgets.exportable import Export, PictureExport


class ChartPlot(Plot):
    # The number of the dot that was clicked, counting through all the strokes.
    dot_chosen = Signal(int)

    _keys: Sequence[str] = ()

    def __init__(self) -> None:
        super().__init__()
        self._items: list[QGraphicsPathItem] = []
        self._exports: list[Export] = []
        self._dots = pg.ScatterPlotItem(size=7, pen=None)
        self._dots.setZValue(1)
        self._dots.sigClicked.connect(lambda _, points, *event: self.dot_chosen.emit(int(points[-1].index())))
        self.addItem(self._dots)
        self.showGrid(x=True, y=True, alpha=0.2)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(maxTickLevel=1, maxTextLevel=1)

    def exports(self) -> list[Export]:
        return self._exports

    def show_chart(self, chart: Chart, stale: bool) -> None:
        self._exports = [] if stale else [PictureExport(chart.title, lambda: line_chart(chart).svg().encode())]
        self.dress(chart.along, chart.quantity)
        self.getAxis("left").setTicks([list(enumerate(chart.levels, 1))] if chart.levels else None)
        self.fade(stale)
        self._keys = [_key(stroke) for stroke in chart.strokes if stroke.label]
        self._show_keys()
        dots = [(point, stroke.family) for stroke in chart.strokes if stroke.dots for point in stroke.points]
        brushes = {family: pg.mkBrush(theme.series_colour(family)) for _, family in dots}
        self._dots.setData([{"pos": point, "brush": brushes[family]} for point, family in dots])
        while len(self._items) < len(chart.strokes):
            self._items.append(QGraphicsPathItem())
            self.addItem(self._items[-1])
        for item in self._items[len(chart.strokes) :]:
            item.hide()
        for item, stroke in zip(self._items, chart.strokes, strict=False):
            colour = theme.series_colour(stroke.family)
            item.setPen(data_pen(colour, 1 if stroke.filled else 2, stroke.dashes))
            item.setBrush(theme.tinted(colour, SHADE) if stroke.filled else Qt.BrushStyle.NoBrush)
            item.setPath(pg.arrayToQPath(*np.array(stroke.points).T, connect="finite"))
            item.setVisible(not stroke.dots)
        self.setAspectLocked(chart.to_scale)
        self.setRange(xRange=chart.ranges[0], yRange=chart.ranges[1], padding=0.05)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._keys:
            self._show_keys()
        super().resizeEvent(event)

    def _show_keys(self) -> None:
        """pyqtgraph's title neither wraps nor shrinks, and would push the plot out of sight."""
        title = self.getPlotItem().titleLabel
        self.setTitle("&nbsp;&nbsp; ".join(self._keys) or None, size="9pt", justify="left")
        if self._keys:
            title.item.setTextWidth(max(self.width() - 100, 60))
            title.setMaximumHeight(height := title.item.boundingRect().height())
            title.updateMin()
            self.getPlotItem().layout.setRowFixedHeight(0, height)


def _key(stroke: Stroke) -> str:
    mark = "■" if stroke.filled else "●" if stroke.dots else "╍" if stroke.dashes else "━"
    words = html.escape(stroke.label[:40]).replace(" ", "&nbsp;")
    name = f'<span style="color: {theme.current().text}">{words}</span>'
    return f'<span style="color: {theme.series_colour(stroke.family).name()}">{mark}</span>&nbsp;{name}'
