from dataclasses import replace

import pytest

from core.analysis.scoring import score_plan
from core.model.errors import Cancelled, SolverError
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.rules import Rules
from core.model.shift_types import PRESETS, Tour, TourCap
from core.model.solving import SolverSettings, Stopped
from core.model.team import Person
from core.queueing.staffing import minimum_staff
from core.rostering.build import build_roster
from core.rostering.preferences import preferences_met
from core.solver import cbc
from tests.plans import FULL_TIME, OFFICE_HOURS, PART_TIME, forecast

QUICK = SolverSettings(scenarios=60, gap_percent=2)
OFFICE = Rules(opening_hours=OFFICE_HOURS, shift_types=(FULL_TIME, PART_TIME))


def office(people=0, peak=80, **rules):
    team = tuple(Person(f"Sample {n}", shift_types=("Full time",)) for n in range(people))
    return Plan(forecast(peak), replace(OFFICE, **rules), team, settings=QUICK)


def always_open(**settings):
    rules = Rules(confidence_percent=None, shift_types=PRESETS["A"])
    return Plan(forecast(60, WeeklyHours(), 60), rules, settings=replace(QUICK, **settings))


@pytest.mark.parametrize("wanted", [60, 90, 98])
def test_the_chance_asked_for_is_reached_with_placed_breaks_and_little_to_spare(wanted):
    plan = office(peak=400, confidence_percent=wanted, shrinkage_percent=20, min_level_percent=20)
    built = build_roster(plan)
    assert 100 * score_plan(built).confidence >= wanted
    # Which roster is found differs by processor. None may have one line in fifty to spare.
    fewer = tuple(line for place, line in enumerate(built.roster.lines) if place % 50 != 10)
    assert 100 * score_plan(replace(built, roster=Roster(fewer))).confidence < wanted


def test_a_team_that_is_too_small_is_rostered_and_told_what_one_more_would_buy():
    built = build_roster(office(people=8))
    assert [len(line.shifts) for line in built.roster.lines] == [5] * 8
    notes = " ".join(built.report.notes)
    assert "Too few for the service floor of 50% on Mon, Tue, Wed, Thu, Fri" in notes
    assert "The chance is under 1%, short of the 90% wanted" in notes
    assert "weakest on" in notes
    assert f"service level from {score_plan(built).mean_tsf:.1%} to" in notes


def test_hires_are_open_lines_after_the_team_and_only_as_many_as_allowed():
    built = build_roster(office(people=8, max_hires=2))
    assert [line.name for line in built.roster.lines[8:]] == ["Open 1", "Open 2"]


def test_an_ample_team_gets_its_contracted_shifts_no_hires_and_its_spare_hours():
    built = build_roster(office(people=25, max_hires=None))
    assert [len(line.shifts) for line in built.roster.lines] == [5] * 25
    [note] = built.report.notes
    assert note.endswith("h a week more than a 90% chance needs.")


def test_wishes_decide_who_gets_which_line():
    first = build_roster(always_open())
    lines = first.roster.lines[::-1]
    team = tuple(
        Person(
            f"Sample {n}",
            preferred_start=line.shifts[0].start,
            preferred_days_off=frozenset(day for day in range(7) if not line.on(day)),
        )
        for n, line in enumerate(lines)
    )
    mismatched = tuple(
        replace(line, name=p.name) for line, p in zip(first.roster.lines, team, strict=True)
    )
    before = replace(first, team=team, roster=replace(first.roster, lines=mismatched))
    met_before, asked = preferences_met(before)
    assert asked == 3 * len(team)
    assert met_before < 0.5 * asked < 0.85 * asked < preferences_met(build_roster(before))[0]


def test_a_tour_capped_at_nobody_is_not_used():
    favourite = max(build_roster(office()).roster.tour_counts().items(), key=lambda item: item[1])
    (hours, days), _ = favourite
    name = "Full time" if hours.minutes == FULL_TIME.minutes else "Part time"
    capped = build_roster(office(tour_caps=(TourCap(Tour(name, days, hours.start), 0),)))
    assert (hours, days) not in capped.roster.tour_counts()


def test_a_rebuild_after_a_small_change_keeps_most_tours():
    built = build_roster(always_open())
    busier = replace(built.forecast, calls=tuple(1.01 * calls for calls in built.forecast.calls))
    rebuilt = build_roster(replace(built, forecast=busier))
    same = {k.shifts for k in built.roster.lines} & {k.shifts for k in rebuilt.roster.lines}
    assert len(same) > len(built.roster.lines) / 2


def test_a_stop_keeps_the_best_roster_so_far():
    plan, shown = always_open(thorough=True, gap_percent=0), []
    built = build_roster(plan, lambda step: step.roster and shown.append(step), lambda: bool(shown))
    assert built.report.stopped is Stopped.USER
    assert built.report.bounds.upper <= shown[0].bounds.upper
    assert (built.roster.on_shift(plan.grid) >= minimum_staff(plan)).all()


@pytest.mark.parametrize("plan", [always_open(), office(people=8)], ids=["no team", "team"])
def test_a_stop_before_any_roster_is_a_cancellation(plan):
    with pytest.raises(Cancelled):
        build_roster(plan, stop=lambda: True)


def test_without_cbc_the_build_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(cbc, "bundled_cbc", lambda: tmp_path / "cbc")
    with pytest.raises(SolverError, match="could not be started"):
        build_roster(always_open())


def test_if_cbc_goes_in_mid_build_the_best_roster_is_kept(monkeypatch, tmp_path):
    def sabotage(step):
        monkeypatch.setattr(cbc, "bundled_cbc", lambda: tmp_path / "cbc")

    plan = always_open(gap_percent=0)
    built = build_roster(plan, sabotage)
    assert built.report.stopped is Stopped.FAILURE
    assert "could not be started" in built.report.notes[0]
    assert (built.roster.on_shift(plan.grid) >= minimum_staff(plan)).all()


def test_a_build_does_not_claim_the_gap_of_a_roster_that_the_chance_ruled_out():
    plan = Plan(forecast(peak=25), Rules(opening_hours=OFFICE_HOURS, shift_types=PRESETS["A"]))
    seen = []
    report = build_roster(replace(plan, settings=SolverSettings(gap_percent=1)), seen.append).report
    assert min(step.bounds.gap for step in seen if step.bounds.upper) <= 0.01 < report.bounds.gap
    assert report.stopped is Stopped.STALLED
