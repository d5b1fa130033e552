"""Opening hours that a holiday or a closure changes for one week, and the way back."""

from collections.abc import Sequence
from dataclasses import replace

from core.arrivals.special_days import typed_factors
from core.model.hours import Span
from core.model.plan import Plan
from core.model.week import DAY_MINUTES

OpenWithin = Sequence[tuple[int, Span | None]]
"""(day, the hours left to it), with None for a day that is closed."""


def with_usual_hours(plan: Plan) -> Plan:
    hours = plan.rules.opening_hours
    for day, spans in plan.calendar.usual_hours:
        hours = hours.with_day(day, spans)
    rules = replace(plan.rules, opening_hours=hours)
    return replace(plan, rules=rules, calendar=replace(plan.calendar, usual_hours=()))


def with_week_hours(plan: Plan, learned: OpenWithin = ()) -> Plan:
    """The usual hours, less what was `learned` of this week's holidays and less its closures."""
    plan = with_usual_hours(plan)
    factors = typed_factors(plan.calendar, plan.forecast.monday)
    closed = {day: None for day in range(7) if not factors[day]}
    hours, usual_hours = plan.rules.opening_hours, []
    for day, limit in sorted((dict(learned) | closed).items()):
        usual = hours.spans(day)
        spans = tuple(filter(None, (_within(span, limit) for span in usual))) if limit else ()
        if spans != usual:
            hours = hours.with_day(day, spans)
            usual_hours.append((day, usual))
    lost = hours.share(plan.grid) < plan.rules.opening_hours.share(plan.grid)
    ignored = plan.rules.ignore_closed_calls or bool(plan.calls[lost].any())
    return replace(
        plan,
        rules=replace(plan.rules, opening_hours=hours, ignore_closed_calls=ignored),
        calendar=replace(plan.calendar, usual_hours=tuple(usual_hours)),
    )


def _within(span: Span, limit: Span) -> Span | None:
    start = max(span.start, limit.start)
    end = span.end if limit.end == DAY_MINUTES else min(span.end, limit.end)
    return Span(start, end) if start < end else None
