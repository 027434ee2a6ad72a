"""What all parts of the model share."""

from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct


class Record(Struct, frozen=True, forbid_unknown_fields=True):
    """An immutable piece of the model. Its fields are the fields of the project file, in order."""


class Item(Record, frozen=True, kw_only=True):
    """A record that others refer to by its id."""

    id: str
    name: str = ""
    notes: str = ""

    @property
    def label(self) -> str:
        return self.name or self.id


class NumberMap(Mapping[str, float]):
    """An immutable, hashable mapping from names to numbers."""

    def __init__(self, numbers: Mapping[str, float] | Iterable[tuple[str, float]] = ()) -> None:
        self._numbers = dict(numbers)

    def __getitem__(self, name: str) -> float:
        return self._numbers[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __eq__(self, other: object) -> bool:
        return self._numbers == (other._numbers if isinstance(other, NumberMap) else other)

    def __len__(self) -> int:
        return len(self._numbers)

    def __hash__(self) -> int:
        return hash(frozenset(self._numbers.items()))

    def __repr__(self) -> str:
        return f"NumberMap({self._numbers!r})"
