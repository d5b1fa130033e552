from dataclasses import replace

import pytest

from core.analysis.scoring import score_plan
from core.analysis.studies.basis import with_study
from core.analysis.studies.certainty import GiveMe
from core.analysis.studies.columns import CHANCE, TOTAL, UNDER_FLOOR, UNDER_MINIMUM, WAGES
from core.analysis.studies.give_me import WANTED
from core.analysis.studies.optimality import Optimality
from core.analysis.studies.question import ask
from core.analysis.studies.rivals import LIMIT, with_rivals
from core.analysis.studies.savings import Savings
from core.analysis.studies.trials import figures_of
from core.model.roster import Line, Roster, Shift
from core.model.study import Column, Study, Unit
from core.model.team import Person
from core.rostering.build import build_roster
from tests.small_desks import small_desk, with_settings

NAME = Column("method", "Method", Unit.TEXT)
RATE = Column("penalty_per_point", "Penalty", Unit.MONEY)


def study(key, columns, *rows, basis=""):
    return Study(key, "Other?", "Claim.", columns, rows, basis=basis)


def objection(claim, *others):
    plan = replace(small_desk(), studies=others)
    return with_rivals(plan, claim).answer.removeprefix("Claim.").strip()


NEAREST = study("chance", (WANTED, CHANCE, WAGES, UNDER_FLOOR), (0.9, 0.39, 900.0, 1.0))


def rival(chance, wages, under_minimum=0.0, under_floor=0.0, basis=""):
    columns = (NAME, CHANCE, WAGES, UNDER_MINIMUM, UNDER_FLOOR)
    row = ("Erlang C", chance, wages, under_minimum, under_floor)
    return study("savings", columns, row, basis=basis)


def test_a_roster_that_gets_nearer_is_named_with_the_rule_that_it_gave_up():
    said = '"Erlang C", under "Other?", does better: a chance of 43% for 900 in wages'
    assert objection(NEAREST, rival(0.43, 900)) == f"{said}."
    assert objection(NEAREST, rival(0.43, 900, 0, 3.5)) == (
        f"{said}, but it is 2 h 30 min further short of the service floor."
    )
    assert "2 h further short of the minimum staff" in objection(NEAREST, rival(0.43, 900, 2))


@pytest.mark.parametrize(
    "other", [rival(0.39, 900), rival(0.6, 1000), rival(0.43, 900, basis="of another plan")]
)
def test_a_roster_that_is_no_nearer_or_dearer_or_out_of_date_is_no_rival(other):
    assert not objection(NEAREST, other)


def test_a_limit_on_savings_is_held_only_against_costs_at_the_same_penalty():
    limit = study("bounds", (NAME, TOTAL), (LIMIT, 1000.0))
    columns = (RATE, CHANCE, WAGES, TOTAL)
    assert not objection(limit, study("tradeoff", columns, (5.0, 0.2, 500.0, 600.0)))
    assert "Row 1" in objection(limit, study("tradeoff", columns, (40.0, 0.2, 500.0, 600.0)))


def test_the_minimum_staff_and_the_service_floor_are_counted_apart():
    plan = small_desk(min_agents=2, min_level_percent=0)
    plan = replace(plan, roster=Roster((Line("Sample", "Long", (Shift(0, 540, 300),)),)))
    bare = figures_of(plan, score := score_plan(plan))
    assert (bare[UNDER_MINIMUM.key], bare[UNDER_FLOOR.key]) == (2 * 12 - 5, 0)
    floored = figures_of(replace(plan, rules=replace(plan.rules, min_level_percent=50)), score)
    assert floored[UNDER_MINIMUM.key] == 2 * 12 - 5
    assert floored[UNDER_FLOOR.key] > 0


@pytest.mark.usefixtures("in_this_process")
def test_on_a_short_team_each_claim_holds_or_names_the_roster_that_beats_it():
    desk = with_settings(small_desk(confidence_percent=90, scenarios=40), gap_percent=5)
    plan = build_roster(replace(desk, team=tuple(Person(f"Sample {n}") for n in range(6))))
    found = [ask(question, plan) for question in (GiveMe(90, ()), Optimality(2), Savings())]
    for findings in found:
        plan = with_study(plan, findings.study)
    nearest, limit, _ = (with_rivals(plan, f.study, score_plan(plan)).answer for f in found)
    shown = [score_plan(plan).figures(), *found[1].records[:-1], *found[2].records]
    row = found[0].records[0]
    assert row["confidence"] < 0.9
    surest = max(each["confidence"] for each in shown)
    assert surest < row["confidence"] + 0.01 or f"a chance of {surest:.0%} for" in nearest
    least = min(each["expected_cost"] for each in shown)
    saved = score_plan(plan).expected_cost - least
    assert saved < found[1].figures["gap_at_most"] + 1 or f"still, {least:,.0f}" in limit
