"""A small centre of several weeks, whose last is its busiest."""

from dataclasses import replace
from datetime import timedelta

from core.model.contracts import Range, Terms
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.team import Person
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from tests.by_hours import QUICK
from tests.plans import MONDAY, forecast

DAYTIME = WeeklyHours((Span(8 * 60, 18 * 60),) * 6 + (None,))
THIRTY_HOURS = Terms(Range(1800, 1800), Range(4, 5), Range(240, 540), 180, False)
MONDAYS = [MONDAY + timedelta(weeks=n) for n in range(4)]


def team_of(count, terms=THIRTY_HOURS):
    return tuple(Person(f"Sample {number}", terms=terms) for number in range(count))


def small_centre(team=team_of(8), calls=(8, 8, 8, 11), hours=DAYTIME, **rules):  # noqa: B008
    rules = Rules(**{"opening_hours": hours, "confidence_percent": None, "min_agents": 1} | rules)
    first, *later = (forecast(each, hours, monday=MONDAY) for each in calls)
    centre = Centre.of(
        Plan(first, replace(rules, min_level_percent=0), tuple(team), settings=QUICK)
    )
    for each in later:
        centre = add_week(centre, forecast=each)
    return centre
