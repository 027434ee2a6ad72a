"""The live plot: each capability's availability against hits, following every edit."""

from PySide6.QtWidgets import QWidget

from app import wording
from app.editors.bench import Bench
from app.jobs.pool import Job
from app.jobs.study import Study
from app.plots.curve_view import CurveView, Series
from app.widgets.boxes import button, column
from app.widgets.following import Follower
from app.widgets.job_view import JobView, standing
from solvers import InputError


class AvailabilityPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._document, self._baseline = bench.document, bench.baseline
        self.job = Job(bench.pool)
        pin_tip = "Keep the present curves, dashed, as a baseline while you edit"
        self.pin_button = button("Pin", "pin-outline", self._pin, pin_tip, checkable=True)
        self.curves = CurveView(self.pin_button)
        self.view = JobView(self.curves)
        self.setLayout(column(self.view))
        bench.document.opened.connect(self.job.forget)
        Follower(self, self._solve, bench.document.asked)
        Follower(self, self._show, self.job.updated, bench.baseline.changed, themed=True)

    def _solve(self) -> None:
        try:
            study = Study.of(self._document)
        except InputError as error:
            self.job.refuse(*error.lines)
        else:
            self.job.request(study, study.curves)

    def _pin(self) -> None:
        if self.pin_button.isChecked():
            self._baseline.pin(Study.of(self._document).subject, self.job.result)
        else:
            self._baseline.unpin()

    def _show(self) -> None:
        ready = self.view.reflect(self.job)
        self.pin_button.setChecked(self._baseline.subject is not None)
        self.pin_button.setEnabled(self.pin_button.isChecked() or (ready and not standing(self.job)))
        if ready and (threat := self._document.threat):
            names = {item.id: item.label for item in self._document.concept.capabilities}
            series = [
                Series(curve, names.get(curve.capability, curve.capability) + suffix, variant)
                for variant, (curves, suffix) in enumerate(
                    ((self.job.result, ""), (self._baseline.curves, " (baseline)"))
                )
                for curve in curves
            ]
            self.curves.show_curves(series, wording.step_noun(threat.kind), self.job)
