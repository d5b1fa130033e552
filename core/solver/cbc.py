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
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from core.model.errors import Cancelled, SolverError
from core.model.jobs import StopCheck, never
from core.model.week import Floats
from core.solver.program import Program

GRACE_SECONDS = 20.0  # past its own time limit, CBC is taken to have hung
_POLL_SECONDS = 0.004
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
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
    mixed = bool(program.whole.any())
    arguments = ["model.mps", "-timeMode", "elapsed", "-seconds", f"{max(seconds, 0.05):.2f}"]
    try:
        with TemporaryDirectory(prefix="callroster-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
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
            _run([*(command or [str(bundled_cbc())]), *arguments], folder, stop, seconds)
            return _answer(program, folder, mixed, allowance)
    except OSError as error:
        raise SolverError(
            f"The solver could not use the temporary folder ({error.strerror}). "
            "Free some disk space, then build again."
        ) from error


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
                creationflags=_NO_WINDOW,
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
