"""How long a hiring plan takes, and whether full builds have the chances that it foresees.

python -m tests.benchmarks.hiring [PEOPLE] [--builds]

Set OPENBLAS_NUM_THREADS=1, as the program does.
"""

import os
import sys
import time
from dataclasses import replace
from datetime import timedelta

import numpy as np

from core.analysis.scoring import score_plan
from core.arrivals.learning import learn
from core.hiring.jobs import new_people, spread_over
from core.hiring.planning import basis_for, plan_on
from core.hiring.supply import weekly_hours
from core.model.hiring import Hiring
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.rostering.build import build_roster
from core.schedule.centre import Centre
from tests.benchmarks.promises import FRANCE, with_seasons
from tests.histories import history_of, invented_calls, usual_week
from tests.teams import team_by_hours

HOURS = WeeklyHours((Span(7 * 60, 21 * 60),) * 5 + (Span(8 * 60, 18 * 60),) * 2)


def centre_of(people):
    """Three years of history with a busy summer, and mixed contracts."""
    usual = usual_week(42 * people) * (np.reshape(HOURS.by_minute[::30], (7, -1)))
    calls = invented_calls(156, usual, drift=0.01, week_cv=0.03, day_cv=0.07, interval_cv=0.08)
    history = history_of(with_seasons(calls))
    learned = learn(history, calendar=FRANCE)
    rules = Rules(opening_hours=HOURS, ignore_closed_calls=True)
    team = tuple(replace(each, leave=frozenset()) for each in team_by_hours(people))
    hiring = Hiring(attrition_percent=3, recruit_weeks=4, training_weeks=4)
    plan = Plan(learned.forecast, rules, team, history=history, calendar=FRANCE, hiring=hiring)
    return Centre.of(plan)


def timed(what, work):
    began, used = time.monotonic(), sum(os.times()[:4])
    result = work()
    print(f"{what}: {time.monotonic() - began:.1f} s, {sum(os.times()[:4]) - used:.1f} s of CPU")
    return result


def foreseen(centre, basis, found, at):
    """That week with the people expected, and with what is unknown when they are decided on."""
    shown, week, plan = centre.week(), found.weeks[at], basis.weeks.plans[at]
    old = spread_over(shown.team, round(week.people_without_hires))
    new = new_people(shown, basis.offers[0], round(week.people) - len(old))
    team = tuple(replace(p, name=str(n), identity="") for n, p in enumerate((*old, *new)))
    training = timedelta(weeks=shown.hiring.training_weeks)
    last = max(i.decide_by for i in found.intakes if i.day + training <= week.monday)
    errors, unknown = (
        plan.forecast.uncertainty,
        basis.weeks.variances[(week.monday - last).days // 7],
    )
    errors = replace(errors, week_cv=float(np.sqrt(errors.week_cv**2 + unknown)))
    return replace(plan, team=team, forecast=replace(plan.forecast, uncertainty=errors))


def main(people):
    centre = centre_of(people)
    basis = timed(f"12 months for {people} people: the rosters", lambda: basis_for(centre))
    found = timed("The intakes, as after each edit", lambda: plan_on(basis, centre))
    print(found.answer())
    for at in (11, 31, 47) if "--builds" in sys.argv else ():
        week, plan = found.weeks[at], foreseen(centre, basis, found, at)
        hours = sum(weekly_hours(plan, person)[1] for person in plan.team)
        built = score_plan(build_roster(plan)).confidence
        print(
            f"{week.monday}: {len(plan.team)} people, {hours:,.0f} h at most, "
            f"{week.hours_needed:,.0f} needed. Foreseen {week.confidence:.1%}, built {built:.1%}",
            flush=True,
        )


if __name__ == "__main__":
    main(next((int(each) for each in sys.argv[1:] if each.isdigit()), 120))
