"""Copies of unsaved work, which outlive a crash."""

import json
import multiprocessing
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from multiprocessing.process import BaseProcess
from pathlib import Path
from secrets import token_hex

from PySide6.QtCore import QLockFile

from core.files.atomic import WriteError, replacing
from core.files.workbook import write_centre
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.kit.places import data_folder
from ui.saving.origin import Origin

_QUICK_CELLS = 10_000  # about a tenth of a second


class RecoveryCopy:
    """An ordinary saved plan, a note of its origin, and a lock that dies with its window."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{token_hex(8)}.xlsx"
        self._note = self.path.with_suffix(".json")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale only once its process is gone, however old
        self._writer: BaseProcess | None = None

    @classmethod
    def abandoned(cls) -> Iterator["RecoveryCopy"]:
        """Those that no open window is keeping, newest first. Each comes locked."""
        with suppress(OSError):
            paths = sorted(_folder().glob("*.xlsx"), key=lambda path: -path.stat().st_mtime)
            yield from (copy for copy in map(cls, paths) if copy._lock.tryLock(0))

    @property
    def origin(self) -> Origin:
        try:
            return Origin(**json.loads(self._note.read_bytes()))
        except (OSError, ValueError, TypeError):
            return Origin()

    def write(self, plan: Plan | Centre, origin: Origin) -> None:
        centre = replace(plan) if isinstance(plan, Centre) else Centre.of(plan)  # less its plans
        with suppress(OSError):  # writing then says why the folder is not there
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        with replacing(self._note) as draft:
            draft.write_text(json.dumps(asdict(origin)))
        if _cells(centre) <= _QUICK_CELLS:
            write_centre(centre, self.path)
        else:
            self._write_in_another_process(centre)

    def interrupt(self) -> None:
        """From any thread: give up a long write that is no longer wanted."""
        writer, self._writer = self._writer, None
        if writer:
            writer.kill()

    def remove(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()
        self.release()

    def release(self) -> None:
        """Leave it for the next start to offer."""
        self._lock.unlock()

    def _write_in_another_process(self, centre: Centre) -> None:
        """A busy thread would make the window wait for the interpreter at each cell it paints."""
        spawning = multiprocessing.get_context("spawn")
        writer = spawning.Process(target=write_centre, args=(centre, self.path))
        writer.start()
        self._writer = writer
        writer.join()
        wanted, self._writer = self._writer, None
        if wanted and writer.exitcode:
            raise WriteError(f"Nothing could be written to {self.path.parent}. Is the disk full?")


def _folder() -> Path:
    return data_folder() / "recovery"


def _cells(centre: Centre) -> int:
    """Roughly, in the sheets that can grow large. Later versions of a roster add little."""
    plan, weeks = centre.common, centre.weeks
    rosters = (roster for week in weeks for roster in (week.roster, *week.published[:1]) if roster)
    shifts = (shift for roster in rosters for shift in roster.shifts())
    calls = sum(len(week.forecast.calls) for week in weeks[1:])
    calls += plan.history.calls.size if plan.history else 0
    people = sum(27 + 7 * (len(each.record) + len(each.absences)) for each in plan.team)
    return calls + people + sum(3 + 8 * len(shift.pauses) for shift in shifts)
