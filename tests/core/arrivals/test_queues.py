from dataclasses import replace

import numpy as np
import pytest

from core.arrivals.learning import learn
from core.arrivals.relearning import basis_of
from core.arrivals.week_end import history_with
from core.model.actuals import Actuals, QueueActuals, Reported
from core.model.by_queue import for_queue, with_parts
from core.model.plan import Plan
from core.model.queues import CallQueue, Channel
from core.model.rules import Rules
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from tests.histories import day_at, history_of, invented_calls, usual_week

QUEUES = CallQueue("Sales"), CallQueue("Help"), CallQueue("Mail", Channel.EMAIL, 90, 8 * 3600)


def history(weeks=8, shared=0.0):
    rng = np.random.default_rng(1)
    errors = np.sqrt([shared, 1 - shared]) @ np.stack(
        [np.tile(rng.normal(0, 0.15, 7 * weeks), (3, 1)), rng.normal(0, 0.15, (3, 7 * weeks))], 1
    )
    calls = [
        invented_calls(weeks, usual_week(size, minutes=60), seed=size) * np.exp(own)[:, None]
        for size, own in zip((2000, 600, 300), errors, strict=True)
    ]
    parts = tuple((q.name, history_of(own)) for q, own in zip(QUEUES, calls, strict=True))
    return history_of(calls[0] + calls[1], parts=parts)


@pytest.fixture(scope="module")
def plan():
    learned = learn(history(), queues=QUEUES)
    return Plan(learned.forecast, learned.applied_to(Rules(queues=QUEUES)), history=history())


def test_each_queue_is_learned_as_if_alone_and_email_is_left_out_of_the_sum(plan):
    alone = [learn(own).forecast for _, own in plan.history.parts]
    for queue, own in zip(QUEUES, alone, strict=True):
        assert for_queue(plan, queue.name).forecast == own
    assert plan.forecast.calls == pytest.approx(np.add(alone[0].calls, alone[1].calls))
    basis = basis_of(plan)
    assert not any((basis.own_calls, basis.own_uncertainty, basis.own_rules))


@pytest.mark.parametrize(("weeks", "shared", "found"), [(40, 0, 0), (40, 0.8, 0.8), (2, 0.9, 0.3)])
def test_the_correlation_is_that_with_which_the_calls_were_made(weeks, shared, found):
    rules = learn(history(weeks, shared)).applied_to(Rules(queue_correlation=1))
    assert rules.queue_correlation == pytest.approx(found, abs=0.12)


def test_a_later_week_is_learned_by_queue_and_has_no_typed_backlog(plan):
    plan = with_parts(plan, [replace(part, backlog=40) for part in plan.forecast.parts])
    later = add_week(Centre.of(plan), day_at(11)).week(day_at(11)).forecast
    wanted = learn(plan.history, monday=day_at(11), queues=QUEUES).forecast
    assert later.parts == wanted.parts
    assert later.calls == wanted.calls != plan.forecast.calls


def test_emails_that_were_typed_stay(plan):
    *live, mail = plan.forecast.parts
    plan = with_parts(plan, [*live, replace(mail, calls=(5,) * 168)])
    assert set(add_week(Centre.of(plan)).week(day_at(9)).forecast.parts[2].calls) == {5}


def test_a_queues_own_actuals_join_its_history(plan):
    def monday(calls):
        return tuple(Reported(60 * hour, 60, calls) for hour in range(24))

    actuals = Actuals(monday(9), parts=(QueueActuals("Sales", monday(7)),))
    parts = dict(history_with(plan.history, replace(plan, actuals=actuals)).parts)
    assert (parts["Sales"].days[-1], parts["Sales"].calls[-1].sum()) == (day_at(8), 7 * 24)
    assert parts["Help"].days[-1] < day_at(8)
