"""Plans that use every feature of the saved format.

tests/core/files/workbook/version-1.xlsx must always open as `version_1_plan()`. Neither may change:
a later version of the format gets a file and a function of its own.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from core.model.forecast import Forecast, Spread, Uncertainty
from core.model.history import History
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Break, Line, Roster, Shift
from core.model.rules import Formula, Rules
from core.model.shift_types import BreakRule, ShiftType, Tour, TourCap
from core.model.solving import Bounds, BuildReport, Method, SolverSettings, Stopped
from core.model.study import Chart, Column, Study, Unit
from core.model.team import Person
from core.model.week import WeekGrid


def every_feature_plan():
    """When the model gains a field, set it here, on top of what version 1 has."""
    plan = version_1_plan()
    return replace(plan, studies=tuple(replace(s, basis="sha-0123") for s in plan.studies))


def version_1_plan():
    report = BuildReport(
        Method.L_SHAPED,
        Bounds(2.5, 1830.25, 1841.0000000000002),
        Stopped.TIME,
        ("The team is thin on Sunday.", "=One more person would add 6 points."),
    )
    settings = SolverSettings(Method.L_SHAPED, True, 80, 7, 0.25, 90)
    return Plan(
        _forecast(),
        _rules(),
        _team(),
        _roster(),
        settings,
        "Sample désk <b>",
        report,
        _history(),
        _studies(),
    )


def _forecast():
    uncertainty = Uncertainty(
        week_cv=0.04,
        day_cv=0.07,
        interval_cv=0.1 + 0.02,
        by_day=(0.15, None, None, None, None, 0.2, None),
        by_interval=tuple(0.3 if hour % 24 == 8 else None for hour in range(168)),
        spread=Spread.SKEWED,
        tail_degrees=6.5,
        carry_over=0.35,
    )
    calls = tuple(hour % 24 / 3 for hour in range(168))
    handle_seconds = tuple(240.5 if hour % 24 > 17 else None for hour in range(168))
    return Forecast(WeekGrid(60), calls, handle_seconds, uncertainty, date(2026, 3, 2))


def _rules():
    breaks = BreakRule("Break", 15, 90, 150), BreakRule("Lunch", 30, 210, 300, paid=False)
    days = ShiftType("Days", 5, 510, 420, 660, 15, 12.75, 20, False, breaks)
    nights = ShiftType("Nights", 4, 500, earliest_start=1260, latest_start=60)
    hours = (ALL_DAY, *[Span(420, 1440)] * 3, Span(420, 1830), None, Span(540, 1020))
    return Rules(
        target_percent=85.5,
        target_seconds=30,
        formula=Formula.EARLY_ABANDONS_LEFT_OUT,
        confidence_percent=None,
        penalty_per_point=250,
        wage=11.5,
        handle_seconds=280,
        patience_seconds=387,
        shrinkage_percent=7,
        opening_hours=WeeklyHours(hours),
        ignore_closed_calls=True,
        min_agents=1,
        min_level_percent=40,
        shift_types=(days, nights),
        max_per_tour=6,
        tour_caps=(TourCap(Tour("Nights", (0, 1, 5, 6), 1320), 2),),
        max_hires=None,
        min_rest_hours=10.5,
        max_days_in_row=5,
        max_weekly_hours=44,
    )


def _team():
    hours = WeeklyHours((Span(480, 1080), ALL_DAY, None, Span(1320, 1800), *[ALL_DAY] * 3))
    leave, days_off = frozenset({2}), frozenset({5, 6})
    return (
        Person("Sample Zoë", "Équipe A", ("Days",), 13.37, hours, leave, 510, days_off, 37.5, -120),
        Person("=1+1", "<b>x", ("Nights", "Days"), last_shift_end=380),
        Person("見本 太郎"),
    )


def _roster():
    breaks = Break("Break", 105, 15), Break("Lunch", 240, 30, paid=False)
    days = Shift(0, 510, 510, breaks), Shift(1, 540, 510, breaks, locked=True), Shift(4, 480, 240)
    nights = Shift(0, 1320, 500), Shift(6, 1320, 500, (Break("Tea", 200, 10),))
    return Roster(
        (
            Line("Sample Zoë", "Days", days),
            Line("=1+1", "Nights", nights, locked=True),
            Line("見本 太郎", "Days"),
            Line("Open line 1", "Nights", (Shift(3, 940, 500),)),
        )
    )


def _history():
    days = date(2026, 2, 16), date(2026, 2, 17), date(2026, 2, 23)
    calls = np.arange(3 * 48, dtype=float).reshape(3, 48) % 17
    calls[1, :14] = np.nan
    measures = calls, 200 + calls / 3, calls // 8, 11 * calls
    return History(WeekGrid(30), days, *measures, frozenset(days[1:2]), frozenset(days[2:]))


def _studies():
    wages = Column("wages", "Wages", Unit.MONEY)
    tradeoff = Study(
        "tradeoff",
        "What does more certainty cost?",
        "Going from 52% to 91% costs 900 a week.",
        (wages, Column("chance", "Chance of passing", Unit.SHARE)),
        ((11200.0, 0.52), (11600.0, 0.78), (12100.0, 0.91)),
        Chart("wages", ("chance",)),
        "0123e5",
    )
    methods = Study(
        "methods",
        "What do I save over the usual method?",
        "About 6%.",
        (
            Column("method", "Method", Unit.TEXT),
            wages,
            Column("total", "Total", Unit.MONEY),
            Column("people", "People", Unit.NUMBER),
        ),
        (("CallRoster", 12100.0, 12250.5, 30.0), ("=Erlang C", 12900.0, 13020.0, None)),
        Chart("method", ("wages", "total")),
    )
    return tradeoff, methods
