"""The parts of CBC that only the paper's methods use."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import LinearConstraint, milp

from core.solver import cbc
from core.solver.program import Program


def covering(rows=15, columns=60, need=333.0):
    rng = np.random.default_rng(0)
    matrix = sparse.csr_array(-1.0 * rng.integers(1, 30, (rows, columns)))
    cost, limit = 1.0 * rng.integers(20, 50, columns), np.full(rows, -need)
    return Program(
        cost, matrix, limit, np.zeros(rows, bool), np.full(columns, np.inf), np.ones(columns, bool)
    )


def by_highs(program):
    rows = LinearConstraint(program.matrix, ub=program.limit)
    return milp(program.cost, constraints=rows, integrality=program.whole)


@pytest.fixture(scope="module")
def optimum():
    return by_highs(covering())


@pytest.mark.parametrize("allowance", [0, 15, 60])
def test_the_bound_holds_and_is_within_the_allowance_whatever_cbc_calls_optimal(allowance, optimum):
    program = covering()
    answer = cbc.solve(program, allowance=allowance)
    assert answer.finished
    assert answer.bound <= optimum.fun + 1e-6
    assert program.cost @ answer.values <= answer.bound + allowance + 1e-6


def test_a_start_is_taken_up(optimum):
    program = covering()
    answer = cbc.solve(program, allowance=200, start=optimum.x)
    assert program.cost @ answer.values == pytest.approx(optimum.fun)


def test_a_start_that_breaks_the_rows_does_no_harm(optimum):
    answer = cbc.solve(covering(), start=np.zeros(60))
    assert answer.bound == pytest.approx(optimum.fun)


def test_a_search_that_runs_out_of_time_says_so_and_keeps_its_logged_bound():
    program = covering(80, 300, 1111)
    answer = cbc.solve(program, seconds=0.5)
    assert not answer.finished
    assert answer.bound == pytest.approx(
        by_highs(replace(program, whole=~program.whole)).fun, rel=0.02
    )


def test_no_whole_solution_gives_an_infinite_bound():
    one = np.ones(1)
    half = Program(one, sparse.csr_array([[2.0]]), one, one > 0, 9 * one, one > 0)
    answer = cbc.solve(half)
    assert (answer.values, answer.bound) == (None, np.inf)


def test_going_on_from_a_basis_gives_the_answer_of_a_fresh_solve():
    full = replace(covering(), whole=np.zeros(60, bool))
    part = replace(full, matrix=full.matrix[:10], limit=full.limit[:10], equal=full.equal[:10])
    basis = cbc.solve(part, basis="").basis
    assert basis
    assert cbc.solve(full, basis=basis).bound == pytest.approx(by_highs(full).fun)
