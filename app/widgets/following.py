"""Keeping a widget up to date without working for one that is hidden."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, SignalInstance
from PySide6.QtWidgets import QWidget


class Follower(QObject):
    """Calls `refresh` when a signal fires, or as soon afterwards as the widget is shown.

    With `themed`, a change of theme counts as a signal.
    """

    def __init__(
        self, widget: QWidget, refresh: Callable[[], None], *signals: SignalInstance, themed: bool = False
    ) -> None:
        super().__init__(widget)
        self._widget, self._refresh, self._themed, self._due = widget, refresh, themed, True
        for signal in signals:
            signal.connect(self.poke)
        widget.installEventFilter(self)

    def poke(self) -> None:
        self._due = not self._widget.isVisible()
        if not self._due:
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if (kind == QEvent.Type.StyleChange and self._themed) or (kind == QEvent.Type.Show and self._due):
            self.poke()
        return False
