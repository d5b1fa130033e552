from dataclasses import replace

import numpy as np
import pytest

from core.analysis.remedies import with_extra_hours
from core.analysis.scoring import score_plan
from core.model.break_table import BREAK_PRESETS, ORDINARY_BREAKS
from core.model.calendar import Calendar
from core.model.contract_text import parse_pattern
from core.model.contracts import Contract, Range, Terms
from core.model.hours import Span, WeeklyHours
from core.model.premiums import Premiums
from core.model.roster import Break, Roster
from core.model.shift_types import PRESETS
from core.model.solving import Method
from core.model.team import Person
from core.queueing.staffing import minimum_staff
from core.rostering.build import build_roster, is_as_built
from core.rostering.building.notes import on_dips
from core.rostering.checks import Rule, broken_rules
from core.rostering.defaults import new_plan
from core.rostering.editing.edits import set_hours
from core.rostering.obstacles import NoRoster
from tests.by_hours import QUICK, SIX_DAYS, desk, week_of
from tests.plans import forecast
from tests.rostered_team import rostered_team
from tests.teams import CONTRACTS


def hours(low, high=None, **terms):
    return Terms(Range(round(60 * low), round(60 * (high or low))), **terms)


def alone(terms, peak=3, person=None, **rules):
    return build_roster(desk([Person("Ann", terms=terms, **person or {})], peak, **rules))


@pytest.fixture(scope="module")
def built():
    return build_roster(desk())


def test_a_mixed_team_keeps_every_contract_and_the_minimum_staff(built):
    assert broken_rules(built) == ()
    assert (built.roster.on_shift(built.grid) >= minimum_staff(built)).all()
    assert built.report.bounds.gap <= 0.05
    assert is_as_built(built)
    assert not is_as_built(replace(built, team=built.team[1:]))


def test_the_same_seed_gives_the_same_roster_and_the_bounds_only_close(built):
    trace = []
    assert build_roster(desk(), lambda news: trace.append(news.bounds)).roster == built.roster
    lowers = [bounds.lower for bounds in trace]
    assert lowers == sorted(lowers)
    assert lowers[-1] > 0


def test_no_other_seed_or_effort_beats_the_bound(built):
    settings = replace(QUICK, gap_percent=0)
    assert (
        build_roster(replace(desk(), settings=settings)).report.bounds.upper
        >= built.report.bounds.lower
    )


def test_a_stop_keeps_the_first_roster():
    shown = []
    stopped = build_roster(desk(), lambda news: shown.append(news.roster), lambda: any(shown))
    assert stopped.report.stopped == "user"
    assert broken_rules(stopped) == ()


@pytest.mark.parametrize("preset", BREAK_PRESETS)
@pytest.mark.parametrize(("weekly", "leave", "due"), [(37.5, (), 37.5), (38.5, (2,), 30.8)])
def test_hours_are_given_exactly_whatever_the_breaks(preset, weekly, leave, due):
    plan = alone(
        hours(weekly),
        person={"leave": frozenset(leave)},
        break_table=BREAK_PRESETS[preset],
        min_agents=0,
        min_level_percent=0,
    )
    assert plan.roster.line("Ann").paid_hours == pytest.approx(due)
    assert "Assumed for one person: days a week" in " ".join(plan.report.notes)


def test_a_hand_edit_that_leaves_someone_under_or_over_breaks_a_rule(built):
    line = next(k for k in built.roster.lines if built.owed(k.name).minutes == (2250, 2250))
    shift = line.shifts[0]
    for change, word in ((-30, "30 min under"), (60, "1 h over")):
        edited = set_hours(
            built, {(line.name, shift.day): Span(shift.start, shift.span.end + change)}
        )
        [reason] = [b.reason for b in broken_rules(edited) if b.rule is Rule.CONTRACT_HOURS]
        assert reason.startswith(word)


def test_an_impossible_contract_is_named_by_person_and_column():
    with pytest.raises(NoRoster, match="Ann, Hours a week: 40 h do not fit in 3 days of at most 8"):
        alone(hours(40, days=Range(3, 3), shift_minutes=Range(240, 480)))


def test_a_fixed_pattern_is_worked_as_it_stands_less_leave():
    plan = alone(Terms(pattern=parse_pattern("Mon-Thu 9-15")), person={"leave": frozenset({1})})
    assert week_of(plan, "Ann") == dict.fromkeys([0, 2, 3], "09:00-15:00")
    assert not plan.roster.line("Ann").locked
    assert broken_rules(plan) == ()


def test_someone_free_twice_a_day_splits_shifts_only_if_they_allow_it():
    free = {"availability": WeeklyHours.of([(Span(480, 720), Span(960, 1200))] * 5 + [(), ()])}
    split = alone(hours(40, split_shifts=True), person=free)
    assert set(week_of(split, "Ann").values()) == {"08:00-12:00, 16:00-20:00"}
    assert broken_rules(split) == ()
    assert all(len(s.parts) == 1 for s in alone(hours(20), person=free).roster.shifts())


def test_a_premium_keeps_people_from_its_hours_and_is_paid_when_they_work_them():
    rules = {"min_agents": 0, "min_level_percent": 0, "penalty_per_point": 1}
    plan = alone(hours(20), premiums=Premiums(100, Span(480, 840)), **rules)
    assert all(shift.start >= 840 for shift in plan.roster.shifts())
    saturday = Terms(pattern=parse_pattern("Sat 9-13"))
    assert score_plan(alone(saturday, premiums=Premiums(saturday_percent=25))).labor_cost == 50


def test_overtime_is_worked_only_where_allowed_and_needed_and_costs_its_premium():
    terms = hours(30, overtime_minutes=240)
    busy = alone(terms, peak=10)
    assert busy.roster.line("Ann").paid_hours == 34
    assert score_plan(busy).labor_cost == 300 + 4 * 15
    assert broken_rules(busy) == ()
    idle = alone(terms, min_agents=0, min_level_percent=0, penalty_per_point=0)
    assert idle.roster.line("Ann").paid_hours == 30


def test_people_on_shift_types_keep_their_tours_beside_people_by_hours():
    contract = Contract("Flexible", CONTRACTS[1], wage=12)
    team = [Person("Ann", contract="Flexible"), Person("Bob", shift_types=("4x10",))]
    plan = build_roster(desk(team, 5, contracts=(contract,), shift_types=PRESETS["B"]))
    bob = plan.roster.line("Bob")
    assert (len(bob.shifts), len({s.span for s in bob.shifts}), bob.paid_hours) == (4, 1, 40)
    assert score_plan(plan).labor_cost == 37.5 * 12 + 400


def test_a_day_closed_for_a_holiday_counts_as_leave():
    shut = SIX_DAYS.with_day(0, ())
    plan = desk([Person("Ann", terms=CONTRACTS[1])], 3, opening_hours=shut)
    plan = build_roster(replace(plan, calendar=Calendar(usual_hours=((0, SIX_DAYS.spans(0)),))))
    assert plan.roster.line("Ann").paid_hours == 30
    assert broken_rules(plan) == ()


def test_the_chance_asked_for_is_met_with_hours_from_within_the_ranges():
    team = [Person(f"Sample {n}", terms=hours(20, 40)) for n in range(14)]
    low, high = (score_plan(build_roster(desk(team, 42, confidence_percent=c))) for c in (60, 95))
    assert 0.6 <= low.confidence < 0.95 <= high.confidence
    assert low.paid_hours < high.paid_hours


@pytest.mark.parametrize("seed", [2, 8])
def test_overtime_reaches_the_chance_though_a_quiet_saturday_tempts_the_search(seed):
    """Its floor costs hours that would buy more of the chance on Monday."""
    plan = desk(14, 58, confidence_percent=95, min_level_percent=60)
    calls = plan.calls.reshape(7, -1) * np.array([1.2, 1, 1, 1, 0.8, 0.3, 0])[:, None]
    uneven = replace(plan.forecast, calls=tuple(calls.ravel()))
    plan = replace(plan, forecast=uneven, settings=replace(QUICK, seed=seed))
    built = build_roster(with_extra_hours(plan))
    assert score_plan(built).confidence >= 0.945
    assert (built.roster.on_shift(plan.grid) >= minimum_staff(plan)).all()


def test_with_no_team_a_short_saturday_gives_full_time_jobs_and_says_so():
    plan = new_plan(forecast(30, SIX_DAYS))
    rules = replace(plan.rules, break_table=ORDINARY_BREAKS)
    plan = build_roster(replace(plan, rules=rules, settings=QUICK))
    assert min(line.paid_hours for line in plan.roster.lines) >= 30
    assert plan.rules.shift_types == PRESETS["B"]
    assert 'Open lines work the contract "New line"' in " ".join(plan.report.notes)
    assert broken_rules(plan) == ()
    assert score_plan(plan).confidence >= 0.9


def test_bare_names_at_such_a_desk_work_those_jobs_too():
    team = tuple(Person(f"Sample {n}") for n in range(9))
    plan = build_roster(replace(new_plan(forecast(20, SIX_DAYS)), team=team, settings=QUICK))
    assert min(line.paid_hours for line in plan.roster.lines) >= 30
    assert "(no hours given) work the contract" in " ".join(plan.report.notes)


def test_the_paper_s_own_methods_go_back_to_tours_or_say_why_they_cannot():
    settings = replace(QUICK, method=Method.L_SHAPED, scenarios=5, gap_percent=50)
    plan = build_roster(replace(new_plan(forecast(10, SIX_DAYS, 60)), settings=settings))
    assert all(len({s.span for s in line.shifts}) == 1 for line in plan.roster.lines)
    with pytest.raises(NoRoster, match="fixed tours") as refusal:
        build_roster(replace(desk(), settings=settings))
    assert refusal.value.mends[0].plan.settings.method is Method.FAST


def test_a_line_that_keeps_its_contract_is_not_reshuffled_by_a_rebuild(built):
    again = build_roster(built)
    same = np.mean([a == b for a, b in zip(built.roster.lines, again.roster.lines, strict=True)])
    assert same >= 0.5


@pytest.mark.parametrize("seed", [1, 2])
def test_a_team_with_hours_to_spare_seldom_travels_in_the_small_hours(seed):
    plan = desk(20, 14, opening_hours=WeeklyHours())
    built = build_roster(replace(plan, settings=replace(QUICK, seed=seed)))
    ends = [(s.start, s.span.end % 1440) for s in built.roster.shifts()]
    assert sum(60 < start < 300 or 60 < end < 300 for start, end in ends) <= len(ends) / 12


def test_a_lunch_that_leaves_an_interval_far_under_the_floor_is_noted():
    plan = rostered_team(3)
    lunch = (Break("Lunch", 240, 30, paid=False),)
    lines = (
        replace(line, shifts=(replace(line.on(0), start=480, breaks=lunch),))
        for line in plan.roster.lines
    )
    plan = replace(plan, roster=Roster(tuple(lines)))
    thin = plan.roster.on_shift(plan.grid) < minimum_staff(plan)
    thin[24] = False
    (note,) = on_dips(plan, thin)
    assert note.endswith("under the floor of 50% on Mon 12:00-12:30.")
