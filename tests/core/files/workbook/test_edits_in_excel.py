import shutil
import subprocess
from dataclasses import fields, is_dataclass, replace
from datetime import date, datetime, time, timedelta
from operator import attrgetter

import numpy as np
import pytest

from core.files.workbook import check_replaceable, load_plan, save_plan, write_plan
from core.model.hours import Span
from core.model.roster import Break, Shift
from core.model.rules import Formula
from core.model.shift_types import BreakRule, ShiftType
from core.model.team import Person
from tests.edited_workbooks import cell_at, find, in_excel, type_in
from tests.full_plan import every_feature_plan


@pytest.mark.parametrize(
    ("label", "typed", "place", "meant"),
    [
        ("Service level target", 0.85, "rules.target_percent", 85),
        ("Shrinkage", 0.07, "rules.shrinkage_percent", 7),
        ("Shrinkage", "12,5 %", "rules.shrinkage_percent", 12.5),
        ("Uncertainty of a day", "12%", "forecast.uncertainty.day_cv", 0.12),
        ("Wage an hour", "12,50", "rules.wage", 12.5),
        ("Handle time", time(0, 4, 30), "rules.handle_seconds", 270),
        ("Handle time", time(4, 30), "rules.handle_seconds", 270),
        ("Handle time", timedelta(hours=25), "rules.handle_seconds", 1500),
        ("Handle time", "4:30", "rules.handle_seconds", 270),
        ("Minimum rest", time(10, 30), "rules.min_rest_hours", 10.5),
        ("Most hours a week", timedelta(hours=37.5), "rules.max_weekly_hours", 37.5),
        ("Patience", None, "rules.patience_seconds", None),
        ("Ignore calls", True, "rules.ignore_closed_calls", True),
        ("Service level formula", " Of Answered Calls", "rules.formula", Formula.ANSWERED),
        ("Week starting", datetime(2026, 3, 9), "forecast.monday", date(2026, 3, 9)),
        ("Title", 2026, "title", "2026"),
    ],
)
def test_a_changed_setting_is_picked_up(saved, label, typed, place, meant):
    type_in(saved, "Rules", label, None, typed)
    assert attrgetter(place)(load_plan(saved)) == meant


@pytest.mark.parametrize(
    ("typed", "minute"),
    [
        (time(8, 30), 510),
        (time(7, 59, 59, 997_000), 480),
        (timedelta(hours=8), 480),
        (timedelta(hours=24), 0),
        (datetime(1900, 1, 1), 0),
        (8.5 / 24, 510),
        (9, 540),
        (930, 570),
        ("5:30 pm", 1050),
    ],
)
def test_a_time_is_understood_whatever_excel_made_of_it(saved, typed, minute):
    type_in(saved, "Team", "Sample 002", "Preferred start", typed)
    assert load_plan(saved).team[1].preferred_start == minute


def test_changed_calls_and_handle_time_are_picked_up(saved, office):
    with in_excel(saved) as book:
        tuesday_at_nine = find(book["Forecast"], "Tue").offset(row=18)
        tuesday_at_nine.offset(column=2).value, tuesday_at_nine.offset(column=3).value = 77, 200
    plan = load_plan(saved)
    assert np.flatnonzero(plan.calls != office.calls).tolist() == [48 + 18]
    assert (plan.calls[66], plan.handle_seconds[66], plan.handle_seconds[67]) == (77, 200, 300)


def test_sorting_rows_and_moving_columns_and_sheets_changes_nothing(saved, office):
    with in_excel(saved) as book:
        for name in ("Forecast", "Breaks", "Break rules"):
            cells = list(book[name].iter_rows(min_row=5))
            turned = [[cell.value for cell in row] for row in reversed(cells)]
            for row, values in zip(cells, turned, strict=True):
                for cell, value in zip(row, values, strict=True):
                    cell.value = value
        for sheet in book:
            sheet.insert_rows(1, 2)
            sheet.insert_rows(8)
            sheet.insert_cols(1)
        book["Team"].move_range("B1:B30", cols=35)
        book.move_sheet("Roster", 4)
    assert load_plan(saved) == office


def test_a_new_person_needs_only_a_name_and_a_new_shift_type_only_its_size(saved):
    with in_excel(saved) as book:
        book["Team"].append([4711])
        book["Team"].append(["Sample new", None, "evenings; PART TIME", *[None] * 14, "9-5", "off"])
        book["Shift types"].append(["Evenings", 3, time(4, 30)])
        book["Break rules"].append(["evenings", "Tea", 10, time(1, 30), 150])
    plan = load_plan(saved)
    assert plan.team[-2] == Person("4711")
    assert plan.team[-1].shift_types == ("Evenings", "Part time")
    assert plan.team[-1].availability.days[:3] == (Span(540, 1020), None, Span(0, 1440))
    tea = BreakRule("Tea", 10, 90, 150)
    assert plan.rules.shift_types[-1] == ShiftType("Evenings", 3, 270, breaks=(tea,))


def test_a_shift_typed_on_the_roster_gets_breaks_in_their_windows_and_no_other_moves(saved, office):
    type_in(saved, "Roster", "Sample 001", "Tue", "9:30-6")
    first, *others = load_plan(saved).roster.lines
    shift = first.on(1)
    pause, lunch = shift.pauses
    assert shift.span == Span(570, 1080)
    assert (pause.name, pause.minutes, pause.paid) == ("Break", 15, True)
    assert (lunch.name, lunch.minutes, lunch.paid) == ("Lunch", 30, False)
    assert 90 <= pause.offset <= 150
    assert 210 <= lunch.offset <= 300
    assert tuple(others) == office.roster.lines[1:]
    assert first.on(0) == office.roster.lines[0].on(0)


@pytest.mark.parametrize("typed", [None, "OFF", "leave"])
def test_a_shift_taken_off_the_roster_takes_its_breaks_with_it(saved, typed):
    type_in(saved, "Roster", "Sample 001", "Tue", typed)
    assert [shift.day for shift in load_plan(saved).roster.lines[0].shifts] == [0, 2, 3, 4]


def test_leave_is_picked_up_from_the_roster_and_taken_away_on_the_team_sheet(saved):
    type_in(saved, "Roster", "Sample 001", "Tue", "Leave")
    write_plan(plan := load_plan(saved), saved)
    assert plan.team[0].leave == {1}
    type_in(saved, "Team", "Sample 001", "Leave", None)
    assert load_plan(saved).team[0].leave == set()


def test_a_line_added_by_hand_gets_the_shift_type_nearest_to_its_hours(saved):
    with in_excel(saved) as book:
        book["Roster"].append(["Sample temp", None, None, "22:00-02:00"])
    line = load_plan(saved).roster.line("Sample temp")
    assert (line.shift_type, line.shifts) == ("Part time", (Shift(0, 1320, 240),))


def test_breaks_that_are_moved_or_added_and_locks_are_picked_up(saved):
    with in_excel(saved) as book:
        cell_at(book["Breaks"], "Sample 001", "Start").value = time(10, 5)
        book["Breaks"].append(["sample 001", "Monday", None, "Training", "15:00", 45])
        cell_at(book["Roster"], "Sample 001", "Locked shifts").value = "Mon"
        cell_at(book["Roster"], "Sample 002", "Locked").value = "x"
    first, second, *_ = load_plan(saved).roster.lines
    breaks = Break("Break", 125, 15), Break("Lunch", 210, 30, False), Break("Training", 420, 45)
    assert first.on(0) == Shift(0, 480, 510, breaks, locked=True)
    assert (first.locked, second.locked) == (False, True)


def test_deleting_the_sheet_of_a_study_or_of_the_history_removes_only_that(tmp_path):
    plan, path = every_feature_plan(), tmp_path / "plan.xlsx"
    save_plan(plan, path)
    with in_excel(path) as book:
        for name in ("Study 1 tradeoff", "History", "Coverage"):
            del book[name]
    assert_same_to_15_digits(load_plan(path), replace(plan, history=None, studies=plan.studies[1:]))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_plan_saved_again_by_libreoffice_is_the_same_but_for_the_formula_typed_in(tmp_path):
    plan, path, folder = every_feature_plan(), tmp_path / "plan.xlsx", tmp_path / "again"
    save_plan(plan, path)
    type_in(path, "Rules", "Wage an hour", None, "=10*1.5")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    expected = replace(plan, rules=replace(plan.rules, wage=15))
    assert_same_to_15_digits(load_plan(folder / path.name), expected)
    check_replaceable(folder / path.name)


def assert_same_to_15_digits(found, expected):
    """As many as other programs keep."""
    if is_dataclass(expected):
        for field in fields(expected):
            assert_same_to_15_digits(getattr(found, field.name), getattr(expected, field.name))
    elif isinstance(expected, tuple):
        for pair in zip(found, expected, strict=True):
            assert_same_to_15_digits(*pair)
    elif isinstance(expected, float | np.ndarray):
        assert found == pytest.approx(expected, rel=1e-14, nan_ok=True)
    else:
        assert found == expected
