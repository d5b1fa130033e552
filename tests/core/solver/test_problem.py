from dataclasses import replace

import numpy as np
import pytest

from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.shift_types import PRESETS, ShiftType
from core.model.team import Person
from core.solver.problem import problem_of
from core.solver.tours import OFF
from tests.plans import FULL_TIME, OFFICE_HOURS, forecast

ALWAYS = forecast(hours=WeeklyHours())


def tours(plan, group=0):
    problem = problem_of(plan)
    allowed = problem.starts[np.isfinite(problem.wages[group])]
    return [tuple(starts) for starts in allowed.tolist() if max(starts) != OFF]


@pytest.mark.parametrize(
    ("letter", "count"), [("A", 336), ("B", 1680), ("C", 3024), ("D", 3360), ("E", 3696)]
)
def test_the_presets_give_the_tour_counts_of_table_a2(letter, count):
    assert len(tours(Plan(ALWAYS, Rules(shift_types=PRESETS[letter])))) == count


def test_a_sunday_night_shift_covers_monday_morning():
    night = ShiftType("Night", 1, 480, earliest_start=22 * 60, latest_start=22 * 60)
    problem = problem_of(Plan(ALWAYS, Rules(shift_types=(night,))))
    sunday = int(problem.starts[:, 6].argmax())
    assert np.flatnonzero(problem.cover_of(sunday)).tolist() == [*range(12), *range(332, 336)]


def test_a_start_window_may_run_over_midnight():
    late = ShiftType("Late", 5, 480, earliest_start=23 * 60, latest_start=60, step_minutes=60)
    assert {max(tour) for tour in tours(Plan(ALWAYS, Rules(shift_types=(late,))))} == {1380, 0, 60}


def test_shifts_may_start_at_opening_and_end_at_closing_between_the_half_hours():
    hours = WeeklyHours((Span(8 * 60 + 45, 17 * 60 + 15),) * 5 + (None, None))
    rules = Rules(opening_hours=hours, shift_types=PRESETS["A"])
    assert {max(tour) for tour in tours(Plan(forecast(hours=hours), rules))} == {525, 540, 555}


def test_breaks_come_off_the_time_on_duty_and_unpaid_ones_off_the_wages():
    rules = Rules(opening_hours=OFFICE_HOURS, shift_types=(FULL_TIME,), wage=12)
    problem = problem_of(Plan(forecast(), rules))
    on_duty, on_shift = problem.cover_of(1).reshape(2, -1).sum(axis=1) / 2
    assert (on_duty, on_shift) == pytest.approx((5 * 7.75, 5 * 8.5))
    assert problem.wages[0, 1] == 5 * 8 * 12


def test_only_people_in_like_circumstances_share_a_group():
    team = (
        Person("Sample A", preferred_start=480),
        Person("Sample B", team="Sales"),
        Person("Sample C", leave=frozenset({2})),
        Person("Sample D", wage=15),
    )
    names = [group.names for group in problem_of(Plan(ALWAYS, team=team)).groups[1:]]
    assert names == [("Sample A", "Sample B"), ("Sample C",), ("Sample D",)]


def test_the_start_varies_for_someone_whose_days_share_no_hours():
    days = (Span(360, 840),) * 3 + (Span(720, 1200),) * 2 + (None, None)
    person = Person("Sample A", availability=WeeklyHours(days))
    plan = Plan(ALWAYS, Rules(shift_types=PRESETS["A"]), (person,))
    assert tours(plan, group=1) == [(360, 360, 360, 720, 720, OFF, OFF)]


def test_too_many_tours_are_refused():
    kind = ShiftType("Any", 4, 480, step_minutes=5)
    kinds = tuple(replace(kind, name=f"Type {n}") for n in range(20))
    with pytest.raises(InputError, match="more than 100,000 different tours"):
        problem_of(Plan(ALWAYS, Rules(shift_types=kinds)))
