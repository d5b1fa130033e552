"""Three years of 15-minute history, from the file to a plan; and how soon too much is refused.

python -m tests.benchmarks.loading
"""

import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from core.files.opening import open_file
from core.model.errors import InputError
from core.model.limits import MAX_ROWS, MAX_UNPACKED_BYTES
from tests.call_files import week, write_book, write_text
from ui.launch import tune_process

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
            if "more than" in str(error):
                return
        raise AssertionError(f"{path.name} was not refused for its size")

    timed(path.name, 2, job)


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
        refuse(write_text(folder / "too many rows.csv", spelt[:1] * (MAX_ROWS + 1)))
        refuse(with_sheet(folder / "too many rows.xlsx", row * 1000, MAX_ROWS // 1000 + 1))
        refuse(with_sheet(folder / "too large.xlsx", bytes(10**6), MAX_UNPACKED_BYTES // 10**6))


if __name__ == "__main__":
    main()
