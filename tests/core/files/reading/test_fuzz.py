"""Whatever a file holds, the outcome is a sound reading or our own error."""

import math
import random
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from zipfile import ZipFile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.files.opening import open_file, plan_for
from core.files.reading.choices import Choices, Question
from core.files.reading.language.roles import Role
from core.files.reading.layout.fingerprint import fingerprint
from core.files.reading.layout.summary import summarise
from core.files.reading.layout.tables import find_tables
from core.files.reading.reader import read_calls
from core.files.reading.sources.cells import UNSAVED, Sheet
from core.files.reading.values.days import find_day, read_numbered_day
from core.files.reading.values.moments import read_stamp
from core.files.reading.values.numbers import read_count, read_duration
from core.model.errors import InputError
from tests.call_files import week, write_book, write_text
from tests.call_layouts import CALLS_ONLY, WITH_AHT

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PIECES = [*"0123456789:.,-/+ 'ThmszeP%()²٣１", "00", "24", "2026", "May", "mar", "Mon", "pm", "UTC"]
texts = st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
cells = st.one_of(
    texts.map(lambda text: text.strip() or None),
    st.floats(),
    st.datetimes(),
    st.dates(),
    st.times(),
    st.timedeltas(),
)
ODD_CELLS = [
    *(None, UNSAVED, "-", "Total", "Mon", "Calls", "AHT", "Week", "Queue", "Year", "End", "Minute"),
    *("24:00", "08:07", "31/02/2026", "9999-12-31 23:30", "3/2", "1.250", "4:05", "Mon 8:00Z"),
    *(0.0, -1.0, 0.5, 7.0, 46000.0, 1e9, 1e300, math.nan, math.inf),
    *(date.min, date.max, datetime.max, datetime(1900, 1, 1), time(8), timedelta.max),
]


@settings(max_examples=250)
@given(cells)
def test_any_cell_is_read_soundly_or_not_at_all(cell):
    moment, count = read_stamp(cell), read_count(cell, ",")
    assert moment is None or 0 <= moment.minute <= 2 * 1440
    assert count is None or math.isfinite(count)
    assert math.isfinite((read_duration(cell, ".", None) or [0])[0])
    for day in (find_day(cell)[0], read_numbered_day(cell)):
        assert day is None or len(day.numbers) in (0, 2, 3)


def damaged(rng):
    """One of the layouts, cut short and with cells, rows and columns changed at random."""
    rows = rng.choice(WITH_AHT + CALLS_ONLY)()[: rng.choice([3, 6, 25, 60])]
    width = max(map(len, rows))
    rows = [[*row, *[None] * (width - len(row))] for row in rows]
    for _ in range(rng.choice([1, 3, 30])):
        row, column, cell = rng.randrange(len(rows)), rng.randrange(width), rng.choice(ODD_CELLS)
        kind = rng.random()
        if kind < 0.1:
            rows.insert(row, list(rng.choice(rows)))
        for changed in rows[row:] if kind > 0.9 else [rows[row]]:
            changed[column] = cell
    rows = [[float(c) if isinstance(c, int) else None if c == "" else c for c in r] for r in rows]
    return [list(row) for row in zip(*rows, strict=True)] if rng.random() < 0.15 else rows


def try_damaged_table(seed):
    rng = random.Random(seed)
    sheets = [
        Sheet(rng.choice(["Data", "Mon", "AHT"]), damaged(rng))
        for _ in range(rng.choice([1, 1, 2]))
    ]
    choices = Choices(
        columns=(f"{rng.choice('ABCD2')}={rng.choice(list(Role))}",) * (rng.random() < 0.3),
        time_zone=rng.choice([None, None, "Asia/Kathmandu"]),
        interval_minutes=rng.choice([None, None, 15, 60]),
        cell_range=rng.choice([None] * 5 + ["B2:F30"]),
    )
    assert fingerprint(sheets)
    for _ in range(4):
        try:
            tables = find_tables(sheets, choices)
            summarise(tables)
            return plan_for(read_calls(tables, choices), "").plan
        except Question as question:
            choices = question.answered(choices, rng.choice(list(question.answers)))
        except InputError:
            break
    return None


def test_a_damaged_table_gives_a_plan_or_our_own_error():
    plans = [try_damaged_table(seed) for seed in range(300)]
    assert 100 < len(list(filter(None, plans))) < 300


def test_damaged_bytes_give_a_plan_or_our_own_error(tmp_path):
    rng = random.Random(0)
    rows = [["Start", "Calls"], *([i.start, i.calls] for i in week(days=1))]
    text = write_text(tmp_path / "a.csv", rows).read_bytes()
    book = write_book(tmp_path / "a.xlsx", {"Data": rows})

    def garbled(data):
        data = bytearray(data)
        for _ in range(rng.choice([1, 5])):
            at = rng.randrange(len(data))
            data[at : at + rng.choice([0, 1, 9])] = rng.choice([b'"', b"<", b"9", rng.randbytes(2)])
        return bytes(data)

    opened = 0
    for attempt in range(240):
        path = tmp_path / "garbled"
        if attempt % 3:
            path.write_bytes(garbled(text if attempt % 3 == 1 else book.read_bytes()))
        else:
            with ZipFile(book) as whole, ZipFile(path, "w") as copy:
                victim = rng.choice([name for name in whole.namelist() if name.startswith("xl")])
                for name in whole.namelist():
                    copy.writestr(
                        name, garbled(whole.read(name)) if name == victim else whole.read(name)
                    )
        with suppress(InputError):
            opened += sum(open_file(path).plan.forecast.calls) > 0
    assert 40 < opened < 240
