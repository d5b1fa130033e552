"""Invented teams with mixed contracts, availability, leave and wishes."""

from random import Random

from core.model.contracts import Range, Terms
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.team import Person

_HOURS = (Span(6 * 60, 20 * 60), Span(7 * 60, 17 * 60), Span(12 * 60, 24 * 60), Span(1080, 1920))


def mixed_team(size, shift_types, seed=0):
    """About half have limited hours, a fifth have leave, and most have a wage of their own."""
    pick = Random(seed)
    return tuple(_person(pick, number, shift_types) for number in range(1, size + 1))


def _person(pick, number, shift_types):
    days = [pick.choice(_HOURS) if pick.random() < 0.5 else ALL_DAY] * 7
    if pick.random() < 0.3:
        days[pick.randrange(7)] = pick.choice([None, *_HOURS])
    kinds = pick.sample(shift_types, 1 if pick.random() < 0.8 else min(2, len(shift_types)))
    return Person(
        f"Sample {number:03d}",
        team=f"Team {number % 12 + 1}",
        shift_types=tuple(kind.name for kind in kinds),
        wage=pick.choice([None, 10.5, 11, 12, 14]),
        availability=WeeklyHours(tuple(days)),
        leave=frozenset(pick.sample(range(7), pick.choice([1, 1, 2, 5]) * (pick.random() < 0.2))),
        preferred_start=pick.choice([None, 420, 540, 840]),
        preferred_days_off=frozenset(pick.choice([(), (5, 6), (6,), (2,)])),
        last_shift_end=pick.choice([None, None, -360, -60, 360]),
    )


CONTRACTS = (
    Terms(Range(2400, 2400), Range(4, 5), Range(420, 600), 60, True),
    Terms(Range(2250, 2250), Range(5, 5), Range(300, 540), 120, True),
    Terms(Range(2310, 2310), Range(5, 5), Range(360, 540), 180, False),  # 38:30
    Terms(Range(1800, 1800), Range(4, 5), Range(300, 480), 180, False),
    Terms(Range(720, 1200), Range(2, 4), Range(240, 360), 180, False),
)


def team_by_hours(size, seed=0):
    """Mixed contracts. Some cannot work one weekday, and some have a day of leave."""
    pick = Random(seed)

    def person(number):
        days = [ALL_DAY] * 7
        terms = pick.choice(CONTRACTS)
        if terms.days.low < 5 and pick.random() < 0.4:
            days[pick.randrange(5)] = None
        leave = frozenset([pick.randrange(5)] if pick.random() < 0.1 else [])
        leave = frozenset(day for day in leave if days[day])
        hours, team = WeeklyHours(tuple(days)), f"Team {number % 3 + 1}"
        return Person(f"Sample {number:03d}", team, availability=hours, leave=leave, terms=terms)

    return tuple(map(person, range(1, size + 1)))
