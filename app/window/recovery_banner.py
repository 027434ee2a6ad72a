"""The offer to recover work that a crash left unsaved. It stays until it is answered, and blocks nothing."""

from PySide6.QtWidgets import QFrame, QPushButton

from app.document.document import Document
from app.document.recovery import Recovery
from app.widgets.boxes import row
from app.widgets.text import OneLine
from app.window.dialogs import Button, ask
from app.window.files import Files
from solvers import InputError, load_project


class RecoveryBanner(QFrame):
    def __init__(self, document: Document, recovery: Recovery, files: Files) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._document, self._recovery, self._files = document, recovery, files
        self._waiting = recovery.left_by_crashes()
        self.message = OneLine()
        self.recover_button, self.discard_button = QPushButton("Recover"), QPushButton("Discard")
        self.recover_button.clicked.connect(self._recover)
        self.discard_button.clicked.connect(self._discard)
        self.setLayout(row((self.message, 1), self.recover_button, self.discard_button, margins=(10, 5)))
        self._refresh()

    def release(self) -> None:
        """What has not been answered is offered again at the next start."""
        for autosave in self._waiting:
            autosave.release()

    def _refresh(self) -> None:
        for autosave in self._waiting[:1]:
            what = f"'{origin.name}'" if (origin := autosave.origin) else "a new project"
            self.message.setText(
                f"Holdfast did not close normally. Work on {what} was kept at {autosave.time:%H:%M on %d %B %Y}."
            )
        if not self._waiting:
            self.hide()

    def _recover(self) -> None:
        autosave = self._waiting[0]
        try:
            project = load_project(autosave.file)
        except InputError as error:
            ask(self, "The kept work cannot be read.", error.lines)
            return
        if self._files.may_discard():
            self._document.open(project, autosave.origin, modified=True)
            # The old copy only goes once this run holds one of its own.
            self._next(keep=not self._recovery.write_now())

    def _discard(self) -> None:
        if ask(self, "Discard the kept work for good?", buttons=Button.Discard | Button.Cancel) == Button.Discard:
            self._next(keep=False)

    def _next(self, keep: bool) -> None:
        autosave = self._waiting.pop(0)
        autosave.release() if keep else autosave.discard()
        self._refresh()
