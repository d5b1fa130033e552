"""From one week's plan to the next."""

from dataclasses import replace
from datetime import date, timedelta
from uuid import uuid4

from core.arrivals.left_over import left_over, with_backlogs
from core.arrivals.week_end import carried_on
from core.model.contracts import RECORD_WEEKS
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.team import PastWeek, Person
from core.model.week import WEEK_MINUTES
from core.rostering.fairness import record_after
from core.rostering.repeating import repeated
from core.rostering.time_off import with_time_off

_WEEK = timedelta(days=7)


def next_week(plan: Plan, forecast: Forecast | None = None, keep_roster: bool = False) -> Plan:
    """The rules, settings and team, with what this week leaves to the next.

    That is rest owed, the record of who worked what, rotations moved on, and absences and weekly
    meetings still to come. Without `forecast`, this week's calls stand until they are edited. A
    forecast that has no dates, or none later than this week's, is dated a week on.
    """
    typed = (
        {part.queue: part.backlog for part in forecast.parts if part.backlog} if forecast else {}
    )
    forecast = with_backlogs(forecast or plan.forecast, left_over(plan) | typed)
    monday = plan.forecast.monday
    if monday and not (forecast.monday and forecast.monday > monday):
        forecast = replace(forecast, monday=monday + _WEEK)
    weeks_on = (forecast.monday - monday).days // 7 if monday and forecast.monday else 1
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    follows = monday and plan.roster and weeks_on == 1
    following = replace(
        plan,
        forecast=forecast,
        team=tuple(_moved_on(plan, each, lines.get(each.name), weeks_on) for each in plan.team),
        roster=None,
        settings=replace(plan.settings, max_changes=None),
        report=None,
        studies=(),
        activities=tuple(activity for activity in plan.activities if activity.weekly),
        published=(),
        carried_in=past_midnight(plan.roster) if plan.roster and follows else None,
        identity=uuid4().hex,
        known_edges={},
        other_weeks=(),
        backlogs_in={},
        unresolved=tuple(cell for cell in plan.unresolved if cell.day is None),
    )
    if plan.roster and keep_roster:
        following = replace(following, roster=repeated(plan, following))
    return carried_on(plan, with_time_off(following), weeks_on)


def _moved_on(plan: Plan, person: Person, line: Line | None, weeks_on: int) -> Person:
    monday = plan.forecast.monday
    begins = monday + weeks_on * _WEEK if monday else date.min
    weeks = len(plan.terms(person.name).pattern or (None,))
    record = record_after(plan, person, line)
    skipped = (PastWeek(),) * min(weeks_on - bool(plan.roster), RECORD_WEEKS)
    return replace(
        person,
        leave=frozenset(),
        absences=tuple(each for each in person.absences if each.last and each.last >= begins),
        last_shift_end=_final_end(line) if line and weeks_on == 1 else None,
        rotation_week=(person.rotation_week - 1 + weeks_on) % weeks + 1,
        record=(*record, *skipped)[-RECORD_WEEKS:] if record else (),
    )


def past_midnight(roster: Roster) -> tuple[Shift, ...]:
    late = (s for s in roster.shifts() if s.first_minute + s.minutes > WEEK_MINUTES)
    return tuple(replace(shift, locked=False) for shift in late)


def _final_end(line: Line) -> int | None:
    """In minutes from next Monday 00:00."""
    ends = (shift.first_minute + shift.minutes - WEEK_MINUTES for shift in line.shifts)
    return max(ends, default=None)
