"""Garbage collection on the GUI thread only.

Python collects on whichever thread happens to allocate. If that is a solver's, Qt objects are destroyed off the GUI
thread, which crashes the process.
"""

import ctypes
import gc
import sys

from PySide6.QtCore import QObject, QTimer

_INTERVAL_MS = 500
_ARENA_MAX = -8


def settle_memory() -> None:
    """Call once started. The libraries' objects live for ever, and leaving them out keeps a full collection short."""
    gc.freeze()


def share_one_heap() -> None:
    """glibc gives each thread a heap, and keeps up to 64 MB free at the top of each, where nothing can reclaim it."""
    _ask_glibc("mallopt", _ARENA_MAX, 1)


def return_memory() -> None:
    """glibc keeps what the solvers have freed until it is asked for it."""
    _ask_glibc("malloc_trim", 0)


def _ask_glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)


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
