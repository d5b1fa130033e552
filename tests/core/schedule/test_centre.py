from dataclasses import replace
from datetime import date, timedelta

import pytest

from core.analysis.scoring import score_plan
from core.model.actuals import Actuals, Reported
from core.model.agreement import Agreement, Period
from core.model.contracts import Contract, Range, Terms
from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.team import Person
from core.model.time_off import Absence, Activity
from core.rostering.checks import Rule, broken_rules
from core.rostering.editing.bookings import add_absence
from core.rostering.editing.edits import set_hours, set_leave
from core.rostering.editing.team_edits import with_activities, with_contracts, with_people
from core.schedule.build import build_weeks
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.week import Stage
from core.schedule.weeks import add_plan, add_week, gaps_in, publish_weeks, remove_week
from tests.centres import MONDAYS, THIRTY_HOURS, small_centre, team_of
from tests.plans import forecast

FIRST, SECOND, THIRD, FOURTH = MONDAYS


@pytest.fixture(scope="module")
def built():
    return build_weeks(small_centre(), MONDAYS)


def edited(centre, monday, change):
    return with_week(centre, monday, change(centre.week(monday)))


def with_first_person(centre, monday, renamed=None, **changes):
    def change(plan):
        return with_people(plan, [replace(plan.team[0], **changes), *plan.team[1:]], renamed)

    return edited(centre, monday, change)


def finished(centre, monday):
    actuals = Actuals((Reported(0, 7 * 1440, 900, level_percent=81),), monday)
    return edited(centre, monday, lambda plan: replace(plan, actuals=actuals))


@pytest.mark.parametrize("monday", [None, FIRST])
def test_a_centre_of_one_week_is_that_plan(built, monday):
    plan = built.week(FIRST)
    plan = replace(plan, forecast=replace(plan.forecast, monday=monday))
    assert Centre.of(plan).week() == plan


def test_leave_in_a_dated_plan_is_kept_by_dates_and_can_be_taken_back():
    centre = edited(
        small_centre(), SECOND, lambda p: set_leave(p, [("Sample 0", d) for d in (1, 2)])
    )
    person = centre.week(FIRST).team[0]
    assert not person.leave
    assert person.absences == (Absence(first=SECOND + timedelta(1), last=SECOND + timedelta(2)),)
    centre = edited(centre, SECOND, lambda p: set_leave(p, [("Sample 0", 1)], on_leave=False))
    assert centre.week(SECOND).days_away("Sample 0") == {2}


def test_leave_typed_in_the_first_week_marks_the_published_fourth(built):
    leave = Absence(first=FOURTH, last=FOURTH + timedelta(6))
    centre = edited(
        publish_weeks(built, MONDAYS), FIRST, lambda p: add_absence(p, "Sample 0", leave)
    )
    assert [bool(broken_rules(centre.week(monday))) for monday in MONDAYS] == [0, 0, 0, 1]
    assert Rule.LEAVE in {each.rule for each in broken_rules(centre.week(FOURTH))}


def test_a_new_name_reaches_every_roster_and_keeps_the_identity(built):
    centre = with_first_person(
        publish_weeks(built, MONDAYS), SECOND, {"Sample 0": "Zoë"}, name="Zoë"
    )
    for plan in map(centre.week, MONDAYS):
        assert plan.roster.lines[0].name == plan.published[0].lines[0].name == "Zoë"
        assert plan.team[0].identity == built.common.team[0].identity
        assert not broken_rules(plan)


def test_a_change_of_terms_holds_from_its_week_until_a_later_one(built):
    centre = with_first_person(built, FOURTH, wage=15)
    centre = with_first_person(centre, SECOND, wage=12, team="Blue")
    people = [centre.week(monday).team[0] for monday in MONDAYS]
    assert [(p.wage, p.team) for p in people] == [(None, ""), *[(12, "Blue")] * 2, (15, "Blue")]


def test_the_rules_change_for_every_week_that_has_not_begun(built):
    centre = edited(
        finished(built, FIRST), THIRD, lambda p: replace(p, rules=replace(p.rules, wage=20))
    )
    assert [centre.week(monday).rules.wage for monday in MONDAYS] == [10, 20, 20, 20]


def test_a_contract_that_is_renamed_keeps_its_old_name_in_the_past():
    team = [Person("Ann", contract="Old")]
    centre = finished(small_centre(team, contracts=(Contract("Old", THIRTY_HOURS),)), FIRST)
    renamed = [Contract("New", THIRTY_HOURS)]
    centre = edited(centre, THIRD, lambda plan: with_contracts(plan, renamed, {"Old": "New"}))
    assert [centre.week(monday).team[0].contract for monday in MONDAYS] == ["Old", *["New"] * 3]
    assert [each.name for each in centre.common.rules.contracts] == ["New"]


def test_someone_taken_off_the_team_stays_in_the_past_and_marks_later_weeks(built):
    centre = edited(finished(built, FIRST), THIRD, lambda plan: with_people(plan, plan.team[1:]))
    assert centre.week(FIRST).roster == built.week(FIRST).roster
    assert centre.week(FIRST).person("Sample 0").leaves == SECOND - timedelta(1)
    assert centre.week(THIRD).roster.lines[0].name == "Open 1"
    assert "not employed" in broken_rules(centre.week(FOURTH))[0].reason


def test_people_work_only_between_their_dates():
    first, second, *rest = team_of(8)
    team = (
        replace(first, starts=THIRD + timedelta(3)),
        replace(second, leaves=SECOND - timedelta(1)),
        *rest,
    )
    centre = build_weeks(small_centre(team), MONDAYS)
    starter, leaver = ([centre.week(m).roster.line(p.name) for m in MONDAYS] for p in team[:2])
    assert starter[:2] == [None, None]
    assert (starter[2].shifts[0].day, starter[2].paid_hours, starter[3].paid_hours) >= (3, 12, 30)
    assert [bool(line) for line in leaver] == [True, False, False, False]
    assert not any(broken_rules(centre.week(monday)) for monday in MONDAYS)


def test_a_shift_moved_late_on_sunday_breaks_the_rest_in_both_weeks():
    centre = small_centre([Person("Ann")], hours=WeeklyHours())
    centre = edited(centre, SECOND, lambda plan: set_hours(plan, {("Ann", 0): Span(360, 840)}))
    centre = edited(centre, FIRST, lambda plan: set_hours(plan, {("Ann", 6): Span(840, 1320)}))
    found = [[(b.rule, b.day) for b in broken_rules(centre.week(m))] for m in (FIRST, SECOND)]
    assert found == [[(Rule.REST, 6)], [(Rule.REST, 0)]]


def test_a_weekly_meeting_is_added_to_the_later_weeks_alone(built):
    talk = Activity("Talk", 30, frozenset({1}), Span(600, 900), weekly=True)
    centre = edited(built, THIRD, lambda plan: with_activities(plan, [talk]))
    assert [len(centre.week(monday).activities) for monday in MONDAYS] == [0, 0, 1, 1]


def test_a_week_is_a_draft_then_published_under_way_and_finished(built):
    week = publish_weeks(built, [SECOND]).own(SECOND)
    assert built.own(SECOND).stage(FOURTH) is Stage.DRAFT
    assert [week.stage(day) for day in MONDAYS[:3]] == [*Stage][1:]
    assert finished(built, FIRST).current() == SECOND


def test_weeks_that_overlap_or_leave_a_gap_are_named(built):
    with pytest.raises(InputError, match=f"week of {SECOND} already"):
        add_plan(built, built.week(SECOND))
    centre = remove_week(built, THIRD)
    assert gaps_in(centre) == [THIRD]
    with pytest.raises(InputError, match=f"{THIRD} is missing"):
        build_weeks(centre, centre.mondays)
    assert add_plan(centre, built.week(THIRD))[0].week(THIRD).roster == built.week(THIRD).roster


def test_an_added_week_can_start_from_the_roster_before_it(built):
    centre = add_week(built, keep_roster=True)
    assert centre.week(centre.mondays[-1]).roster == built.week(FOURTH).roster


def test_weeks_that_share_a_period_have_one_chance_between_them(built):
    shared = Agreement(Period.WEEKS, 4, 4)
    centre = edited(built, FIRST, lambda plan: replace(plan, agreement=shared))
    scores = [score_plan(centre.week(monday)) for monday in MONDAYS]
    assert [s.confidence for s in scores] == pytest.approx([scores[0].confidence] * 4, abs=0.002)
    alone = [score_plan(built.week(monday)) for monday in MONDAYS]
    calls = [built.week(monday).calls.sum() for monday in MONDAYS]
    pooled = sum(n * score.mean_tsf for n, score in zip(calls, alone, strict=True)) / sum(calls)
    assert scores[0].mean_tsf == pytest.approx(pooled, abs=0.004)


@pytest.mark.parametrize(("monday", "hours"), [(date(2027, 3, 22), 7), (date(2027, 10, 25), 9)])
def test_a_night_across_a_clock_change_is_paid_by_the_hours_that_pass(monday, hours):
    line = Line("Ann", "", (Shift(5, 22 * 60, 480),))
    plan = Plan(forecast(1, monday=monday), roster=Roster((line,)), time_zone="Europe/Berlin")
    assert plan.wages(line) == 10 * hours


def test_rest_across_the_spring_change_is_an_hour_less_than_the_clock_shows():
    line = Line("Ann", "", (Shift(5, 13 * 60, 480), Shift(6, 8 * 60, 480)))
    calls = forecast(1, WeeklyHours(), monday=date(2027, 3, 22))
    plan = Plan(calls, roster=Roster((line,)), time_zone="Europe/London")
    assert "starts 10 h after" in broken_rules(plan)[0].reason
    assert not broken_rules(replace(plan, time_zone="UTC"))


def test_a_balance_is_carried_over_a_period_that_the_contract_names():
    terms = Terms(
        Range(1800, 1800), Range(4, 4), Range(240, 600), week_varies_by=240, averaged_weeks=2
    )
    centre = small_centre([Person("Ann", terms=terms)])
    days = {("Ann", day): Span(480, 960) for day in range(4)}
    centre = edited(centre, FIRST, lambda plan: set_hours(plan, days))
    assert not broken_rules(centre.week(FIRST))
    assert centre.week(SECOND).owed("Ann").minutes == (1680, 1680)
    assert centre.week(THIRD).owed("Ann").minutes == (1680, 1920)


def test_a_roster_cell_that_was_not_read_belongs_to_its_own_week(built):
    odd = OddCell("Anyone", "Tue", "9-5?", day=1), OddCell("Anyone", "Hours", "lots", "hours")
    centre = with_week(built, MONDAYS[1], replace(built.week(MONDAYS[1]), unresolved=odd))
    assert [len(centre.week(monday).unresolved) for monday in MONDAYS[:3]] == [1, 2, 1]
