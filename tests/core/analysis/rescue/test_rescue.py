from dataclasses import replace
from random import Random

import numpy as np
import pytest

from core.analysis.rehearsal import WEDNESDAY_NOON, with_actuals_like, with_invented_actuals
from core.analysis.rescue import Kind, agree, decline, ease, rescue
from core.analysis.rescue.volunteers import askable
from core.analysis.scoring import Scorer, score_plan
from core.model.agreement import Agreement, Period
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rescue import RescueTerms
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence, Activity
from core.rostering.checks import broken_rules
from core.rostering.editing.edits import all_lines
from core.rostering.meetings import sessions_in
from core.rostering.time_off import with_time_off
from tests.plans import forecast, staffed_office

FREE_FROM = WEDNESDAY_NOON + 60


@pytest.fixture(autouse=True)
def fewer_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 400)


def round_the_clock(seed):
    """Six-day weeks beside short ones, nights, limited hours and leave."""
    pick, team, lines = Random(seed), [], []
    for n in range(48):
        start = 60 * pick.choice([22, 6, 7, 8, 9, 9, 10, 10, 11, 12, 14] if n > 7 else [22, 14])
        days = sorted(pick.sample(range(7), pick.choice([3, 5, 5, 6])))
        hours = Span(start - 60, start + 8 * 60) if n % 3 == 0 else Span(0, 1440)
        leave = frozenset({4, 5} - set(days)) if n % 4 == 0 and start < 960 else frozenset()
        team.append(Person(f"Sample {n:02d}", availability=WeeklyHours((hours,) * 7), leave=leave))
        lines.append(Line(team[-1].name, "5×8", tuple(Shift(day, start, 450) for day in days)))
    calls = forecast(100, WeeklyHours())
    return Plan(calls, Rules(), tuple(team), Roster(tuple(lines)))


def office(busier=1.08, **changes):
    """With two more in the team who have no shifts, and so can be called in."""
    plan = replace(staffed_office(12), forecast=forecast(51), team=staffed_office(14).team)
    return with_actuals_like(replace(plan, **changes), busier)


def by_minute(plan):
    """Who is on the phones, for each person and minute of the week."""
    lines = all_lines(plan)
    on = np.zeros((len(lines), 7 * 1440), bool)
    for row, name in zip(on, sorted(lines), strict=True):
        for shift in lines[name].shifts:
            row.put(shift.first_minute + np.arange(shift.minutes), True, mode="wrap")
            for pause in shift.pauses:
                row.put(shift.first_minute + pause.offset + np.arange(pause.minutes), False, "wrap")
    return on


def faults(plan):
    return {(each.name, each.rule, each.day) for each in broken_rules(plan)}


def test_a_rescue_gives_the_chance_and_costs_the_wages_that_it_says():
    plan = office()
    found, before = rescue(plan), score_plan(plan)
    after = score_plan(agree(plan, found.asks))
    assert before.confidence < 0.7
    assert 0.9 <= after.confidence == pytest.approx(found.chance, abs=0.003)
    assert after.confidence < 0.92
    assert after.labor_cost - before.labor_cost == pytest.approx(found.cost)
    assert found.cost == pytest.approx(1.5 * 10 * found.minutes / 60)
    half = found.asks[: len(found.asks) // 2]
    assert score_plan(agree(plan, half)).confidence == pytest.approx(half[-1].chance, abs=0.003)


@pytest.mark.parametrize("seed", range(3))
def test_whoever_says_yes_the_past_and_the_rules_hold(seed):
    plan = office(1.15) if seed == 0 else with_invented_actuals(round_the_clock(seed))
    found = rescue(plan)
    assert len(found.asks) > 6
    for asks in (found.asks, *(Random(n).sample(found.asks, len(found.asks) // 2) for n in (1, 2))):
        after = agree(plan, asks)
        assert faults(after) <= faults(plan)
        assert (by_minute(after) == by_minute(plan))[:, :FREE_FROM].all()
    for change in (change for ask in found.asks for change in ask.changes):
        if change.before:
            assert 0 <= change.after.minutes - change.before.minutes <= 120
        else:
            assert change.after.minutes >= 240


def test_a_second_rescue_keeps_within_the_same_limits():
    tight = replace(
        office(1.1, team=staffed_office(12).team), rescue=RescueTerms(most_extra_minutes=30)
    )
    for _ in range(2):
        tight = agree(tight, rescue(tight).asks)
    assert max(shift.minutes for shift in tight.roster.shifts()) == 510 + 30


def test_it_plans_round_whoever_said_no_or_is_unwilling():
    plan = replace(office(), rescue=RescueTerms(unwilling=frozenset({"Sample 004"})))
    first = rescue(plan).asks[0]
    asked = {name for ask in rescue(decline(plan, first)).asks for name in ask.names}
    assert asked
    assert not asked & {"Sample 004", *first.names}


def test_a_chance_out_of_reach_gets_what_is_within_it():
    found = rescue(office(1.1, team=staffed_office(12).team))
    assert found.chance_before + 0.05 < found.chance < 0.88
    assert not found.reached
    assert rescue(office(1.8)).asks == ()


def test_a_meeting_at_the_peak_moves_before_anyone_is_paid_more():
    meeting = Activity("Briefing", 60, frozenset({3}), Span(570, 960), teams=("Team A",))
    plan = replace(staffed_office(12), forecast=forecast(51), activities=(meeting,))
    names = [person.name for person in plan.team if person.team == "Team A"]
    plan = with_actuals_like(
        with_time_off(plan, {meeting: dict.fromkeys(names, 3 * 1440 + 840)}), 1.05
    )
    first = next(ask for ask in rescue(plan).asks if ask.day > 2)
    assert (first.kind, first.cost) == (Kind.MEETING, 0)
    assert set(sessions_in(agree(plan, [first]))[meeting].values()) == {3 * 1440 + 570}


def test_later_weeks_do_not_repeat_the_rescue():
    plan = office(1.12, agreement=Agreement(Period.WEEKS, 2, 2))
    found = rescue(plan)
    after = agree(plan, found.asks)
    repeated = replace(after, actuals=replace(after.actuals, usual_on_duty=()))
    assert score_plan(after).confidence == pytest.approx(found.chance, abs=0.003)
    assert score_plan(repeated).confidence > found.chance + 0.02


@pytest.mark.parametrize(("may_cut", "kind"), [(False, Kind.TRAIN), (True, Kind.HOME)])
def test_a_safe_week_frees_hours_and_keeps_the_chance(may_cut, kind):
    plan = replace(office(0.85), rescue=RescueTerms(may_cut_hours=may_cut))
    found = ease(plan)
    after = agree(plan, found.asks)
    score = score_plan(after)
    assert found.asks[0].kind is kind
    assert found.minutes < -10 * 60
    assert 0.9 <= score.confidence == pytest.approx(found.chance, abs=0.003)
    assert score.labor_cost - 4800 == pytest.approx(found.cost)
    assert (found.cost < 0) == may_cut
    assert faults(after) <= faults(plan)
    assert (by_minute(after) == by_minute(plan))[:, :FREE_FROM].all()


@pytest.mark.parametrize(
    ("day", "told_to", "is_asked"), [(2, True, False), (0, False, False), (0, True, True)]
)
def test_whoever_was_sick_this_week_is_asked_only_once_back_and_if_told_to(day, told_to, is_asked):
    plan, name = office(rescue=RescueTerms(may_ask_sick=told_to)), "Sample 013"
    away = (Absence("Sick", frozenset({day})),)
    team = tuple(replace(p, absences=away) if p.name == name else p for p in plan.team)
    assert (name in {line.name for line in askable(replace(plan, team=team))}) == is_asked


def test_the_list_has_today_first_each_person_once_and_never_lowers_the_chance():
    plan = office(1.15)
    asks = rescue(plan).asks
    assert len({ask.names for ask in asks}) == len(asks) < sum(len(ask.changes) for ask in asks)
    later = [ask.day > 2 for ask in asks]
    assert later == sorted(later)
    assert 0 < sum(later) < len(asks)
    scorer = Scorer()
    chances = [scorer.score(agree(plan, asks[:n])).confidence for n in range(len(asks) + 1)]
    assert chances == sorted(chances)


def test_a_no_leaves_the_rest_of_the_list_as_it_was():
    plan = office(team=staffed_office(17).team)
    asks = rescue(plan).asks
    refused = max(asks, key=lambda ask: ask.minutes)
    others = [ask for ask in asks if ask is not refused]
    again = rescue(decline(plan, refused), keep=others)
    assert again.reached
    assert others
    assert {ask.changes for ask in others} < {ask.changes for ask in again.asks}


def test_training_that_is_agreed_takes_people_off_the_phones_though_no_hours_change():
    plan = office(0.85, team=staffed_office(12).team)
    training = [ask for ask in ease(plan).asks if ask.kind is Kind.TRAIN]
    lost = by_minute(plan).sum() - by_minute(agree(plan, training)).sum()
    assert lost >= 0.8 * sum(-ask.minutes for ask in training) > 0
