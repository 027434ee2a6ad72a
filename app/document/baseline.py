"""A version of the ship that the user has pinned, to compare with while editing. It is not saved."""

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from app.document.document import Document
from solvers import Project
from solvers.model.edits.references import rename
from solvers.model.operations import Threat
from solvers.model.project import by_id
from solvers.model.refs import Kind
from solvers.model.systems import Concept


class Baseline(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        # The project as it was, with only the pinned concept.
        self.project: Project | None = None
        document.opened.connect(self.unpin)

    def pin(self) -> None:
        self.project = replace(self._document.project, concepts=(self._document.concept,))
        self.changed.emit()

    def unpin(self) -> None:
        self.project = None
        self.changed.emit()

    def under(self, threat: Threat) -> tuple[Project, Concept, Threat] | None:
        """The pinned design with this threat as it then was. None if the threat does not fit the pinned ship."""
        if (project := self.project) is None:
            return None
        threat, compartments = by_id(project.threats).get(threat.id, threat), by_id(project.compartments)
        if not all(name in compartments for case in threat.cases for name in case.compartments):
            return None
        # A capability with a new id in the place of one that is gone has been renamed.
        (then,), now = project.concepts, self._document.concept
        old, new = ([item.id for item in concept.capabilities] for concept in (then, now))
        taken = {*old, *by_id(then.components)}
        renames = {
            a: b for a, b in zip(old, new, strict=False) if a not in new and b not in taken and then.id == now.id
        }
        project = rename(project, Kind.CAPABILITY, then.id, renames)
        return project, project.concepts[0], threat
