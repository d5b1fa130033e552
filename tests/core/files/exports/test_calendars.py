from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from core.files.exports.calendars import write_calendars
from core.files.exports.shifts import write_shifts
from core.model.errors import InputError
from core.model.roster import Line, Roster, Shift
from core.rostering.editing.publishing import publish
from tests.full_plan import version_1_plan
from tests.lived_in import lived_in_office, with_shift
from tests.plans import MONDAY

PLAN = replace(version_1_plan(), time_zone="Europe/Berlin")
START, END = "DTSTART", "DTEND"  # in UTC, an hour behind Berlin's winter
ZOE, IDLE = "Sample Zoë", "見本 太郎"


def exported(folder, plan, name, monday=MONDAY):
    folder.mkdir(exist_ok=True)
    write_calendars(plan, monday, folder)
    return (folder / f"{name} {monday}.ics").read_bytes().replace(b"\r\n ", b"").decode()


def events(*export):
    """Read as RFC 5545 says, and not by the library that wrote them."""
    blocks = exported(*export).split("BEGIN:VEVENT\r\n")[1:]
    return [dict(line.split(":", 1) for line in block.splitlines()) for block in blocks]


def on_the_phone(*exports):
    """What a calendar shows once it has been given each in turn."""
    held = {}
    for event in (event for export in exports for event in export):
        if int(event["SEQUENCE"]) > int(held.get(event["UID"], {"SEQUENCE": -1})["SEQUENCE"]):
            held[event["UID"]] = event
    shown = (event for event in held.values() if event.get("STATUS") != "CANCELLED")
    return sorted(event.get(START) or event["DTSTART;VALUE=DATE"] for event in shown)


def test_each_person_gets_their_own_shifts_breaks_and_days_away(tmp_path):
    monday, _, wednesday, _ = events(tmp_path, PLAN, ZOE)
    assert len(list(tmp_path.iterdir())) == 4
    assert (monday[START], monday[END]) == ("20260302T073000Z", "20260302T160000Z")
    assert monday["DESCRIPTION"] == r"Sample Zoë\nBreak 10:15-10:30\nLunch 12:30-13:00 (unpaid)"
    assert (wednesday["SUMMARY"], wednesday["DTSTART;VALUE=DATE"]) == ("Away", "20260304")


def test_a_sunday_night_ends_on_the_next_monday(tmp_path):
    assert events(tmp_path, PLAN, "=1+1")[-1][END] == "20260309T052000Z"


def test_a_night_across_a_change_of_the_clocks_lasts_the_hours_that_pass(tmp_path):
    plan = with_shift(PLAN, IDLE, 5, (1320, 1800))
    plan = replace(plan, forecast=replace(plan.forecast, monday=(monday := date(2026, 3, 23))))
    (night,) = events(tmp_path, plan, IDLE, monday)
    assert (night[START], night[END]) == ("20260328T210000Z", "20260329T040000Z")
    write_shifts(plan, tmp_path / "shifts.csv")
    assert "2026-03-29,06:00,7,7," in (tmp_path / "shifts.csv").read_text("utf-8")


def test_one_calendar_has_all_the_weeks(tmp_path):
    later = replace(PLAN, forecast=replace(PLAN.forecast, monday=date(2026, 3, 9)))
    write_calendars(PLAN, MONDAY, tmp_path, later=[later])
    text = (tmp_path / f"{ZOE} {MONDAY}.ics").read_text("utf-8")
    assert len(list(tmp_path.iterdir())) == 4
    assert "DTSTART:20260302T073000Z" in text
    assert "DTSTART:20260309T073000Z" in text


def test_with_no_zone_the_times_are_the_computers_given_in_utc(tmp_path):
    start = events(tmp_path, replace(PLAN, time_zone=""), ZOE)[0]["DTSTART"]
    moment = datetime.strptime(start, "%Y%m%dT%H%M%SZ").replace(tzinfo=UTC)
    assert moment.timestamp() == datetime(2026, 3, 2, 8, 30).timestamp()


@pytest.mark.parametrize("zone", ["Berlin", "Europe", "../x"])
def test_a_zone_that_is_none_is_named(tmp_path, zone):
    with pytest.raises(InputError, match="is not a time zone"):
        write_calendars(replace(PLAN, time_zone=zone), MONDAY, tmp_path)


def test_an_id_follows_the_person_and_the_date_through_a_new_plan_and_a_new_name(tmp_path):
    found = [e["UID"] for name in (ZOE, "=1+1") for e in events(tmp_path, PLAN, name)]
    assert len(set(found)) == len(found) == 6
    team, lines = (replace(PLAN.team[0], name="Zed"),), (replace(PLAN.roster.lines[0], name="Zed"),)
    other = replace(PLAN, identity="another", team=team, roster=Roster(lines))
    assert [event["UID"] for event in events(tmp_path, other, "Zed")] == found[:4]


@pytest.mark.parametrize("published", [False, True])
def test_a_later_export_moves_adds_and_cancels_the_right_events(tmp_path, published):
    """What was given out is known from the published versions, or from the file in the folder."""
    split = with_shift(PLAN, ZOE, 5, (540, 720), (960, 1200))
    first = publish(split) if published else split
    later = with_shift(with_shift(first, ZOE, 0, (600, 1110)), ZOE, 1)
    later = with_shift(later, ZOE, 5, (540, 1020))
    later = publish(later) if published else later
    before = events(tmp_path, first, ZOE)
    after = events(tmp_path / "elsewhere" if published else tmp_path, later, ZOE)
    assert on_the_phone(before)[-2:] == ["20260307T080000Z", "20260307T150000Z"]
    assert on_the_phone(before, after) == [
        "20260302T090000Z",
        "20260304",
        "20260306T070000Z",
        "20260307T080000Z",
    ]


def test_someone_who_has_left_the_roster_has_their_shifts_cancelled(tmp_path):
    first = publish(PLAN)
    later = publish(replace(first, roster=Roster(PLAN.roster.lines[:3])))
    before = events(tmp_path, first, "Open line 1")
    assert on_the_phone(before)
    assert not on_the_phone(before, events(tmp_path / "elsewhere", later, "Open line 1"))


def test_being_told_of_no_shifts_leaves_nothing_behind_in_a_calendar(tmp_path):
    assert "No shifts this week" in exported(tmp_path, PLAN, IDLE)
    later = events(tmp_path / "elsewhere", with_shift(PLAN, IDLE, 1, (540, 900)), IDLE)
    assert on_the_phone(events(tmp_path, PLAN, IDLE), later) == ["20260303T080000Z"]


def test_a_backslash_in_a_name_stays_one(tmp_path):
    plan = replace(PLAN, team=(), roster=Roster((Line(r"A\Nb;\n,", "", (Shift(0, 540, 60),)),)))
    assert events(tmp_path, plan, "A_Nb;_n,")[0]["DESCRIPTION"] == r"A\\Nb\;\\n\,"


def test_meetings_and_hours_away_are_described_but_never_the_reason(tmp_path):
    text = "".join(exported(tmp_path, lived_in_office(), f"Sample 00{n}") for n in (1, 2))
    assert "Team meeting 15:00-16:00" in text
    assert "Away 14:00-16:00" in text
    assert "Sick" not in text
    assert "Dentist" not in text
