"""Run every verb and every method through a built program.

A library may load a part of itself only when a certain function is called. The self-test cannot
take the time to call them all, so a build does.
"""

import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from core.model.solving import Method
from resources import FOLDER
from ui.cli.verbs import VERBS

_BRIEFLY = "--scenarios 10 --time-limit 2"
_DESK = f"history.csv --aht 240 --open Mon-Fri=8-18 --ignore-closed-calls {_BRIEFLY}"
_MONDAY = datetime(2026, 3, 2)  # of the week after the history

TRIALS = [
    "read history.csv",
    f"solve office.xlsx {_BRIEFLY} --pdf office.pdf --pages all",
    *(f"solve {_DESK} --penalty 200 --method {method}" for method in Method),
    f"solve {_DESK} --holidays DE-BY --out plan.xlsx",
    f"solve three-queues.xlsx {_BRIEFLY} --no-remedies",
    f"solve web-shop.xlsx {_BRIEFLY} --no-remedies",
    "score plan.xlsx",
    "rescue plan.xlsx --actuals so-far.csv",
    "whatif plan.xlsx",
    "simulate plan.xlsx --weeks 20",
    "backtest history.csv",
    "hiring office.xlsx --months 2 --out hiring.xlsx --pdf hiring.pdf",
    "compare plan.xlsx",
    "tradeoff plan.xlsx --penalties 100,400",
    "shifts plan.xlsx --sets A,B",
    "bounds plan.xlsx --batches 2",
    "review plan.xlsx --actuals week.csv --pdf review.pdf",
    "payroll plan.xlsx --out payroll.xlsx",
    f"leave {_DESK} --staff staff.csv --requests requests.csv",
]


def untried_verbs():
    return sorted(set(VERBS) - {trial.split()[0] for trial in TRIALS})


def try_every_verb(program):
    """`program` is the command that starts CallRoster."""
    if untried := untried_verbs():
        sys.exit(f"packaging/trials.py has no trial of {', '.join(untried)}. Add one.")
    with TemporaryDirectory(prefix="CallRoster é ", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        shutil.copytree(FOLDER / "samples", folder, dirs_exist_ok=True)
        _write_calls(folder / "history.csv", _MONDAY - timedelta(weeks=16), _MONDAY)
        _write_calls(folder / "so-far.csv", _MONDAY, _MONDAY + timedelta(days=2), busier=1.2)
        _write_calls(folder / "week.csv", _MONDAY, _MONDAY + timedelta(days=7))
        staff = "".join(f"Sample {number},40\n" for number in range(8))
        (folder / "staff.csv").write_text(f"Name,Hours\n{staff}", encoding="ascii")
        (folder / "requests.csv").write_text("Name,From\nSample 1,2026-03-10", encoding="ascii")
        for trial in TRIALS:
            command = [*program, *trial.split()]
            done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
            if done.returncode:
                sys.exit(f"The build stopped, because this failed: {trial}\n{done.stderr}")
            print(f"{trial}: passed", flush=True)


def _write_calls(path, start, end, busier=1):
    """Invented calls for each hour, busiest at noon."""
    hours = [start + timedelta(hours=n) for n in range((end - start) // timedelta(hours=1))]
    calls = [max(0, 60 - 9 * abs(hour.hour - 12)) + hour.toordinal() % 11 for hour in hours]
    rows = [f"{hour:%Y-%m-%d %H:%M},{busier * n:.0f}" for hour, n in zip(hours, calls, strict=True)]
    path.write_text("\n".join(["Time,Calls", *rows]), encoding="ascii")
