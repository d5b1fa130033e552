"""The kinds of file, as the window names them, and what the user has said that a file is."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from core.files.reading.layout.fingerprint import shape_of
from core.files.reading.sources.sheets import Sheet, read_sheets
from core.files.recognising import FileKind, kind_of_file
from core.model.errors import InputError
from ui.importing.remembered import recall_answers, remember_answers

KIND_NAMES = {
    FileKind.CALLS: "A forecast or a history",
    FileKind.STAFF: "A staff list",
    FileKind.ROSTER: "A roster",
    FileKind.LEAVE: "A list of leave",
    FileKind.ACTUALS: "This week's actuals",
}
_KINDS = "kinds"
_MOST_BYTES = 2_000_000

OtherKind = Callable[[FileKind], None]
"""Opens the same file again, as the kind that the user says it is."""


def usual_kind(path: Path) -> FileKind:
    """What the user has said that files of its shape are, or else what it looks like."""
    known = recall_answers(_KINDS)
    try:
        if known and path.stat().st_size <= _MOST_BYTES:
            return FileKind(known[shape_of(read_sheets(path))])
    except (InputError, OSError, KeyError, ValueError):
        pass
    return kind_of_file(path)


def remember_kind(sheets: list[Sheet], kind: FileKind) -> None:
    """A week's actuals have the shape of its history, so neither is taken for the other."""
    if sheets and kind is not FileKind.ACTUALS:
        remember_answers(_KINDS, {shape_of(sheets): kind})


def remember_kind_of(path: Path, kind: FileKind) -> None:
    with suppress(InputError, OSError):
        remember_kind(read_sheets(path) if path.stat().st_size <= _MOST_BYTES else [], kind)
