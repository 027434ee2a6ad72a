"""The live plot: each capability's availability against hits, following every edit."""

from collections.abc import Sequence

from PySide6.QtWidgets import QStackedWidget, QWidget

from app import wording
from app.document.document import Document
from app.jobs.pool import Job, Pool
from app.jobs.study import Study
from app.plots.curve_plot import CurvePlot, Trace
from app.results.curves import curve_table
from app.widgets.boxes import button, column, row
from app.widgets.following import Follower
from app.widgets.job_view import JobView, standing
from app.widgets.result_table import ResultTable
from app.widgets.text import OneLine
from solvers import Curve, InputError


def trace_of(curve: Curve, label: str, family: int, variant: int, loss: bool) -> Trace:
    return Trace(label, curve.loss if loss else curve.availability, curve.half_width, family, variant)


class AvailabilityPanel(QWidget):
    def __init__(self, document: Document, pool: Pool) -> None:
        super().__init__()
        self._document = document
        self.job = Job(pool)
        self.baseline: Sequence[Curve] = ()
        self.curves, self.values, self.method = CurvePlot(), ResultTable(), OneLine("muted")
        self.log_button = button("Loss, log scale", "math-log", self._show, "Plot the chance of loss", checkable=True)
        self.table_button = button("Table", "table", self._show, "Show the values as a table", checkable=True)
        pin_tip = "Keep the present curves, dashed, to compare with while you edit"
        self.pin_button = button("Pin baseline", "pin-outline", self._pin, pin_tip, checkable=True)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.curves)
        self._pages.addWidget(self.values)
        self.view = JobView(self._pages)
        tools = row((self.method, 1), self.pin_button, self.log_button, self.table_button, margins=(8, 1))
        self.setLayout(column(tools, (self.view, 1)))
        document.opened.connect(self._reset)
        self.follower = Follower(self, self._solve, document.changed)
        Follower(self, self._show, self.job.updated, themed=True)

    def _reset(self) -> None:
        self.baseline = ()
        self.pin_button.setChecked(False)
        self.job.forget()

    def _solve(self) -> None:
        try:
            study = Study.of(self._document)
        except InputError as error:
            self.job.refuse(*error.lines)
        else:
            self.job.request(study, study.curves)
            self._show()  # Names may have changed though the answers have not.

    def _pin(self) -> None:
        self.baseline = self.job.result if self.pin_button.isChecked() else ()
        self._show()

    def _show(self) -> None:
        ready = self.view.reflect(self.job)
        self.pin_button.setEnabled(bool(self.baseline) or (ready and not standing(self.job)))
        if not ready:
            self.method.setText("")
            return
        threat, loss = self._document.threat, self.log_button.isChecked()
        step = wording.step_noun(threat.kind if threat else "")
        names = {item.id: item.label for item in self._document.concept.capabilities}
        curves: list[Curve] = [*self.job.result, *self.baseline]
        families = list(dict.fromkeys(curve.capability for curve in curves))
        traces = []
        for number, curve in enumerate(curves):
            pinned = number >= len(self.job.result)
            label = names.get(curve.capability, curve.capability) + (" (baseline)" if pinned else "")
            traces.append(trace_of(curve, label, families.index(curve.capability), int(pinned), loss))
        quantity = "Probability of loss" if loss else "Availability"
        table = curve_table(quantity, curves, [trace.label for trace in traces], step, loss)
        self.method.setText(standing(self.job) + "\n".join(table.notes))
        self._pages.setCurrentIndex(self.table_button.isChecked())
        self.values.setEnabled(not self.job.stale)
        if self.table_button.isChecked():
            self.values.show_table(table)
        else:
            self.curves.show_traces(traces, quantity, step, "log" if loss else "probability", self.job.stale)
