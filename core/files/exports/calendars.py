"""An iCalendar file for each line of the roster, to be added to a phone or to Outlook.

An event's id stands for one person and date, and each export has a higher sequence (RFC 5545,
3.8.4.7 and 3.8.7.4). That lets a calendar update or cancel what it has, but does not make it.
Times are in UTC, which every calendar shows on its own clock.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property
from pathlib import Path
from uuid import UUID, uuid5
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from icalendar import Calendar, Component, Event, Journal, vText

from core import __version__
from core.files.atomic import replacing
from core.files.exports.shifts import describe_blocks, describe_breaks
from core.files.names import safe_names
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Line, Pause, Shift
from core.model.team import Person
from core.model.text import format_spans
from core.model.time_off import AWAY
from core.rostering.editing.edits import all_lines

_EVENT_IDS = UUID("0b6f3f0e-5c57-4a0b-9d0c-6f1f6c1f7a42")
_FIRST_EXPORT = datetime(2025, 1, 1, tzinfo=UTC)
_MOST_BYTES_READ = 1_000_000

_Details = dict[str, object]


def calendar_paths(
    plan: Plan, monday: date, folder: Path, later: Sequence[Plan] = ()
) -> dict[str, Path]:
    """By name, where `write_calendars` puts each one.

    Someone who was on a published roster and has left it has one too, to cancel their shifts.
    """
    weeks = (plan, *later)
    published = (line.name for week in weeks for roster in week.published for line in roster.lines)
    names = list(dict.fromkeys([*(name for week in weeks for name in all_lines(week)), *published]))
    return {
        name: folder / f"{stem} {monday}.ics"
        for name, stem in zip(names, safe_names(names), strict=True)
    }


def write_calendars(
    plan: Plan,
    monday: date,
    folder: Path,
    names: Collection[str] | None = None,
    later: Sequence[Plan] = (),
) -> None:
    """For those people, or for everyone. Each one's file has the `later` weeks too."""
    zone = centre_zone(plan)
    weeks = [
        _Week(plan, monday, zone),
        *(_Week(p, p.forecast.monday or monday, zone) for p in later),
    ]
    for name, path in calendar_paths(plan, monday, folder, later).items():
        if names is None or name in names:
            calendar, exported = Calendar(), _exported(path)
            calendar.add("version", "2.0")
            calendar.add("prodid", f"-//CallRoster//CallRoster {__version__}//EN")
            entries = [entry for week in weeks for entry in week.entries(name, exported)]
            for component in [e for e in entries if isinstance(e, Event)] or entries[:1]:
                calendar.add_component(component)
            with replacing(path) as draft:
                draft.write_bytes(calendar.to_ical())


def centre_zone(plan: Plan) -> ZoneInfo | None:
    """None for the computer's own."""
    try:
        return ZoneInfo(plan.time_zone) if plan.time_zone else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(
            f'"{plan.time_zone}" is not a time zone. Choose one on the Rules page, such as '
            "Europe/Berlin."
        ) from None


def _exported(path: Path) -> dict[str, int]:
    """The sequence of each event in the file that is about to be replaced."""
    with suppress(OSError), path.open("rb") as file:
        text = file.read(_MOST_BYTES_READ).decode(errors="replace")
        events = (
            dict(re.findall(r"^(UID|SEQUENCE):([\w-]{1,40})\r?$", block, re.MULTILINE | re.ASCII))
            for block in text.split("BEGIN:VEVENT")[1:]
        )
        return {
            event["UID"]: int(event["SEQUENCE"])
            for event in events
            if "UID" in event and event.get("SEQUENCE", "").isdigit()
        }
    return {}


@dataclass(frozen=True)
class _Week:
    plan: Plan
    monday: date
    zone: tzinfo | None

    @cached_property
    def _lines(self) -> dict[str, Line]:
        return all_lines(self.plan)

    def entries(self, name: str, exported: dict[str, int]) -> list[Component]:
        """This week's events, and a cancellation for each that they were given and have lost."""
        line = self._lines.get(name) or Line(name, "")
        were = filter(None, (roster.line(name) for roster in self.plan.published))
        published = [shift for was in were for shift in was.shifts]
        away = self.plan.days_away(line.name) - {shift.day for shift in line.shifts}
        events = {self._id(line.name, day): self._whole_day(AWAY, day) for day in sorted(away)}
        events |= {uid: e for shift in line.shifts for uid, e in self._parts(line.name, shift)}
        given = {
            uid: self._whole_day("Shift", day)
            for day in range(7)
            for uid in self._ids_ever(line.name, day)
            if uid in exported
        }
        given |= {uid: e for shift in published for uid, e in self._parts(line.name, shift)}
        for uid in given.keys() - events.keys():
            summary = f"Cancelled: {given[uid]['summary']}"
            events[uid] = given[uid] | {"summary": summary, "status": "CANCELLED"}
            events[uid] |= {"description": line.name, "transp": "TRANSPARENT"}
        now = datetime.now(UTC)
        sequence = max((now - _FIRST_EXPORT) // timedelta(seconds=10), *exported.values(), 0)
        stamp: _Details = {"sequence": sequence + 1 + len(self.plan.published), "dtstamp": now}
        if not events:  # a calendar must hold something, and an event would outlive the truth
            note: _Details = {"summary": "No shifts this week", "dtstart": self.monday}
            return [_filled(Journal(), {"uid": self._id(line.name, 7)} | stamp | note)]
        in_order = sorted(events.items(), key=lambda event: str(event[1]["dtstart"]))
        return [_filled(Event(), {"uid": uid} | stamp | details) for uid, details in in_order]

    def _id(self, name: str, day: int, part: int = 0) -> str:
        whose = (self.plan.person(name) or Person(name)).identity
        return str(uuid5(_EVENT_IDS, f"{whose} {self._date(day)} {part}"))

    def _ids_ever(self, name: str, day: int) -> list[str]:
        """With those that earlier releases gave, which went by the name."""
        on, parts = self._date(day), range(4)
        earlier = [f"{on} {name}", *(f"{self.plan.identity} {on} {part} {name}" for part in parts)]
        ours = (self._id(name, day, part) for part in parts)
        return [*(str(uuid5(_EVENT_IDS, each)) for each in earlier), *ours]

    def _parts(self, name: str, shift: Shift) -> Iterator[tuple[str, _Details]]:
        """Each part of a split shift is an event, so that the time between shows as free."""
        pauses = describe_breaks(shift, (Pause.BREAK, Pause.ACTIVITY, Pause.ABSENCE))
        title = self.plan.rules.name_of(shift) or "Shift"
        for part, (offset, minutes) in enumerate(shift.stretches):
            start = shift.start + offset
            details: _Details = {
                "summary": f"{title} {format_spans(shift.parts)}",
                "dtstart": self._moment(shift.day, start),
                "dtend": self._moment(shift.day, start + minutes),
                "description": "\n".join([name, *describe_blocks(shift), *pauses]),
            }
            yield self._id(name, shift.day, part), details

    def _whole_day(self, summary: str, day: int) -> _Details:
        first, last = self._date(day), self._date(day + 1)
        return {"summary": summary, "dtstart": first, "dtend": last, "transp": "TRANSPARENT"}

    def _date(self, day: int) -> date:
        return self.monday + timedelta(day)

    def _moment(self, day: int, minute: int) -> datetime:
        """When the centre's clock shows that minute."""
        moment = datetime.combine(self._date(day), time()) + timedelta(minutes=minute)
        return moment.replace(tzinfo=self.zone).astimezone(UTC)


class _Verbatim(vText):
    """icalendar takes a backslash before an N for a line break."""

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", self).replace("\n", r"\n").encode(errors="replace")


def _filled(component: Component, details: _Details) -> Component:
    for key, value in details.items():
        component.add(key, _Verbatim(value) if isinstance(value, str) else value)
    return component
