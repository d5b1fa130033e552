"""What a contract by hours asks of one week, allowing for its gaps and for days away."""

from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from math import ceil

from core.model.break_table import BreakTable, paid_minutes_in
from core.model.contracts import Range, Terms
from core.model.hours import WeeklyHours
from core.model.team import Person
from core.model.week import DAY_MINUTES

_USUAL_SPREAD, _LEEWAY, _LUNCH = 2 * 60, 90, 30
_SHORTEST, _USUAL, _LONGEST = 4 * 60, 8 * 60, 10 * 60  # a shift, unless the hours force another
_FULL_TIME = 30 * 60


@dataclass(frozen=True)
class Owed:
    """`terms` has every term, stated or assumed. The rest is what is left to work this week."""

    terms: Terms
    assumed: frozenset[str]  # the names of the terms that nobody stated
    minutes: Range
    days: Range
    pattern: WeeklyHours | None = None  # this week of it


def owed_by(
    person: Person,
    stated: Terms,
    opening: WeeklyHours,
    table: BreakTable,
    monday: date | None,
    closures: frozenset[int],
    due: Range = Range(0, 0),  # noqa: B008
) -> Owed:
    """A day away counts as one of the contract's days, and as its share of the hours.

    `due` is what other weeks leave to this one, which takes as much of it as it may vary by.
    """
    away = _days_away(person, opening, monday)
    gone = closures | person.days_not_employed(monday)
    away |= {day: None for day in gone if workable_minutes(person.availability, opening)[day]}
    if stated.pattern:
        week = stated.pattern[(person.rotation_week - 1) % len(stated.pattern)]
        worked = [week.spans(day) for day in range(7) if week.days[day] and day not in away]
        paid = sum(paid_minutes_in(table, span.minutes) for spans in worked for span in spans)
        return Owed(stated, frozenset(), Range(paid, paid), Range(len(worked), len(worked)), week)
    terms, assumed = completed(stated, workable_minutes(person.availability, opening))
    assert terms.weekly_minutes
    assert terms.days
    counted = [minutes for minutes in away.values() if minutes != 0]
    share = 1 - counted.count(None) / max(terms.days.high, 1)
    exact = sum(filter(None, counted))
    minutes = Range(*(max(round(end * share) - exact, 0) for end in terms.weekly_minutes))
    give = terms.week_varies_by or 0
    ends = (end + min(max(more, -give), give) for end, more in zip(minutes, due, strict=True))
    minutes = Range(*(max(end, 0) for end in ends))
    days = Range(*(max(end - len(counted), 0) for end in terms.days))
    return Owed(terms, assumed, minutes if days.high else Range(0, 0), days)


@lru_cache(1024)
def completed(stated: Terms, workable: tuple[int, ...]) -> tuple[Terms, frozenset[str]]:
    """With what a scheduler would assume, and the names of those terms.

    `workable` has, for each day, the minutes in which the person could be at work.
    """
    days, lengths, weekly = stated.days, stated.shift_minutes, stated.weekly_minutes
    if weekly is None:
        assert days
        assert lengths
        weekly = Range(days.low * lengths.low, days.high * lengths.high)
    days = days or _usual_days(weekly, lengths, workable)
    if lengths is None:
        lengths = _usual_lengths(weekly, days, workable)
    usual = Terms(weekly, days, lengths, _USUAL_SPREAD, weekly.high >= _FULL_TIME)
    terms = stated.over(replace(usual, split_shifts=False, overtime_minutes=0))
    assumed = {name for name, value in vars(terms).items() if value != getattr(stated, name)}
    return terms, frozenset(assumed)


def _usual_lengths(weekly: Range, days: Range, workable: tuple[int, ...]) -> Range:
    """Near an even share of the hours, but short enough for the shortest day."""
    short, long = weekly.low // max(days.high, 1), ceil(weekly.high / max(days.low, 1))
    room = (minutes - _LUNCH * (minutes > 6 * 60) for minutes in workable if minutes)
    shortest = min(max(short - _LEEWAY, _SHORTEST), weekly.high // max(days.low, 1), *room)
    longest = min(long + _LEEWAY, _LONGEST if weekly.high >= _FULL_TIME else _USUAL)
    longest = max(longest, ceil(weekly.low / max(days.high, 1)) + 60)
    return Range(max(shortest // 30 * 30, 15), min(ceil(longest / 30) * 30, DAY_MINUTES))


def _usual_days(weekly: Range, lengths: Range | None, workable: tuple[int, ...]) -> Range:
    """Five for a full-timer. Otherwise as few as give ordinary shifts, or one more."""
    possible = max(sum(map(bool, workable)), 1)
    if lengths:
        fewest = ceil(weekly.low / lengths.high)
        most = max(min(weekly.high // lengths.low, 5, possible), fewest)
    else:
        fewest = min(ceil(weekly.low / _USUAL), 5, possible)
        most = min(ceil(weekly.high / _USUAL) + 1, weekly.high // _SHORTEST, 5, possible)
    longest = sorted(
        (min(n, lengths.high if lengths else _LONGEST) for n in workable), reverse=True
    )
    needed = next((n for n in range(possible + 1) if sum(longest[:n]) >= weekly.low), fewest)
    fewest = min(max(fewest, needed, 1), 7)
    return Range(fewest, min(max(most, fewest), 7))


@lru_cache(1024)
def workable_minutes(availability: WeeklyHours, opening: WeeklyHours) -> tuple[int, ...]:
    """By the day that their hours start on, so that a night is not cut in two."""
    both = availability.by_minute & opening.by_minute
    hours = opening if availability.always else availability

    def minutes(day: int) -> int:
        midnight = day * DAY_MINUTES
        spans = (range(midnight + span.start, midnight + span.end) for span in hours.spans(day))
        return sum(int(both.take(span, mode="wrap").sum()) for span in spans)

    return tuple(map(minutes, range(7)))


def _days_away(person: Person, opening: WeeklyHours, monday: date | None) -> dict[int, int | None]:
    """What each counts for; None for its share. A run of dates skips days that are never worked."""
    away: dict[int, int | None] = dict.fromkeys(person.leave)
    for absence in person.absences:
        for day in () if absence.hours else absence.days_in(monday):
            workable = absence.days or workable_minutes(person.availability, opening)[day]
            away[day] = absence.counts_minutes if workable else 0
    return away
