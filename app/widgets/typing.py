"""Text that is being typed, and has not been entered yet."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget


def finish_typing() -> None:
    """Enter whatever is being typed into a field, as leaving the field would."""
    if (focused := QApplication.focusWidget()) is not None:
        focused.clearFocus()
        if focused.isVisible():
            focused.setFocus()


def shows_refused_entry(window: QWidget) -> bool:
    return any(widget.property("refused") and widget.isVisible() for widget in window.findChildren(QWidget))


def claims_undo(event: QEvent) -> bool:
    """Whether a text field is about to take Undo or Redo for itself. One with nothing typed in it should not."""
    if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
        return False
    return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
