"""What text typed or pasted into the week's cells asks for."""

from collections.abc import Mapping

from core.model.errors import InputError
from core.model.plan import Plan
from core.rostering.editing import bookings, edits, locks
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import LEAVE, SICK, Entry, parse_entry
from core.rostering.editing.edits import Slot


def with_typed(plan: Plan, days: Mapping[Slot, str], names: Mapping[str, str]) -> Plan:
    """`names` gives lines to other people, whose time off the days then are."""
    new = {old: _known_name(text, plan) for old, text in names.items()}
    entries = {slot: read_entry(text, plan) for slot, text in days.items()}
    staying = {slot: entry for slot, entry in entries.items() if not new.get(slot[0])}
    plan = _entered(plan, staying, on_purpose=all(days.values()))
    if not new:
        return plan
    given = edits.rename_lines(plan, new)
    going = {(new[name], day): entry for (name, day), entry in entries.items() if new.get(name)}
    return enter(locks.held(plan, given) if plan.team else given, going)


def read_entry(text: str, plan: Plan) -> Entry:
    """Beside the plan's own words, those that the reader of rosters knows in other languages."""
    from core.files.reading.language.days_off import absence_named, is_day_off

    kinds = [kind.name for kind in plan.rules.absence_kinds]
    try:
        meetings = [activity.name for activity in plan.activities]
        return parse_entry(text, kinds, meetings, plan.rules.named_shifts)
    except InputError:
        if is_day_off(text):
            return Entry(parts=())
        if (kind := absence_named(text)) in (LEAVE, SICK) and not any(map(str.isdigit, text)):
            return Entry(away=kind)
        raise


def _entered(plan: Plan, days: Mapping[Slot, Entry], on_purpose: bool) -> Plan:
    """Clearing only days away takes the absences back; "off" alone holds a day that already was."""
    if days and all(entry == Entry(parts=()) for entry in days.values()):
        lines = edits.all_lines(plan)
        if all(day in plan.days_away(name) and not lines[name].on(day) for name, day in days):
            plan = bookings.cancel_days_away(plan, days)
        plan = enter(plan, days)
        return locks.hold_days(plan, days) if on_purpose else plan
    return enter(plan, days)


def _known_name(text: str, plan: Plan) -> str:
    """Beside a team, a new name is more likely a slip than a new person."""
    if text.lower() == "open":
        return ""
    known = (person.name for person in plan.team if person.name.casefold() == text.casefold())
    name = next(known, None)
    if plan.team and not name and text not in edits.all_lines(plan):
        raise InputError(
            f'"{text}" is not in the team. Add or rename people on the Team page, '
            'or type "open" to take the name off this line.'
        )
    return name or text
