"""The breaks, meetings and absences of a roster that was read, as a plan holds them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.files.rosters.joining import Worked
from core.model.hours import Span
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule
from core.model.time_off import AWAY, Absence, AbsenceKind, Activity
from core.model.week import DAY_MINUTES
from core.rostering.breaks import BreakPlacer, breaks_due, place_breaks

_LUNCH_WINDOW = (0.35, 0.6)  # of the way through a shift


def with_breaks(
    plan: Plan, lines: Sequence[Line], people: Sequence[Worked], stop: StopCheck
) -> list[Line]:
    """Breaks that the roster times stay. The rest go where they cost least.

    Those are the plan's own, except that unpaid ones have the length that the roster gives.
    """
    own: dict[tuple[int, int], list[BreakRule]] = {}
    held = []
    for at, (line, worked) in enumerate(zip(lines, people, strict=True)):
        shifts = []
        for shift in line.shifts:
            is_timed = any(pause.kind is Pause.BREAK for pause in shift.pauses)
            if not is_timed and shift.day in worked.unpaid:
                due = breaks_due(plan.rules, line.shift_type, shift)
                if sum(rule.minutes for rule in due if not rule.paid) != worked.unpaid[shift.day]:
                    own[at, shift.day] = _with_lunch(due, shift, worked.unpaid[shift.day])
            shifts.append(replace(shift, locked=is_timed or (at, shift.day) in own))
        held.append(replace(line, shifts=tuple(shifts)))
    placed = place_breaks(plan, held, stop=stop)
    placer = BreakPlacer(plan, (shift for line in placed for shift in line.shifts))

    def finished(at: int, shift: Shift) -> Shift:
        if rules := own.get((at, shift.day)):
            placer.add(shift, -1)
            shift = placer.place(shift, rules)
        return replace(shift, locked=False)

    return [
        replace(line, shifts=tuple(finished(at, shift) for shift in line.shifts))
        for at, line in enumerate(placed)
    ]


def as_paid(rules: Rules, shift: Shift, worked: Worked) -> Shift:
    """With its unpaid breaks anywhere, for when only its paid length matters."""
    due = sum(rule.minutes for rule in breaks_due(rules, "", shift) if not rule.paid)
    minutes = worked.unpaid.get(shift.day, due)
    if shift.pauses or not 0 < minutes < shift.minutes / 2:
        return shift
    return replace(shift, pauses=(Break("Lunch", 0, minutes, paid=False),))


def absences_of(
    plan: Plan, name: str, worked: Worked, counts_minutes: Mapping[int, int]
) -> tuple[Absence, ...]:
    """Those that the plan does not have yet."""
    person, monday = plan.person(name), plan.forecast.monday
    known = {(d, a.hours) for a in (person.absences if person else ()) for d in a.days_in(monday)}
    days: dict[tuple[str, Span | None, int | None], set[int]] = defaultdict(set)
    for day in worked.away.keys() - plan.days_away(name):
        days[worked.away[day], None, counts_minutes.get(day)].add(day)
    for shift in worked.shifts:
        for pause in (pause for pause in shift.pauses if pause.kind is Pause.ABSENCE):
            day, hours = _on_the_clock(shift, pause)
            kind = pause.name if pause.name != AWAY else "Appointment"
            if (day, hours) not in known:
                days[kind if pause.paid else "Unpaid leave", hours, None].add(day)
    return tuple(
        Absence(kind, frozenset(own), hours=hours, counts_minutes=minutes)
        for (kind, hours, minutes), own in days.items()
    )


def meetings_of(plan: Plan, lines: Sequence[Line]) -> tuple[Activity, ...]:
    """One at a fixed time for each that the plan does not have by that name."""
    known = {activity.name for activity in plan.activities}
    attending = defaultdict(list)
    for line in (line for line in lines if plan.person(line.name)):
        for shift in line.shifts:
            for pause in shift.pauses:
                if pause.kind is Pause.ACTIVITY and pause.name not in known:
                    attending[pause.name, *_on_the_clock(shift, pause)].append(line.name)
    return tuple(
        Activity(name, hours.minutes, frozenset({day}), hours, tuple(people))
        for (name, day, hours), people in attending.items()
        if hours.minutes >= 5
    )


def with_absence_kinds(rules: Rules, absences: Sequence[Absence]) -> Rules:
    known = {kind.name.casefold() for kind in rules.absence_kinds}
    new = {a.kind.casefold(): a.kind for a in absences if a.kind.casefold() not in known}
    kinds = (AbsenceKind(name, paid=name != "Unpaid leave") for name in new.values())
    return replace(rules, absence_kinds=(*rules.absence_kinds, *kinds))


def _with_lunch(due: list[BreakRule], shift: Shift, minutes: int) -> list[BreakRule]:
    """It takes the place of the unpaid breaks, and of any paid one that it could run into."""
    if not 0 < minutes < shift.minutes / 2:
        return [rule for rule in due if rule.paid]
    earliest, latest = (round(shift.minutes * share / 15) * 15 for share in _LUNCH_WINDOW)
    latest = max(min(latest, shift.minutes - minutes), earliest)
    before = [r for r in due if r.paid and r.latest + r.minutes <= earliest]
    after = [r for r in due if r.paid and r.latest >= latest + minutes]
    return [*before, BreakRule("Lunch", minutes, earliest, latest, paid=False), *after]


def _on_the_clock(shift: Shift, pause: Break) -> tuple[int, Span]:
    day, start = divmod(shift.first_minute + pause.offset, DAY_MINUTES)
    return day % 7, Span(start, start + pause.minutes)
