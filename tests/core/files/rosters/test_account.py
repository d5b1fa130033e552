"""Nothing in a roster is lost in silence, and what no rule knows comes in by pointing."""

from contextlib import suppress
from datetime import date, timedelta

import pytest

from core.files.reading.account import Fate
from core.files.rosters.adoption import adopt
from core.model.errors import InputError
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAY_NAMES, DAYS
from tests import plans
from tests.rosters.awkward import AWKWARD
from tests.rosters.week import DATES, EXPECTED, MONDAY, WEEKS, grid, hours, shifts_in, turned

PLAN = Plan(plans.forecast(3, WeeklyHours()))


@pytest.mark.parametrize("layout", AWKWARD, ids=lambda layout: layout.__name__)
def test_a_layout_that_no_rule_knows_is_warned_of_and_comes_in_by_pointing(layout, read):
    rows, pointed = layout()
    with suppress(InputError):
        unaided = read({"Rota": rows})
        assert unaided.account.doubts or unaided.codes_to_ask
    reading = read({"Rota": rows}, columns=tuple(pointed))
    assert (shifts_in(reading), reading.account.doubts) == (EXPECTED, ())


def test_each_cell_is_used_or_set_aside_or_not_understood(read):
    rows = [["Our rota"], *grid(), ["Total", *[4] * 7], [], [None] * 9 + ["10:00-18:00"]]
    account = read(rows).account
    verdicts = [str(account.verdict("roster", *at)) for at in [(0, 0), (2, 0), (2, 1), (8, 1)]]
    assert verdicts == [
        "set aside: a title or a note",
        "used as a name",
        "used as a day of the roster",
        "set aside: a total or a head count",
    ]
    assert [at[1:] for at in account.places(Fate.NOT_UNDERSTOOD)] == [(10, 9)]
    assert account.doubts == (
        'These cells look like data, and were not used: J11 ("10:00-18:00").',
    )


def test_cells_that_the_user_sets_aside_raise_no_doubt(read):
    reading = read([*grid(), [], [None] * 9 + ["10:00-18:00"]], columns=("J9=ignored",))
    assert (shifts_in(reading), reading.account.doubts) == (EXPECTED, ())


@pytest.mark.parametrize(
    ("week", "doubt"),
    [(["00:00-23:59"], "last over 16 hours: Ann (Mon"), (["6:00-22:00"] * 7, "works: Ann (112)")],
)
def test_what_nobody_works_is_doubted(read, week, doubt):
    assert doubt in read([["Name", *DAYS], ["Ann", *week]]).warnings[0]


def test_one_slip_keeps_nobody_out_and_waits_in_the_plan(read):
    rows = grid()
    rows[1][2] = "7-ish"
    reading = read(rows)
    assert shifts_in(reading) == {each for each in EXPECTED if each[:2] != ("Sample Ash", 1)}
    [odd] = adopt(PLAN, reading).plan.unresolved
    assert (odd.name, odd.day, odd.text, odd.source) == ("Sample Ash", 1, "7-ish", "roster.csv, C2")


@pytest.mark.parametrize(
    ("written", "minutes"),
    [("17:00-09:00", 960), ("18-9", 900), ("09:00-05:30", 510), ("14-10", 480)],
)
def test_a_long_night_ends_in_the_morning(read, written, minutes):
    assert read([["Name", *DAYS], ["Ann", written]]).people[0].shifts[0].minutes == minutes


def test_a_night_in_two_entries_is_one_shift_even_into_next_week(read):
    rows = [["Ann", "2026-05-06", "22:00", "24:00"], ["Ann", "2026-05-07", "00:00", "06:00"]]
    rows += [["Ann", "2026-05-10", "21:00", "23:59"], ["Ann", "2026-05-11", "00:00", "05:00"]]
    rows += [["Bo", str(day), "09:00", "17:00"] for day in DATES[:5]]
    found = shifts_in(read([["Name", "Date", "Start", "End"], *rows], MONDAY))
    assert {each[1:] for each in found if each[0] == "Ann"} == {(2, 1320, 1800), (6, 1260, 1740)}


def test_days_of_the_month_in_stacked_blocks_run_on_into_the_new_year(read):
    rows = [["Desk rota from 21 December 2026"]]
    for first, cell in ((date(2026, 12, 21), "8-16"), (date(2027, 1, 4), "12-20")):
        days = [first + timedelta(n) for n in range(14)]
        months = [f"{d:%B}" if d.day == 1 or d is days[0] else None for d in days]
        rows += [[], [None, *months], ["Name", *(d.day for d in days)], ["Ann", *[cell] * 14]]
    for monday, start in ((date(2026, 12, 28), 480), (date(2027, 1, 11), 720)):
        assert {each[2] for each in shifts_in(read(rows, week=monday))} == {start}


@pytest.mark.parametrize("breaks", [["10:00", None, "12:30", None], ["10:00", "10:15", None, None]])
def test_the_times_of_breaks_beside_a_code_are_not_the_shift(read, breaks):
    headings = ["Agent", "Day", "Shift", "B1 start", "B1 end", "B2 start", "B2 end"]
    rows = [headings, *(["Ann", day, "E", *breaks] for day in DAY_NAMES[:3])]
    reading = read(rows, codes=(("E", "8:00-16:00"),))
    assert {each[2:] for each in shifts_in(reading)} == {(480, 960)}


def test_people_known_only_by_number_are_those_of_the_team(read):
    rows = [[None, *DAYS], *([701 + n, *map(hours, week)] for n, week in enumerate(WEEKS.values()))]
    team = tuple(Person(name, number=str(701 + n)) for n, name in enumerate(WEEKS))
    adopted = adopt(Plan(PLAN.forecast, team=team), read(rows))
    assert (adopted.added, len(list(adopted.plan.roster.shifts()))) == ((), len(EXPECTED))


def test_lists_of_names_under_duties_are_people(read):
    rows = turned([["Day", *DAYS[:3]], ["Desk", *["Ann, Bo"] * 3], ["Mail", *["Cy, Di"] * 3]])
    reading = read(rows, codes=(("Desk", "8-16"), ("Mail", "10-18")))
    assert {each[::2] for each in shifts_in(reading)} == {
        ("Ann", 480),
        ("Bo", 480),
        ("Cy", 600),
        ("Di", 600),
    }


def test_a_name_keeps_its_joiners_and_is_never_cut_in_silence(read):
    persian = "محمد\u200cحسین"
    reading = read([["Name", *DAYS], [persian, "9-17"], ["y" * 230, "9-17"]])
    assert adopt(Plan(PLAN.forecast, team=(Person(persian),)), reading).added == ("y" * 200,)
    assert "cut to their first 200 characters" in reading.warnings[0]


def test_a_legend_ends_with_its_sentence(read):
    rows = [
        ["Name", *DAYS],
        ["Ann", "9-17", "CRS"],
        [],
        ["CRS = course. Lunch is at your desk today"],
    ]
    assert read(rows).people[0].away == {1: "Course"}


def test_a_block_with_no_month_of_its_own_runs_on_from_the_one_above(read):
    rows = [["April 2026"]]
    for first, cell in ((date(2026, 4, 27), "6-14"), (MONDAY, "14-22")):
        days = [f"{day:%a} {day.day}th" for day in (first + timedelta(n) for n in range(7))]
        rows += [["Name", *days], ["Ann", *[cell] * 7], []]
    rows[0] = ["April - May 2026"]
    assert {each[2] for each in shifts_in(read(rows, week=MONDAY))} == {840}


def test_a_name_on_a_row_of_its_own_takes_the_rows_around_it(read):
    rows = [["Name", *DAYS], [None, "9-13"], ["Ann"], [None, "14-18"], [None, "8-12"], ["Bo"]]
    reading = read([*rows, [None, "13-15"]])
    assert shifts_in(reading) == {("Ann", 0, 540, 1080), ("Bo", 0, 480, 900)}


def test_each_block_of_marked_times_is_of_the_name_in_its_corner(read):
    rows = []
    for name, first in (("Ann", 9), ("Bo", 12)):
        marks = ([f"{h}:00", "x" if first <= h < first + 3 else None] for h in range(9, 16))
        rows += [[name, *DAYS[:5]], *marks, []]
    assert shifts_in(read(rows)) == {("Ann", 0, 540, 720), ("Bo", 0, 720, 900)}
