"""Curves as a plot or a table, with the legend and a line on how they were obtained."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from app.drawing.charts import curve_chart
from app.drawing.traces import Scale, Trace
from app.jobs.pool import Job
from app.plots.curve_plot import CurvePlot
from app.results.curves import curve_table
from app.results.table import Table
from app.widgets.boxes import boxed, button, column, row
from app.widgets.exportable import Export, PictureExport, TableExport
from app.widgets.job_view import standing
from app.widgets.result_table import ResultTable
from app.widgets.text import OneLine
from solvers import Curve


class Series(NamedTuple):
    curve: Curve
    label: str
    variant: int = 0


class CurveView(QSplitter):
    def __init__(self, *tools: QWidget) -> None:
        super().__init__(childrenCollapsible=False)
        self.plot, self.values, self.method = CurvePlot(), ResultTable(), OneLine("muted")
        self.log_button = button("Loss, log", "math-log", self._redraw, "Plot the chance of loss", checkable=True)
        self.table_button = button("Table", "table", self._redraw, "Show the values as a table", checkable=True)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.plot)
        self._pages.addWidget(self.values)
        buttons = row(self.log_button, self.table_button, *tools, None, margins=(2, 1), spacing=0)
        self.addWidget(self._pages)
        self.addWidget(boxed(column(buttons, (self.plot.legend, 1), row(self.method, margins=(6, 3)))))
        self.setStretchFactor(0, 1)
        self.setSizes([490, 300])
        self._exports: list[Export] = []
        self._last_request: Callable[[], None] = lambda: None

    def exports(self) -> list[Export]:
        return self._exports

    def _redraw(self) -> None:
        self._last_request()

    def show_curves(self, series: Sequence[Series], step: str, job: Job) -> None:
        """Curves of one capability share a colour."""
        self._last_request = lambda: self.show_curves(series, step, job)
        loss = self.log_button.isChecked()
        families = list(dict.fromkeys(curve.capability for curve, _, _ in series))
        traces = [
            Trace(
                label,
                curve.loss if loss else curve.availability,
                curve.half_width,
                families.index(curve.capability),
                variant,
            )
            for curve, label, variant in series
        ]
        quantity = "Probability of loss" if loss else "Availability"
        table = curve_table(quantity, [each.curve for each in series], [each.label for each in series], step, loss)
        self._show(traces, table, step, "log" if loss else "probability", job)

    def show_traces(self, traces: Sequence[Trace], table: Table, step: str, scale: Scale, job: Job) -> None:
        """Any other quantity against hits, named by the table's title."""
        self._last_request = lambda: self.show_traces(traces, table, step, scale, job)
        self._show(traces, table, step, scale, job)
        self.log_button.setEnabled(False)

    def _show(self, traces: Sequence[Trace], table: Table, step: str, scale: Scale, job: Job) -> None:
        self.log_button.setEnabled(True)
        self.method.setText(standing(job) + "\n".join(table.notes))
        self.plot.show_traces(traces, table.title, step, scale, job.stale)

        def picture() -> bytes:
            return (
                curve_chart(self.plot.shown_traces, f"Number of {step}s", table.title, scale, table.notes)
                .svg()
                .encode()
            )

        self._exports = (
            [] if job.stale else [PictureExport(table.title, picture), TableExport(table.title, lambda: table)]
        )
        self._pages.setCurrentIndex(self.table_button.isChecked())
        if self.table_button.isChecked():
            self.values.show_table(table)
            self.values.setEnabled(not job.stale)
