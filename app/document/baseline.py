"""A version of the ship that the user has pinned, to compare with while editing. It is not saved."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal

from app.document.document import Document
from solvers import Curve
from solvers.vulnerability.comparison import Subject


class Baseline(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.subject: Subject | None = None
        self.curves: Sequence[Curve] = ()
        document.opened.connect(self.unpin)

    def pin(self, subject: Subject, curves: Sequence[Curve]) -> None:
        self.subject, self.curves = subject, curves
        self.changed.emit()

    def unpin(self) -> None:
        self.subject, self.curves = None, ()
        self.changed.emit()
