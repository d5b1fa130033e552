"""What a verb says and hears: its answer, its progress, and Ctrl+C."""

import json
import math
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event

from core.model.jobs import StopCheck


@dataclass(frozen=True)
class Answer:
    """All that a verb puts on standard output: `fields` with --json, and otherwise `text`."""

    fields: Mapping[str, object]
    text: str

    def json(self) -> str:
        return json.dumps(_plain(self.fields), allow_nan=False)


def _plain(value: object) -> object:
    """NumPy's values as Python's, and null for the numbers that JSON does not have."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def tell(message: str) -> None:
    """Progress and warnings go to standard error, so that the answer can be piped."""
    print(message, file=sys.stderr, flush=True)


def table(rows: Sequence[Sequence[str]], left: int = 1) -> str:
    """Rows in columns. The first `left` hold words and align left; the rest align right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            text.ljust(width) if column < left else text.rjust(width)
            for column, (text, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


@contextmanager
def stop_on_interrupt() -> Iterator[StopCheck]:
    """A stop check that Ctrl+C sets, so that a job keeps what it has. A second one gives up."""
    asked = Event()

    def interrupted(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    before = signal.signal(signal.SIGINT, interrupted)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, before)
