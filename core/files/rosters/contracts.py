"""A contract for someone of whom nothing is known but a week that they worked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median_low

from core.model.contracts import Range, Terms
from core.model.hours import Span, WeeklyHours
from core.model.roster import Line, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.week import DAY_MINUTES
from core.rostering.contract_checks import start_spread
from core.rostering.impossible import fault_in

_FULL_WEEK_DAYS = 5
_USUAL_SPREAD = 120  # minutes, which a contract that says nothing is taken to allow


@dataclass(frozen=True)
class Inferred:
    terms: Terms
    away_minutes: dict[int, int]  # what each day away counts for


def loosened(terms: Terms, rules: Rules, person: Person) -> Terms:
    """The same hours, in other shifts or fewer days if the rules forbid the week worked."""
    assert terms.days
    any_length = replace(terms, shift_minutes=None)
    fewer_days = replace(any_length, days=Range(terms.days.low - 1, terms.days.low - 1))
    ways = (terms, any_length, fewer_days, replace(any_length, days=None, start_spread=None))
    return next((way for way in ways if not fault_in(way, rules, person)), terms)


def usual_hours(shifts: Sequence[Shift]) -> WeeklyHours:
    """The part of the day in which they work and a little more, so that days stay days."""
    windows = (
        (max((s.start - first.start) % DAY_MINUTES + s.minutes for s in shifts), first.start)
        for first in shifts
    )
    minutes, start = min(windows, default=(DAY_MINUTES, 0))
    if minutes + 2 * _USUAL_SPREAD >= DAY_MINUTES:
        return WeeklyHours()
    start = (start - _USUAL_SPREAD) % DAY_MINUTES
    return WeeklyHours((Span(start, start + minutes + 2 * _USUAL_SPREAD),) * 7)


def usual_shift_minutes(shifts: Sequence[Shift]) -> int:
    return median_low([shift.contract_minutes for shift in shifts] or [8 * 60])


def inferred_contract(line: Line, away: Sequence[int], others_minutes: int) -> Inferred | None:
    """The week as worked keeps it. A day away counts as their usual shift, up to five days.

    Someone who is away all week is given the shift that others usually work. None if the roster
    shows neither work nor absence.
    """
    lengths = [shift.contract_minutes for shift in line.shifts]
    usual = usual_shift_minutes(line.shifts) if lengths else others_minutes
    counted = sorted(away)[: max(_FULL_WEEK_DAYS - len(lengths), 0)]
    if not (lengths or counted):
        return None
    minutes, days = sum(lengths) + usual * len(counted), len(lengths) + len(counted)
    spread = start_spread([shift.start for shift in line.shifts])
    off = set(range(7)) - {shift.day for shift in line.shifts} - set(counted)
    terms = Terms(
        weekly_minutes=Range(minutes, minutes),
        days=Range(days, days),
        shift_minutes=Range(max(min(lengths or [usual]), 15), max(*lengths, usual, 15)),
        start_spread=spread if spread > _USUAL_SPREAD else None,
        days_off_together=None if any((day + 1) % 7 in off for day in off) else False,
        split_shifts=any(len(shift.stretches) > 1 for shift in line.shifts) or None,
    )
    return Inferred(terms, {day: usual * (day in counted) for day in away})
