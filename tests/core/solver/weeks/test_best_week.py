"""The best-week routine against trying every week, with the rules written again here."""

from itertools import combinations, product

import numpy as np
import pytest

from core.model.contracts import Range, Terms
from core.model.hours import Span, WeeklyHours
from core.model.premiums import Premiums
from core.model.team import Person
from core.solver.problem import problem_of
from core.solver.weeks.crew import crew_of
from tests.by_hours import desk

WAGE = 10


def small_case(seed):
    """Open for a few hours on a few days. Long rest makes late and early shifts clash."""
    pick = np.random.default_rng(seed)
    days = sorted(pick.choice(7, 4, replace=False).tolist())
    opens = {day: 60 * int(pick.integers(8, 11)) for day in days}
    hours = WeeklyHours(
        tuple(Span(opens[d], opens[d] + 210) if d in days else None for d in range(7))
    )
    low = 30 * int(pick.integers(7, 11))
    terms = Terms(
        Range(low, low + int(pick.choice([0, 60]))),
        Range(2, int(pick.integers(2, 4))),
        Range(90, 180),
        int(pick.choice([60, 120, 1440])),
        bool(pick.integers(2)),
        overtime_minutes=int(pick.choice([0, 0, 60])),
    )
    plan = desk(
        [Person("Sample", terms=terms)],
        opening_hours=hours,
        min_rest_hours=float(pick.choice([11, 21, 22])),
        max_days_in_row=int(pick.integers(2, 4)),
        premiums=Premiums(saturday_percent=25 * int(pick.integers(2))),
    )
    return plan, terms, pick.uniform(0, 12, 336).round(2)


def every_week(plan, terms):
    rules = plan.rules
    shifts = {
        day: [
            (day, start, length)
            for start in range(span.start, span.end, 30)
            for length in range(90, 181, 30)
            if start + length <= span.end
        ]
        for day, span in enumerate(rules.opening_hours.days)
        if span
    }
    for count in range(terms.days.low, terms.days.high + 1):
        for days in combinations(shifts, count):
            marks = "".join("w" if day in days else "-" for day in range(7)) * 2
            if "w" * (rules.max_days_in_row + 1) in marks:
                continue
            if terms.days_off_together and "--" not in marks:
                continue
            for week in product(*(shifts[day] for day in days)):
                starts, total = [s for _, s, _ in week], sum(n for *_, n in week)
                rests = [
                    ((b[0] - a[0]) * 1440 + b[1] - a[1] - a[2]) % 10080
                    for a, b in zip(week, week[1:] + week[:1], strict=True)
                ]
                if (
                    terms.weekly_minutes.low
                    <= total
                    <= terms.weekly_minutes.high + terms.overtime_minutes
                    and max(starts) - min(starts) <= terms.start_spread
                    and min(rests) >= 60 * rules.min_rest_hours
                ):
                    yield week


def gain(plan, terms, prices, week):
    saturday = 1 + plan.rules.premiums.saturday_percent / 100
    worth = sum(prices[day * 48 + start // 30 :][: n // 30].sum() for day, start, n in week)
    pay = sum(n * (saturday if day == 5 else 1) for day, _, n in week)
    pay += 0.5 * max(sum(n for *_, n in week) - terms.weekly_minutes.high, 0)
    return worth - WAGE * pay / 60


@pytest.mark.parametrize("seed", range(25))
def test_the_best_week_is_the_best_of_all_and_the_bound_is_never_below_it(seed, monkeypatch):
    monkeypatch.setattr("core.solver.weeks.choices._UNSTEADY_HOUR", 0)
    plan, terms, prices = small_case(seed)
    gains = {week: gain(plan, terms, prices, week) for week in every_week(plan, terms)}
    [member] = crew_of(problem_of(plan), {}, ()).members
    assert bool(member.relaxed) == (not gains)
    if gains:
        [(choices, wage)] = member.offers
        found = choices.best(prices, wage, exact_nodes=1000)
        week = tuple((work.day, work.start, work.shape.minutes) for work in found.work)
        assert gains[week] == pytest.approx(max(gains.values()), abs=1e-3)
        assert prices @ found.cover - found.wages == pytest.approx(gains[week])
        assert choices.most_gain(prices, wage)[0] >= gains[week] - 1e-3


def test_at_even_prices_the_week_is_the_same_every_day():
    terms = Terms(Range(2250, 2250), Range(5, 5), Range(300, 540), 180, True)
    [member] = crew_of(problem_of(desk([Person("Sample", terms=terms)])), {}, ()).members
    [(choices, wage)] = member.offers
    week = choices.best(np.full(336, 5.0), wage)
    assert len({(work.start, work.shape.minutes) for work in week.work}) == 1
