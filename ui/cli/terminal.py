"""What a verb says and hears: its answer, its progress, and Ctrl+C."""

import errno
import io
import json
import math
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import TextIO

from core.model.errors import CallRosterError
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


def mend_streams() -> None:
    """A windowed program has no streams, and Windows' own encoding for a pipe loses letters."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def say(text: str, end: str = "\n") -> None:
    """Write to standard output. Raises BrokenPipeError where the reader has gone."""
    try:
        print(text, end=end, flush=True)
    except OSError as error:
        _silence(sys.stdout)
        if error.errno in (errno.EPIPE, errno.EINVAL):  # the second is Windows' word for it
            raise BrokenPipeError from error
        raise CallRosterError(f"The answer could not be written: {error.strerror}.") from error


def tell(message: str) -> None:
    """Progress and warnings go to standard error, so that the answer can be piped.

    Where nobody reads them any more, the work goes on: it may have a file to write.
    """
    try:
        print(message, file=sys.stderr, flush=True)
    except OSError:
        _silence(sys.stderr)


def warn(arguments: Namespace, source: Path, warnings: Sequence[str]) -> None:
    """About a file beside FILE. They are also kept, for the answer's `warnings`."""
    named = [f"{source.name}: {warning}" for warning in warnings]
    arguments.other_warnings = (*getattr(arguments, "other_warnings", ()), *named)
    for warning in named:
        tell(f"Warning: {warning}")


def _silence(stream: TextIO) -> None:
    """Python would try the unwritten text again on leaving, and complain."""
    with Path(os.devnull).open("wb") as nowhere, suppress(io.UnsupportedOperation):
        os.dup2(nowhere.fileno(), stream.fileno())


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
