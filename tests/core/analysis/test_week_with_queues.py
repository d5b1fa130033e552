from dataclasses import replace

import pytest

from core.analysis.leave.verdicts import Answer, judge
from core.analysis.queue_outlook import heading_of
from core.analysis.review import review
from core.analysis.scoring import score_plan
from core.analysis.today import staffing, with_backlog
from core.model.actuals import Actuals, QueueActuals, Reported
from core.model.by_queue import for_queue
from core.model.leave import Request
from core.model.rescue import RescueTerms
from core.model.roster import Line, Roster, Shift
from core.schedule.centre import Centre
from tests.plans import MONDAY
from tests.skilled import EMAIL, SALES, WELSH, people, skilled


def rostered(calls, team):
    lines = (Line(p.name, "", tuple(Shift(day, 480, 600) for day in range(6))) for p in team)
    plan = skilled(calls, team)
    return replace(plan, roster=Roster(tuple(lines)), rescue=RescueTerms(may_move_shifts=False))


def reported(plan, days, **levels):
    """By day, with the calls as forecast."""
    calls = {name: for_queue(plan, name).calls.reshape(7, -1).sum(axis=1) for name in levels}

    def reports(names):
        own = ([(calls[n][day], calls[n][day] * levels[n]) for n in names] for day in range(days))
        return tuple(
            Reported(1440 * day, 1440, *map(sum, zip(*each, strict=True)))
            for day, each in enumerate(own)
        )

    parts = tuple(QueueActuals(name, reports([name])) for name in levels)
    return replace(plan, actuals=Actuals(reports(levels), MONDAY, parts=parts))


PLAN = rostered({SALES: 14, WELSH: 1}, [*people(6, "Sales"), *people(1, "Welsh", backup=["Sales"])])


def test_the_only_welsh_speaker_gets_a_no_that_names_the_queue():
    verdict = judge(Centre.of(PLAN), Request(PLAN.team[-1].identity, MONDAY, MONDAY))
    assert verdict.answer is Answer.NO
    assert "short of people who take Welsh" in verdict.worst.why_not


def test_a_week_misses_on_one_queue_though_all_the_calls_together_pass():
    found = review(reported(PLAN, 6, Sales=0.9, Welsh=0.6))
    assert found.result.words() == "Missed: Welsh"
    assert [found.rows(name)[-1].level.actual for name in ("", "Welsh")] == pytest.approx(
        [0.88, 0.6], abs=0.001
    )
    assert found.rows("Welsh")[-1].hours.actual == 60


def test_the_queues_share_the_people_and_each_has_an_outlook_that_ends_at_its_level():
    plan = reported(PLAN, 2, Sales=0.9, Welsh=0.6)
    score = score_plan(plan)
    shares = sum(staffing(plan, score, name).rostered for name in ("Sales", "Welsh"))
    assert shares.ravel() == pytest.approx(score.on_duty)
    _, ahead, _ = heading_of(plan, score, "Welsh")
    assert ahead.running[1, -1] == pytest.approx(score.queues["Welsh"].mean_tsf, abs=0.015)


def test_a_backlog_today_lowers_emails_level():
    plan = reported(rostered({SALES: 8, EMAIL: 5}, people(5)), 2, Sales=0.9)
    levels = [score_plan(with_backlog(plan, "Email", n)).queues["Email"].mean_tsf for n in (0, 400)]
    assert levels[1] < levels[0] - 0.1
