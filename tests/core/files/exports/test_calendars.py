from dataclasses import replace

from core.files.exports.calendars import write_calendars
from core.model.hours import Span
from core.model.team import Person
from core.rostering.edits import set_hours
from tests.full_plan import version_1_plan
from tests.plans import MONDAY

PLAN = version_1_plan()


def events(folder, name):
    """Read as RFC 5545 says, and not by the library that wrote them."""
    text = (folder / f"{name} 2026-03-02.ics").read_bytes().replace(b"\r\n ", b"").decode()
    blocks = text.split("BEGIN:VEVENT\r\n")[1:]
    return [dict(line.split(":", 1) for line in block.splitlines()) for block in blocks]


def test_each_person_gets_their_own_shifts_breaks_and_leave(tmp_path):
    write_calendars(PLAN, MONDAY, tmp_path)
    monday, _, wednesday, _ = events(tmp_path, "Sample Zoë")
    assert len(list(tmp_path.iterdir())) == 4
    assert (monday["DTSTART"], monday["DTEND"]) == ("20260302T083000", "20260302T170000")
    assert monday["DESCRIPTION"] == r"Sample Zoë\nBreak 10:15-10:30\nLunch 12:30-13:00 (unpaid)"
    assert (wednesday["SUMMARY"], wednesday["DTSTART;VALUE=DATE"]) == ("Leave", "20260304")


def test_a_sunday_night_ends_on_the_next_monday(tmp_path):
    write_calendars(PLAN, MONDAY, tmp_path)
    assert events(tmp_path, "=1+1")[-1]["DTEND"] == "20260309T062000"


def test_someone_with_no_shifts_is_told_so(tmp_path):
    write_calendars(replace(PLAN, team=(*PLAN.team, Person("A/B: new"))), MONDAY, tmp_path)
    assert [event["SUMMARY"] for event in events(tmp_path, "A_B_ new")] == ["No shifts this week"]


def test_a_moved_shift_keeps_its_id_and_no_two_shifts_share_one(tmp_path):
    write_calendars(PLAN, MONDAY, tmp_path)
    before = events(tmp_path, "Sample Zoë") + events(tmp_path, "=1+1")
    write_calendars(set_hours(PLAN, {("Sample Zoë", 0): Span(600, 1110)}), MONDAY, tmp_path)
    after = events(tmp_path, "Sample Zoë")[0]
    assert (after["UID"], after["DTSTART"]) == (before[0]["UID"], "20260302T100000")
    assert len({event["UID"] for event in before}) == 6
