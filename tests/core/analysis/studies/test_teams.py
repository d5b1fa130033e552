"""The questions, asked of named teams and of open lines that work by hours."""

from dataclasses import replace

import pytest

from core.analysis.scoring import score_plan
from core.analysis.studies import levers
from core.analysis.studies.certainty import GiveMe, Tradeoff
from core.analysis.studies.looser import LooserContracts, about_part_timers
from core.analysis.studies.question import ask
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.trials import with_rules
from core.model.contracts import Contract, Range, Terms
from core.model.errors import InputError
from core.model.hours import Span
from core.model.roster import Line, Roster, Shift
from core.model.shift_types import BreakRule
from core.model.team import Person
from core.model.time_off import Activity
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from tests.small_desks import LONG, SHORT, small_desk, with_settings

pytestmark = pytest.mark.usefixtures("in_this_process")

EIGHT_HOURS = Terms(Range(480, 480), Range(2, 2), Range(180, 360), 0)


def team_of(count, terms=EIGHT_HOURS, **rules):
    """Four people keep the floors at this desk, and fall well short of 90%."""
    rules = {"confidence_percent": 90, "min_agents": 1, "min_level_percent": 10} | rules
    desk = with_settings(small_desk(30, 40, **rules), gap_percent=10)
    return replace(desk, team=tuple(Person(f"Sample {n}", terms=terms) for n in range(count)))


def adopted_rows(findings, plan):
    """Each row is checked to be what adopting it gives, with no rule broken."""
    seen = set()
    for place, record in enumerate(findings.records):
        adopted = findings.adopted(plan, place)
        score = score_plan(adopted)
        assert (score.labor_cost, score.confidence) == (record["labor_cost"], record["confidence"])
        assert not broken_rules(adopted)
        seen.add((score.labor_cost, score.mean_tsf))
    assert len(seen) == len(findings.records)
    return findings.records


@pytest.mark.parametrize("terms", [EIGHT_HOURS, Terms()], ids=["by hours", "on shift types"])
def test_a_short_team_is_told_what_extra_hours_and_hires_would_buy(terms):
    plan = team_of(4, terms)
    findings = ask(GiveMe(90, ()), plan)
    now, longer, hired = adopted_rows(findings, plan)
    assert now["confidence"] < longer["confidence"]
    assert (now["extra_hours"], now["hires"], longer["hires"]) == (0, 0, 0)
    assert longer["extra_hours"] > 0 < hired["hires"]
    assert hired["confidence"] > now["confidence"]
    assert f"With {longer['extra_hours']:.0f} extra hours a week" in findings.study.answer


def test_a_team_with_every_chance_asked_for_has_one_row_and_no_chart():
    study = ask(GiveMe(60, (50,)), team_of(9)).study
    assert (study.values("option"), study.chart) == (["As now"], None)
    assert study.answer.startswith("The team as it is can have")


def test_the_plans_own_roster_is_never_better_than_the_row_for_its_chance():
    thorough = build_roster(with_settings(team_of(5), gap_percent=0, scenarios=300))
    findings = ask(GiveMe(99, ()), with_settings(thorough, scenarios=1))
    assert findings.records[0]["confidence"] >= score_plan(thorough).confidence


def test_more_certainty_costs_a_team_extra_hours_or_hires():
    plan = team_of(4)
    findings = ask(Tradeoff((500, 501), 1), plan)
    now, surer = adopted_rows(findings, plan)
    assert now["labor_cost"] < surer["labor_cost"]
    assert surer["extra_hours"] + surer["hires"] > 0 == now["extra_hours"] + now["hires"]
    assert "It takes" in findings.study.answer


def test_an_option_has_a_worth_only_if_it_costs_less_and_has_the_chance():
    plan = team_of(4)
    findings = ask(about_part_timers(plan), plan)
    now, *options = adopted_rows(findings, plan)
    assert options[0]["shift_types"] == "Part-timers"
    assert {option["saved"] is None for option in options} == {True, False}
    for option in options:
        fall = now["expected_cost"] - option["expected_cost"]
        assert option["saved"] == (fall if fall > 0 and option["confidence"] >= 0.9 else None)


def test_every_option_keeps_a_meeting_and_a_held_shift():
    held = Line("Sample 0", "Long", (Shift(0, 600, 300, locked=True),))
    meeting = Activity("Briefing", 60, frozenset({0}), Span(660, 720), ("Sample 1",))
    plan = replace(team_of(4, Terms()), roster=Roster((held,)), activities=(meeting,))
    findings = ask(GiveMe(90, ()), plan)
    assert len(adopted_rows(findings, plan)) == 3
    for offer in findings.offers:
        assert offer.roster.line("Sample 0").on(0) == held.on(0)
        assert [pause.name for pause in offer.roster.line("Sample 1").on(0).pauses] == ["Briefing"]


def test_a_shift_type_restated_as_a_contract_keeps_its_hours_wage_and_breaks():
    kind = replace(LONG, wage=13, breaks=(BreakRule("Lunch", 30, 120, 180, paid=False),))
    plan = team_of(4, Terms(), shift_types=(kind,))
    loosened = build_roster(levers.with_freer_starts(plan))
    assert loosened.terms("Sample 0").start_spread == 120
    assert score_plan(loosened).labor_cost == 4 * 2 * 4.5 * 13
    assert {(s.minutes, len(s.pauses)) for s in loosened.roster.shifts()} == {(300, 1)}


def test_a_shift_type_with_a_window_for_its_starts_is_not_restated():
    plan = team_of(2, Terms(), shift_types=(replace(SHORT, earliest_start=600),))
    assert levers.with_split_shifts(plan) == plan


def test_sets_of_shift_types_set_aside_the_contract_of_open_lines_and_say_so():
    plan = with_rules(team_of(0), contracts=(Contract("Any", EIGHT_HOURS),), open_contract="Any")
    assert isinstance(about_part_timers(plan), LooserContracts)
    findings = ask(ShiftSets(""), plan)
    kinds = [{line.shift_type for line in offer.roster.lines} for offer in findings.offers]
    assert (kinds[0], kinds[-1]) == ({"Long"}, {"Any"})
    assert "set aside the contract" in findings.study.answer


def test_sets_of_shift_types_are_refused_where_nobody_works_one():
    with pytest.raises(InputError, match="contract by hours"):
        ask(ShiftSets(), team_of(2))


@pytest.mark.parametrize("question", [GiveMe(60, ()), LooserContracts()], ids=["chance", "terms"])
def test_only_the_plans_own_roster_is_called_as_now(question):
    plan = team_of(9)
    weeks = tuple(Line(p.name, "", (Shift(0, 600, 240), Shift(1, 600, 240))) for p in plan.team)
    study = ask(question, replace(plan, roster=Roster(weeks))).study
    assert study.values(study.columns[0].key)[0] == "Built again"
