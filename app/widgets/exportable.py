"""What a widget can hand out as a file or to the clipboard."""

from collections.abc import Callable
from typing import NamedTuple, Protocol, runtime_checkable

from app.results.table import Table


class TableExport(NamedTuple):
    title: str
    table: Callable[[], Table]


class PictureExport(NamedTuple):
    title: str
    svg: Callable[[], bytes]


Export = TableExport | PictureExport


@runtime_checkable
class Exportable(Protocol):
    def exports(self) -> list[Export]:
        """Whatever it shows now."""
