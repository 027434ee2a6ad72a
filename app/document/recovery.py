"""Autosave, and finding the work that a crashed run left behind.

A running program holds a lock file beside its autosave. An autosave whose lock nobody holds is therefore left from a
crash: one that belongs to another open window is never offered.
"""

import logging
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from app.document.document import Document
from solvers import Project
from solvers.files.atomic import write_atomically
from solvers.files.project_file import SUFFIX, encode_project

AUTOSAVE_DELAY_MS = 1000
_log = logging.getLogger(__name__)


class Autosave:
    """One run's files: the project, the path that it came from, and the lock."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._origin = file.with_suffix(".origin")
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale only when its process is gone, however old it is.

    @property
    def origin(self) -> Path | None:
        try:
            text = self._origin.read_text("utf-8", "surrogateescape")
        except OSError:
            return None
        return Path(text) if text else None

    @property
    def time(self) -> datetime:
        return datetime.fromtimestamp(self.file.stat().st_mtime)

    def claim(self) -> bool:
        """A power cut can leave a lock that cannot be read. Qt removes it only when asked, and never a live one."""
        lock = self._lock
        return lock.isLocked() or lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Path | None) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        write_atomically(self._origin, str(origin or "").encode("utf-8", "surrogateescape"))
        write_atomically(self.file, encode_project(project))

    def discard(self) -> None:
        for path in (self.file, self._origin):
            with suppress(OSError):
                path.unlink()
        self.release()


class Recovery(QObject):
    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__(document)
        self._document, self._folder = document, folder
        self._own = Autosave(folder / f"{uuid.uuid4().hex}{SUFFIX}")
        # One thread, so that a late write can never undo the discard that follows it.
        self._writer = ThreadPoolExecutor(1, "holdfast-autosave")
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_DELAY_MS)
        self._timer.timeout.connect(self._write_soon)
        document.file_changed.connect(self._follow)

    def left_by_crashes(self) -> list[Autosave]:
        """Newest first. Each is claimed, and stays so until it is discarded or released."""
        with suppress(OSError):
            others = [Autosave(file) for file in self._folder.glob(f"*{SUFFIX}") if file != self._own.file]
            return sorted((each for each in others if each.claim()), key=lambda each: each.time, reverse=True)
        return []

    def write_now(self) -> bool:
        """Whether all unsaved work is now on the disk."""
        self._timer.stop()
        document = self._document
        return not document.modified or self._writer.submit(self._write, document.project, document.path).result()

    def close(self) -> None:
        """The user has saved or given up the work."""
        self._document.file_changed.disconnect(self._follow)
        self._timer.stop()
        self._writer.submit(self._own.discard)
        self._writer.shutdown()

    def _follow(self) -> None:
        if not self._document.modified:
            self._timer.stop()
            self._writer.submit(self._own.discard)
        elif not self._timer.isActive():  # Restarting it would put the autosave off for as long as edits keep coming.
            self._timer.start()

    def _write_soon(self) -> None:
        self._writer.submit(self._write, self._document.project, self._document.path)

    def _write(self, project: Project, origin: Path | None) -> bool:
        try:
            self._own.write(project, origin)
        except OSError as error:
            _log.warning("Autosave failed: %s", error)
            self._document.noticed.emit(f"Autosave failed ({error.strerror or error}). Save your work.", True)
            return False
        return True
