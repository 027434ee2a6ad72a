"""What a hit analysis is asked about, as a value that can be solved on any thread and used as a cache key."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from app.document.document import Document
from solvers import Curve, InputError, Monitor, Project
from solvers.model.dependencies import finished_capabilities
from solvers.model.operations import Threat
from solvers.model.readiness import unfinished_threat
from solvers.model.systems import Concept
from solvers.vulnerability.comparison import Subject
from solvers.vulnerability.curves import Settings, preview_curves, solve_curves
from solvers.vulnerability.exposure import Exposure


class Study(NamedTuple):
    """One concept under one threat, without what cannot change an answer: moving a node solves nothing again."""

    project: Project
    settings: Settings

    @classmethod
    def of(cls, document: Document) -> "Study":
        """The current concept and threat. Raises `InputError` with what the user still has to add."""
        return cls.within(document.project, document.concept, document.threat, document.settings)

    @classmethod
    def if_ready(cls, design: tuple[Project, Concept, Threat] | None, settings: Settings) -> "Study | None":
        return None if design is None or _lacks(*design) else cls.within(*design, settings)

    @classmethod
    def within(cls, project: Project, concept: Concept, threat: Threat | None, settings: Settings) -> "Study":
        if lacks := _lacks(project, concept, threat):
            raise InputError(*lacks)
        assert threat is not None
        bare = Concept(
            id=concept.id,
            components=tuple(replace(item, name="", notes="", position=None) for item in concept.components),
            connections=tuple(
                replace(item, pipe=None, acceleration=None) if item.pipe else item for item in concept.connections
            ),
            capabilities=tuple(
                replace(item, name="", notes="", position=None) for item in finished_capabilities(concept)
            ),
            lineups=tuple(item for item in concept.lineups if item.id == concept.lineup),
            lineup=concept.lineup,
            protection=concept.protection,
        )
        return cls(Project(compartments=project.compartments, concepts=(bare,), threats=(threat,)), settings)

    @property
    def concept(self) -> Concept:
        return self.project.concepts[0]

    @property
    def threat(self) -> Threat:
        return self.project.threats[0]

    @property
    def subject(self) -> Subject:
        return Subject(
            self.project, self.concept.id, self.threat.id, tuple(item.id for item in self.concept.capabilities)
        )

    def exposure(self, capabilities: list[str] | None = None) -> Exposure:
        return Exposure(self.project, self.concept.id, self.threat.id, capabilities)

    def curves(self, monitor: Monitor) -> Iterator[list[Curve]]:
        """A quick sampled answer, then the final one."""
        exposure = self.exposure()
        yield preview_curves(exposure, self.settings, monitor.part(0, 0.02))
        yield solve_curves(exposure, self.settings, monitor.part(0.02, 1))


def _lacks(project: Project, concept: Concept, threat: Threat | None) -> list[str]:
    lacks = []
    if not project.concepts:
        lacks.append("Add a concept, from the Add menu.")
    elif not concept.components:
        lacks.append("Add components: pick one in the palette, then click a compartment.")
    if not concept.capabilities:
        lacks.append("Add a capability, and give it a rule that names the components it needs.")
    elif not finished_capabilities(concept):
        blank = next(item for item in concept.capabilities if not item.rule.strip())
        lacks.append(f"Give the capability '{blank.label}' a rule.")
    if threat is None:
        return [*lacks, "Add a threat, from the Add menu."]
    return [*lacks, *map(str, unfinished_threat(project.compartments, threat))]
