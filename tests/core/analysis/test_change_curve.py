from dataclasses import replace

import pytest

from core.analysis.change_curve import change_curve
from core.model.roster import Roster
from core.rostering.build import build_roster
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from tests.by_hours import desk
from tests.plans import staffed_office


@pytest.fixture(scope="module")
def outdated():
    """Built for one week, and then the calls move two hours earlier on Monday and Tuesday."""
    built = build_roster(desk())
    calls = list(built.forecast.calls)
    for day in (0, 48):
        calls[day + 16 : day + 40] = [1.15 * c for c in calls[day + 20 : day + 40]] + [2] * 4
    return replace(built, forecast=replace(built.forecast, calls=tuple(calls)))


def test_more_changes_cost_less_and_each_step_keeps_its_limit_and_the_contracts(outdated):
    steps = change_curve(outdated, (0, 3, 12))
    assert steps[0].plan is outdated
    costs = [step.score.expected_cost for step in steps]
    assert costs[0] > costs[1] > costs[2]
    for step in steps:
        assert len(changes_between(outdated.roster, step.plan.roster)) <= step.limit
        assert broken_rules(step.plan) == ()
        assert step.plan.settings.max_changes is None


def test_new_leave_is_mended_before_anything_is_improved(outdated):
    line = next(k for k in outdated.roster.lines if outdated.owed(k.name).minutes.high == 1200)
    leave = frozenset({line.shifts[0].day})
    team = tuple(replace(p, leave=leave) if p.name == line.name else p for p in outdated.team)
    plan = replace(outdated, team=team, settings=replace(outdated.settings, max_changes=3))
    assert broken_rules(plan)
    built = build_roster(plan)
    assert broken_rules(built) == ()
    assert len(changes_between(plan.roster, built.roster)) <= 3


@pytest.mark.parametrize("team", [True, False])
def test_no_changes_means_none_for_shift_types_and_open_lines_too(team):
    plan = staffed_office(6)
    odd = replace(
        plan.roster.lines[0], shifts=(replace(plan.roster.lines[0].shifts[0], start=497),)
    )
    plan = replace(plan, team=plan.team * team, roster=Roster((odd, *plan.roster.lines[1:])))
    for limit in (0, 5):
        built = build_roster(
            replace(plan, settings=replace(plan.settings, max_changes=limit, scenarios=30))
        )
        assert len(changes_between(plan.roster, built.roster)) <= limit
