"""What typing into the roster does to the plan."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import timedelta

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.plan import Plan
from core.model.queues import Channel
from core.model.roster import Shift
from core.model.time_off import Absence
from core.model.week import DAY_MINUTES, DAY_NAMES
from core.rostering.editing import bookings, edits, locks
from core.rostering.editing.day_text import Booking, Entry
from core.rostering.editing.edits import Slot


def enter(plan: Plan, entries: Mapping[Slot, Entry]) -> Plan:
    """All of them, or InputError. Hours that change are held for the next build."""
    before = plan
    plan = _with_days_away(_without_cancelled(plan, entries), entries)
    plan = edits.set_parts(plan, {s: e.parts for s, e in entries.items() if e.parts is not None})
    if starts := {slot: e.start for slot, e in entries.items() if e.start is not None}:
        plan = edits.move_shifts(plan, starts)
    return locks.held(before, _with_bookings(plan, entries))


def _without_cancelled(plan: Plan, entries: Mapping[Slot, Entry]) -> Plan:
    """Of several cells, only one need have the thing named."""
    asked = [(slot, word) for slot, entry in entries.items() for word in entry.cancelled]
    before = plan
    for (name, day), word in asked:
        for booked in bookings.booked_on(plan, name, day):
            if word.casefold() in booked.name.casefold():
                plan = bookings.cancel(plan, name, booked)
    if asked and plan is before:
        (name, day), word = asked[0]
        raise InputError(f'{name} has no "{word}" on {DAY_NAMES[day]} to remove.')
    return plan


def _with_days_away(plan: Plan, entries: Mapping[Slot, Entry]) -> Plan:
    by_kind, lines = defaultdict(list), edits.all_lines(plan)
    for (name, day), entry in entries.items():
        if entry.away:
            reasons = [one.name for one in bookings.booked_on(plan, name, day) if not one.hours]
            if entry.away not in reasons or lines[name].on(day):
                by_kind[entry.away].append((name, day))
    for kind, slots in by_kind.items():
        plan = bookings.set_away(plan, slots, kind, bookings.counts_as_worked(plan, kind))
    return plan


def _with_bookings(plan: Plan, entries: Mapping[Slot, Entry]) -> Plan:
    meetings, lines = defaultdict(list), edits.all_lines(plan)
    for (name, day), entry in entries.items():
        if entry.half_day:
            plan = bookings.half_day(plan, name, day, *entry.half_day)
        for booking in entry.bookings:
            on, hours = _when(plan, booking, day, lines[name].on(day))
            if channel := _channel(plan, booking.name):
                plan = edits.set_block(plan, name, day, channel, hours)
                plan = edits.lock_shifts(plan, [(name, day)])
            elif booking.private:
                absence = Absence(booking.name, frozenset({min(on, 6)}), hours=hours)
                if on == 7 and (monday := plan.forecast.monday):
                    absence = absence.dated(monday + timedelta(1))[0]
                plan = bookings.add_absence(plan, name, absence)
            elif on == 7:
                raise InputError(f"{hours} is on next Monday. Add {booking.name} to that week.")
            else:
                meetings[booking.name, on, hours].append(name)
    for (title, day, hours), names in meetings.items():
        plan = bookings.add_meeting(plan, title, names, day, hours)
    return plan


def _channel(plan: Plan, word: str) -> Channel | None:
    """Where the centre has several, such a word puts someone on that one."""
    channels = {queue.channel for queue in plan.rules.queues}
    word = word.casefold().replace("-", "").removesuffix("s")
    found = next((each for each in channels if each == {"call": "phone"}.get(word, word)), None)
    return found if len(channels) > 1 else None


def _when(plan: Plan, booking: Booking, day: int, shift: Shift | None) -> tuple[int, Span]:
    """The reading that falls in the shift, or else in opening hours; a night runs into next day."""
    if booking.readings == (ALL_DAY,):
        if shift is None:
            raise InputError(f"There is no shift here for {booking.name}. Give its hours.")
        return day, shift.span
    for within in filter(None, [shift.span if shift else None, plan.rules.opening_hours.days[day]]):
        for hours in booking.readings:
            for later in (0, 1):
                start, end = (minute + later * DAY_MINUTES for minute in (hours.start, hours.end))
                if start < within.end and within.start < end:
                    return plan.edges().day(day + later), hours
    return day, booking.readings[0]
