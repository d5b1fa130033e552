"""The one place that starts CBC.

PuLP ships the program but cannot cancel it, and fails on a space in the temporary path. The
Windows build cannot open a path with non-ASCII letters. So CBC runs in a private folder, is given
relative names, and is watched until it ends. What it returns is checked before it is believed.
"""

import platform
import re
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from core.model.errors import Cancelled, SolverError
from core.model.jobs import StopCheck, never
from core.model.week import Floats
from core.solver.program import Program
from core.solver.scratch import scratch_folder

GRACE_SECONDS = 20.0  # past its own time limit, CBC is taken to have hung
_POLL_SECONDS = 0.004
_SHORTEST_SECONDS = 0.05
_SPENT_SHARE = 0.9  # of its time, after which CBC may have given up a step for the lack of it
# A hidden console is a process of its own, which outlives CBC and keeps its folder in use.
_NO_CONSOLE = getattr(subprocess, "DETACHED_PROCESS", 0)
NONSENSE = "The solver (CBC) gave an answer that makes no sense. Build again."


@dataclass(frozen=True, eq=False)
class Answer:
    """`values` is None where no solution was found, and `bound` is infinite where none exists."""

    values: Floats | None
    duals: Floats  # by row; of use only for a program with no whole numbers
    bound: float  # no solution costs less
    finished: bool = True  # False where its time ran out
    basis: str | None = None  # where the simplex method ended, if `solve` was given one


def bundled_cbc(system: str = sys.platform) -> Path:
    """Where PuLP keeps CBC. It is found without importing PuLP, which is slow to load."""
    spec = find_spec("pulp")
    root = Path(spec.origin).parent if spec and spec.origin else Path("pulp")
    folder = {"win32": "win", "darwin": "osx"}.get(system, "linux")
    chip = "arm64" if folder == "linux" and platform.machine() == "aarch64" else "i64"
    return root / "solverdir" / "cbc" / folder / chip / ("cbc.exe" if folder == "win" else "cbc")


def solve(
    program: Program,
    stop: StopCheck = never,
    *,
    seconds: float = 600,
    options: Sequence[str] = (),
    start: Floats | None = None,
    allowance: float = 0,
    basis: str | None = None,
    command: Sequence[str] | None = None,
) -> Answer:
    """Run CBC. `options` come before the solve, `start` is a solution for it to improve on.

    A search in whole numbers ends once no solution can be cheaper by more than `allowance`.
    `basis` is an earlier answer's, from which to go on now that rows have been added; "" at first.
    Raises Cancelled once `stop` is true, and SolverError where CBC is missing, dies or hangs.
    """
    mixed, seconds = bool(program.whole.any()), max(seconds, _SHORTEST_SECONDS)
    arguments = ["model.mps", "-timeMode", "elapsed", "-seconds", f"{seconds:.2f}"]
    try:
        with scratch_folder() as folder:
            (folder / "model.mps").write_text(program.mps(), "ascii")
            if start is not None:
                (folder / "start.txt").write_text(_start_text(program, start), "ascii")
                arguments += ["-mipStart", "start.txt"]
            if allowance:
                arguments += ["-allowableGap", f"{allowance:.9g}"]
            if basis:
                (folder / "basis.txt").write_text(basis, "ascii")
                arguments += ["-presolve", "off", "-basisIn", "basis.txt"]
            arguments += [*options, "-solve" if mixed else "-dualSimplex"]
            arguments += [] if basis is None else ["-basisOut", "ended.txt"]
            arguments += ["-solution", "status.txt", "-saveSolution", "values.bin"]
            began = time.monotonic()
            _run([*(command or [str(bundled_cbc())]), *arguments], folder, stop, seconds)
            spent = time.monotonic() - began >= _SPENT_SHARE * seconds
            answer = _answer(program, folder, mixed, allowance)
    except OSError as error:
        raise SolverError(
            f"The solver could not use the temporary folder ({error.strerror}). "
            "Free some disk space, then build again."
        ) from error
    return _doubted(answer, program, start, spent) if answer.bound == np.inf else answer


def _doubted(infeasible: Answer, program: Program, start: Floats | None, spent: bool) -> Answer:
    """CBC also says "infeasible" when its time runs out in preprocessing. That proves nothing."""
    unproven = replace(infeasible, bound=-np.inf, finished=False)
    if start is not None and len(start) == len(program.cost) and program.allows(start):
        return replace(unproven, values=start)
    if spent or (start is not None and program.whole.any() and _whole_numbers_hold(program, start)):
        return unproven
    return infeasible


def _whole_numbers_hold(program: Program, start: Floats) -> bool:
    """A start may give only the whole numbers. It is then judged by the rows with no others."""
    whole = np.flatnonzero(program.whole)
    values = np.zeros(len(program.cost))
    values[whole] = start[whole]
    rows = np.flatnonzero(abs(program.matrix) @ ~program.whole == 0)
    matrix, limit, equal = program.matrix.tocsr()[rows], program.limit[rows], program.equal[rows]
    return replace(program, matrix=matrix, limit=limit, equal=equal).allows(values)


def _start_text(program: Program, start: Floats) -> str:
    lines = [f"{j} x{j} {round(start[j])}\n" for j in np.flatnonzero(program.whole)]
    return "".join(["Stopped on time - objective value 0\n", *lines])


def _run(command: list[str], folder: Path, stop: StopCheck, seconds: float) -> None:
    give_up = time.monotonic() + seconds + GRACE_SECONDS
    with (folder / "log.txt").open("wb") as log:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                creationflags=_NO_CONSOLE,
                start_new_session=True,  # Ctrl+C is ours to handle
            )
        except OSError as error:
            raise SolverError(
                f"The solver (CBC) could not be started from {command[0]}: {error.strerror}. "
                "Install CallRoster again, or ask IT whether security software has blocked it."
            ) from error
        try:
            while process.poll() is None:
                if stop():
                    raise Cancelled
                if time.monotonic() > give_up:
                    raise SolverError("The solver (CBC) hung, and was closed. Build again.")
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
        finally:
            process.kill()
            process.wait()
    if process.returncode:
        raise SolverError(
            f"The solver (CBC) was closed or crashed (code {process.returncode}). Build again."
        )


def _answer(program: Program, folder: Path, mixed: bool, allowance: float) -> Answer:
    rows, columns = program.matrix.shape
    try:
        with (folder / "status.txt").open(encoding="ascii") as lines:
            status = lines.readline()
        if "nfeasible" in status:
            return Answer(None, np.zeros(rows), np.inf)
        # Two counts, the objective, then rows' activities and duals, then columns' values.
        numbers = np.fromfile(folder / "values.bin", offset=8)
    except (FileNotFoundError, ValueError) as error:
        raise SolverError(NONSENSE) from error
    if len(numbers) != 1 + 2 * (rows + columns) or not np.isfinite(numbers).all():
        raise SolverError(NONSENSE)
    duals, values = numbers[1 + rows : 1 + 2 * rows], numbers[1 + 2 * rows :][:columns]
    sound = program.allows(values)
    if status.startswith("Optimal") and not sound and not mixed:
        raise SolverError(NONSENSE)
    bound = float(program.cost @ values) if status.startswith("Optimal") and sound else -np.inf
    if mixed:
        # CBC can say "Optimal", and log no bound, when it has only come within the allowance.
        bound = _logged_bound((folder / "log.txt").read_text("ascii", "replace"), bound - allowance)
    basis = (folder / "ended.txt").read_text("ascii") if (folder / "ended.txt").exists() else None
    return Answer(values if sound else None, duals, bound, status.startswith("Optimal"), basis)


def _logged_bound(log: str, otherwise: float) -> float:
    """A search that ends early gives its bound only in the log."""
    found = re.search(r"^Lower bound:\s+(-?[\d.]+(?:e[-+]?\d+)?)", log, re.MULTILINE)
    return float(found[1]) if found else otherwise
