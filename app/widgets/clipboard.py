"""Cells to and from a spreadsheet, through the clipboard."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtWidgets import QApplication

from solvers import InputError

# A spreadsheet runs text that starts with one of these as a formula, unless an apostrophe comes first.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def copy_cells(rows: Sequence[Sequence[str | float]]) -> None:
    """As tab-separated text, and as HTML that marks text cells so that 007 and 1-2 stay as they are."""
    stream = io.StringIO()
    csv.writer(stream, dialect="excel-tab", lineterminator="\n").writerows(map(_plain, row) for row in rows)
    lines = ("<tr>" + "".join(map(_marked, row)) + "</tr>" for row in rows)
    data = QMimeData()
    data.setText(stream.getvalue())
    data.setHtml(f'<meta charset="utf-8"><table>{"".join(lines)}</table>')
    QApplication.clipboard().setMimeData(data)


def pasted_cells() -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(QApplication.clipboard().text(), newline=""), dialect="excel-tab"))
    except csv.Error as error:
        raise InputError(f"the clipboard does not hold a table ({error})") from None
    return [[cell[1:] if _guarded(cell) else cell for cell in row or [""]] for row in rows]


def _guarded(text: str) -> bool:
    return text.startswith("'") and text.lstrip("'").startswith(_FORMULA_STARTS)


def _plain(cell: str | float) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell
    digits = repr(float(cell)).removesuffix(".0")
    return digits.replace(".", ",") if QLocale().decimalPoint() == "," else digits


def _marked(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f'<td sdval="{float(cell)!r}">{_plain(cell)}</td>'
    text = html.escape(cell).replace("\n", '<br style="mso-data-placement:same-cell">')
    return f"""<td style="mso-number-format:'\\@'" sdnum="0;0;@">{text}</td>"""
