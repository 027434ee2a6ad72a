"""The capability that the pages examine. They share the choice, and each shows a picker for it."""

from PySide6.QtCore import QObject, Signal

from app.document.document import Document
from app.widgets.boxes import Picker
from app.widgets.following import Follower
from solvers.model.dependencies import finished_capabilities


class Focus(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._wanted = document, ""

    @property
    def choices(self) -> list[tuple[str, str]]:
        return [(item.id, item.label) for item in finished_capabilities(self._document.concept)]

    @property
    def capability(self) -> str:
        ids = [name for name, _ in self.choices]
        return self._wanted if self._wanted in ids else next(iter(ids), "")

    def picker(self) -> Picker:
        picker = Picker("Capability", characters=14)
        picker.activated.connect(lambda: self._choose(picker.key))
        Follower(picker, lambda: picker.offer(self.choices, self.capability), self._document.changed, self.changed)
        return picker

    def _choose(self, capability: str) -> None:
        self._wanted = capability
        self.changed.emit()
