"""A `Chart` on the screen, under a line that names its strokes."""

import html

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QGraphicsPathItem

from app.drawing.line_chart import SHADE, Chart, Stroke, line_chart
from app.look import theme
from app.plots.plot import Plot
from app.widgets.exportable import Export, PictureExport


class ChartPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self._items: list[QGraphicsPathItem] = []
        self._exports: list[Export] = []
        self.showGrid(x=True, y=True, alpha=0.2)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(maxTickLevel=1, maxTextLevel=1)

    def exports(self) -> list[Export]:
        return self._exports

    def show_chart(self, chart: Chart, stale: bool) -> None:
        self._exports = [] if stale else [PictureExport(chart.title, lambda: line_chart(chart).svg().encode())]
        self.dress(chart.along, chart.quantity)
        self.fade(stale)
        self.setTitle(
            "&nbsp;&nbsp; ".join(_key(stroke) for stroke in chart.strokes if stroke.label) or None, size="9pt"
        )
        while len(self._items) < len(chart.strokes):
            self._items.append(QGraphicsPathItem())
            self.addItem(self._items[-1])
        for item in self._items[len(chart.strokes) :]:
            item.hide()
        for item, stroke in zip(self._items, chart.strokes, strict=False):
            colour = theme.series_colour(stroke.family)
            pen = QPen(colour, 1 if stroke.filled else 2, theme.LINE_STYLES[stroke.dashes])
            pen.setCosmetic(True)
            item.setPen(pen)
            item.setBrush(theme.tinted(colour, SHADE) if stroke.filled else Qt.BrushStyle.NoBrush)
            item.setPath(pg.arrayToQPath(*np.array(stroke.points).T, connect="finite"))
            item.show()
        self.setAspectLocked(chart.to_scale)
        self.setRange(xRange=chart.ranges[0], yRange=chart.ranges[1], padding=0.05)


def _key(stroke: Stroke) -> str:
    mark = "■" if stroke.filled else "╍" if stroke.dashes else "━"
    name = f'<span style="color: {theme.current().text}">{html.escape(stroke.label)}</span>'
    return f'<span style="color: {theme.series_colour(stroke.family).name()}">{mark}</span>&nbsp;{name}'
