"""Where files go: those that the user names, and those that CallRoster keeps for itself."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from ui.kit import widgets

_FOLDER_KEY = "saving_folder"


def data_folder() -> Path:
    """For autosaves and the log. It is local, so that nothing in it is synced."""
    local = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("CALLROSTER_DATA") or Path(local, "CallRoster"))


def usual_folder() -> Path:
    """Where the user last saved something, or else their documents."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(QSettings().value(_FOLDER_KEY) or documents))


def choose_file(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """A path to write, with the suffix of `suggestion`. The user has agreed to replace it."""
    suffix = suggestion.suffix
    typed, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")
    if not typed:
        return None
    path = Path(typed if typed.lower().endswith(suffix) else typed + suffix)
    # The dialog has only asked about the name as it was typed.
    if path != Path(typed) and os.path.lexists(path):
        question = f'Replace "{path.name}"?'
        if widgets.ask(parent, question, "It is already there.", ["Replace", "Cancel"]) == "Cancel":
            return None
    QSettings().setValue(_FOLDER_KEY, str(path.parent))
    return path


def choose_folder(parent: QWidget, title: str) -> Path | None:
    chosen = QFileDialog.getExistingDirectory(parent, title, str(usual_folder()))
    return Path(chosen) if chosen else None


def tables_filter(name: str) -> str:
    """For a file dialog: every kind of workbook and text file that can be read."""
    return f"{name} (*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt);;All files (*)"
