from dataclasses import replace

import pytest

from core.analysis.own_roster import compare_with_build, own_standing
from core.analysis.scoring import score_plan
from core.analysis.studies.basis import stale_keys, with_study
from core.model.errors import InputError
from core.model.hours import Span
from core.model.solving import SolverSettings
from core.model.team import Person
from core.rostering.checks import broken_rules
from core.rostering.editing import edits
from core.rostering.editing.bookings import set_away
from tests.rostered_team import FULL, rostered_team

PLAN = replace(rostered_team(8), settings=SolverSettings(scenarios=50))


@pytest.fixture(autouse=True)
def few_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 200)


def hours(plan):
    return {name: line.contract_minutes for name, line in edits.all_lines(plan).items()}


def test_a_lopsided_roster_is_beaten_with_each_persons_own_hours():
    early = {(line.name, s.day): 480 for line in PLAN.roster.lines for s in line.shifts}
    own = set_away(edits.move_shifts(PLAN, early), [("Sample 001", 2)], "Sick")
    own = edits.set_leave(own, [("Sample 002", 0)])
    found = compare_with_build(own)
    assert found.is_better
    assert (hours(found.built), found.built.team) == (hours(own), own.team)
    assert broken_rules(found.built) == ()
    scores = [score_plan(plan) for plan in (own, found.built)]
    assert found.study.values("confidence") == [score.confidence for score in scores]
    assert found.study.values("expected_cost") == pytest.approx([s.expected_cost for s in scores])
    assert stale_keys(with_study(found.built, found.study)) == set()


def test_someone_whom_their_roster_leaves_out_is_not_used_against_it():
    own = replace(PLAN, team=(*PLAN.team, Person("Sample spare", terms=FULL)))
    assert hours(compare_with_build(own).built) == hours(own)


def test_the_weakest_hours_are_those_that_nobody_covers():
    gone = {(line.name, 3): Span(480, 720) for line in PLAN.roster.lines}
    plan = edits.set_hours(PLAN, gone)
    assert own_standing(plan, score_plan(plan)).endswith("weakest on Thu 12:00-18:00.")


def test_open_lines_alone_cannot_be_compared():
    with pytest.raises(InputError, match="Open your own roster first"):
        compare_with_build(replace(PLAN, team=()))


def test_hours_with_too_few_people_are_counted_on_both_sides():
    early = {(line.name, s.day): 480 for line in PLAN.roster.lines for s in line.shifts}
    study = compare_with_build(edits.move_shifts(PLAN, early)).study
    assert study.values("hours_under_minimum") == [5 * 1.5 * PLAN.rules.min_agents, 0]
