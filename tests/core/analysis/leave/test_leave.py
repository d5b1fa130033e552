from dataclasses import replace
from datetime import timedelta

import pytest

from core.analysis.leave.allowances import allowances
from core.analysis.leave.balances import balances, with_entitlements
from core.analysis.leave.drafts import Drafts
from core.analysis.leave.requests import all_requests, decided, with_requests
from core.analysis.leave.swaps import judge_swap
from core.analysis.leave.verdicts import Answer, judge, with_nearest
from core.analysis.payroll import payroll
from core.analysis.scoring import score_plan
from core.model.hours import Span
from core.model.leave import Request, Status
from core.model.minimum import hours_under_minimum
from core.model.rescue import RescueTerms
from core.rostering.checks import broken_rules
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from tests.plans import MONDAY, forecast
from tests.rostered_team import rostered_team

NO_CHANGES = RescueTerms(most_extra_minutes=0, most_weekly_minutes=0, may_move_shifts=False)


@pytest.fixture(autouse=True)
def fewer_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 300)


def centre_of(*peaks, **changes):
    """With the same roster in each week. At a peak of 42 its chance is about 90%."""
    plan = replace(rostered_team(12), forecast=forecast(peaks[0], monday=MONDAY), **changes)
    centre = Centre.of(plan)
    for peak in peaks[1:]:
        centre = add_week(centre, forecast=forecast(peak), keep_roster=True)
    return centre


def day(n):
    return MONDAY + timedelta(n)


def asked(centre, person, first, last=None, **more):
    return Request(centre.common.team[person].identity, day(first), day(last or first), **more)


def test_a_quiet_week_says_yes_and_approval_takes_only_those_shifts():
    centre = centre_of(25, 25)
    verdict = judge(centre, asked(centre, 0, 3, 7))
    assert (verdict.answer, verdict.days) == (Answer.YES, 3)
    worked = [[s.day for s in w.lines["Sample 001"].shifts] for w in verdict.centre.weeks]
    assert worked == [[0, 1, 2], [1, 2, 3, 4]]
    assert not any(broken_rules(verdict.centre.week(monday)) for monday in centre.mondays)
    assert payroll(verdict.centre).pay == payroll(centre).pay


def test_the_changes_that_a_verdict_lists_give_the_chance_that_it_says():
    centre = centre_of(42)
    verdict = judge(centre, asked(centre, 0, 1, 2))
    [week], after = verdict.weeks, verdict.centre.week(MONDAY)
    assert verdict.answer is Answer.CHANGES
    assert week.chances.as_rostered < 0.88 < 0.89 < week.chances.with_changes
    assert week.chances.before == pytest.approx(
        score_plan(centre.week(MONDAY)).confidence, abs=0.004
    )
    assert week.chances.with_changes == pytest.approx(score_plan(after).confidence, abs=0.004)
    assert 1 <= len(week.asks) <= 6
    assert not broken_rules(after)


def test_a_no_offers_the_nearest_dates_that_are_a_yes():
    centre = centre_of(42, 42, 25, rescue=NO_CHANGES)
    request = asked(centre, 0, 7, 11)
    verdict = with_nearest(judge(centre, request), centre, request)
    assert verdict.answer is Answer.NO
    assert verdict.nearest[0] == (day(14), day(18))


def test_the_minimum_staff_is_kept_however_safe_the_week_is():
    centre = centre_of(5, rules=replace(rostered_team().rules, min_agents=3))
    verdict = judge(centre, asked(centre, 0, 1))
    assert (verdict.answer, verdict.worst.chances.as_rostered) == (Answer.CHANGES, 1)
    assert hours_under_minimum(verdict.centre.week(MONDAY)) == 0


def test_an_unbuilt_week_fills_up_as_leave_is_approved_and_stays_unbuilt():
    centre, drafts, answers, room = centre_of(34, rescue=NO_CHANGES), Drafts(), [], []
    for person in (0, 1, 2, 4, 5):
        room.append(allowances(centre, day(70), drafts)[2])
        verdict = judge(centre, asked(centre, person, 70, 74), drafts)
        answers.append(verdict.answer)
        centre = verdict.centre
    assert (answers[0], answers[-1]) == (Answer.YES, Answer.NO)
    assert room[0] > room[-1] == 0
    assert centre.mondays == [MONDAY]


def test_an_allowance_is_about_as_many_as_can_really_go():
    centre = centre_of(39, rules=replace(rostered_team().rules, min_agents=0, min_level_percent=0))
    *_, room, _, saturday, _ = allowances(centre, MONDAY, Drafts())
    chances = []
    for person in (0, 1, 2, 4, 5, 6, 8, 9, 10):
        chances.append(score_plan(centre.week(MONDAY)).confidence)
        centre = decided(centre, asked(centre, person, 3), Status.APPROVED)
    assert abs(room - (sum(chance >= 0.9 for chance in chances) - 1)) <= 1 <= room
    assert saturday is None


def test_a_balance_counts_working_days_and_half_days_of_leave_in_its_own_year():
    centre = centre_of(25)
    who = centre.common.team[0].identity
    centre = replace(
        centre, common=with_entitlements(centre.common, {(who, None): 25, (who, 2026): 2})
    )
    for request in (
        asked(centre, 0, 4, 13),  # a Friday, and a week that is not built
        asked(centre, 0, 21, hours=Span(480, 720)),
        asked(centre, 0, 28, kind="Unpaid leave"),
        asked(centre, 0, 303, 308),  # Wednesday 30 December to Monday 4 January
    ):
        centre = decided(centre, request, Status.APPROVED)
    assert [balances(centre, year)[who].left for year in (2026, 2027)] == [27 - 8.5, 25 - 2]


def test_a_request_moves_between_pending_refused_and_approved_and_is_listed_once():
    centre = centre_of(25)
    request = asked(centre, 0, 3, 9)
    centre = replace(centre, common=with_requests(centre.common, [request, request]))
    for status in (Status.REFUSED, Status.APPROVED, Status.PENDING):
        centre = decided(centre, request, status)
        request = replace(request, status=status)
        assert all_requests(centre.common) == [request]
        assert bool(centre.common.team[0].absences) == (status is Status.APPROVED)


def test_a_swap_across_weeks_moves_the_hours_and_pays_no_overtime():
    centre = centre_of(25, 25)
    verdict = judge_swap(centre, ("Sample 001", "Sample 004"), (day(1), day(9)))
    before, after = (each.own(day(7)).lines for each in (centre, verdict.centre))
    assert verdict.answer is Answer.YES
    assert after["Sample 001"].on(2).span == before["Sample 004"].on(2).span
    assert verdict.centre.own(MONDAY).lines["Sample 001"].on(1) is None
    assert payroll(verdict.centre).pay == payroll(centre).pay


def test_a_swap_onto_a_day_of_leave_is_refused_with_other_dates():
    centre = centre_of(25, 25)
    centre = decided(centre, asked(centre, 0, 9), Status.APPROVED)
    verdict = judge_swap(centre, ("Sample 001", "Sample 004"), (day(1), day(9)))
    assert verdict.answer is Answer.NO
    assert "Wednesday is a day of leave" in verdict.broken[0]
    assert [first for first, _ in verdict.nearest] == [day(7), day(11)]
