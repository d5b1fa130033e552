import csv

import numpy as np
import pytest

from core.model.rules import Formula
from core.queueing.erlang import answer_seconds, erlang_a, erlang_c
from core.queueing.service import Queue


def birth_death(load, agents, handle, patience, states=4000):
    """Abandon rate, chance of waiting and speed of answer, straight from the Markov chain."""
    in_system = np.arange(1, states)
    leaving = np.minimum(in_system, agents) / handle + np.maximum(in_system - agents, 0) / patience
    logs = np.concatenate([[0], np.cumsum(np.log(load / handle / leaving))])
    chance = np.exp(logs - logs.max())
    chance /= chance.sum()
    rates = agents / handle + np.arange(1, states - agents + 1) / patience
    served = chance[agents:] * agents / handle / rates
    answered = chance[:agents].sum() + served.sum()
    return 1 - answered, chance[agents:].sum(), served @ np.cumsum(1 / rates) / answered


def test_erlang_a_matches_the_reference_table(shared):
    with (shared / "erlang-a.csv").open() as lines:
        rows = [{key: float(value) for key, value in row.items()} for row in csv.DictReader(lines)]
    for row in rows:
        load = row["calls_per_30min"] * row["aht_s"] / 1800
        found = erlang_a(load, row["agents"], row["aht_s"], row["patience_s"], row["target_s"])
        assert found.answered_in_time == pytest.approx(row["answered_in_target"], abs=2e-8)
        assert found.abandoned_early == pytest.approx(row["abandoned_in_target"], abs=2e-8)
        assert found.abandoned == pytest.approx(row["abandoned"], abs=2e-8)
        assert found.had_to_wait == pytest.approx(row["had_to_wait"], abs=2e-8)


@pytest.mark.parametrize(
    ("load", "agents", "patience"),
    [(10, 14, 300), (40, 20, 600), (0.4, 1, 600), (33, 36, 1e6), (2500, 300, 2), (480, 500, 60)],
)
def test_erlang_a_agrees_with_the_markov_chain(load, agents, patience):
    abandoned, waited, speed = birth_death(load, agents, 300, patience)
    found = erlang_a(load, agents, 300, patience, 20)
    assert found.abandoned == pytest.approx(abandoned, abs=1e-5)
    assert found.had_to_wait == pytest.approx(waited, abs=1e-5)
    assert answer_seconds(load, agents, 300, patience) == pytest.approx(speed, rel=1e-3)


def test_erlang_c_gives_the_textbook_example():
    found = erlang_c(10, 14, 180, 20)
    assert found.had_to_wait == pytest.approx(0.1741, abs=1e-4)
    assert found.answered_in_time == pytest.approx(0.8884, abs=1e-4)
    assert answer_seconds(10, 14, 180, None) == pytest.approx(7.8, abs=0.05)


def test_erlang_c_answers_nothing_in_time_in_overload():
    assert erlang_c([10, 50], 10, 180, 20).answered_in_time.tolist() == [0, 0]


@pytest.mark.parametrize("patience", [None, 1, 300, 1e6])
@pytest.mark.parametrize("threshold", [0, 20, 3600])
def test_service_is_finite_and_never_falls_as_agents_are_added(patience, threshold):
    load = np.array([0, 1e-6, 0.3, 12, 480, 4990, 50_000])[:, None]
    agents = np.array([0, 1, 2, 11, 13, 400, 500, 4900, 5000])
    level = Queue(patience, threshold).level(load, agents, 300)
    assert ((level >= 0) & (level <= 1)).all()
    assert (np.diff(level, axis=1) >= -1e-6).all()
    assert level[0, 1:] == pytest.approx(1)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (Formula.OFFERED, 0.71124658),
        (Formula.EARLY_ABANDONS_GOOD, 0.71124658 + 0.08825478),
        (Formula.EARLY_ABANDONS_LEFT_OUT, 0.71124658 / (1 - 0.08825478)),
        (Formula.ANSWERED, 0.71124658 / (1 - 0.12511004)),
    ],
)
def test_one_queue_scores_71_to_81_percent_by_formula(formula, expected):
    assert Queue(120, 30, formula).level(10, 10, 120) == pytest.approx(expected, abs=1e-7)


def test_service_is_linear_between_whole_agents():
    assert Queue(300, 20).level(10, 13.25, 180) == pytest.approx(
        0.75 * 0.85817770 + 0.25 * 0.91679209
    )


def test_occupancy_is_answered_work_over_agents():
    measures = Queue(300, 20).measures(np.array([10.0]), np.array([14.0]), np.array([180.0]))
    assert measures.occupancy == pytest.approx(10 * (1 - 0.01398374) / 14)
    assert measures.abandon_rate == pytest.approx(0.01398374, abs=1e-8)


@pytest.mark.parametrize("formula", Formula)
def test_the_agents_for_a_level_give_that_level(formula):
    queue, load, handle = Queue(200, 20, formula), np.array([0, 2, 30, 900.0]), np.full(4, 300.0)
    agents = queue.agents_for(0.8, load, handle)
    assert agents[0] == 0
    assert queue.level(load, agents, handle)[1:] == pytest.approx(0.8)
