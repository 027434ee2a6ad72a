"""What a line edit offers while the user types. An item is found by its name too, and entered by its id."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QStringListModel, Qt
from PySide6.QtGui import QMoveEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView, QWidget

from app.fields.forms import Context, Form, Several

_WIDEST = 420


def completer(options: Sequence[str], parent: QWidget) -> QCompleter:
    """For plain words."""
    return _lenient(QCompleter(list(options), parent))


def _lenient(found: QCompleter) -> QCompleter:
    found.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    found.setFilterMode(Qt.MatchFlag.MatchContains)
    return found


class _Popup(QListView):
    """It may be wider than its field, which `QCompleter` does not allow for at the edge of the screen."""

    def __init__(self) -> None:
        super().__init__()
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setStyleSheet("QListView { border: 1px solid palette(mid); }")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def moveEvent(self, event: QMoveEvent) -> None:
        if (beyond := self.geometry().right() - self.screen().availableGeometry().right()) > 0:
            self.move(self.x() - beyond, self.y())


class Suggestions(QCompleter):
    """In a list, completes the entry after the last comma."""

    def __init__(self, edit: QLineEdit, form: Form) -> None:
        super().__init__(edit)
        self._edit, self._form = edit, form
        self._lines = QStringListModel(self)
        # What each line enters.
        self._entries: dict[str, str] = {}
        self._kept = ""
        self.setModel(self._lines)
        self.setPopup(_Popup())
        _lenient(self)

    def load(self, context: Context) -> None:
        names = self._form.names(context)
        self._entries = {
            f"{each} · {names[each]}" if each in names else each: each for each in self._form.options(context)
        }
        self._lines.setStringList(list(self._entries))
        if (popup := self.popup()) is not None:
            longest = max(self._entries, key=len, default="")
            popup.setMinimumWidth(min(popup.fontMetrics().horizontalAdvance(longest) + 36, _WIDEST))

    def splitPath(self, path: str) -> list[str]:
        if not isinstance(self._form, Several):
            return [path]
        head, comma, last = path.rpartition(",")
        self._kept = f"{head}, " if comma else ""
        return [last.strip()]

    def pathFromIndex(self, index: QModelIndex | QPersistentModelIndex) -> str:
        entry = self._entries.get(index.data(), "")
        return self._kept + self._form.show([entry]) if isinstance(self._form, Several) else entry

    def offer_all(self) -> None:
        self._edit.setFocus()
        text = self._edit.text()
        self.setCompletionPrefix(f"{text}," if isinstance(self._form, Several) and text.strip() else "")
        self.complete()
