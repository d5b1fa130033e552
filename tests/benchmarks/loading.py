"""A long history and a large roster, from the file to a plan; and how soon too much is refused.

python -m tests.benchmarks.loading
"""

import time
import tracemalloc
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from core.files.opening import open_file
from core.files.rosters.adoption import adopt
from core.files.rosters.choices import RosterChoices
from core.files.rosters.opening import open_roster
from core.model.break_table import ORDINARY_BREAKS
from core.model.errors import InputError
from core.model.hours import WeeklyHours
from core.model.jobs import never
from core.model.limits import MAX_ROWS, MAX_UNPACKED_BYTES
from core.model.plan import Plan
from core.model.rules import Rules
from tests import plans
from tests.call_files import week, write_book, write_text
from tests.rosters.week import grid
from ui.launch import tune_process

PEOPLE = 2000
HEADING = ["Interval start", "Queue", "Offered", "Answered", "Abandoned", "AHT (s)"]


def timed(name: str, target: int, job: Callable[[Callable[[], bool]], object]) -> None:
    """The longest wait between two stop checks is how long Cancel can take."""
    checks, cpu = [time.perf_counter()], time.process_time()
    job(lambda: bool(checks.append(time.perf_counter())))
    checks.append(time.perf_counter())
    print(
        f"{name:<32}{checks[-1] - checks[0]:6.2f} s (target {target:2} s), "
        f"CPU {time.process_time() - cpu:5.2f} s, "
        f"cancel within {max(after - before for before, after in pairwise(checks)):.2f} s"
    )


def load(path: Path, target: int) -> None:
    def job(stop: Callable[[], bool]) -> None:
        assert len(open_file(path, stop=stop).plan.history.days) == 1095

    timed(path.name, target, job)


def refuse(path: Path) -> None:
    def job(stop: Callable[[], bool]) -> None:
        try:
            open_file(path, stop=stop)
        except InputError as error:
            if "more than" in str(error) or "longer than" in str(error):
                return
        raise AssertionError(f"{path.name} was not refused for its size")

    timed(path.name, 2, job)
    tracemalloc.start()
    job(never)
    size, peak = path.stat().st_size / 1e6, tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"{'':<32}{size:.0f} MB on disk, refused with {peak:.0f} MB (target 300 MB)")
    path.unlink()


def load_roster(path: Path) -> None:
    plan = Plan(plans.forecast(4 * PEOPLE, WeeklyHours()), Rules(break_table=ORDINARY_BREAKS))

    def job(stop: Callable[[], bool]) -> None:
        reading = open_roster(path, stop=stop).read(RosterChoices(), stop=stop)
        assert len(adopt(plan, reading, stop=stop).added) == PEOPLE

    timed(path.name, 10, job)


def repeated(path: Path, piece: bytes, megabytes: int) -> Path:
    with path.open("wb") as file:
        for _ in range(megabytes):
            file.write(piece * (10**6 // len(piece)))
    return path


def with_sheet(path: Path, rows: bytes, times: int) -> Path:
    """A workbook whose one sheet has those rows so many times over."""
    small = write_book(path.with_name("small.xlsx"), {"Data": [[1]]})
    with ZipFile(small) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as book:
        for name in source.namelist():
            if "sheet1" not in name:
                book.writestr(name, source.read(name))
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(times):
                sheet.write(rows)
    return path


def main() -> None:
    tune_process()
    intervals = week(minutes=15, hours=(0, 24), days=1095)
    rows = [[i.start, "Support", i.calls, i.answered, i.abandoned, i.aht] for i in intervals]
    spelt = [[f"{row[0]:%m/%d/%Y %I:%M %p}", *row[1:]] for row in rows]
    row = b"<row>" + b"<c><v>12345</v></c>" * 6 + b"</row>"
    print(f"{len(rows):,} rows of {len(HEADING)} columns")
    with TemporaryDirectory() as name:
        folder = Path(name)
        load(write_text(folder / "history.csv", [HEADING, *rows]), 3)
        load(write_text(folder / "american dates.csv", [HEADING, *spelt]), 3)
        load(write_book(folder / "history.xlsx", {"Data": [HEADING, *rows]}), 10)
        head, *weeks = grid()
        people = [[f"Sample {n}", *weeks[n % len(weeks)][1:]] for n in range(PEOPLE)]
        load_roster(write_book(folder / f"roster of {PEOPLE}.xlsx", {"Rota": [head, *people]}))
        refuse(
            repeated(folder / "too many cells.csv", b"1234567890123456789012," * 11 + b"\n", 470)
        )
        refuse(repeated(folder / "one line.csv", b"1,", 63))
        refuse(write_text(folder / "too many rows.csv", spelt[:1] * (MAX_ROWS + 1)))
        refuse(with_sheet(folder / "too many rows.xlsx", row * 1000, MAX_ROWS // 1000 + 1))
        refuse(with_sheet(folder / "too large.xlsx", bytes(10**6), MAX_UNPACKED_BYTES // 10**6))


if __name__ == "__main__":
    main()
