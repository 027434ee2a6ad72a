"""The live plot: each capability's availability against hits, following every edit."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from app import wording
from app.document.document import Document
from app.jobs.pool import Job, Pool
from app.jobs.study import Study
from app.plots.curve_view import CurveView, Series
from app.widgets.boxes import button, column
from app.widgets.following import Follower
from app.widgets.job_view import JobView, standing
from solvers import Curve, InputError


class AvailabilityPanel(QWidget):
    def __init__(self, document: Document, pool: Pool) -> None:
        super().__init__()
        self._document = document
        self.job = Job(pool)
        self.baseline: Sequence[Curve] = ()
        pin_tip = "Keep the present curves, dashed, as a baseline while you edit"
        self.pin_button = button("Pin", "pin-outline", self._pin, pin_tip, checkable=True)
        self.curves = CurveView(self.pin_button)
        self.view = JobView(self.curves)
        self.setLayout(column(self.view))
        document.opened.connect(self._reset)
        Follower(self, self._solve, document.asked)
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

    def _pin(self) -> None:
        self.baseline = self.job.result if self.pin_button.isChecked() else ()
        self._show()

    def _show(self) -> None:
        ready = self.view.reflect(self.job)
        self.pin_button.setEnabled(bool(self.baseline) or (ready and not standing(self.job)))
        if ready and (threat := self._document.threat):
            names = {item.id: item.label for item in self._document.concept.capabilities}
            series = [
                Series(curve, names.get(curve.capability, curve.capability) + suffix, variant)
                for variant, (curves, suffix) in enumerate(((self.job.result, ""), (self.baseline, " (baseline)")))
                for curve in curves
            ]
            self.curves.show_curves(series, wording.step_noun(threat.kind), self.job)
