from dataclasses import fields, replace
from datetime import timedelta

import openpyxl
import pytest

from core.files.atomic import WriteError
from core.files.opening import open_file
from core.files.workbook import (
    check_replaceable,
    load_plan,
    read_centre,
    save_centre,
    save_plan,
    write_centre,
    write_plan,
)
from core.model.errors import InputError
from core.model.hours import Span
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.schedule.centre import WEEK, Centre, Earlier
from core.schedule.week import Week
from tests.centres import MONDAYS, small_centre
from tests.core.files.workbook.test_round_trip import VERSION_1, VERSION_2
from tests.full_plan import every_feature_plan

LUNCH = Break("Lunch", 200, 30, paid=False)


def rostered():
    centre = small_centre()
    shifts = tuple(Shift(day, 540, 390, (LUNCH,)) for day in range(5))
    roster = Roster(tuple(Line(person.name, "", shifts) for person in centre.common.team))
    return replace(centre, weeks=tuple(replace(week, roster=roster) for week in centre.weeks))


@pytest.fixture
def path(tmp_path):
    write_centre(rostered(), tmp_path / "centre.xlsx")
    return tmp_path / "centre.xlsx"


def typed(path, sheet, **cells):
    book = openpyxl.load_workbook(path)
    for address, value in cells.items():
        book[sheet][address] = value
    book.save(path)


@pytest.mark.parametrize("front", [0, 1])
def test_a_centre_with_every_feature_reopens_identically(tmp_path, front):
    centre = Centre.of(every_feature_plan())
    first = replace(centre.weeks[0], averaged_from=centre.mondays[0])
    first = replace(first, roster=centre.alone(first.monday).roster)
    assert all(getattr(first, field.name) for field in fields(Week))
    later = replace(first.forecast, monday=first.monday + WEEK)
    second = replace(first, forecast=later, ignores_lost_calls=False, identity="second")
    person = replace(centre.common.team[-1], wage=9.5, team="Before")
    rules = replace(centre.common.rules, min_rest_hours=9)
    earlier = Earlier(later.monday, person), Earlier(later.monday, rules)
    centre = replace(centre, weeks=(first, second), earlier=earlier)
    save_centre(centre, path := tmp_path / "centre.xlsx", monday=centre.mondays[front])
    again, warnings = read_centre(path)
    assert (again, warnings) == (centre, ())
    assert [week.identity for week in again.weeks] == [first.identity, "second"]
    assert again.alone(first.monday).person(person.name).wage == 9.5
    check_replaceable(path)


@pytest.mark.parametrize("old", [VERSION_1, VERSION_2])
def test_an_old_plan_is_a_centre_of_one_week_and_is_saved_as_a_plan(tmp_path, old):
    centre = read_centre(old)[0]
    write_centre(centre, path := tmp_path / "plan.xlsx")
    assert centre == Centre.of(load_plan(old)) == open_file(path).centre
    assert "Weeks" not in openpyxl.load_workbook(path).sheetnames


def test_a_plan_is_the_week_asked_for_and_saving_it_keeps_the_others(path):
    plan = open_file(path, monday=MONDAYS[2] + timedelta(3)).plan
    assert (load_plan(path).forecast.monday, plan.forecast.monday) == (MONDAYS[0], MONDAYS[2])
    save_plan(replace(plan, roster=None), path)
    assert [bool(week.roster) for week in read_centre(path)[0].weeks] == [True, True, False, True]
    with pytest.raises(WriteError, match="this plan is not one of them"):
        save_plan(small_centre().week(), path)
    with pytest.raises(InputError, match="has no week of"):
        load_plan(path, MONDAYS[3] + WEEK)


def test_hours_leave_and_calls_typed_for_another_week_reach_that_week_alone(path):
    typed(path, "Other rosters", E5="10-16", F5="leave", B6="Smaple 1")
    typed(path, "Other forecasts", M5=77)
    (centre, warnings), before = read_centre(path), rostered()
    plan = centre.week(MONDAYS[1])
    line = plan.roster.line("Sample 0")
    assert (line.on(0).span, line.on(0).locked, line.on(1)) == (Span(600, 960), True, None)
    assert line.on(2).pauses == (LUNCH,)
    assert plan.days_away("Sample 0") == {1}
    assert plan.forecast.calls[10] == 77
    assert centre.weeks[::2] == before.weeks[::2]
    assert warnings[0].startswith('Other rosters!B6: "Smaple 1" is not on the Team sheet')


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        ("Other rosters", {"E5": "9-?"}, "Other rosters!E5"),
        ("Other rosters", {"A5": "2031-01-06"}, "not one of this plan's other weeks"),
        ("Other forecasts", {"M5": -1}, "Other forecasts!M5"),
        ("Weeks", {"D6": "eJwDAAAA"}, "Weeks!D6 .* damaged"),
    ],
)
def test_a_slip_in_another_week_is_named_by_its_cell(path, sheet, cells, message):
    typed(path, sheet, **cells)
    with pytest.raises(InputError, match=message):
        read_centre(path)


def test_the_roster_sheet_shows_a_split_whose_second_part_starts_after_midnight(tmp_path):
    split = Shift(0, 1200, 480, (Break("Split", 180, 120, False, Pause.SPLIT),))
    plan = replace(
        small_centre().alone(MONDAYS[0]), roster=Roster((Line("Sample 0", "", (split,)),))
    )
    write_plan(plan, path := tmp_path / "plan.xlsx")
    assert openpyxl.load_workbook(path)["Roster"]["D5"].value == "20:00-23:00, 01:00-04:00"
    assert load_plan(path).roster == plan.roster


def test_a_note_added_in_excel_is_never_saved_over_though_the_file_was_known(path):
    typed(path, "Other rosters", Z4="Notes")
    with pytest.raises(WriteError, match='the column "Notes" on Other rosters'):
        save_centre(read_centre(path)[0], path)
