"""The plan's shifts go into a copy of the centre's own file, in its layout and its words."""

from dataclasses import replace
from datetime import timedelta

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font, PatternFill

from core.files.rosters.choices import RosterChoices
from core.files.rosters.copying.copy import write_copy
from core.files.rosters.opening import open_roster
from core.model.errors import InputError
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.team import Person
from core.model.time_off import Absence
from core.model.week import DAYS
from tests import plans
from tests.rosters import codes, columns, grids, lists, marks  # noqa: F401
from tests.rosters.week import DATES, HOURS, LAYOUTS, MONDAY, WEEKS, grid, hours, shifts_in

NEW_HOURS = HOURS | {"x": (8 * 60 + 15, 16 * 60 + 45)}  # which no cell of the file has
NEW_WEEKS = dict(
    zip(WEEKS, [".DDxDD.", "EEE..Ea", "aaNN..N", ".P.PPP.", "LL..LLL", "x.E.DL."], strict=True)
)


def rearranged(monday=MONDAY, weeks=NEW_WEEKS):
    def shifts(week):
        worked = ((day, *NEW_HOURS[code]) for day, code in enumerate(week) if code in NEW_HOURS)
        return tuple(Shift(day, start, end - start) for day, start, end in worked)

    team = tuple(
        Person(name, leave=frozenset(day for day in range(7) if week[day] == "a"))
        for name, week in weeks.items()
    )
    roster = Roster(tuple(Line(name, "", shifts(week)) for name, week in weeks.items()))
    return Plan(plans.forecast(3, WeeklyHours(), monday=monday), team=team, roster=roster)


def planned(plan):
    lines = plan.roster.lines
    return {(k.name, s.day, s.start, s.start + s.minutes) for k in lines for s in k.shifts}


def copied(original, plan, **choices):
    path = original.with_stem("copy")
    return path, write_copy([plan], original, path, RosterChoices(**choices))


def cells_of(path):
    return [list(row) for row in load_workbook(path).active.iter_rows(values_only=True)]


@pytest.mark.parametrize("layout", LAYOUTS[::3], ids=lambda layout: layout.__name__)
def test_a_copy_has_the_plans_shifts_or_says_which_it_lacks(layout, saved):
    rows, plan = layout(), rearranged()
    original = saved(rows if isinstance(rows, dict) else {"Rota": rows})
    before, refusal = original.read_bytes(), ""
    try:
        path, notes = copied(original, plan)
    except InputError as error:
        refusal = str(error)
    assert original.read_bytes() == before
    if refusal:
        assert "cells of its own" in refusal
        assert not layout.__name__.startswith("start_")
        assert not original.with_stem("copy").exists()
    else:
        wrong = shifts_in(open_roster(path).read(RosterChoices())) ^ planned(plan)
        assert all(f"{name} ({DAYS[day]}" in " ".join(notes) for name, day, *_ in wrong)


def test_their_codes_colours_and_formulas_are_kept_and_the_dates_move_on(saved):
    words = {".": "rest day", "a": "AL"}
    rows = grid(lambda code: words.get(code, code), [f"{day:%a %d/%m}" for day in DATES])
    key = [[], *([code, hours(code)] for code in HOURS)]
    original = saved({"wc 4 May": [["Rota w/c 04/05/2026"], [], *rows, *key]})
    sheet = (book := load_workbook(original)).active
    for cell in (cell for row in sheet["B4:H9"] for cell in row if cell.value == "N"):
        cell.fill = PatternFill("solid", fgColor="FF000080")
    sheet["A4"].font, sheet["J4"], sheet.column_dimensions["A"].width = Font(b=True), "=1+1", 31
    book.save(original)

    path, notes = copied(original, rearranged(MONDAY + timedelta(7)))
    sheet, cells = load_workbook(path).active, cells_of(path)
    assert not notes
    assert (sheet.title, cells[0][0]) == ("wc 11 May", "Rota w/c 11/05/2026")
    assert cells[2][1:3] == ["Mon 11/05", "Tue 12/05"]
    assert cells[3][1:8] == ["rest day", "D", "D", "08:15-16:45", "D", "D", "rest day"]
    assert cells[4][7] == "AL"
    days = [cell for row in sheet["B4:H9"] for cell in row]
    assert all((cell.fill.fgColor.rgb == "FF000080") == (cell.value == "N") for cell in days)
    assert (sheet["A4"].font.b, sheet["J4"].value) == (True, "=1+1")
    assert sheet.column_dimensions["A"].width == 31


def test_a_text_file_keeps_its_separator_and_its_way_with_times(saved):
    original = saved(grid(lambda code: hours(code, "{twelve}:{m:02d}{half}", " to ")), ";")
    path, _ = copied(original, rearranged())
    assert "Sample Oak;8:15am to 4:45pm;OFF;7:00am to 3:30pm;" in path.read_text()


def test_people_whom_only_one_of_them_has_are_named(saved):
    weeks = {name.replace("Oak", "Yew"): week for name, week in NEW_WEEKS.items()}
    path, (left, missing) = copied(saved({"Rota": grid()}), rearranged(weeks=weeks))
    assert "Sample Oak" in left
    assert "Sample Yew" in missing
    assert cells_of(path)[-1] == grid()[-1]


def test_a_word_that_the_file_has_not_does_not_say_why_someone_is_away(saved):
    plan = rearranged()
    sick = replace(plan.team[0], absences=(Absence("Sick", frozenset({0})),))
    path, _ = copied(saved({"Rota": grid()}), replace(plan, team=(sick, *plan.team[1:])))
    assert cells_of(path)[1][1] == "Away"


def test_the_original_is_never_the_copy(saved):
    original = saved({"Rota": grid()})
    with pytest.raises(InputError, match="never changed"):
        write_copy([rearranged()], original, original.parent / "." / original.name)
