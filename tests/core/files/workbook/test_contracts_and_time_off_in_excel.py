import re
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

from core.files.workbook import load_plan, read_plan, write_plan
from core.model.contracts import Range
from core.model.errors import InputError
from core.model.hours import Span
from core.model.roster import Line, Pause, Roster
from core.model.time_off import Absence
from tests.edited_workbooks import in_excel, in_xml, type_in
from tests.full_plan import every_feature_plan
from tests.lived_in import lived_in_office

FORECAST = "xl/worksheets/sheet3.xml"


@pytest.fixture
def lived_in(tmp_path):
    write_plan(lived_in_office(), tmp_path / "lived.xlsx")
    return tmp_path / "lived.xlsx"


def pauses(plan, name, day, kind):
    shift = plan.roster.line(name).on(day)
    return [(shift.start + b.offset, b.minutes) for b in shift.pauses if b.kind is kind]


def test_a_plain_plan_has_no_sheet_that_it_does_not_need(saved):
    assert openpyxl.load_workbook(saved).sheetnames == [
        "Roster", "Breaks", "Forecast", "Rules", "Shift types", "Break rules", "Team",
        "CallRoster plan",
    ]  # fmt: skip


def test_the_sheets_for_staff_say_away_and_never_why(lived_in):
    book = openpyxl.load_workbook(lived_in)
    cells = {name: {cell for row in book[name].values for cell in row} for name in book.sheetnames}
    assert "away" in cells["Roster"]
    assert "Away" in cells["Breaks"]
    assert [name for name in cells if {"Sick", "Dentist"} & cells[name]] == ["Absences"]


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [(37.5, (2250, 2250)), (timedelta(hours=38.5), (2310, 2310)), ("12 - 20", (720, 1200))],
)
def test_hours_a_week_are_understood_whatever_excel_made_of_them(saved, typed, minutes):
    type_in(saved, "Team", "Sample 002", "Hours a week", typed)
    assert load_plan(saved).team[1].terms.weekly_minutes == Range(*minutes)


def test_sick_and_a_split_shift_can_be_typed_on_the_roster(saved):
    type_in(saved, "Roster", "Sample 001", "Tue", "SICK")
    type_in(saved, "Roster", "Sample 001", "Wed", "9-12, 4-8")
    plan = load_plan(saved)
    assert plan.team[0].absences == (Absence("Sick", frozenset({1}), counts_minutes=480),)
    assert plan.roster.lines[0].on(1) is None
    assert plan.roster.lines[0].on(2).parts == (Span(540, 720), Span(960, 1200))


def test_a_meeting_or_an_absence_changed_on_its_sheet_moves_in_the_shifts(lived_in):
    type_in(lived_in, "Meetings", "Team meeting", "Within", "14-15")
    with in_excel(lived_in) as book:
        book["Absences"].append(["sample 004", None, None, datetime(2026, 3, 2), None, "15-16"])
    plan = load_plan(lived_in)
    assert pauses(plan, "Sample 001", 2, Pause.ACTIVITY) == [(840, 60)]
    assert pauses(plan, "Sample 004", 0, Pause.ABSENCE) == [(900, 60)]


def test_a_shift_retyped_on_the_roster_keeps_its_meeting(lived_in):
    type_in(lived_in, "Roster", "Sample 001", "Wed", "9-17:30")
    assert pauses(load_plan(lived_in), "Sample 001", 2, Pause.ACTIVITY) == [(900, 60)]


@pytest.mark.parametrize(
    ("sheet", "label", "heading", "typed", "cause"),
    [
        ("Team", "Sample Bo", "Days a week", datetime(2026, 5, 4), "made a date of this"),
        ("Team", "Sample Bo", "Hours a week", "20-12", "runs backwards"),
        ("Team", "Sample Bo", "Contract", "Casual", "not on the Contracts sheet"),
        ("Contracts", "Students", "Name", "days", "A shift type has this name"),
        ("Absences", "Sample Bo", "Name", "Sample Bob", "not on the Team sheet"),
        ("Meetings", "Huddle", "Within", "off", "Hours are needed"),
        ("Rules", "Contract of open lines", None, "Casual", "not a contract with hours"),
        ("Past weeks", "Sample, Ann", "Late shifts", 9, "from 0 to 7"),
    ],
)
def test_a_bad_value_is_refused_with_its_cell(tmp_path, sheet, label, heading, typed, cause):
    write_plan(every_feature_plan(), path := tmp_path / "plan.xlsx")
    address = type_in(path, sheet, label, heading, typed)
    with pytest.raises(InputError, match=f"{address} .*{cause}"):
        load_plan(path)


def test_a_misspelt_name_is_warned_of_with_its_cell_and_the_likely_one(saved):
    type_in(saved, "Roster", "Sample 003", "Name", "Smaple 003")
    (warning,) = read_plan(saved)[1]
    assert warning.startswith('Roster!A7: "Smaple 003" is not on the Team sheet')
    assert 'If it is "Sample 003"' in warning


def test_other_capitals_and_open_lines_are_no_slip(saved, office):
    plan = replace(office, roster=Roster((*office.roster.lines, Line("Agency temp", ""))))
    write_plan(plan, saved)
    type_in(saved, "Roster", "Sample 003", "Name", "SAMPLE 003")
    assert read_plan(saved) == (plan, ())


def test_a_misspelt_team_in_a_meeting_is_warned_of(lived_in):
    address = type_in(lived_in, "Meetings", "Team meeting", "Teams", "Taem A")
    assert read_plan(lived_in)[1][0].startswith(f'{address}: "Taem A"')


def with_formulas(path, **results):
    """As XlsxWriter leaves them, for Excel to work out."""
    with in_xml(path) as parts:
        for cell, result in results.items():
            parts[FORECAST] = re.sub(
                rf'(<c r="{cell}"[^>]*>)<v>[^<]*', rf"\1<f>6*7</f><v>{result}", parts[FORECAST]
            )


def test_the_zero_of_a_formula_that_was_never_calculated_is_not_believed(saved):
    with_formulas(saved, C23=0)
    with pytest.raises(InputError, match=r"Forecast!C23 .*has no result"):
        load_plan(saved)
    with_formulas(saved, C24=42)  # where others have results, it may be a true zero
    assert read_plan(saved)[1][0].startswith("Forecast!C23: a formula that was never calculated")


def test_days_that_are_changed_in_excel_lock_themselves_and_no_others_do(lived_in):
    for day, text in {"Mon": "9-17", "Tue": "off", "Wed": "sick", "Sat": "9-13"}.items():
        type_in(lived_in, "Roster", "Sample 005", day, text)
    lines = {line.name: line for line in load_plan(lived_in).roster.lines}
    changed = lines.pop("Sample 005")
    assert ({s.day for s in changed.shifts if s.locked}, changed.locked_off) == ({0, 5}, {1})
    assert not any(line.has_locks for line in lines.values())
