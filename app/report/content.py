"""A report before it is set as HTML or PDF."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.drawing.figure import Figure
from app.results.names import Names
from app.results.table import Table
from solvers import Monitor, Project
from solvers.model.operations import Threat
from solvers.model.systems import Concept
from solvers.vulnerability.curves import Settings


class Heading(NamedTuple):
    text: str


class Picture(NamedTuple):
    figure: Figure
    caption: str


class Finding(NamedTuple):
    """A line for the summary on the first page. It is not set where it is yielded."""

    subject: str
    text: str


# Plain text is a paragraph.
Block = str | Heading | Picture | Table | Finding


@dataclass(frozen=True)
class Scope:
    """What a report covers."""

    project: Project
    concepts: Sequence[Concept]
    threats: Sequence[Threat]
    settings: Settings

    def names(self, concept: Concept | None = None) -> Names:
        return Names(self.project, concept.id if concept else None)


class Section(NamedTuple):
    title: str
    # A section that yields nothing is left out.
    write: Callable[[Scope, Monitor], Iterator[Block]]
    # Its share of the time, for the progress bar.
    effort: float


class Report(NamedTuple):
    title: str
    byline: str
    marking: str
    sections: list[tuple[str, list[Block]]]
