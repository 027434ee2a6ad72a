"""A table of results, before it is shown, printed or copied."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app import wording
from solvers.model.refs import Ref

Tone = Literal["", "good", "danger", "warning", "muted"]


class Cell(NamedTuple):
    text: str
    # The full-precision number behind the text, for sorting and for spreadsheets.
    number: float | None = None
    tone: Tone = ""


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # How the numbers were obtained, and what they mean.
    notes: Sequence[str] = ()
    # For each row, the items that the views show when it is chosen.
    refs: Sequence[Sequence[Ref]] = ()


def probability(value: float, half_width: float = 0.0) -> Cell:
    return Cell(wording.probability(value, half_width), value)


def whole(number: int) -> Cell:
    return Cell(f"{number:,}", number)
