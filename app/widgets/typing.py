"""Text that is being typed, and has not been entered yet."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

ERASING_KEYS: tuple[int, ...] = (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)


def finish_typing() -> None:
    """Enter whatever is being typed into a field, as leaving the field would."""
    if (focused := QApplication.focusWidget()) is not None:
        focused.clearFocus()
        # A cell's editor has now closed. With the focus nowhere, Delete would go to the selected item itself.
        if (heir := focused if focused.isVisible() else focused.parentWidget()) is not None:
            heir.setFocus()


def shows_refused_entry(window: QWidget) -> bool:
    return any(widget.property("refused") and widget.isVisible() for widget in window.findChildren(QWidget))


def claims_undo(event: QEvent) -> bool:
    """Whether a text field is about to take Undo or Redo for itself. One with nothing typed in it should not."""
    if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
        return False
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


def keeps_erasing_key(event: QEvent) -> bool:
    """Claim such a key for the field that it is aimed at, so that the window does not delete the whole item."""
    if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and event.key() in ERASING_KEYS:
        event.accept()
        return True
    return False
