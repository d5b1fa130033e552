"""However a roster is laid out, it is read the same."""

import json

import pytest

from core.files.reading.sources.cells import Sheet
from core.files.recognising import FileKind, kind_of_file
from core.files.rosters.choices import RosterChoices
from core.files.rosters.opening import open_roster
from core.files.rosters.reader import read_roster
from core.model.week import DAYS, format_clock
from tests.rosters import codes, columns, grids, lists, marks  # noqa: F401
from tests.rosters.week import EXPECTED, LAYOUTS, MONDAY, WEEKS, shifts_in


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_every_layout_gives_the_same_shifts(layout, saved):
    rows = layout()
    for form in [rows] if isinstance(rows, dict) else [rows, {"Rota": rows}]:
        path = saved(form)
        reading = open_roster(path).read(RosterChoices())
        assert reading.unknown_codes == []
        assert reading.account.doubts == ()
        assert shifts_in(reading) == EXPECTED
        assert {worked.who.name for worked in reading.people} == set(WEEKS)
        assert reading.monday in (None, MONDAY)
    assert kind_of_file(path) is FileKind.ROSTER or layout is codes.numbered_shifts


@pytest.mark.parametrize("layout", LAYOUTS[::3], ids=lambda layout: layout.__name__)
def test_titles_margins_and_letter_case_change_nothing(layout):
    def dressed(name, rows):
        rows = [["Customer service"], ["By the planning team", None, "Version 2"], [], *rows]
        width = max(map(len, rows))
        rows = [[None, None, *row, *[None] * (width - len(row))] for row in rows]
        kinds = {str: str.upper, int: float}
        return Sheet(
            name, [[kinds.get(type(c), lambda same: same)(c) for c in row] for row in rows]
        )

    rows = layout()
    sheets = [dressed(*each) for each in (rows if isinstance(rows, dict) else {"A": rows}).items()]
    shifts = shifts_in(read_roster(sheets, RosterChoices()))
    assert {(name.title(), *rest) for name, *rest in shifts} == EXPECTED


def test_the_shared_rosters_are_read_as_expected(shared):
    for name, expected in json.loads((shared / "rosters" / "expected.json").read_text()).items():
        people = open_roster(shared / "rosters" / name).read(RosterChoices()).people
        assert {tuple(shift.values()) for shift in expected} == {
            (worked.who.name, DAYS[shift.day], format_clock(shift.start), shift.minutes / 60)
            for worked in people
            for shift in worked.shifts
        }
