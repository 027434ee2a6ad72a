"""A list of things to tick."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem


class CheckList(QListWidget):
    """What the user has not ticked or unticked follows a default, which may change."""

    toggled = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(30)
        self._keys: list[str] = []
        self._decided: dict[str, bool] = {}
        self.itemChanged.connect(self._note)

    def offer(self, choices: Sequence[tuple[str, str]], by_default: Callable[[str], bool]) -> list[str]:
        """Returns the keys that are ticked."""
        self._keys = [key for key, _ in choices]
        ticked = [key for key in self._keys if self._decided.get(key, by_default(key))]
        self.blockSignals(True)
        while self.count() > len(choices):
            self.takeItem(self.count() - 1)
        for number, (key, text) in enumerate(choices):
            item = self.item(number) or QListWidgetItem(self)
            item.setText(text)
            item.setCheckState(Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked)
        self.blockSignals(False)
        return ticked

    def forget(self) -> None:
        self._decided.clear()

    def _note(self, item: QListWidgetItem) -> None:
        self._decided[self._keys[self.row(item)]] = item.checkState() == Qt.CheckState.Checked
        self.toggled.emit()
