"""Curves with bands, a legend, and a read-out of the values under the mouse."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QBrush, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QGraphicsPathItem, QHeaderView, QTreeWidget, QTreeWidgetItem

from app import wording
from app.drawing.traces import Scale, Trace, decades, heights, value_range, x_step
from app.look import theme
from app.plots.plot import Plot, data_pen
from app.widgets.text import tooltip

# Curves past this many start hidden; the legend brings them back.
_SHOWN_AT_FIRST = 24


class CurvePlot(Plot):
    """A filled marker is an exact value; a hollow one is sampled, and has a band.

    The legend is a widget of its own, for the owner to place beside the plot, where it hides no curve.
    """

    def __init__(self) -> None:
        super().__init__()
        self.legend = QTreeWidget(columnCount=2)
        self.legend.setRootIsDecorated(False)
        self.legend.setUniformRowHeights(True)
        self.traces: Sequence[Trace] = ()
        self._scale: Scale = "probability"
        self._step, self._cursor_at = "hit", 2.0
        self._drawn: object = None
        self._listed: object = None
        self._shown: dict[str, bool] = {}
        # Items are kept and given new data: pyqtgraph leaks ones that are made anew.
        self._items: list[tuple[pg.PlotDataItem, QGraphicsPathItem]] = []
        self._cursor = pg.InfiniteLine()
        self.addItem(self._cursor)
        self.showGrid(x=False, y=True, alpha=0.25)
        self.getAxis("left").setStyle(maxTickLevel=0)
        self.scene().sigMouseMoved.connect(self._hover)
        self.legend.setIconSize(QSize(28, 14))
        self.legend.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.legend.header().setStretchLastSection(False)
        self.legend.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.legend.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.legend.itemChanged.connect(self._toggle)

    def show_traces(
        self, traces: Sequence[Trace], quantity: str, step: str, scale: Scale = "probability", stale: bool = False
    ) -> None:
        self.fade(stale)
        if self._drawn == (wanted := (traces, quantity, step, scale, theme.current())):
            return
        self._drawn, self.traces, self._scale, self._step = wanted, traces, scale, step
        self.dress(f"Number of {step}s", quantity)
        self._cursor.setPen(pg.mkPen(theme.current().outline, style=Qt.PenStyle.DotLine))
        if self.getAxis("left").logMode != (scale == "log"):
            self.getAxis("left").setLogMode(scale == "log")
        for number, trace in enumerate(traces):
            self._shown.setdefault(trace.label, number < _SHOWN_AT_FIRST)
        self._fill_legend()
        self._draw()
        self._read_out()

    @property
    def shown_traces(self) -> list[Trace]:
        return [trace for trace in self.traces if self._shown[trace.label]]

    def _draw(self) -> None:
        shown = self.shown_traces
        while len(self._items) < len(shown):
            self._items.append((pg.PlotDataItem(antialias=True), QGraphicsPathItem()))
            for item in reversed(self._items[-1]):
                self.addItem(item)
        bottom, top = value_range(shown, self._scale)
        for number, (line, band) in enumerate(self._items):
            for item in (line, band):
                item.setVisible(number < len(shown))
            if number < len(shown):
                self._draw_trace(shown[number], line, band, bottom)
        last = max((trace.x[-1] for trace in self.traces), default=1) or 1
        self.setXRange(0, last, padding=0.03)
        self.setYRange(bottom, top, padding=0.07)
        self.getAxis("bottom").setTickSpacing(levels=[(x_step(last), 0)])
        self.getAxis("left").setTicks([decades(bottom)] if self._scale == "log" else None)

    def _draw_trace(self, trace: Trace, line: pg.PlotDataItem, band: QGraphicsPathItem, bottom: float) -> None:
        values, widths, pen = np.asarray(trace.values), np.asarray(trace.half_widths), _pen(trace)
        (outline, filled), (_, hollow) = _marker_look(pen.color().name()), _marker_look(theme.current().base)
        line.setData(
            trace.x,
            shown := heights(values, self._scale, np.nan),
            pen=pen,
            connect="finite",
            symbol=trace.symbol if np.isfinite(shown).any() else None,
            symbolSize=7 if len(values) <= 25 else 4,
            symbolPen=outline,
            symbolBrush=[hollow if width else filled for width in widths],
        )
        band.setPath(pg.arrayToQPath(*trace.band(self._scale, bottom - 1)))
        band.setPen(QPen(Qt.PenStyle.NoPen))
        band.setBrush(theme.tinted(pen.color(), 0.2))

    def _fill_legend(self) -> None:
        if self._listed == (entries := [(trace.label, _pen(trace), trace.symbol) for trace in self.traces]):
            return
        self._listed = entries
        self.legend.blockSignals(True)
        while self.legend.topLevelItemCount() > len(self.traces):
            self.legend.takeTopLevelItem(self.legend.topLevelItemCount() - 1)
        for number, trace in enumerate(self.traces):
            item = self.legend.topLevelItem(number) or QTreeWidgetItem(self.legend)
            item.setText(0, trace.label)
            item.setToolTip(0, tooltip(trace.label))
            item.setIcon(0, _sample(trace))
            item.setCheckState(0, Qt.CheckState.Checked if self._shown[trace.label] else Qt.CheckState.Unchecked)
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.legend.blockSignals(False)

    def _toggle(self, item: QTreeWidgetItem) -> None:
        self._shown[item.text(0)] = item.checkState(0) == Qt.CheckState.Checked
        self._draw()

    def _hover(self, position: QPointF) -> None:
        self._cursor_at = self.getViewBox().mapSceneToView(position).x()
        self._read_out()

    def _read_out(self) -> None:
        self.legend.blockSignals(True)
        for number, trace in enumerate(self.traces):
            nearest = int(np.abs(trace.x - self._cursor_at).argmin())
            if item := self.legend.topLevelItem(number):
                item.setText(1, wording.probability(trace.values[nearest], trace.half_widths[nearest]))
            if number == 0:
                self._cursor.setValue(trace.x[nearest])
                self.legend.setHeaderLabels(["Curve", f"At {wording.counted(nearest, self._step)}"])
        self.legend.blockSignals(False)


def _pen(trace: Trace) -> QPen:
    return data_pen(theme.series_colour(trace.family), 2, trace.variant)


@cache
def _marker_look(colour: str) -> tuple[QPen, QBrush]:
    """pyqtgraph renders a marker afresh, and keeps it, for every new pen or brush object that it is given."""
    return pg.mkPen(colour), pg.mkBrush(colour)


def _sample(trace: Trace) -> QIcon:
    pixmap, pen = QPixmap(56, 28), _pen(trace)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(pen.color(), 3, pen.style()))
        painter.drawLine(0, 14, 56, 14)
        painter.translate(28, 14)
        drawSymbol(painter, trace.symbol, 15, pg.mkPen(pen.color()), pg.mkBrush(pen.color()))
    return QIcon(pixmap)
