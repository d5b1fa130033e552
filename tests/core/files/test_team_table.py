from contextlib import suppress
from dataclasses import replace
from datetime import date, time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from core.files.reading.sources.cells import Sheet
from core.files.reading.sources.sheets import read_sheets
from core.files.team_table import COLUMNS, format_last_shift_end, merged, read_team, with_cells
from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.team import Person
from tests.plans import staffed_office
from ui.grid.numbers import read_number

PLAN = replace(staffed_office(), team=(), roster=None)


def read(*rows, plan=PLAN):
    width = max(map(len, rows))
    cells = [[*row, *[None] * (width - len(row))] for row in rows]
    return read_team([Sheet("Staff", cells)], plan, read_number)


def test_without_headings_the_columns_are_those_of_the_team_page():
    hours = ["9-5", None, "off", "any", "22:00-06:00", None, None]
    row = ["Zoë", "Blue", "part-time; Full Time", 12.5, *hours, "Thu-Fri", "9:30", "Sat Sun", "30"]
    assert read([*row, "Sun 22:00"]).people == (
        Person(
            "Zoë",
            "Blue",
            ("Part time", "Full time"),
            12.5,
            WeeklyHours(
                (Span(540, 1020), ALL_DAY, None, ALL_DAY, Span(1320, 1800), *[ALL_DAY] * 2)
            ),
            leave=frozenset({3, 4}),
            preferred_start=570,
            preferred_days_off=frozenset({5, 6}),
            max_weekly_hours=30,
            last_shift_end=-120,
        ),
    )


def test_headings_are_found_below_a_title_in_any_order_and_strangers_are_reported():
    table = read(
        ["Staff"],
        [],
        ["Agent", "Hourly rate (£)", "Holiday", "Agent name", "Monday availability", "Phone"],
        [101.0, "11", "Tue", "Ann Lee", "off", "555"],
    )
    [ann] = table.people
    assert (ann.name, ann.wage, ann.leave, ann.availability.days[0]) == ("Ann Lee", 11, {1}, None)
    assert table.unused == ("Agent", "Phone")


def test_a_first_person_whose_team_sounds_like_a_heading_is_not_taken_for_one():
    assert [person.name for person in read(["Ann", "Staff"], ["Bo", "Staff"]).people] == [
        "Ann",
        "Bo",
    ]


def test_first_and_last_names_are_joined():
    assert read(["Surname", "First name"], ["Lee", "Ann"]).people == (Person("Ann Lee"),)


def test_someone_already_in_the_team_keeps_what_the_table_has_no_column_for():
    plan = replace(PLAN, team=(Person("Ann", wage=15), Person("Bo")))
    table = read(["Name", "Leave"], ["Cy"], ["ANN", "Mon"], plan=plan)
    assert merged(plan.team, table.people) == (
        Person("Ann", wage=15, leave=frozenset({0})),
        Person("Bo"),
        Person("Cy"),
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["Bo", "Nights"], 'Staff!B3: "Nights" is not a shift type. Use Full time, Part time'),
        (["Bo", None, "lots"], 'Staff!C3: "lots" is not a number'),
        (["Bo", None, -1.0], "Staff!C3: The wage of Bo is -1"),
        (
            ["Bo", None, None, date(2026, 9, 17)],
            "Staff!D3: Excel has turned these hours into a date",
        ),
        (["Bo", None, None, None, "31.2.2026"], 'Staff!E3: There is no such date as "31.2.2026"'),
        (["ann"], 'Staff!A3: "ann" is listed twice'),
        ([None, "Part time"], "Staff!A3: A person needs a name"),
    ],
)
def test_a_bad_cell_is_named_with_its_cause(row, message):
    with pytest.raises(InputError) as refusal:
        read(["Name", "Shift types", "Wage", "Mon", "Leave"], ["Ann"], row)
    assert str(refusal.value).startswith(message)


def test_a_workbook_gives_up_its_times_dates_and_numbers(tmp_path):
    book = Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("People")
    sheet.append(["Name", "Wage", "Preferred start", "Leave"])
    sheet.append([4711, 12.345, time(8, 30), date(2026, 3, 4)])
    book.save(tmp_path / "team.xlsx")
    table = read_team(read_sheets(tmp_path / "team.xlsx"), PLAN, read_number)
    assert table.people == (Person("4711", wage=12.345, preferred_start=510, leave=frozenset({2})),)


@given(st.integers(-7 * 1440, 1440))
def test_the_end_of_last_weeks_shift_reads_back_as_it_is_shown(minute):
    cells = {"last_shift_end": format_last_shift_end(minute)}
    assert with_cells(Person("Ann"), cells, PLAN, read_number).last_shift_end == minute


_CELLS = st.one_of(
    st.none(),
    st.text("0129:-, .apmlstuon", max_size=12),
    st.text(max_size=5),
    st.floats(),
    st.times(),
    st.datetimes(),
    st.timedeltas(),
    st.sampled_from(["Name", "Surname", "Mon", "Leave"]),
)


@given(
    st.sampled_from(COLUMNS), _CELLS, st.lists(st.lists(_CELLS, min_size=1), min_size=1, max_size=3)
)
def test_any_cells_give_people_or_our_own_error(column, cell, rows):
    with suppress(InputError):
        assert isinstance(with_cells(Person("Ann"), {column: cell}, PLAN, read_number), Person)
    with suppress(InputError):
        assert read(*rows).people
