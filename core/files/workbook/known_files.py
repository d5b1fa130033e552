"""The plans that this process has read or written, and that hold nothing of the user's.

They are known by their content. Saving over one then need not read years of history again.
"""

from collections.abc import Sequence
from datetime import date
from hashlib import file_digest
from pathlib import Path

_mondays: dict[bytes, list[date]] = {}


def content_of(path: Path) -> bytes:
    """A digest. Empty for a file that cannot be read."""
    try:
        with path.open("rb") as file:
            return file_digest(file, "sha256").digest()
    except OSError:
        return b""


def remember(content: bytes, mondays: Sequence[date]) -> None:
    if content and mondays:
        _mondays[content] = list(mondays)


def known_weeks(path: Path) -> list[date]:
    """Empty for any other file, and for a plan of one week."""
    return _mondays.get(content_of(path), []) if _mondays else []
