"""The files opened or saved lately, remembered between runs."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

_KEY = "recent_files"
_MOST = 8


class RecentFiles(QObject):
    """Nothing here looks at the files: one on a drive that is away would hold up the start."""

    changed = Signal()

    @property
    def paths(self) -> list[Path]:
        """Newest first."""
        stored = QSettings().value(_KEY) or []
        return [Path(text) for text in (stored if isinstance(stored, list) else [str(stored)])]

    @property
    def folder(self) -> str:
        """Where a file dialog should start."""
        return str(self.paths[0].parent) if self.paths else ""

    def add(self, path: Path) -> None:
        path = path.absolute()
        self._store([path, *(other for other in self.paths if other != path)])

    def remove(self, path: Path) -> None:
        self._store([other for other in self.paths if other != path.absolute()])

    def _store(self, paths: list[Path]) -> None:
        QSettings().setValue(_KEY, [str(path) for path in paths[:_MOST]])
        self.changed.emit()
