"""What a user can settle about a table, and the error that asks them to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solvers.errors import InputError

IGNORE = "ignore"


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left as None is worked out from the file."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    # From 1.
    header_row: int | None = None
    # For lengths whose heading gives no unit.
    length_unit: str | None = None
    # From a column's heading or letter to its field, or to IGNORE; and to its unit.
    column: Mapping[str, str] = field(default_factory=dict)
    unit: Mapping[str, str] = field(default_factory=dict)


class AmbiguityError(InputError):
    """The file can be read in more than one way. Setting `option` to one of `choices` settles it."""

    def __init__(self, cause: str, option: str, choices: Sequence[str] = ()) -> None:
        super().__init__(cause)
        self.option, self.choices = option, choices

    def within(self, place: str) -> "AmbiguityError":
        return AmbiguityError(f"{place}: {self.lines[0]}", self.option, self.choices)
