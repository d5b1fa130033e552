from dataclasses import replace

import pytest

from core.analysis.cover import best_cover, day_off
from core.analysis.scoring import Scorer, score_plan
from core.model.actuals import Actuals, Reported
from core.model.hours import Span, WeeklyHours
from core.model.minimum import hours_under_minimum
from core.rostering.checks import broken_rules
from core.rostering.editing import edits, locks
from core.rostering.editing.bookings import set_away
from core.rostering.editing.cover import ways_to_cover
from tests.nights import NIGHT, night_desk
from tests.rostered_team import rostered_team

ONE, PART_TIMER, TUE, SHIFT = "Sample 001", "Sample 004", 1, Span(480, 990)
PLAN = rostered_team(8)
SICK = set_away(PLAN, [(ONE, TUE)], "Sick")


@pytest.fixture(autouse=True)
def few_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 200)


def test_every_offer_helps_keeps_the_rules_and_has_the_chance_that_it_claims():
    cover = best_cover(SICK, TUE, SHIFT)
    assert {bool(offer.extra_minutes) for offer in cover.offers} == {False, True}
    for offer in cover.offers:
        line = offer.plan.roster.line(offer.name)
        assert broken_rules(offer.plan) == ()
        assert score_plan(offer.plan).confidence == offer.score.confidence
        assert offer.score.mean_tsf > cover.score.mean_tsf
        assert (line.agreed_overtime is not None) == bool(offer.extra_minutes)
        assert all(locks.is_held(line, change.day) for change in offer.changes)


def test_the_short_list_holds_an_offer_as_good_as_the_best_of_all_ways():
    scorer = Scorer()
    ways = ways_to_cover(SICK, TUE, SHIFT)
    best = max(scorer.score(edits.set_lines(SICK, [week])).mean_tsf for week in ways)
    offered = max(offer.score.mean_tsf for offer in best_cover(SICK, TUE, SHIFT).offers)
    assert offered >= best - 0.001


def test_nobody_is_asked_to_work_when_they_cannot():
    afternoons = WeeklyHours((Span(720, 1080),) * 7)
    team = tuple(
        replace(p, availability=afternoons) if p.name == PART_TIMER else p for p in SICK.team
    )
    ways = [w for w in ways_to_cover(replace(SICK, team=team), TUE, SHIFT) if w.name == PART_TIMER]
    assert {week.on(TUE).start >= 720 for week in ways} == {True}


def test_cover_changes_nothing_before_the_notice_is_up():
    until_eleven = Actuals((Reported(0, 1440 + 660, 300),))
    offers = best_cover(replace(SICK, actuals=until_eleven), TUE, SHIFT).offers
    assert offers
    for change in (change for offer in offers for change in offer.changes if change.day <= TUE):
        assert change.day == TUE
        assert (
            change.after.start == change.before.start
            if change.before
            else change.after.start >= 720
        )


def test_a_day_off_has_its_chance_before_and_after_and_may_be_worked_another_day():
    before, cover = day_off(PLAN, PART_TIMER, 0)
    assert before.confidence == score_plan(PLAN).confidence
    assert cover.score.mean_tsf < before.mean_tsf
    assert (cover.plan.days_away(PART_TIMER), broken_rules(cover.plan)) == ({0}, ())
    own = cover.offers[0]
    assert (own.name, own.plan.team, own.extra_minutes) == (PART_TIMER, PLAN.team, 0)
    assert own.plan.roster.line(PART_TIMER).on(0) is None


def test_cover_restores_the_minimum_staff_before_it_saves_wages():
    plan = night_desk()
    cheap = replace(plan.team[2], name="Di", availability=WeeklyHours((Span(NIGHT, 1620),) * 7))
    rules = replace(plan.rules, confidence_percent=None, penalty_per_point=0)
    plan = replace(plan, rules=rules, team=(*plan.team, cheap))
    cover = best_cover(set_away(plan, [("Ann", 2)], "Sick"), 2, Span(NIGHT, NIGHT + 480))
    assert hours_under_minimum(cover.offers[0].plan) == hours_under_minimum(plan)
