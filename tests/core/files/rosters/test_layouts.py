"""However a roster is laid out, it is read the same."""

import json

import pytest

from core.files.recognising import FileKind, kind_of_file
from core.files.rosters.choices import RosterChoices
from core.files.rosters.opening import open_roster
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
        assert shifts_in(reading) == EXPECTED
        assert {worked.who.name for worked in reading.people} == set(WEEKS)
        assert reading.monday in (None, MONDAY)
    assert kind_of_file(path) is FileKind.ROSTER or layout is codes.numbered_shifts


def test_the_shared_rosters_are_read_as_expected(shared):
    for name, expected in json.loads((shared / "rosters" / "expected.json").read_text()).items():
        people = open_roster(shared / "rosters" / name).read(RosterChoices()).people
        assert {tuple(shift.values()) for shift in expected} == {
            (worked.who.name, DAYS[shift.day], format_clock(shift.start), shift.minutes / 60)
            for worked in people
            for shift in worked.shifts
        }
