"""Invented teams with mixed contracts, availability, leave and wishes."""

from random import Random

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
