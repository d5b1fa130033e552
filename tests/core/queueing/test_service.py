import numpy as np
import pytest
from scipy.stats import poisson

from core.model.rules import Formula
from core.queueing.erlang import Outcomes
from core.queueing.service import Queue, good_and_counted, level_of

ERLANG_C = Queue(None, 20)


def one(value):
    return np.array([float(value)])


@pytest.mark.parametrize(
    ("formula", "level"),
    [
        (Formula.OFFERED, 70 / 100),
        (Formula.EARLY_ABANDONS_GOOD, 74 / 100),
        (Formula.EARLY_ABANDONS_LEFT_OUT, 70 / 96),
        (Formula.ANSWERED, 70 / 90),
    ],
)
def test_each_formula_counts_abandons_its_own_way(formula, level):
    outcomes = Outcomes(one(0.7), abandoned_early=one(0.04), abandoned=one(0.1), had_to_wait=one(1))
    assert level_of(*good_and_counted(outcomes, formula)) == pytest.approx(level)


def test_one_agent_gives_the_textbook_single_server_queue():
    measures = ERLANG_C.measures(one(0.5), one(1), one(100))
    assert measures.service_level == pytest.approx(1 - 0.5 * np.exp(-0.5 * 20 / 100))
    assert (measures.answer_seconds, measures.occupancy) == pytest.approx((100, 0.5))


def test_with_patience_equal_to_handle_time_the_number_in_the_system_is_poisson():
    waiting = sum((count - 10) * poisson.pmf(count, 9) for count in range(10, 80))
    measures = Queue(300, 20).measures(one(9), one(10), one(300))
    assert measures.abandon_rate == pytest.approx(waiting / 9)
    assert measures.occupancy == pytest.approx((9 - waiting) / 10)


def test_service_is_linear_between_whole_agents():
    at_11, between, at_12 = Queue(300, 20).level(10, [11, 11.25, 12], 300)
    assert between == pytest.approx(0.75 * at_11 + 0.25 * at_12)


@pytest.mark.parametrize("formula", Formula)
@pytest.mark.parametrize("patience", [None, 60, 600])
def test_the_agents_asked_for_give_the_level_exactly(formula, patience):
    queue, load = Queue(patience, 20, formula), np.array([0, 2, 30, 2000.0])
    agents = queue.agents_for(0.8, load, one(300))
    assert agents[0] == 0
    assert queue.level(load, agents, 300)[1:] == pytest.approx(0.8, abs=1e-6)


def test_with_nobody_there_nothing_is_answered():
    measures = Queue(300, 20, Formula.ANSWERED).measures(one(5), one(0), one(300))
    assert (measures.service_level, measures.abandon_rate, measures.occupancy) == (0, 1, 0)
    assert np.isnan(measures.answer_seconds)
