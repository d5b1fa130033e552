"""A staff list comes in as far as it can be read, and says what it could not read."""

from dataclasses import replace

import pytest

from core.files.reading.account import Fate
from core.files.recognising import FileKind, kind_of_file
from core.files.staff.availability import read_availability
from core.files.staff.opening import open_staff, read_staff
from core.files.staff.overwriting import keeping_stated, overwritten
from core.files.staff.spelling import Spelling
from core.model.contract_text import format_pattern
from core.model.errors import InputError
from core.model.odd_cells import notes
from tests.staff_lists import PLAN, names, sheet


def read(*rows, plan=PLAN, pointed=()):
    return read_staff([sheet(*rows)], plan, pointed=pointed)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("No Sundays", "Mon-Sat 00:00-24:00"),
        ("not Sat or Sun", "Mon-Fri 00:00-24:00"),
        ("Not after 5pm", "Mon-Sun 00:00-17:00"),
        ("Not before 10", "Mon-Sun 10:00-24:00"),
        ("Tue-Thu 15:00-19:00, Sun", "Tue-Thu 15:00-19:00; Sun 00:00-24:00"),
        ("Mon, Wed 9-15", "Mon 09:00-15:00; Wed 09:00-15:00"),
        ("Weekdays only, no evenings", "Mon-Fri 00:00-16:00"),
        ("Mon-Fri 8-18 but not after 15:00 on Fridays", "Mon-Thu 08:00-18:00; Fri 08:00-15:00"),
        ("Any time except weekends", "Mon-Fri 00:00-24:00"),
        ("9-12, 16-20", "Mon-Sun 09:00-12:00, 16:00-20:00"),
        ("Mo-Fr ab 14 Uhr", "Mon-Fri 14:00-24:00"),
    ],
)
def test_availability_is_read_as_people_say_it(text, hours):
    assert format_pattern((read_availability(text, Spelling()),)) == hours


@pytest.mark.parametrize("text", ["Term time", "Every other Saturday", "No nights", "ask 3 times"])
def test_availability_that_says_no_hours_is_never_taken_for_any_time(text):
    with pytest.raises(InputError, match="does not say when"):
        read_availability(text, Spelling())


def test_an_odd_cell_keeps_nobody_out_and_a_build_says_so():
    table = read("Name|Hours|Wage", "Ann|lots|12", "Bo|30|13")
    assert [person.wage for person in table.people] == [12, 13]
    assert [at[1:] for at in table.account.places(Fate.NOT_UNDERSTOOD)] == [(1, 1)]
    [note] = notes(table.into(PLAN).unresolved)
    assert 'still unresolved, and played no part: Ann, Hours: "lots"' in note


def test_a_cell_that_was_mended_in_the_plan_or_in_the_file_is_resolved():
    plan = read("Name|Hours", "Ann|lots").into(PLAN)
    mended = read("Name|Hours", "Ann|35", plan=plan).into(plan)
    assert mended.unresolved == ()
    assert read("Name|Hours", "Ann|lots", plan=mended).into(mended) == mended


def test_importing_again_can_leave_what_the_plan_states():
    plan = read("Name|Hours", "Ann|35").into(PLAN)
    table = read("Name|Hours|Wage", "Ann|40|12", "Bo|20|11", plan=plan)
    assert overwritten(plan, table.people) == [("Ann", "weekly_minutes")]
    ann = replace(table, people=keeping_stated(plan, table.people)).into(plan).team[0]
    assert (ann.terms.weekly_minutes.low, ann.wage) == (35 * 60, 12)


def test_a_list_with_the_day_that_each_joined_is_no_roster(tmp_path):
    rows = [f"0{n}7,P{n}x,Lead {n % 2},30,09:00-15:00,201{n}-0{n + 1}-01" for n in range(6)]
    path = tmp_path / "people.csv"
    path.write_text("\n".join(["Payroll no,Name,Team leader,Hours,Availability,Start date", *rows]))
    assert kind_of_file(path) is FileKind.STAFF
    person = open_staff(path, PLAN).people[1]
    assert (person.number, person.team) == ("017", "Lead 1")


@pytest.mark.parametrize(
    ("rows", "hours"),
    [
        (["Wie|Kenn|Wochenstunden", "Ann|201|30", "Bo|202|20"], {"Ann": 30, "Bo": 20}),
        (["Name|Hours per month", "Ann|130"], {"Ann": 30}),
        (["Site|Employee ID|Hours", "N|5001|30", "N|5002|20"], {"5001": 30, "5002": 20}),
    ],
)
def test_names_and_hours_are_found_under_headings_that_are_partly_known(rows, hours):
    assert {p.name: p.terms.weekly_minutes.low / 60 for p in read(*rows).people} == hours


def test_hours_that_nobody_works_are_doubted():
    assert "than anyone works: Ann (110)" in read("Name|Hours", "Ann|110").account.doubts[0]


def test_pointing_overrules_the_headings_down_or_across():
    table = read("Hours|a|b", "7|Ann|30", "8|Bo|20", pointed=["B=names", "C=hours"])
    assert (names(table), table.people[0].terms.weekly_minutes.low) == (["Ann", "Bo"], 1800)
    assert names(read("p|30|20", "q|Ann|Bo", pointed=["B2:2=names", "1=hours"])) == ["Ann", "Bo"]
    with pytest.raises(InputError, match="does not say what cells hold"):
        read("Name", "Ann", pointed=["B=shoes"])


def test_the_dates_of_a_short_contract_are_not_leave():
    [ann] = read("Name|Hours|Start date|End date", "Ann|30|2026-03-01|2026-03-31").people
    assert (ann.absences, ann.terms.weekly_minutes.low) == ((), 1800)
