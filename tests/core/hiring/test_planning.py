from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from core.analysis.scoring import score_plan
from core.arrivals.sampling import sample_weeks
from core.hiring.editing import adopted, with_intake
from core.hiring.planning import basis_for, plan_hiring, plan_on
from core.hiring.weeks import weeks_of
from core.model.calendar import CLOSED, Calendar, Event
from core.model.contracts import Contract, Range, Terms
from core.model.errors import Cancelled, InputError
from core.model.hiring import Hiring, MonthCalls, Offer
from core.model.jobs import never
from core.model.leave import Entitlement, LeaveBook
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence
from core.queueing.weekly import WeeklyService
from core.rostering.build import build_roster
from core.schedule.centre import Centre
from tests.by_hours import QUICK
from tests.plans import MONDAY, OFFICE_HOURS, forecast

WEEK, HOURS, PEOPLE = timedelta(7), 35, 22
FULL = Contract("Full", Terms(Range(60 * HOURS, 60 * HOURS), Range(5, 5), Range(360, 480), 120))
HIRING = Hiring(attrition_percent=4, recruit_weeks=3, training_weeks=2, drift_percent=15)


def team(count):
    return tuple(Person(f"Sample {n}", contract="Full") for n in range(count))


def office(**changes):
    rules = Rules(opening_hours=OFFICE_HOURS, contracts=(FULL,), min_agents=1)
    calls = forecast(190, interval_minutes=60, monday=MONDAY)
    return Plan(calls, rules, team(PEOPLE), settings=QUICK, hiring=replace(HIRING, **changes))


@pytest.fixture(scope="module")
def basis():
    return basis_for(Centre.of(office()))


@pytest.fixture(scope="module")
def found(basis):
    return plan_on(basis, Centre.of(office()))


@pytest.fixture(scope="module")
def built():
    return build_roster(replace(office(), team=team(PEOPLE - 1)))


def short(basis, plan):
    """Of 13 weeks, on the rosters that were built for the year."""
    weeks = basis.weeks
    weeks = replace(
        weeks, mondays=weeks.mondays[:13], plans=weeks.plans[:13], variances=weeks.variances[:13]
    )
    return plan_on(replace(basis, weeks=weeks), Centre.of(plan))


def test_each_week_within_reach_has_the_chance_and_the_worst_has_no_more(found):
    chances = [week.confidence for week in found.weeks[5:]]
    assert [week.can_be_reached for week in found.weeks[4:6]] == [False, True]
    assert min(chances) == pytest.approx(0.9, abs=0.01)
    assert np.mean(chances) < 0.945
    assert found.weeks[-1].people_without_hires == pytest.approx(PEOPLE * 0.96**11.73, rel=0.02)
    assert found.weeks[-1].confidence_without_hires < 0.2


def test_the_first_intake_is_firm_and_later_ones_are_ranges(found):
    first, *_, last = found.intakes
    assert (first.day, first.decide_by) == (MONDAY + 3 * WEEK, MONDAY)
    assert first.low == first.high == first.people
    assert last.low < last.people < last.high


def test_a_full_build_has_the_chance_that_is_foreseen(basis, built):
    week = short(basis, replace(office(attrition_percent=0), team=team(PEOPLE - 1))).weeks[0]
    chance = score_plan(built).confidence
    assert 0.3 < chance < 0.98
    assert week.confidence == pytest.approx(chance, abs=0.05)


def test_a_year_under_the_rule_passes_as_often_as_promised(found, built):
    """People leave one by one, the level wanders, and a real roster says who is enough."""
    plan, years, rng = office(), 400, np.random.default_rng(7)
    needed = _people_needed(plan, built.roster)
    stay, lead = 0.96 ** (12 / 52.18), 5
    level = np.cumsum(rng.normal(0, 0.149 / np.sqrt(52.18), (years, 52)) * (np.arange(52) > 0), 1)
    due = {(each.decide_by - MONDAY).days // 7: at for at, each in enumerate(found.intakes)}
    there, coming, passed = np.full(years, PEOPLE), np.zeros((years, 60), int), []
    for week in range(52):
        if week:
            there = rng.binomial(there, stay)
            coming[:, week : week + 2] = rng.binomial(coming[:, week : week + 2], stay)
        there = there + coming[:, week]
        coming[:, week] = 0
        if week in due:
            on = np.arange(52) - week
            ahead = there[:, None] * stay**on + sum(
                coming[:, [w]] * (on >= w - week) * stay ** (on - max(w - 2 - week, 0))
                for w in range(week + 1, week + lead)
            )
            busier = np.repeat(level[:, [week]], 52, axis=1)
            hired = found.rule.intake(due[week], plan.hiring, HOURS * ahead, busier)[:, 0]
            coming[:, week + lead] = hired if week else found.intakes[0].people
        passed.append(np.mean(there >= rng.choice(needed, years) * np.exp(0.92 * level[:, week])))
    promised = [week.confidence for week in found.weeks]
    for quarter in np.split(np.arange(52), 4):
        assert np.take(passed, quarter).mean() == pytest.approx(
            np.take(promised, quarter).mean(), abs=0.04
        )


def _people_needed(plan, roster):
    """By possible week, from the real roster's cover scaled up and down under the exact formula."""
    service = WeeklyService(plan, sample_weeks(plan.forecast, 500, np.random.default_rng(3)))
    sizes, cover = np.arange(14, 30, 2), roster.on_duty(plan.grid) / len(roster.lines)
    levels = np.array([service.levels(size * cover) for size in sizes])
    return np.array([np.interp(0.8, each, sizes) for each in levels.T])


def test_early_weeks_that_no_hiring_can_reach_are_named(basis):
    found = short(basis, replace(office(), team=team(15)))
    assert "No hiring can reach 5 weeks" in found.warnings()[0]
    assert "before 6 April 2026" in found.warnings()[0]
    assert found.answer().startswith(f"Hire {found.intakes[0].low} on 23 March 2026; decide by 2 M")


def test_class_sizes_hold_and_a_limit_that_bites_is_named(basis):
    found = short(basis, replace(office(most_class=2), team=team(15)))
    assert [each.high for each in found.intakes] == [2, 2]
    assert "The plan stays under 90%" in found.warnings()[1]
    found = short(basis, office(least_class=5))
    assert {each.low for each in found.intakes} | {each.high for each in found.intakes} == {0, 5}


def test_an_intake_that_is_set_stays_and_the_next_makes_up_for_it(basis):
    plan = replace(office(), team=team(18))
    free = short(basis, plan)
    held = short(basis, with_intake(plan, free.intakes[0].day, {"Full": 1}))
    assert held.intakes[0].people == 1 < free.intakes[0].people
    assert held.intakes[1].people > free.intakes[1].people + 2
    assert held.weeks[6].confidence < 0.7 < free.weeks[6].confidence


def test_overtime_meets_a_short_gap_and_costs_less_than_a_hire(basis):
    away = (Absence(first=MONDAY + 8 * WEEK, last=MONDAY + 9 * WEEK - timedelta(1)),)
    people = tuple(replace(p, absences=away * (n < 3)) for n, p in enumerate(team(PEOPLE + 1)))
    hired, stretched = (
        short(basis, replace(office(attrition_percent=0, overtime_hours=most), team=people))
        for most in (0, 6)
    )
    assert stretched.hires < 0.5 < hired.hires
    assert stretched.weeks[8].overtime_hours > 20
    assert stretched.weeks[8].confidence > 0.89
    assert stretched.cost < hired.cost


def test_known_leavers_and_leave_still_owed_count(basis):
    plan = office(attrition_percent=0, recruit_weeks=20)
    first, *others = plan.team
    plan = replace(plan, team=(replace(first, leaves=MONDAY + timedelta(13)), *others))
    assert [week.people for week in short(basis, plan).weeks[1:3]] == [PEOPLE, PEOPLE - 1]
    book = LeaveBook(entitlements=tuple(Entitlement(p.identity, 25) for p in plan.team))
    weeks_left = 305 / 7
    assert short(basis, replace(plan, team=team(PEOPLE), leave_book=book)).weeks[
        0
    ].hours == pytest.approx(PEOPLE * HOURS * (1 - 5 / weeks_left))


def test_adopted_people_join_with_their_training_and_the_plan_is_as_before(basis):
    plan = replace(office(ramp_weeks=3, drop_out_percent=20), team=team(18))
    before = short(basis, plan)
    intake = before.intakes[0]
    plan = adopted(plan, intake.day, intake.whole)
    new = plan.team[18:]
    assert {(p.starts, p.contract, p.absences[0].last) for p in new} == {
        (intake.day, "Full", intake.day + timedelta(13))
    }
    after = short(basis, plan)
    assert (len(new), after.intakes[0].people) == (intake.people, 0)
    assert after.weeks[6].hours == pytest.approx(before.weeks[6].hours, rel=0.01)
    assert after.weeks[4].in_training == pytest.approx(len(new) * 0.8**0.5, rel=0.03)


def test_part_timers_are_hired_where_they_are_cheaper_up_to_their_share():
    part = Contract("Part", Terms(Range(1200, 1200), Range(5, 5), Range(240, 240), 240), wage=7)
    plan = office(months=3, offers=(Offer("Full"), Offer("Part", most_percent=50)))
    plan = replace(plan, rules=replace(plan.rules, contracts=(FULL, part)), team=team(16))
    intake = plan_hiring(Centre.of(plan)).intakes[0]
    assert 0 <= intake.offers["Full"] - intake.offers["Part"] <= 2
    assert f"of whom {intake.whole['Part']} on Part; decide by" in intake.words()


def test_calls_grow_and_follow_events_and_typed_months():
    closed = Calendar(events=(Event("Move", MONDAY + 2 * WEEK, effect=CLOSED),))
    april = MonthCalls(MONDAY + 5 * WEEK, 50_000)
    plan = replace(office(growth_percent=20, volumes=(april,)), calendar=closed)
    plans = weeks_of(Centre.of(plan), plan, never).plans
    days = np.concatenate([each.calls.reshape(7, -1).sum(axis=1) for each in plans])
    assert days[30:60].sum() == pytest.approx(50_000)
    assert (days[14], plans[2].closures) == (0, {0})
    assert days[7 * 51] / days[0] == pytest.approx(1.2 ** (51 / 52.18), rel=1e-4)


def test_stop_ends_it():
    with pytest.raises(Cancelled):
        plan_hiring(Centre.of(office()), stop=lambda: True)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"attrition_percent": 120}, "share who leave in a month"),
        ({"months": 19}, "number of months"),
        ({"least_class": 9, "most_class": 4}, "smallest class"),
        ({"offers": (Offer("Full", most_percent=60),)}, "under 100%"),
        ({"offers": (Offer("Nights"),)}, "Choose from: Full"),
    ],
)
def test_figures_that_make_no_sense_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        plan_hiring(Centre.of(office(**changes)))
