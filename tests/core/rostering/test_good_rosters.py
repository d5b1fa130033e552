"""Rosters that people want to work, and that the law allows."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.analysis.scoring import score_plan
from core.model.break_table import BREAK_PRESETS, breaks_in
from core.model.contracts import Range, Terms
from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.minimum import hours_under_minimum, times_under_minimum
from core.model.named_shifts import NamedShift
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.model.rules import Rules
from core.model.team import PastWeek, Person
from core.model.time_off import Absence
from core.rostering.build import build_roster
from core.rostering.checks import Rule, broken_rules
from core.rostering.editing.bookings import add_meeting
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import parse_entry
from core.rostering.editing.edits import set_hours
from core.rostering.fairness import standings, usual_share
from core.schedule.build import build_weeks
from tests.by_hours import QUICK
from tests.centres import DAYTIME, MONDAYS, THIRTY_HOURS, small_centre, team_of
from tests.plans import MONDAY, forecast

EARLY, LATE = NamedShift("Early", Span(480, 870)), NamedShift("Late", Span(690, 1080))
FULL_TIME = Terms(Range(2250, 2250), Range(5, 5), Range(300, 540), 120, False)


def week(team=team_of(8), **rules):  # noqa: B008
    return small_centre(team, (8,), **rules).week()


def one_shift(shift, preset, **rules):
    roster = Roster((Line("Ann", "", (shift,)),))
    rules = Rules(**rules).with_break_preset(preset)
    return Plan(forecast(1), rules, (Person("Ann"),), roster)


def test_the_allowance_buys_usual_shifts_and_the_build_says_what_they_cost():
    centres = (small_centre(team_of(10, FULL_TIME), (36,), fairness_percent=n) for n in (0, 2))
    plain, regular = (build_roster(centre.week()) for centre in centres)
    assert usual_share([regular.roster]) > usual_share([plain.roster])
    assert regular.report.fairness_cost <= 0.02 * score_plan(regular).expected_cost
    assert any("usual one" in note for note in regular.report.notes)


def test_over_four_weeks_shifts_stay_usual_and_saturdays_are_shared_across_contracts():
    team = [*team_of(6), *(Person(f"Full {n}", terms=FULL_TIME) for n in range(6))]
    centre = build_weeks(small_centre(team, (12,) * 4, fairness_percent=2), MONDAYS)
    saturdays = [each.saturdays for each in standings(centre.week(MONDAYS[-1]))]
    assert max(saturdays) - min(saturdays) <= 2
    assert usual_share(each.roster for each in centre.weeks) > 0.7


def test_whoever_must_bear_the_saturdays_is_named():
    weekdays, weekend = (
        WeeklyHours((Span(480, 1080),) * 6 + (None,)),
        (PastWeek(frozenset(range(1, 6))),) * 6,
    )
    others = [replace(p, record=(PastWeek(frozenset(range(5))),) * 6) for p in team_of(7)]
    hours = replace(weekdays, days=(None, *weekdays.days[1:]))
    ann = Person("Ann", availability=hours, terms=FULL_TIME, record=weekend)
    notes = " ".join(build_roster(week([ann, *others])).report.notes)
    assert "Saturdays on Ann. No other roster" in notes


def test_people_who_are_held_to_the_centres_shifts_work_only_those():
    held = replace(THIRTY_HOURS, allowed_shifts=("Early", "late"), start_spread=None)
    plan = week(team_of(8, held), named_shifts=(EARLY, LATE), break_table=BREAK_PRESETS["ordinary"])
    built = build_roster(plan)
    assert {built.rules.name_of(shift) for shift in built.roster.shifts()} == {"Early", "Late"}
    assert not broken_rules(built)
    day = built.roster.lines[0].shifts[0].day
    moved = set_hours(built, {("Sample 0", day): Span(510, 900)})
    assert any("not one of theirs" in each.reason for each in broken_rules(moved))
    typed = enter(moved, {("Sample 0", day): parse_entry("LATE", shifts=plan.rules.named_shifts)})
    assert typed.roster.lines[0].on(day).span == LATE.hours


def test_a_shift_that_the_centre_has_not_named_is_refused():
    with pytest.raises(InputError, match=r'Ann is held to the shift "Night".*Early'):
        week([Person("Ann", terms=Terms(allowed_shifts=("Night",)))], named_shifts=(EARLY,))


def test_the_weekend_beside_leave_is_kept_free_unless_it_cannot_be():
    friday = Absence(first=MONDAY + timedelta(4), last=MONDAY + timedelta(4))
    next_monday = Absence(first=MONDAY + timedelta(7), last=MONDAY + timedelta(7))
    team = [
        replace(p, absences=(a,)) for p, a in zip(team_of(2), (friday, next_monday), strict=True)
    ]
    built = build_roster(week([*team, *team_of(6)[2:]]))
    assert not any(line.on(5) for line in built.roster.lines[:2])
    alone = build_roster(week(team))
    assert any("beside their leave could not" in note for note in alone.report.notes)


def test_a_half_day_of_leave_keeps_the_contract_and_takes_half_the_shift_off_the_phones():
    built = build_roster(week())
    shift = built.roster.lines[0].shifts[0]
    plan = enter(built, {("Sample 0", shift.day): parse_entry("leave am")})
    for each in (plan, build_roster(plan)):
        (away,) = each.roster.lines[0].on(shift.day).pauses
        assert (away.kind, away.minutes) == (Pause.ABSENCE, shift.minutes // 2)
        assert not broken_rules(each)


@pytest.mark.parametrize("team", [(), tuple(Person(f"Sample {n}") for n in range(14))])
def test_lines_on_shift_types_are_spared_the_small_hours(team):
    rules = Rules(confidence_percent=None, fairness_percent=10, min_agents=1)
    built = build_roster(Plan(forecast(6, WeeklyHours()), rules, team, settings=QUICK))
    times = [end % 1440 for s in built.roster.shifts() for end in (s.start, s.span.end)]
    assert sum(60 < time < 300 for time in times) <= 0.05 * len(times)


@pytest.mark.parametrize(
    ("minutes", "pauses", "rules"),
    [
        (
            690,
            [Break("Break", 300, 15, False)],
            {Rule.NO_BREAK, Rule.BREAK_WINDOW, Rule.DAILY_HOURS},
        ),
        (480, [Break("Pause", 420, 30, False)], {Rule.BREAK_WINDOW}),
        (600, [Break("Mittag", 240, 45, False), Break("Pause", 420, 15, False)], set()),
    ],
)
def test_a_german_shift_needs_each_break_by_whatever_name_in_its_window(minutes, pauses, rules):
    plan = one_shift(Shift(0, 480, minutes, tuple(pauses)), "germany")
    assert {each.rule for each in broken_rules(plan)} == rules


def test_a_californian_meal_is_taken_out_of_a_training_rather_than_put_off():
    plan = set_hours(one_shift(Shift(0, 480, 300), "california"), {("Ann", 0): Span(480, 990)})
    plan = add_meeting(plan, "Training", ["Ann"], 0, Span(660, 840))
    (meal,) = (pause for pause in plan.roster.lines[0].shifts[0].pauses if pause.name == "Meal")
    assert meal.offset < 300
    assert not broken_rules(plan)


@pytest.mark.parametrize("minutes", range(150, 381, 10))
def test_brazils_pauses_keep_out_of_the_first_and_the_last_hour(minutes):
    for rule in breaks_in(BREAK_PRESETS["brazil"], minutes):
        assert 60 <= rule.earliest <= rule.latest <= minutes - 60 - rule.minutes


def test_presets_bring_their_daily_limits_and_take_them_away():
    plan = one_shift(Shift(0, 480, 600), "california")
    assert plan.wages(plan.roster.lines[0]) == 10 * (10 + 2 * 0.5)
    assert plan.rules.with_break_preset("uk").premiums == Premiums()
    long_days = Terms(Range(2400, 2400), Range(3, 5), Range(480, 840))
    built = build_roster(week(team_of(4, long_days), hours=WeeklyHours(), max_daily_hours=10))
    assert max(shift.paid_minutes for shift in built.roster.shifts()) <= 600


def test_a_premium_is_paid_by_the_minute_worked():
    shift = Shift(0, 840, 510, (Break("Lunch", 180, 30, paid=False),))
    plan = one_shift(shift, "none", premiums=Premiums(25, Span(18 * 60, 24 * 60)))
    assert plan.wages(plan.roster.lines[0]) == pytest.approx(10 * (3.5 + 4.5 * 1.25))


def test_a_gap_within_an_interval_is_under_the_minimum_staff():
    lines = [Line(name, "", (Shift(0, 480, 390),)) for name in "AB"]
    roster = Roster((*lines, Line("C", "", (Shift(0, 900, 180),))))
    monday = WeeklyHours((Span(480, 1080), *(None,) * 6))
    plan = Plan(forecast(1, monday, 60), Rules(opening_hours=monday, min_agents=1), roster=roster)
    assert (times_under_minimum(plan), hours_under_minimum(plan)) == ("Mon 14:30-15:00", 0.5)


def test_a_build_holds_the_minimum_staff_in_every_minute_of_an_hourly_week():
    rules = Rules(opening_hours=DAYTIME, confidence_percent=None).with_break_preset("uk")
    team = team_of(6, Terms(Range(1950, 1950), Range(5, 5), days_off_together=False))
    built = build_roster(Plan(forecast(0.2, DAYTIME, 60), rules, team, settings=QUICK))
    assert not times_under_minimum(built)
