"""One cell's content, and how text is protected from a spreadsheet on the way out and restored on the way in."""

import re
from collections.abc import Iterable
from typing import NamedTuple

# A spreadsheet runs text that starts with one of these as a formula, unless an apostrophe comes first.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_PADDING = " \t\r\n\u00a0\u202f\u3000\u200b\ufeff\0"
_ENTRY = re.compile(r'\s*(?:"((?:[^"]|"")*)"|((?:(?!->)[^,;|>→\n])*))\s*(?:->|[,;|>→\n]|\Z)')


class Typed(NamedTuple):
    """A number from a workbook, with the text that an id in its place would be."""

    value: float
    text: str
    is_percentage: bool = False


class Unreadable(NamedTuple):
    """A cell that holds no usable value, such as a date or an error. It only matters in a column that is read."""

    text: str
    cause: str


Value = str | Typed | Unreadable


def text_of(value: Value) -> str:
    return value if isinstance(value, str) else value.text


def guard(text: str, formulas: bool = True) -> str:
    """Apostrophes keep the padding of text that has some, and stop a formula from running. `unguard` removes them."""
    if _is_padded(text):
        return f"'{text}'"
    return f"'{text}" if formulas and text.lstrip("'").startswith(_FORMULA_STARTS) else text


def unguard(cell: str, formulas: bool = True) -> str:
    cell = cell.strip(_PADDING)
    if cell.startswith("'"):
        if cell.endswith("'") and _is_padded(cell):
            return cell[1:-1]
        return cell[1:] if formulas and cell.lstrip("'").startswith(_FORMULA_STARTS) else cell
    # People write ="007" to keep the zeros.
    return cell[2:-1] if formulas and re.fullmatch(r'="[^"]*"', cell) else cell


def _is_padded(text: str) -> bool:
    return text.strip("'") != text.strip("'").strip(_PADDING)


def join_list(entries: Iterable[str], separator: str = "; ") -> str:
    def quoted(entry: str) -> str:
        return '"' + entry.replace('"', '""') + '"' if re.search(r'[,;|>→"\r\n]|^[\s(]|\s$', entry) else entry

    return separator.join(map(quoted, entries))


def split_list(text: str) -> list[str]:
    """Entries between commas, semicolons, bars, arrows or line breaks. One that holds any of these is in quotes."""
    entries = (quoted.replace('""', '"') or bare.strip() for quoted, bare in _ENTRY.findall(text))
    return [entry for entry in entries if entry]


def column_letter(number: int) -> str:
    """A for 0, AA for 26."""
    return (column_letter(number // 26 - 1) if number >= 26 else "") + chr(ord("A") + number % 26)
