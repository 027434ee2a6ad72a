"""Tables that behave like a spreadsheet: copy, paste, clear, and refuse a wrong value in place."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from app.fields.forms import Context, Form
from app.look import theme
from app.results.table import Cell
from app.widgets.clipboard import copy_cells, pasted_cells
from app.widgets.suggestions import Suggestions
from app.widgets.text import restyle, tooltip
from app.widgets.typing import ERASING_KEYS
from app.wording import sentence
from solvers import InputError

Index = QModelIndex | QPersistentModelIndex
Texts = Mapping[tuple[int, int], str]
_ROLE, _FLAG = Qt.ItemDataRole, Qt.ItemFlag
_WIDEST_COLUMN = 320


class SheetModel(QAbstractTableModel):
    """Subclasses set `header` and `length`, and give `cell`; writable ones also `editable` and `write`."""

    header: Sequence[str] = ()
    length = 0
    writable = False

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def editable(self, row: int, column: int) -> bool:
        return False

    def form(self, column: int) -> tuple[Form, Context] | None:
        """For suggestions while a cell is typed in."""
        return None

    def write(self, texts: Texts) -> None:
        """Set all of these cells or, raising `InputError`, none. Rows past the end are new."""
        raise InputError("this table cannot be edited")

    def holds_numbers(self, column: int) -> bool:
        """Going by its first rows."""
        rows = range(min(self.length, 5) if 0 <= column < len(self.header) else 0)
        return any(self.cell(row, column).number is not None for row in rows)

    def replace_rows(self, length: int, swap: Callable[[], None]) -> None:
        """Call `swap` to put new content in place. If the length stays, so do the selection and an open editor."""
        if length == self.length:
            swap()
            if length:
                self.dataChanged.emit(self.index(0, 0), self.index(length - 1, len(self.header) - 1))
            return
        self.beginResetModel()
        swap()
        self.length = length
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else self.length

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.header)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = _FLAG.ItemIsEnabled | _FLAG.ItemIsSelectable
        return flags | _FLAG.ItemIsEditable if index.isValid() and self.editable(index.row(), index.column()) else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.TextAlignmentRole and orientation == Qt.Orientation.Horizontal and self.holds_numbers(section):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role != _ROLE.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return self.header[section] if section < len(self.header) else None

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role not in _ROLES_ANSWERED:
            return None
        cell = self.cell(index.row(), index.column())
        if role == _ROLE.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignLeft if cell.number is None else Qt.AlignmentFlag.AlignRight
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == _ROLE.ForegroundRole:
            return QColor(getattr(theme.current(), cell.tone)) if cell.tone else None
        if role == _ROLE.ToolTipRole:
            return tooltip(cell.text) if len(cell.text) > 24 else None
        return cell.text


_ROLES_ANSWERED = {
    int(role)
    for role in (_ROLE.DisplayRole, _ROLE.EditRole, _ROLE.TextAlignmentRole, _ROLE.ForegroundRole, _ROLE.ToolTipRole)
}


def sort_key(cell: Cell) -> tuple[bool, float, list[str]]:
    """Numbers by value, then text, in which pump_2 comes before pump_10."""
    parts = re.split(r"([0-9]+)", cell.text.casefold())
    return cell.number is None, cell.number or 0, [part.zfill(20) if n % 2 else part for n, part in enumerate(parts)]


class Sheet(QTableView):
    # Why an entry was refused; empty once one is accepted.
    refused = Signal(str)

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.cells = model
        model.setParent(self)
        self.setModel(model)
        self.setItemDelegate(_Delegate(self))
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.holding_editor = False

    def fit_columns(self, last_width: int = _WIDEST_COLUMN) -> None:
        """From a sample of the rows: asking Qt would ask the model for every role of a thousand."""
        width = self.fontMetrics().horizontalAdvance
        rows = range(0, self.cells.length, self.cells.length // 120 + 1)
        for column, heading in enumerate(self.cells.header):
            widest = max([width(heading) + 12, *(width(self.cells.cell(row, column).text[:80]) for row in rows)])
            self.setColumnWidth(
                column, min(widest + 18, last_width if column == len(self.cells.header) - 1 else _WIDEST_COLUMN)
            )

    def copy(self) -> None:
        """The selected cells; with the headings if that is all of them, or none."""
        rows, columns = self._selected()
        whole = len(rows) in (0, self.cells.length) and len(columns) in (0, len(self.cells.header))
        if whole:
            rows, columns = list(range(self.cells.length)), list(range(len(self.cells.header)))
        cells = ([self.cells.cell(row, column) for column in columns] for row in rows)
        values = [
            [cell.text if cell.number is None or cell.half_width else cell.number for cell in row] for row in cells
        ]
        copy_cells([list(self.cells.header), *values] if whole and len(rows) > 1 else values)

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        """From the first selected cell, or after the last row if there is none. One value fills the selection."""
        try:
            pasted = pasted_cells()
        except InputError as error:
            self.refused.emit(sentence(str(error)))
            return
        rows, columns = self._selected()
        if len(pasted) == 1 and len(pasted[0]) == 1 and rows:
            self.enter({(index.row(), index.column()): pasted[0][0] for index in self.selectedIndexes()})
            return
        top, left = min(rows, default=self.cells.length), min(columns, default=0)
        targets: Sequence[int] = range(left, left + max(map(len, pasted), default=0))
        if pasted and all(text in self.cells.header for text in pasted[0]):
            targets = [self.cells.header.index(text) for text in pasted.pop(0)]
        if max(targets, default=0) >= len(self.cells.header) or any(len(line) > len(targets) for line in pasted):
            self.refused.emit("The pasted cells do not fit: they run past the last column.")
            return
        self.enter({(r, c): text for r, line in enumerate(pasted, top) for c, text in zip(targets, line, strict=False)})

    def clear_cells(self) -> None:
        self.enter({(index.row(), index.column()): "" for index in self.selectedIndexes()})

    def enter(self, texts: Texts) -> bool:
        try:
            self.cells.write(texts)
        except InputError as error:
            self.refused.emit(sentence(str(error)))
            return False
        self.refused.emit("")
        return True

    def event(self, event: QEvent) -> bool:
        # These keys act on cells here, not on the ship as the window's shortcuts would.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._command(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if command := self._command(event):
            command()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        held, self.holding_editor = self.holding_editor, False
        if not held:
            super().closeEditor(editor, hint)
            below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
            if hint == QStyledItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
                self.selectionModel().setCurrentIndex(below, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _command(self, event: QKeyEvent) -> Callable[[], object] | None:
        keys = QKeySequence.StandardKey
        commands: dict[QKeySequence.StandardKey, Callable[[], object]] = {
            keys.Copy: self.copy,
            keys.SelectAll: self.selectAll,
        }
        plain: dict[int, Callable[[], object]] = {}
        if self.cells.writable:
            commands |= {keys.Cut: self.cut, keys.Paste: self.paste}
            # Not the standard key for Delete: on Linux that includes Ctrl+D, which duplicates.
            plain = {Qt.Key.Key_F2: self._edit_current} | dict.fromkeys(ERASING_KEYS, self.clear_cells)
        return next((command for key, command in commands.items() if event.matches(key)), plain.get(event.key()))

    def _edit_current(self) -> None:
        if self.currentIndex().flags() & _FLAG.ItemIsEditable:
            self.edit(self.currentIndex())

    def _selected(self) -> tuple[list[int], list[int]]:
        ranges = [self.selectionModel().selection().at(n) for n in range(self.selectionModel().selection().count())]
        rows = {row for each in ranges for row in range(each.top(), each.bottom() + 1)}
        return sorted(rows), sorted({column for each in ranges for column in range(each.left(), each.right() + 1)})


class _Delegate(QStyledItemDelegate):
    """A line edit that stays open, marked, while its text is refused and it has the focus."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet)
        self._sheet = sheet

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, maxLength=2**20)
        if found := self._sheet.cells.form(index.column()):
            form, context = found
            editor.setCompleter(suggestions := Suggestions(editor, form))
            suggestions.load(context)
            editor.returnPressed.connect(lambda: self._finish_from_popup(editor))
        return editor

    def _finish_from_popup(self, editor: QLineEdit) -> None:
        """Enter goes past the delegate while the list of suggestions is open, so it is sent again."""
        if QApplication.activePopupWidget() is not None:
            QApplication.postEvent(
                editor, QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Return, Qt.KeyboardModifier.NoModifier)
            )

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if not self._sheet.enter({(index.row(), index.column()): editor.text()}) and editor.hasFocus():
            self._sheet.holding_editor = True
            restyle(editor, "refused", True)
