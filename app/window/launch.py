"""Starting the window."""

import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QStandardPaths, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

import resources
from app import __version__
from app.jobs.garbage import settle_memory
from app.window import errors
from app.window.main_window import MainWindow


class Application(QApplication):
    window: MainWindow | None = None

    def event(self, event: QEvent) -> bool:
        # macOS sends this, not an argument, for a file that is opened from Finder.
        if isinstance(event, QFileOpenEvent) and self.window is not None:
            self.window.open_when_free(event.file())
            return True
        return super().event(event)


def data_folder() -> Path:
    standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    return Path(os.environ.get("HOLDFAST_DATA") or standard)


def launch(source: str | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        print(
            "holdfast: there is no screen for the window. 'holdfast --help' lists what works without.", file=sys.stderr
        )
        return 1
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # macOS sends again, as a file to open, any argument that Qt has not been told of.
    application = Application(sys.argv if sys.platform == "darwin" else ["holdfast"])
    application.setApplicationName("Holdfast")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("holdfast")
    application.setWindowIcon(QIcon(str(resources.ICON)))
    with errors.start_log(data_folder()):
        errors.log_qt_messages()
        window = application.window = MainWindow(data_folder())
        errors.ErrorReporter(window, window.recovery.write_now, window.help.show_log).install()
        # Windows shuts down without closing the window.
        application.commitDataRequest.connect(window.keep_work, Qt.ConnectionType.DirectConnection)
        window.show()
        settle_memory()
        if source is not None:
            QTimer.singleShot(0, window, lambda: window.files.open(source))
        if report := os.environ.get("HOLDFAST_LAUNCH_TEST"):
            from app.window.launch_test import LaunchTest

            LaunchTest(window, Path(report))
        status = application.exec()
    if application.platformName() == "offscreen":
        application.clipboard().clear()  # This platform would free what was copied after Python has gone.
    return status
