from dataclasses import replace
from statistics import mean, stdev

import numpy as np
import pytest

from core.analysis.scoring import score_plan
from core.analysis.studies.basis import stale_keys, with_study
from core.analysis.studies.certainty import GiveMe, Tradeoff
from core.analysis.studies.optimality import GapInterval, Optimality
from core.analysis.studies.question import ask
from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.trials import with_rules
from core.analysis.studies.what_if import WhatIf
from core.model.actuals import Actuals, Reported
from core.model.agreement import Agreement, Period
from core.model.errors import Cancelled, InputError
from core.model.roster import Line, Roster, Shift
from core.queueing.erlang import erlang_c
from core.rostering.build import build_roster, is_as_built
from tests.small_desks import LONG, SHORT, small_desk, with_settings

pytestmark = pytest.mark.usefixtures("in_this_process")


def desk(**rules):
    return with_settings(small_desk(**rules), gap_percent=8)


def rows_of(findings):
    keys = [column.key for column in findings.study.columns]
    return [dict(zip(keys, row, strict=True)) for row in findings.study.rows]


def line(name, start, hours, **fields):
    shifts = tuple(Shift(day, 60 * start, 60 * hours) for day in (0, 1))
    return Line(name, "Long" if hours == 5 else "Short", shifts, **fields)


def test_a_tradeoff_row_is_the_mean_and_deviation_of_independent_builds():
    plan = desk(scenarios=2)
    findings = ask(Tradeoff((200, 0), batches=3), plan)
    free, dear = rows_of(findings)
    own = with_rules(plan, penalty_per_point=200)
    costs = [score_plan(build_roster(own, batch=batch)).expected_cost for batch in range(3)]
    assert stdev(costs) > 0
    assert (dear["expected_cost"], dear["expected_cost_sd"]) == pytest.approx(
        (mean(costs), stdev(costs))
    )
    assert free["labor_cost"] < dear["labor_cost"]
    assert free["confidence"] < dear["confidence"]
    adopted = findings.adopted(plan, 1)
    assert score_plan(adopted).expected_cost == pytest.approx(min(costs))
    assert adopted.rules.penalty_per_point == 200


def test_give_me_a_chance_adopts_a_roster_that_has_it():
    plan = desk(scenarios=50)
    findings = ask(GiveMe(95, (50,)), plan)
    adopted = findings.adopted(plan, 1)
    score = score_plan(adopted)
    assert score.confidence >= 0.95
    assert adopted.rules.confidence_percent == 95
    assert f"{score.people} people and {score.labor_cost:,.0f} in wages" in findings.study.answer
    assert rows_of(findings)[0]["labor_cost"] < score.labor_cost


def test_savings_are_the_differences_between_the_adopted_rosters_scores():
    plan = desk()
    findings = ask(Savings(), plan)
    rows = rows_of(findings)
    adopted = [findings.adopted(plan, row) for row in range(4)]
    ours, *others = map(score_plan, adopted)
    for row, other in zip(rows[1:], others, strict=True):
        assert row["saved"] == pytest.approx(other.expected_cost - ours.expected_cost)
        assert row["wages_saved_share"] == pytest.approx(1 - ours.labor_cost / other.labor_cost)
    assert {(one.rules, one.settings) for one in adopted} == {(plan.rules, plan.settings)}

    enough = erlang_c(plan.calls / 12, np.arange(40)[:, None], 300, 20).answered_in_time >= 0.8
    needed = 10 * enough.argmax(axis=0)[plan.calls > 0].sum()
    assert rows[1]["excess"] == pytest.approx(others[0].labor_cost - needed)
    assert rows[1]["excess_share"] == pytest.approx(others[0].labor_cost / needed - 1)


def test_the_forecast_alone_promises_less_than_it_costs_and_more_weeks_save():
    findings = ask(WorthOfWeeks((100, 3), batches=2), desk(peak=200, penalty_per_point=300))
    alone, few, many = rows_of(findings)
    assert [few["planned_for"], many["planned_for"]] == ["3 weeks", "100 weeks"]
    assert alone["bias"] > abs(many["bias"])
    assert many["vss"] == pytest.approx(alone["expected_cost"] - many["expected_cost"])
    assert many["vss"] > 0
    assert "less" in findings.study.answer


def test_own_shift_types_are_added_from_the_longest_and_adopted_with_the_roster():
    plan = with_settings(desk(shift_types=(SHORT, LONG)), gap_percent=1)
    findings = ask(ShiftSets(""), plan)
    assert findings.study.values("shift_types") == ["Long only", "also Short"]
    adopted = findings.adopted(plan, 0)
    assert adopted.rules.shift_types == (LONG,)
    assert {line.shift_type for line in adopted.roster.lines} == {"Long"}
    assert stale_keys(adopted) == set()
    assert findings.adopted(adopted, 1).rules == plan.rules


def test_a_set_that_cannot_cover_the_week_is_named_and_the_rest_go_on():
    study = ask(ShiftSets("A"), desk()).study
    assert study.values("shift_types") == ["Your shift types"]
    assert 'There is no roster for "5x8 only". No shift can cover' in study.answer


def test_where_no_roster_is_possible_at_all_the_reason_is_raised():
    with pytest.raises(InputError, match="no calls"):
        ask(Savings(), desk(peak=0))


def staffed():
    lines = [line(f"Sample {n}", 9 + n % 2, 5) for n in range(8)]
    return replace(desk(), roster=Roster((*lines, line("Sample morning", 9, 3))))


def test_each_what_if_is_the_score_of_the_plan_so_changed():
    plan = staffed()
    findings = ask(WhatIf(10, 30, 0), plan)
    base, busier, slower, both = findings.study.values("mean_tsf")
    calls = tuple(1.1 * calls for calls in plan.forecast.calls)
    more = replace(plan, forecast=replace(plan.forecast, calls=calls))
    expected = plan, more, *(with_rules(one, handle_seconds=330) for one in (plan, more))
    assert [base, busier, slower, both] == pytest.approx([score_plan(p).mean_tsf for p in expected])
    with pytest.raises(InputError, match="no roster to adopt"):
        findings.adopted(plan, 0)


def test_a_change_in_chance_is_shown_in_points_and_kept_as_a_share_for_json():
    findings = ask(WhatIf(10, 0, 0), staffed())
    before, after = findings.study.values("confidence")
    assert findings.study.values("confidence_points") == [
        None,
        pytest.approx(100 * (after - before), abs=1),
    ]
    assert "confidence_change" not in rows_of(findings)[1]
    assert findings.records[1]["confidence_change"] == pytest.approx(after - before)


def under_way():
    return replace(staffed(), actuals=Actuals((Reported(0, 24 * 60, 300, 250),)))


def test_in_a_week_under_way_each_what_if_runs_from_now_on():
    plan = under_way()
    _, busier, slower, sick, *_ = (trial.plan for trial in WhatIf(10, 30, 1).trials(plan))
    assert busier.calls == pytest.approx(np.r_[plan.calls[:24], 1.1 * plan.calls[24:]])
    assert slower.handle_seconds.tolist() == [300] * 24 + [330] * 144
    lost = plan.roster.on_duty(plan.grid) - sick.roster.on_duty(plan.grid)
    assert (lost[:24].sum(), lost[24:].max()) == (0, 1)


def test_no_roster_is_built_for_a_week_that_has_begun():
    with pytest.raises(InputError, match="This week has begun"):
        ask(GiveMe(), under_way())


def test_an_answer_is_about_the_agreements_period_and_targets():
    plan = replace(desk(), agreement=Agreement(Period.WEEKS, max_abandon_percent=3))
    findings = ask(GiveMe(90, ()), plan)
    assert "meeting the targets over 4 weeks" in findings.study.answer
    assert score_plan(findings.adopted(plan, 0)).confidence >= 0.9


def test_a_limit_on_changes_is_for_a_rebuild_and_an_adopted_roster_counts_as_built():
    held = replace(desk(), roster=Roster((line("Sample locked", 12, 3, locked=True),)))
    limited = with_settings(held, max_changes=0)
    first, second = (ask(Tradeoff((60,), 1), plan) for plan in (held, limited))
    assert first.offers[0].roster == second.offers[0].roster
    adopted = second.adopted(limited, 0)
    assert is_as_built(adopted)
    assert not is_as_built(with_rules(adopted, wage=11))


def test_a_longer_handle_time_reaches_intervals_that_have_their_own():
    plan = staffed()
    own = tuple(400 if interval == 12 else None for interval in range(plan.grid.size))
    plan = replace(plan, forecast=replace(plan.forecast, handle_seconds=own))
    _, slower = WhatIf(0, 30, 0).trials(plan)
    assert slower.plan.handle_seconds == pytest.approx(plan.handle_seconds + 30)


def test_the_hardest_to_spare_is_the_person_whose_absence_costs_most():
    plan = staffed()
    lines = plan.roster.lines
    without = [replace(plan, roster=Roster(lines[:n] + lines[n + 1 :])) for n in (0, 1, 8)]
    study = ask(WhatIf(0, 0, 1), plan).study
    assert study.values("mean_tsf")[2] == pytest.approx(
        min(score_plan(p).mean_tsf for p in without)
    )
    assert "The hardest to spare is Sample 1." in study.answer


def test_the_gap_interval_is_equation_3_18():
    # Student's t at 95% is 2.132 with 4 degrees of freedom, and 1.648 with 499.
    gap = GapInterval.of(1030, 200, 500, [990, 1000, 1000, 1000, 1010])
    errors = 1.648 * 200 / 500**0.5 + 2.132 * 50**0.5 / 5**0.5
    assert gap.most == pytest.approx(30 + errors, rel=1e-3)
    assert replace(gap, upper=900).most == pytest.approx(errors, rel=1e-3)


def test_the_interval_stands_on_proven_bounds_and_covers_what_a_better_roster_saves():
    plan = staffed()
    plan = replace(plan, roster=Roster((*plan.roster.lines, line("Spare", 9, 5))))
    findings = ask(Optimality(3), with_settings(plan, scenarios=100))
    this, *batches, _ = rows_of(findings)
    assert findings.figures["lower"] == pytest.approx(mean(row["lower_bound"] for row in batches))
    assert len({row["lower_bound"] for row in batches}) == 3
    saved = this["expected_cost"] - min(row["expected_cost"] for row in batches)
    assert 0 < saved <= findings.figures["gap_at_most"]


def test_a_plan_that_asks_for_a_chance_is_bounded_at_the_penalty_that_it_implies():
    trials = Optimality(2).trials(desk(confidence_percent=90, penalty_per_point=0))
    assert len({trial.plan.rules.penalty_per_point for trial in trials} - {0}) == 1
    assert [trial.plan.rules.confidence_percent for trial in trials] == [90, None, None]


def test_a_study_builds_afresh_but_keeps_what_is_locked():
    locked = line("Sample locked", 12, 3, locked=True)
    alone = replace(desk(), roster=Roster((locked,)))
    crowded = replace(desk(), roster=Roster((locked, *staffed().roster.lines)))
    first, second = (ask(Tradeoff((40,), 1), plan).offers[0].roster for plan in (alone, crowded))
    assert first == second
    assert locked in first.lines


def test_the_table_fills_in_and_a_stop_keeps_what_is_done():
    seen = []
    findings = ask(Tradeoff((0, 20, 40), 1), desk(), seen.append, lambda: len(seen) == 2)
    assert [len(so_far.study.rows) for so_far in seen] == [1, 2]
    assert findings.study.rows == seen[-1].study.rows
    assert findings.study.answer.startswith("Stopped after 2 of 3 rosters.")
    with pytest.raises(Cancelled):
        ask(Savings(), desk(), stop=lambda: True)


def test_asking_again_replaces_the_old_answer():
    plan = with_study(staffed(), ask(WhatIf(5, 0, 0), staffed()).study)
    newer = ask(WhatIf(-5, 0, 0), plan).study
    assert with_study(plan, newer).studies == (newer,)


@pytest.mark.parametrize(
    ("question", "complaint"),
    [
        (lambda: Tradeoff((-1,)), "A penalty a point is -1"),
        (lambda: Tradeoff(tuple(range(51))), "at most 50 rows"),
        (lambda: GiveMe(100), "from 1 to 99.5"),
        (lambda: Optimality(1), "builds is 1"),
        (lambda: WorthOfWeeks(()), "at least one"),
        (lambda: ShiftSets("AZ"), 'no set "Z"'),
        (lambda: ShiftSets("").trials(desk(shift_types=(LONG,))), "one shift type"),
        (lambda: WhatIf(0, 0, 0), "Give a change"),
        (lambda: WhatIf().trials(desk()), "Build one first"),
        (lambda: WhatIf(sick=10).trials(staffed()), "sick is 10; it must be from 0 to 9"),
        (lambda: WhatIf(handle_seconds=-400).trials(staffed()), "handle time is -100 s"),
    ],
)
def test_a_question_that_cannot_be_asked_says_why(question, complaint):
    with pytest.raises(InputError, match=complaint):
        question()
