from contextlib import suppress
from datetime import date, time, timedelta
from random import Random

from core.model.errors import InputError
from tests.staff_lists import PLAN, read

HEADINGS = (
    "Name|Surname|Agent|Team|Contract|Status|Active|Hours|Min hours|Max hours|FTE|Days|Wage|Mon|"
    "Tue|Mon from|Mon to|From|To|Leave|Leave from|Leave to|Reason|Away|Pattern|Shift|Availability|"
    "Week off|Weekends|Leaving date|Rotation week|Shift length|Overtime|Start"
)
TEXTS = (
    "Ann|Bo|Total|Team A|Full time|Left|sick|40|0|8|12-20|9-17|9:00|x|N|-|Mon-Fri|Thu 11-13|3/4|"
    "31.2.26|5 Mar|28-3 Mar|1e99|²|:|a: b|()|Mon 9-12, 4-8|#N/A|off|99999|-5"
)
CELLS = [
    *TEXTS.split("|"),
    *(None, None, 0.5, 37.5, -1.0, 1e300, float("nan"), time(9), timedelta(-1)),
    *(date(2026, 3, 4), date(1900, 1, 1), date.max),
]


def test_any_table_gives_a_team_or_our_own_error():
    random, teams = Random(1), 0
    for _ in range(1000):
        width = random.randint(1, 4)
        rows = [["Name", *random.sample(HEADINGS.split("|"), width)]][: random.randint(0, 9)]
        for name in random.sample(["Ann", "Bo", random.choice(CELLS)], 2):
            rows.append([name, *random.choices(CELLS, k=width)])
        with suppress(InputError):
            teams += bool(read(*rows).into(PLAN).team)
    assert teams > 100
