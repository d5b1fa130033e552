import os
import sys
import tempfile
from dataclasses import replace

import numpy as np
import psutil
import pytest
from scipy import sparse

from core.model.errors import Cancelled, SolverError
from core.solver import cbc
from core.solver.program import Program


def glass_works(whole=False, limit=(4, 12, 18)):
    """Hillier & Lieberman's first example: the best is (2, 6), with duals 0, 1.5 and 1."""
    return Program(
        cost=np.array([-3.0, -5.0]),
        matrix=sparse.csr_array([[1.0, 0], [0, 2], [3, 2]]),
        limit=np.array(limit, dtype=float),
        equal=np.zeros(3, bool),
        most=np.full(2, np.inf),
        whole=np.full(2, whole),
    )


def impostor(source):
    """A command that stands in for CBC."""
    return [sys.executable, "-S", "-c", source]


def writing(*numbers):
    return impostor(
        "import struct; open('status.txt', 'w').write('Optimal - objective value 0');"
        f"open('values.bin', 'wb').write(struct.pack('2i{len(numbers)}d', 3, 2, *{numbers}))"
    )


def test_a_textbook_program_gives_its_published_values_and_duals():
    answer = cbc.solve(glass_works())
    assert answer.values == pytest.approx([2, 6])
    assert answer.duals == pytest.approx([0, -1.5, -1])
    assert answer.bound == pytest.approx(-36)


def test_whole_numbers_are_kept():
    assert cbc.solve(glass_works(True, (4, 11, 18))).values == pytest.approx([2, 5])


def test_a_program_with_no_solution_has_an_infinite_bound():
    answer = cbc.solve(glass_works(limit=(4, -1, 18)))
    assert (answer.values, answer.bound) == (None, np.inf)


def crying_infeasible(after_seconds=0):
    status = "open('status.txt', 'w').write('Integer infeasible - objective value 0')"
    return impostor(f"import time; time.sleep({after_seconds}); {status}")


def test_infeasible_is_not_believed_once_the_time_is_spent():
    answer = cbc.solve(glass_works(True), seconds=0.1, command=crying_infeasible(0.1))
    assert (answer.values, answer.bound, answer.finished) == (None, -np.inf, False)


def test_infeasible_is_not_believed_of_a_program_that_was_given_a_solution():
    answer = cbc.solve(glass_works(True), start=np.array([1.0, 1]), command=crying_infeasible())
    assert (list(answer.values), answer.bound, answer.finished) == ([1, 1], -np.inf, False)


@pytest.mark.parametrize(("first", "bound"), [(4, -np.inf), (5, np.inf)])
def test_a_start_of_only_the_whole_numbers_counts_if_it_keeps_their_rows(first, bound):
    program = replace(glass_works(), whole=np.array([True, False]))
    answer = cbc.solve(program, start=np.array([first]), command=crying_infeasible())
    assert (answer.values, answer.bound) == (None, bound)


def test_a_start_that_is_no_solution_does_not_hide_that_there_is_none():
    assert cbc.solve(glass_works(True, (4, -1, 18)), start=np.zeros(2)).bound == np.inf


def test_it_works_from_a_temporary_folder_with_spaces_and_accents_and_leaves_it_empty(
    tmp_path, monkeypatch
):
    folder = tmp_path / "Zoë's température 日本"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert cbc.solve(glass_works()).bound == pytest.approx(-36)
    assert not list(folder.iterdir())


def test_a_missing_cbc_is_named(tmp_path):
    with pytest.raises(SolverError, match=r"could not be started from .*no-cbc"):
        cbc.solve(glass_works(), command=[str(tmp_path / "no-cbc")])


def test_a_killed_cbc_is_reported():
    with pytest.raises(SolverError, match="closed or crashed"):
        cbc.solve(glass_works(), command=impostor("import os; os.kill(os.getpid(), 9)"))


def test_a_hung_cbc_is_closed(monkeypatch):
    monkeypatch.setattr(cbc, "GRACE_SECONDS", 0.1)
    with pytest.raises(SolverError, match="hung"):
        cbc.solve(glass_works(), seconds=0.1, command=impostor("import time; time.sleep(600)"))


def test_a_stop_leaves_no_process_behind():
    before, started = set(psutil.Process(os.getpid()).children()), set()

    def stop():
        started.update(set(psutil.Process(os.getpid()).children()) - before)
        return True

    with pytest.raises(Cancelled):
        cbc.solve(glass_works(), stop, command=impostor("import time; time.sleep(600)"))
    assert started
    assert not any(process.is_running() for process in started)


@pytest.mark.parametrize(
    "command",
    [
        impostor("pass"),
        impostor("open('status.txt', 'wb').write(bytes([255, 254]))"),
        writing(1.0, 2.0),
        writing(*[0.0] * 7, 99.0, 99.0, 0.0, 0.0),
    ],
    ids=["nothing", "not text", "too few numbers", "values that break the rows"],
)
def test_nonsense_is_not_believed(command):
    with pytest.raises(SolverError, match="makes no sense"):
        cbc.solve(glass_works(), command=command)
