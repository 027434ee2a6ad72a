"""The open project, with its history and what the user is looking at."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale, QObject, Signal

from app.fields.forms import Context
from app.wording import sentence
from solvers import InputError, Project, save_project
from solvers.model.edits.lists import Changes
from solvers.model.edits.update import update
from solvers.model.operations import Threat
from solvers.model.problems import refuse
from solvers.model.refs import Kind, Ref, find, find_all, items_of
from solvers.model.systems import Concept
from solvers.model.validation import errors
from solvers.vulnerability.curves import Settings


class Snapshot(NamedTuple):
    project: Project
    concept_id: str | None = None
    threat_id: str | None = None
    selection: tuple[Ref, ...] = ()

    def mended(self) -> "Snapshot":
        """With a concept and a threat that exist, and only selected items that exist and can be seen."""
        concept, threat = (
            wanted if any(item.id == wanted for item in items) else next((item.id for item in items), None)
            for wanted, items in ((self.concept_id, self.project.concepts), (self.threat_id, self.project.threats))
        )
        selection = tuple(ref for ref in find_all(self.project, self.selection) if ref.concept in (None, concept))
        return Snapshot(self.project, concept, threat, selection)

    def selecting(self, refs: Iterable[Ref]) -> "Snapshot":
        """Selecting a concept, a threat or something in a concept also turns the pickers to it."""
        selection, concept, threat = tuple(refs), self.concept_id, self.threat_id
        for ref in selection[:1]:
            concept = ref.id if ref.kind is Kind.CONCEPT else ref.concept or concept
            threat = ref.id if ref.kind is Kind.THREAT else threat
        return Snapshot(self.project, concept, threat, selection).mended()


class Step(NamedTuple):
    """One gesture. Projects are immutable and share what is unchanged, so the history needs no limit."""

    label: str
    before: Snapshot
    after: Snapshot


class Document(QObject):
    # Another project was opened.
    opened = Signal()
    # The project, or the current concept or threat, changed.
    changed = Signal()
    # Results should be brought up to date: after any change, new solver settings, or at the user's request.
    asked = Signal()
    selection_changed = Signal()
    # The views should bring the selection into sight.
    revealed = Signal()
    # The path, or whether there are unsaved changes.
    file_changed = Signal()
    # A message for the user, and whether it is a refusal.
    noticed = Signal(str, bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.settings = Settings()
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self._now = Snapshot(Project())
        self._saved: Project | None = self.project
        self.changed.connect(self.asked)

    @property
    def project(self) -> Project:
        return self._now.project

    @property
    def concept_id(self) -> str | None:
        return self._now.concept_id

    @property
    def threat_id(self) -> str | None:
        return self._now.threat_id

    @property
    def concept(self) -> Concept:
        """The current concept, or an empty one while the project has none."""
        return Concept(id="") if self.concept_id is None else self.project.concept(self.concept_id)

    @property
    def threat(self) -> Threat | None:
        return None if self.threat_id is None else self.project.threat(self.threat_id)

    @property
    def selection(self) -> tuple[Ref, ...]:
        return self._now.selection

    @property
    def modified(self) -> bool:
        return self.project is not self._saved

    @property
    def context(self) -> Context:
        """What typed values are read against."""
        return Context(self.project, self.concept_id, QLocale().decimalPoint() == ",")

    def ref(self, kind: Kind, item_id: str) -> Ref:
        """The address of an item of the project, or of the current concept."""
        return Ref(kind, item_id, self.concept_id if kind.in_concept else None)

    def items(self, kind: Kind) -> tuple[Any, ...]:
        return items_of(self.project, kind, self.concept_id)

    def item(self, ref: Ref) -> Any:
        return find(self.project, ref)

    def selected(self, kind: Kind) -> list[Ref]:
        return [ref for ref in self.selection if ref.kind is kind]

    def open(self, project: Project, path: Path | None, modified: bool = False) -> None:
        self.path, self._saved = path, None if modified else project
        self.done, self.undone = [], []
        self._now = Snapshot(project).mended()
        for signal in (self.opened, self.changed, self.selection_changed, self.file_changed):
            signal.emit()

    def save(self, path: Path) -> None:
        """Raises `OSError` or `InputError`, and then nothing has changed."""
        save_project(self.project, path)
        self.path, self._saved = path, self.project
        self.file_changed.emit()

    def select(self, refs: Iterable[Ref], reveal: bool = False) -> None:
        self._show(self._now.selecting(refs))
        if reveal:
            self.revealed.emit()

    def choose(self, concept_id: str | None = None, threat_id: str | None = None) -> None:
        chosen = self._now._replace(concept_id=concept_id or self.concept_id, threat_id=threat_id or self.threat_id)
        self._show(chosen.mended())

    def configure(self, settings: Settings) -> None:
        if settings != self.settings:
            self.settings = settings
            self.asked.emit()

    def commit(self, label: str, project: Project, select: Iterable[Ref] | None = None) -> None:
        """Make one undo step. Raises `InputError` for a project that could not be saved and opened again."""
        refuse(errors(project))
        after = self._now._replace(project=project)
        self._push(label, after.mended() if select is None else after.selecting(select))

    def update(self, label: str, changes: Changes) -> None:
        """Set fields as one undo step; the selection and the pickers follow a rename. Raises `InputError`."""

        def renamed(ref: Ref) -> Ref:
            concept = ref.concept and renamed(Ref(Kind.CONCEPT, ref.concept)).id
            return Ref(ref.kind, changes.get(ref, {}).get("id", ref.id), concept)

        project = update(self.project, changes)
        concept = self.concept_id and renamed(Ref(Kind.CONCEPT, self.concept_id)).id
        threat = self.threat_id and renamed(Ref(Kind.THREAT, self.threat_id)).id
        self._push(label, Snapshot(project, concept, threat, tuple(map(renamed, self.selection))).mended())

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Turn a refused edit into a notice, for gestures that have no field to show it in."""
        try:
            yield
        except InputError as error:
            self.noticed.emit(sentence(error.lines[0]), True)

    def undo(self) -> None:
        if self.done:
            self.undone.append(self.done.pop())
            self._show(self.undone[-1].before)

    def redo(self) -> None:
        if self.undone:
            self.done.append(self.undone.pop())
            self._show(self.done[-1].after)

    def _push(self, label: str, after: Snapshot) -> None:
        if after.project != self.project:
            self.done.append(Step(label, self._now, after))
            self.undone.clear()
            self._show(after)

    def _show(self, snapshot: Snapshot) -> None:
        before, self._now = self._now, snapshot
        edited = snapshot.project is not before.project
        if edited or (snapshot.concept_id, snapshot.threat_id) != (before.concept_id, before.threat_id):
            self.changed.emit()
        if snapshot.selection != before.selection:
            self.selection_changed.emit()
        if edited:
            self.file_changed.emit()
