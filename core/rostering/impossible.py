"""Contracts that no week could keep, each with the term at fault."""

from dataclasses import dataclass

from core.model.break_table import paid_minutes_in
from core.model.contract_text import format_days_range, format_hours, format_hours_range
from core.model.contracts import Terms
from core.model.hours import WeeklyHours
from core.model.owed import completed, workable_minutes
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.team import Person
from core.model.week import DAY_MINUTES, DAY_NAMES

_ROUNDING = 6  # minutes, as of hours that are written to one decimal
TERM_HEADINGS = {
    "weekly_minutes": "Hours a week",
    "days": "Days a week",
    "shift_minutes": "Shift length",
    "pattern": "Pattern",
}


@dataclass(frozen=True)
class Fault:
    term: str  # a field of Terms
    reason: str  # a sentence or two that can follow the name
    stops_build: bool = True


def impossible_terms(plan: Plan, name: str) -> Fault | None:
    """Of one of the team, in an ordinary week. It is quick, and knows nothing of rest."""
    person = plan.person(name) or Person(name)
    return fault_in(plan.terms(name), plan.usual_rules, person)


def fault_in(stated: Terms, rules: Rules, person: Person) -> Fault | None:
    if stated.pattern:
        outside = _in_pattern(stated.pattern, rules.opening_hours, person.availability)
        return outside or _against_hours(stated.pattern, stated, rules)
    if not stated.by_hours:
        return None
    workable = workable_minutes(person.availability, rules.opening_hours)
    terms, _ = completed(stated, workable)
    weekly, days, lengths = terms.weekly_minutes, terms.days, terms.shift_minutes
    assert weekly and days and lengths  # noqa: PT018
    hours, count = f"{format_hours(weekly.low)} h", f"{format_days_range(days)} days"
    most = person.max_weekly_hours or rules.max_weekly_hours
    longest = sorted((min(n, lengths.high) for n in workable if n >= lengths.low), reverse=True)
    shortest, widest = format_hours(lengths.low), format_hours(lengths.high)
    if weekly.low > days.high * lengths.high:
        reason = f"{hours} do not fit in {days.high} days of at most {widest} h."
        return Fault("weekly_minutes", f"{reason} Allow more days or longer shifts.")
    if weekly.high < days.low * lengths.low:
        reason = f"{days.low} days of at least {shortest} h are over {format_hours(weekly.high)} h."
        return Fault("weekly_minutes", f"{reason} Allow fewer days or shorter shifts.")
    counts = range(days.low, days.high + 1)
    if not any(n * lengths.low <= weekly.high and weekly.low <= n * lengths.high for n in counts):
        reason = f"No {count} of {shortest} to {widest} h add up to {hours}."
        return Fault("shift_minutes", f"{reason} Let the length of a shift vary more.")
    if weekly.low > 60 * most + 1e-6:
        return Fault(
            "weekly_minutes", f"{hours} are over the most hours a week, which is {most:g}."
        )
    if days.low > (6 if rules.max_days_in_row < 7 else 7):
        return Fault("days", f"{count} leave no day off, and the rules ask for one.")
    if len(longest) < days.low and weekly.low:
        return Fault(
            "days" if stated.days else "shift_minutes",
            f"{count} of at least {shortest} h are asked for, and only {len(longest)} are long "
            "enough within their availability and the opening hours.",
        )
    if (room := sum(longest[: days.high])) < weekly.low:
        return Fault(
            "weekly_minutes",
            f"{hours} are asked for, and their availability and the opening hours leave room for "
            f"{format_hours(room)} h.",
        )
    return None


def _against_hours(weeks: tuple[WeeklyHours, ...], stated: Terms, rules: Rules) -> Fault | None:
    """A rotation is judged by its average week."""
    spans = (span for week in weeks for day in range(7) for span in week.spans(day))
    paid = round(sum(paid_minutes_in(rules.break_table, s.minutes) for s in spans) / len(weeks))
    weekly, more = stated.weekly_minutes, stated.overtime_minutes or 0
    if not weekly or weekly.low - _ROUNDING <= paid <= weekly.high + more + _ROUNDING:
        return None
    reason = (
        f"The pattern has {format_hours(paid)} paid hours a week{' on average' * (len(weeks) > 1)}"
        f", and the contract {format_hours_range(weekly)}. A build follows the pattern, so correct "
        "one of them, or the unpaid breaks."
    )
    return Fault("pattern", reason, stops_build=False)


def _in_pattern(
    weeks: tuple[WeeklyHours, ...], opening: WeeklyHours, availability: WeeklyHours
) -> Fault | None:
    for week in weeks:
        for day in range(7):
            for span in week.spans(day):
                for hours, what in ((opening, "opening hours"), (availability, "availability")):
                    if not hours.contain(day * DAY_MINUTES + span.start, span.minutes):
                        return Fault("pattern", f"{DAY_NAMES[day]} {span} is outside the {what}.")
    return None
