"""Commands as a table: each has a stable id, and becomes one action for menus, buttons and shortcuts."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from app.document.document import Document
from app.look.icons import icon
from app.widgets.typing import finish_typing

SEPARATOR = "-"


class Command(NamedTuple):
    id: str
    text: str
    run: Callable[[], object]
    symbol: str = ""
    keys: QKeySequence.StandardKey | str = ""
    enabled: Callable[[], object] = lambda: True


class Commands:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document
        self._entries: dict[str, tuple[Command, QAction]] = {}

    def __getitem__(self, command_id: str) -> QAction:
        return self._entries[command_id][1]

    def register(self, commands: Iterable[Command]) -> None:
        for command in commands:
            action = QAction(command.text, self._window)
            action.setObjectName(command.id)
            if command.symbol:
                action.setIcon(icon(command.symbol))
            if isinstance(command.keys, str):
                action.setShortcuts(QKeySequence.listFromString(command.keys))
            else:
                action.setShortcuts(command.keys)
            action.triggered.connect(partial(self._run, command))
            self._window.addAction(action)
            self._entries[command.id] = command, action

    def refresh(self) -> None:
        for command, action in self._entries.values():
            action.setEnabled(bool(command.enabled()))

    def fill(self, menu: QMenu, entries: Sequence[str | QMenu]) -> QMenu:
        for entry in entries:
            if isinstance(entry, QMenu):
                menu.addMenu(entry)
            elif entry == SEPARATOR:
                menu.addSeparator()
            else:
                menu.addAction(self[entry])
        return menu

    def _run(self, command: Command, checked: bool = False) -> None:
        finish_typing()
        with self._document.attempt():
            command.run()
