"""Plans that are hard to print."""

from dataclasses import replace

from core.model.hours import WeeklyHours
from core.model.roster import Line, Roster
from core.model.study import Chart, Column, Study, Unit
from tests.plans import forecast, staffed_office

AWKWARD_NAMES = [
    "=1+1",
    "<b>x",
    "Émilie Ørsted-Nuñez",
    "Sample Maria de las Mercedes Featherstonehaugh-Wolfeschlegelsteinhausen",
    "山田 太郎",
    "Образец Иванова",
    "محمد عبد الله",
    "नमूना शर्मा",
    "Nguyễn Thị Mẫu",
    "R&D 𠮷田",
]

TRADE_OFF = Study(
    "tradeoff",
    "What does more certainty cost?",
    "Going from 50% to 90% costs 900 a week.",
    (
        Column("chance", "Chance of passing", Unit.SHARE),
        Column("wages", "Wages", Unit.MONEY),
        Column("total", "Wages and expected penalty", Unit.MONEY),
    ),
    ((0.2, 11_000, 13_400), (0.5, 11_400, 12_500), (0.9, 12_300, 12_450), (0.97, None, 13_000)),
    Chart("chance", ("wages", "total")),
)
METHODS = Study(
    "compare",
    "What do I save over the usual method?",
    "<b>Little</b> on wages, and much on penalties.",
    (
        Column("method", "Method", Unit.TEXT),
        Column("wages", "Wages", Unit.MONEY),
        Column("saving", "Saving", Unit.MONEY),
        Column("level", "Service level", Unit.SHARE),
    ),
    (("Ours", 12_000, 0, 0.84), ("=Erlang C, each interval", 15_000, -2_500, 0.93)),
    Chart("method", ("wages", "saving", "level")),
)


def awkward_office(people=30):
    """Odd names, Friday's leave for every seventh person, an open line and two studies."""
    plan = staffed_office(people)
    names = (AWKWARD_NAMES + [person.name for person in plan.team[len(AWKWARD_NAMES) :]])[:people]
    team, lines = [], []
    for n, (name, person, line) in enumerate(zip(names, plan.team, plan.roster.lines, strict=True)):
        away = n % 7 == 0
        team.append(replace(person, name=name, wage=17.31, leave=frozenset({4} if away else ())))
        lines.append(replace(line, name=name, shifts=line.shifts[: 4 if away else 5]))
    lines.append(Line("Hire 1", lines[1].shift_type, lines[1].shifts))
    roster = Roster(tuple(lines))
    return replace(plan, team=tuple(team), roster=roster, studies=(TRADE_OFF, METHODS))


def round_the_clock(people=30, interval_minutes=30):
    """No names and no dates. Starts are spread over the day, and days off over the week."""
    plan = staffed_office(people)
    lines = tuple(
        Line(
            f"Line {n + 1}",
            line.shift_type,
            tuple(replace(s, day=(s.day + n) % 7, start=n * 330 % 1440) for s in line.shifts),
        )
        for n, line in enumerate(plan.roster.lines)
    )
    return replace(
        plan,
        forecast=forecast(people * interval_minutes / 30, WeeklyHours(), interval_minutes),
        rules=replace(plan.rules, opening_hours=WeeklyHours()),
        team=(),
        roster=Roster(lines),
    )
