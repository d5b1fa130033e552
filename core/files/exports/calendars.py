"""An iCalendar file for each line of the roster, to be added to a phone or to Outlook."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from uuid import UUID, uuid5

from icalendar import Calendar, Event

from core import __version__
from core.files.atomic import replacing
from core.files.exports.shifts import describe_breaks
from core.files.names import safe_names
from core.model.plan import Plan
from core.model.roster import Line
from core.rostering.edits import all_lines

_EVENT_IDS = UUID("0b6f3f0e-5c57-4a0b-9d0c-6f1f6c1f7a42")
_FIRST_EXPORT = datetime(2025, 1, 1, tzinfo=UTC)


def calendar_paths(plan: Plan, monday: date, folder: Path) -> dict[str, Path]:
    """By name, where `write_calendars` puts each one."""
    names = list(all_lines(plan))
    return {
        name: folder / f"{stem} {monday}.ics"
        for name, stem in zip(names, safe_names(names), strict=True)
    }


def write_calendars(plan: Plan, monday: date, folder: Path) -> None:
    """Times have no zone: 09:00 is 09:00 wherever the calendar is opened."""
    now, paths = datetime.now(UTC), calendar_paths(plan, monday, folder)
    for name, line in all_lines(plan).items():
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", f"-//CallRoster//CallRoster {__version__}//EN")
        for day, details in _entries(plan, line, monday):
            # The same id with a higher sequence tells a calendar to update what it has for the day.
            event = Event()
            event.add("uid", str(uuid5(_EVENT_IDS, f"{day} {name}")))
            event.add("sequence", max((now - _FIRST_EXPORT) // timedelta(seconds=10), 0))
            event.add("dtstamp", now)
            for key, value in details.items():
                event.add(key, value)
            calendar.add_component(event)
        with replacing(paths[name]) as draft:
            draft.write_bytes(calendar.to_ical())


def _entries(plan: Plan, line: Line, monday: date) -> Iterator[tuple[date, dict[str, object]]]:
    person = plan.person(line.name)
    leave = person.leave if person else frozenset()
    for number in range(7):
        day = monday + timedelta(number)
        if shift := line.on(number):
            start = datetime.combine(day, time()) + timedelta(minutes=shift.start)
            yield (
                day,
                {
                    "summary": f"Shift {shift.span}",
                    "dtstart": start,
                    "dtend": start + timedelta(minutes=shift.minutes),
                    "description": "\n".join([line.name, *describe_breaks(shift)]),
                },
            )
        elif number in leave:
            yield day, _whole_days("Leave", day, 1)
    if not line.shifts and not leave:  # a calendar must hold something
        yield monday, _whole_days("No shifts this week", monday, 7)


def _whole_days(summary: str, first: date, days: int) -> dict[str, object]:
    last = first + timedelta(days)
    return {"summary": summary, "dtstart": first, "dtend": last, "transp": "TRANSPARENT"}
