"""Looser terms, new shifts and training, and every other question where there are queues."""

from dataclasses import replace

import pytest

from core.analysis.remedies import remedies, with_extra_hours
from core.analysis.simulation import simulate
from core.analysis.studies.certainty import Tradeoff
from core.analysis.studies.looser import LooserTerms
from core.analysis.studies.new_shifts import NewShifts
from core.analysis.studies.optimality import Optimality
from core.analysis.studies.question import ask
from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.training import Training
from core.analysis.studies.what_if import WhatIf
from core.model.by_queue import for_queue
from core.model.contracts import Range, Terms
from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.named_shifts import NamedShift
from core.model.team import Person
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from tests.by_hours import desk
from tests.skilled import EMAIL, SALES, WELSH, people, skilled

pytestmark = pytest.mark.usefixtures("in_this_process")


@pytest.fixture(scope="module")
def mornings():
    """Everyone is held to 8-14, at a desk that is open until four."""
    terms = Terms(Range(1800, 1800), Range(5, 5), Range(360, 360), allowed_shifts=("Early",))
    rules = {
        "opening_hours": WeeklyHours((Span(480, 960),) * 5 + (None, None)),
        "named_shifts": (NamedShift("Early", Span(480, 840)),),
    }
    team = [Person(f"Sample {n}", terms=terms) for n in range(6)]
    return build_roster(desk(team, 14, min_level_percent=0, **rules))


@pytest.fixture(scope="module")
def short_of_welsh():
    team = [*people(6, "Sales"), *people(1, "Sales", backup=["Welsh"]), *people(2, "Welsh")]
    return build_roster(skilled({SALES: 6, WELSH: 14}, team))


def test_the_new_shift_is_the_one_that_covers_the_empty_hours(mornings):
    findings = ask(NewShifts(), mornings)
    best = findings.study.rows[1][0]
    assert "10:00-16:00" in best
    adopted = findings.adopted(mornings, 1)
    assert Span(600, 960) in {shift.span for shift in adopted.roster.shifts()}
    assert not broken_rules(adopted)
    assert any(" and " in row[0] for row in findings.study.rows)


def test_only_a_term_that_binds_is_worth_loosening(mornings):
    worth = {row["shift_types"]: row["saved"] for row in ask(LooserTerms(), mornings).records}
    assert worth["Any hours"] > 0
    assert not worth["Days off apart"]


def test_people_on_set_shifts_can_work_extra_hours(mornings):
    assert with_extra_hours(mornings).terms("Sample 0").allowed_shifts == ("Early", "08:00-15:00")


def test_training_goes_to_the_queue_that_is_short(short_of_welsh):
    findings = ask(Training(2), short_of_welsh)
    now, best, *others = findings.records
    assert all("Welsh" in row["shift_types"] for row in (best, *others))
    assert best["expected_cost"] < now["expected_cost"]
    assert findings.adopted(short_of_welsh, 1).team != short_of_welsh.team


@pytest.mark.parametrize("question", [Training(), NewShifts()])
def test_a_question_that_does_not_apply_says_why(question):
    with pytest.raises(InputError, match="already"):
        ask(question, desk())


def test_hires_name_the_skill_that_is_short(short_of_welsh):
    hires = next(each for each in remedies(short_of_welsh) if each.hires)
    assert hires.plan.rules.open_skills[0] == "Welsh"
    assert "taking Welsh" in hires.words()


def test_a_what_if_reaches_every_queue(short_of_welsh):
    mixed = skilled({replace(SALES, handle_seconds=200): 6, EMAIL: 3}, people(4))
    plan = replace(mixed, roster=short_of_welsh.roster)
    _, busier, slower, _ = (trial.plan for trial in WhatIf(10, 30, 0).trials(plan))
    for name in ("Sales", "Email"):
        was = for_queue(plan, name)
        assert for_queue(busier, name).calls == pytest.approx(1.1 * was.calls)
        assert for_queue(slower, name).handle_seconds == pytest.approx(was.handle_seconds + 30)


def test_the_hardest_to_spare_has_the_scarce_skill(short_of_welsh):
    assert "Welsh" in ask(WhatIf(0, 0, 1), short_of_welsh).study.answer.split("hardest to")[-1]


def test_queues_share_a_penalty_as_they_share_their_own(short_of_welsh):
    rules = Tradeoff((800,), 1).trials(short_of_welsh)[-1].plan.rules
    assert [queue.penalty_per_point for queue in rules.queues] == [600, 200]


def test_what_is_for_one_queue_says_so(short_of_welsh):
    for question in (Savings(), WorthOfWeeks(), Optimality()):
        with pytest.raises(InputError, match="for one queue"):
            ask(question, short_of_welsh)
    with pytest.raises(InputError, match="for one queue"):
        simulate(short_of_welsh)
