"""A good file that has been damaged is read right, or is warned of."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.files.actuals import enter_text
from core.files.leave.reader import read_leave
from core.files.reading.sources.sheets import pasted_sheet
from core.files.rosters.choices import RosterChoices
from core.files.rosters.reader import read_roster
from core.files.staff.opening import read_staff
from core.model.errors import InputError
from core.model.team import Person
from core.model.week import DAYS, format_clock
from tests.plans import staffed_office
from tests.rosters.week import DATES, WEEKS, ends, grid, person_days, shifts_in, spread, turned
from tests.staff_lists import PLAN

TEAM = replace(PLAN, team=tuple(map(Person, WEEKS)))
OFFICE = staffed_office(12)


def shifted(rows, chance):
    """The whole of a row, or the rest of it, by a cell to either side."""
    row = rows[chance.randrange(1, len(rows))]
    at = chance.randrange(max(at for at, cell in enumerate(row) if cell))
    row[at : at + 1] = chance.choice([[None, row[at]], []])


def repeated(rows, chance):
    first = chance.randrange(len(rows) - 1)
    block = [list(row) for row in rows[first : first + chance.randint(2, 7)]]
    rows += [[]] * chance.randint(0, 1) + block


def unheaded(rows, chance):
    if chance.random() < 0.2:
        del rows[0]
    else:
        rows[0][chance.choice([at for at, cell in enumerate(rows[0]) if cell])] = None


def text_of(rows):
    return "\n".join("\t".join("" if c is None else str(c) for c in row) for row in rows)


def roster(rows):
    reading = read_roster([pasted_sheet(text_of(rows))], RosterChoices())
    return shifts_in(reading), (*reading.account.doubts, *reading.codes_to_ask)


def staff(rows):
    table = read_staff([pasted_sheet(text_of(rows))], PLAN)
    return set(table.people), table.notes


def leave(rows):
    found = read_leave([pasted_sheet(text_of(rows))], TEAM)
    return {request[:2] for request in found.requests}, found.warnings


def actuals(rows):
    entered = enter_text(OFFICE, text_of(rows))
    return entered.plan.actuals.reports, entered.warnings


def pairs():
    people = [
        [n, *(cell for code in week for cell in ends(code, off=("OFF", "OFF")))]
        for n, week in WEEKS.items()
    ]
    return [["Name", *spread(DAYS, 2)], [None, *["Start", "End"] * 7], *people]


def listed():
    rows = ([n, DATES[day], *ends(code, off=("OFF", None))] for n, day, code in person_days())
    return [["Name", "Date", "Start", "End"], *rows]


def people():
    rows = (
        [name, "AB"[n % 2], 40 - 5 * n, 5 - n // 2, 12.5 + n, ["Mon-Fri", "No Sundays"][n % 2]]
        for n, name in enumerate(WEEKS)
    )
    return [["Name", "Team", "Hours a week", "Days a week", "Wage", "Availability"], *rows]


def holidays():
    rows = ([name, DATES[n], DATES[n] + timedelta(n + 1), "Sick"] for n, name in enumerate(WEEKS))
    return [["Name", "From", "To", "Type"], *rows]


def report():
    calls = [(30 * at, round(OFFICE.calls[at])) for at in range(48) if OFFICE.calls[at]]
    rows = (["Mon", format_clock(minute), n, n * 3 // 4] for minute, n in calls)
    return [["Day", "Time", "Calls offered", "Answered in time"], *rows]


FILES = {
    "grid": (roster, grid),
    "turned": (roster, lambda: turned(grid(days=DATES))),
    "pairs": (roster, pairs),
    "list": (roster, listed),
    "staff": (staff, people),
    "leave": (leave, holidays),
    "actuals": (actuals, report),
}


@pytest.mark.parametrize("damage", [shifted, repeated, unheaded])
@pytest.mark.parametrize("file", FILES)
def test_a_damaged_file_is_read_right_or_warned_of(file, damage):
    read, good = FILES[file]
    right, said = read(good())
    assert (bool(right), said) == (True, ())
    for seed in range(25):
        damage(rows := good(), random.Random(seed))
        try:
            found, said = read(rows)
        except InputError:
            continue
        assert found == right or said, f"seed {seed}:\n{text_of(rows)}"
