"""Garbage collection on the GUI thread only.

Python collects on whichever thread happens to allocate. If that is a solver's, Qt objects are destroyed off the GUI
thread, which crashes the process.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_INTERVAL_MS = 500


def settle_memory() -> None:
    """Call once started. The libraries' objects live for ever, and leaving them out keeps a full collection short."""
    gc.freeze()


class GarbageCollector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._was_enabled = gc.isenabled()
        gc.disable()
        self._timer = QTimer(self, interval=_INTERVAL_MS)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        if self._was_enabled:
            gc.enable()

    def _collect(self) -> None:
        """As Python would: the oldest generation that has passed its threshold."""
        due = [
            age
            for age, (count, most) in enumerate(zip(gc.get_count(), gc.get_threshold(), strict=True))
            if count > most
        ]
        if due:
            gc.collect(max(due))
