from dataclasses import replace

import pytest

from core.model.forecast import Forecast
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.shift_types import PRESETS, ShiftType
from core.model.solving import SolverSettings
from core.rostering.build import build_roster
from core.rostering.defaults import new_plan
from core.rostering.obstacles import NoRoster
from tests.plans import OFFICE_HOURS, forecast

QUICK = SolverSettings(scenarios=10, gap_percent=30)
EARLY = WeeklyHours((Span(450, 1080),) * 5 + (None, None))
SHORT_SATURDAY = WeeklyHours((*OFFICE_HOURS.days[:5], Span(540, 780), None))
WEEK = PRESETS["A"][0]


def plan_with(calls_in, opening_hours, *shift_types, **rules):
    rules = Rules(opening_hours=opening_hours, shift_types=shift_types, **rules)
    return Plan(forecast(hours=calls_in), replace(rules, confidence_percent=None), settings=QUICK)


CASES = {
    "calls before opening": (
        plan_with(EARLY, OFFICE_HOURS, WEEK),
        "calls on Mon, Tue, Wed, Thu, Fri 07:30-08:00, when the centre is closed",
        ["Open for those calls", "Leave those calls out"],
    ),
    "no early start": (
        plan_with(EARLY, EARLY, replace(WEEK, earliest_start=480)),
        "Fri 07:30-08:00: no shift may start at the right time (5x8 starts from 08:00 to 23:59)",
        ["Let shifts start at any time"],
    ),
    "a short day": (
        plan_with(SHORT_SATURDAY, SHORT_SATURDAY, WEEK),
        "Sat 09:00-13:00: Saturday is open for 4 h (09:00-13:00), and the shortest shift is 8 h",
        ["Add the shift type 1x4", "Stay open for at least 8 h"],
    ),
    "too many days": (
        plan_with(OFFICE_HOURS, OFFICE_HOURS, ShiftType("Six", 6, 360)),
        "Six needs 6 days open for the same 6 h",
        ["Add the shift type 5x8"],
    ),
    "too many hours": (
        plan_with(OFFICE_HOURS, OFFICE_HOURS, WEEK, max_weekly_hours=35),
        "5x8 is 40 h a week, and the most is 35",
        ["Add the shift type"],
    ),
    "a low cap": (
        plan_with(OFFICE_HOURS, OFFICE_HOURS, replace(WEEK, max_people=3)),
        "the caps on people (3 on 5x8) are too low",
        ["Remove the caps"],
    ),
}


@pytest.mark.parametrize(("plan", "message", "labels"), CASES.values(), ids=CASES)
def test_the_message_names_the_intervals_and_the_rule_and_each_mend_works(plan, message, labels):
    with pytest.raises(NoRoster) as caught:
        build_roster(plan)
    assert message in str(caught.value)
    mends = caught.value.mends
    assert all(any(mend.label.startswith(label) for mend in mends) for label in labels)
    for mend in mends:
        assert build_roster(mend.plan).roster.lines


def test_an_empty_forecast_says_what_to_do():
    with pytest.raises(NoRoster, match="no calls"):
        build_roster(Plan(Forecast.blank()))


@pytest.mark.parametrize(
    "days",
    [
        SHORT_SATURDAY.days,
        (Span(600, 900),) * 3 + (None,) * 4,
        (Span(1200, 1680), None, Span(480, 1320), None, Span(540, 660), None, Span(0, 420)),
    ],
)
def test_the_default_rules_build_whatever_the_opening_hours(days):
    hours = WeeklyHours(days)
    built = build_roster(replace(new_plan(forecast(hours=hours)), settings=QUICK))
    assert ((built.roster.on_shift(built.grid) > 0) == (hours.share(built.grid) > 0)).all()
