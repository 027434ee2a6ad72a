"""What is remembered between runs. A damaged settings file only loses settings."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

_MOST_RECENT = 8


class Preferences:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        value = self._settings.value(key)
        return value if isinstance(value, str) else default

    def state(self, key: str) -> QByteArray:
        value = self._settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def store(self, key: str, value: str | QByteArray) -> None:
        self._settings.setValue(key, value)
        self._settings.sync()

    @property
    def recent_files(self) -> list[Path]:
        """The files are not looked at: one on a lost network drive would hold up the start."""
        return [Path(line) for line in self.text("recent").split("\n") if line and "\0" not in line]

    def remember(self, path: Path) -> None:
        self._store_recent([path, *(other for other in self.recent_files if other != path)])

    def forget(self, path: Path) -> None:
        self._store_recent([other for other in self.recent_files if other != path])

    def _store_recent(self, paths: list[Path]) -> None:
        self.store("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
