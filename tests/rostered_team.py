"""A team on contracts by hours, with a roster that keeps them, made without the solver."""

from dataclasses import replace

from core.model.break_table import ORDINARY_BREAKS
from core.model.contracts import Range, Terms
from core.model.plan import Plan
from core.model.roster import Break, Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from tests.plans import MONDAY, OFFICE_HOURS, forecast

FULL = Terms(Range(2400, 2400), Range(5, 5), Range(360, 570), start_spread=120)
PART = Terms(Range(720, 1200), Range(2, 4), Range(240, 360), split_shifts=True)


def rostered_team(people=12):
    """Every fourth works Mon, Wed and Fri from 12 to 4. The others work eight hours a day."""
    team, lines = [], []
    for n in range(people):
        name, is_part_time = f"Sample {n + 1:03d}", n % 4 == 3
        team.append(Person(name, f"Team {'AB'[n % 2]}", terms=PART if is_part_time else FULL))
        lunch = Break("Lunch", 180 + 30 * (n % 5), 30, paid=False)
        full = [Shift(day, (480, 510, 570)[n % 4 % 3], 510, (lunch,)) for day in range(5)]
        part = [Shift(day, 720, 240) for day in (0, 2, 4)]
        lines.append(Line(name, "", tuple(part if is_part_time else full)))
    rules = replace(Rules(opening_hours=OFFICE_HOURS), break_table=ORDINARY_BREAKS)
    calls = forecast(peak=3.6 * people, monday=MONDAY)
    return Plan(calls, rules, tuple(team), Roster(tuple(lines)), title="Sample team")
