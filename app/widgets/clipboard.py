"""Cells to and from a spreadsheet, through the clipboard."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtWidgets import QApplication

from solvers import InputError
from solvers.files.tables.cells import unguard
from solvers.files.tables.writing import plain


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
    return [[unguard(cell) for cell in row or [""]] for row in rows]


def _plain(cell: str | float) -> str:
    local = not isinstance(cell, str) and QLocale().decimalPoint() == ","
    return plain(cell).replace(".", ",") if local else plain(cell)


def _marked(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f'<td sdval="{float(cell)!r}">{_plain(cell)}</td>'
    text = html.escape(cell).replace("\n", '<br style="mso-data-placement:same-cell">')
    return f"""<td style="mso-number-format:'\\@'" sdnum="0;0;@">{text}</td>"""
