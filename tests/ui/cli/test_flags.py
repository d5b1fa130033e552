from argparse import ArgumentParser
from dataclasses import replace

import pytest

from core.files.workbook import save_plan
from core.model.forecast import Spread, Uncertainty
from core.model.hours import Span
from core.model.rules import Formula
from core.model.shift_types import Tour, TourCap
from core.model.solving import Method, SolverSettings
from tests.plans import forecast, staffed_office
from ui.cli.flags import add_plan_flags, load_plan, with_flags

LEARNED = Uncertainty(
    by_day=(0.3,) * 7,
    by_interval=(0.4,) * 336,
    spread=Spread.SKEWED,
    tail_degrees=5,
    carry_over=0.5,
)
PLAN = replace(
    staffed_office(2), forecast=forecast(handle_seconds=(99,) * 336, uncertainty=LEARNED)
)


def parsed(flags, file=None):
    parser = ArgumentParser()
    parser.set_defaults(file=file)
    add_plan_flags(parser)
    return parser.parse_args(flags.split())


def flagged(flags, plan=PLAN):
    return with_flags(plan, parsed(flags))


def test_with_no_flags_the_plan_is_as_the_file_has_it():
    assert flagged("") == PLAN


@pytest.mark.parametrize(
    ("flags", "changes"),
    [
        ("--target 90/15", {"target_percent": 90, "target_seconds": 15}),
        ("--target 90%/15s", {"target_percent": 90, "target_seconds": 15}),
        ("--formula answered", {"formula": Formula.ANSWERED}),
        ("--confidence 75", {"confidence_percent": 75}),
        ("--penalty 250", {"penalty_per_point": 250, "confidence_percent": None}),
        ("--penalty 250 --confidence 80", {"penalty_per_point": 250, "confidence_percent": 80}),
        ("--wage 12.5 --shrinkage 30%", {"wage": 12.5, "shrinkage_percent": 30}),
        ("--patience 45", {"patience_seconds": 45}),
        ("--patience none", {"patience_seconds": None}),
        ("--min-agents 0 --min-level 0", {"min_agents": 0, "min_level_percent": 0}),
        ("--max-per-tour 3 --max-hires none", {"max_per_tour": 3, "max_hires": None}),
        ("--min-rest 12 --max-days-in-row 5", {"min_rest_hours": 12, "max_days_in_row": 5}),
        ("--max-weekly-hours 40", {"max_weekly_hours": 40}),
        ("--ignore-closed-calls", {"ignore_closed_calls": True}),
    ],
)
def test_a_flag_changes_its_own_rules_and_nothing_else(flags, changes):
    assert flagged(flags) == replace(PLAN, rules=replace(PLAN.rules, **changes))


def test_the_solvers_flags_reach_its_settings():
    plan = flagged("--method l-shaped --thorough --scenarios 40 --seed 0 --gap 0.5 --time-limit 9")
    assert plan.settings == SolverSettings(Method.L_SHAPED, True, 40, 0, 0.5, 9)


def test_aht_holds_in_every_interval():
    assert set(flagged("--aht 420").handle_seconds) == {420}


def test_a_week_cv_of_zero_with_the_other_two_is_the_papers_model():
    errors = flagged("--week-cv 0 --day-cv 0.11 --interval-cv 20%").forecast.uncertainty
    assert errors == Uncertainty(week_cv=0, day_cv=0.11, interval_cv=0.2)


def test_one_cv_flag_leaves_the_rest_of_what_was_learned():
    assert flagged("--day-cv 0.2").forecast.uncertainty == replace(LEARNED, day_cv=0.2, by_day=())


def test_opening_hours_are_given_by_day():
    days = flagged("--open Mon-Thu=8-18;Sun=22:00-6").rules.opening_hours.days
    assert days == (Span(480, 1080),) * 4 + (None, None, Span(1320, 1800))
    assert flagged("--open 24x7").rules.opening_hours.always


def test_shifts_replaces_the_types_and_says_what_it_sets_aside(capsys):
    cap = TourCap(Tour("Part time", (0, 1, 2, 3, 4), 480), 1)
    team = tuple(replace(person, shift_types=("Full time",)) for person in PLAN.team)
    plan = flagged(
        "--shifts c", replace(PLAN, team=team, rules=replace(PLAN.rules, tour_caps=(cap,)))
    )
    kinds = [(kind.days, kind.minutes, kind.breaks) for kind in plan.rules.shift_types]
    assert kinds == [(5, 480, ()), (4, 600, ()), (4, 480, ())]
    assert not plan.rules.tour_caps
    assert not any(person.shift_types for person in plan.team)
    assert "sets aside" in capsys.readouterr().err


def test_the_usual_penalty_follows_the_wage_and_aht_given(forecast_file):
    # A tenth of the wages for the talk time: 0.1 x 1,680 calls x 2 h x 50, to one figure.
    plan = load_plan(parsed("--aht 7200 --wage 50", forecast_file))
    assert plan.rules.penalty_per_point == 20_000


def test_a_saved_plan_keeps_its_penalty_whatever_the_wage(tmp_path):
    save_plan(replace(PLAN, roster=None), tmp_path / "plan.xlsx")
    plan = load_plan(parsed("--wage 500", tmp_path / "plan.xlsx"))
    assert plan.rules.penalty_per_point == PLAN.rules.penalty_per_point
