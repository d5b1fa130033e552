"""Install what CallRoster needs into .venv, if it is not there yet, and run it.

    python packaging/run.py [ARGUMENTS]       the app; the arguments are those of main.py
    python packaging/run.py test [ARGUMENTS]  the tests; the arguments are pytest's
    python packaging/run.py lint              ruff, mypy and import-linter
    python packaging/run.py bundle            the program for those without Python, in dist/

It needs nothing but Python.
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("CallRoster needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".")

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT))

from environment import SetUpError, prepare, provide_qt_libraries  # noqa: E402

LINTERS = [
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy"],
    ["lint-imports"],
]


def main(arguments):
    task, rest = arguments[:1], arguments[1:]
    if task == ["lint"]:
        tools = prepare("lint").parent
        codes = [subprocess.call([tools / tool, *flags], cwd=ROOT) for tool, *flags in LINTERS]
        return int(any(codes))
    if task == ["test"]:
        provide_qt_libraries()
        python = prepare("test")
        os.chdir(ROOT)
        spread = ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
        return hand_over(python, "-m", "pytest", *spread, *rest)
    if task == ["bundle"]:
        provide_qt_libraries()
        return hand_over(prepare("bundle"), ROOT / "packaging" / "bundle.py", *rest)
    provide_qt_libraries(required=False)  # most verbs need none, and the app names what it lacks
    return hand_over(prepare(), ROOT / "main.py", *arguments)


def hand_over(*command):
    """Become the command, so that Ctrl+C is its business alone. Windows can only imitate that."""
    if sys.platform != "win32":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except SetUpError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command to carry on.")
