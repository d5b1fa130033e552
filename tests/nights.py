"""A quiet desk that never closes, where two people work the nights from Monday to Friday."""

from core.model.contracts import Range, Terms
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from tests.by_hours import QUICK
from tests.plans import MONDAY, forecast

FULL_TIME = Terms(Range(2400, 2400), Range(5, 5), Range(480, 480), 1440)
NIGHT = 22 * 60


def night_desk(terms=FULL_TIME):
    """Ann has these terms. Cy has no shifts yet."""
    team = Person("Ann", terms=terms), Person("Bo", terms=FULL_TIME), Person("Cy", terms=FULL_TIME)
    nights = tuple(Shift(day, NIGHT, 480) for day in range(5))
    roster = Roster((Line("Ann", "", nights), Line("Bo", "", nights)))
    calls = forecast(0.5, WeeklyHours(), monday=MONDAY)
    return Plan(calls, Rules(min_agents=2, min_level_percent=0), team, roster, settings=QUICK)
