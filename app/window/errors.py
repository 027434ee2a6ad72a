"""What happens on an unexpected error: it is logged, the work is kept, and the user is told."""

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QMessageLogContext, QObject, Qt, QtMsgType, Signal, qInstallMessageHandler
from PySide6.QtWidgets import QMessageBox, QWidget

from app import __version__

_LARGEST_LOG = 2**20
_log = logging.getLogger("holdfast")


def log_file(data_folder: Path) -> Path:
    return data_folder / "holdfast.log"


def start_log(data_folder: Path) -> ExitStack:
    """Send Python's and Qt's warnings, and the stack of a hard crash, to the log until the result is closed."""
    undo, path = ExitStack(), log_file(data_folder)
    with suppress(OSError):  # A program without a log is better than none.
        data_folder.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):
            if path.stat().st_size > _LARGEST_LOG:
                path.replace(path.with_suffix(".old.log"))
        stream = undo.enter_context(path.open("a", encoding="utf-8", errors="backslashreplace"))
        handler = logging.StreamHandler(stream)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        logging.getLogger().addHandler(handler)
        undo.callback(logging.getLogger().removeHandler, handler)
        # On Windows it also fires on exceptions that the native file dialogs raise and handle themselves.
        if sys.platform != "win32" and not faulthandler.is_enabled():
            faulthandler.enable(stream)
            undo.callback(faulthandler.disable)
    _log.setLevel(logging.INFO)
    _log.info("Holdfast %s started on %s %s", __version__, platform.system(), platform.release())
    return undo


def log_qt_messages() -> None:
    def note(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        _log.warning("Qt: %s", message)

    qInstallMessageHandler(note)


class ErrorReporter(QObject):
    _raised = Signal(str)

    def __init__(self, window: QWidget, keep_work: Callable[[], bool], show_log: Callable[[], None]) -> None:
        super().__init__(window)
        self._window, self._keep_work, self._show_log = window, keep_work, show_log
        self.box: QMessageBox | None = None
        # Queued, since the error may come from another thread or from the middle of painting.
        self._raised.connect(self._tell, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report
        threading.excepthook = lambda caught: self.report(caught.exc_type, caught.exc_value, caught.exc_traceback)

    def report(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        text = "".join(traceback.format_exception(kind, error, trace))
        _log.error("Unexpected error\n%s", text)
        self._raised.emit(text)

    def _tell(self, text: str) -> None:
        if self.box is not None and self.box.isVisible():
            return  # An error in painting comes again with every frame.
        if self.box is None:
            self.box = QMessageBox(
                QMessageBox.Icon.Critical, "Holdfast", "", QMessageBox.StandardButton.Close, self._window
            )
            self.box.setTextFormat(Qt.TextFormat.PlainText)
            self.box.setModal(False)
            self.box.addButton("Open the log", QMessageBox.ButtonRole.HelpRole).clicked.connect(self._show_log)
        kept = (
            "Your work is still open, and is safe on disk"
            if self._keep_work()
            else "Your work is still open: save it now"
        )
        self.box.setText(f"Holdfast met an unexpected error. {kept}.\n\n{text.strip().splitlines()[-1][:300]}")
        self.box.setDetailedText(text)
        self.box.show()
