"""The files that a verb can write: the plan, and its printouts."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.model.errors import InputError
from core.model.plan import Plan
from ui.cli.terminal import tell


def add_output_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("files to write")
    group.add_argument("--out", type=Path, metavar="PLAN.xlsx", help="save the plan")


def check_outputs(arguments: Namespace) -> None:
    """Call this before the work, so that a slip in a path does not cost a whole solve."""
    if arguments.out:
        from core.files.workbook import is_plan

        _check_path("--out", arguments.out, ".xlsx")
        if arguments.out.exists() and not is_plan(arguments.out):
            raise InputError(
                f"--out would overwrite {arguments.out}, which is not a saved plan. "
                "Give the plan a name of its own."
            )


def write_outputs(plan: Plan, arguments: Namespace) -> None:
    if arguments.out:
        from core.files.workbook import save_plan

        save_plan(plan, arguments.out)
        tell(f"Saved {arguments.out}")


def _check_path(flag: str, path: Path, suffix: str) -> None:
    if path.suffix.lower() != suffix or os.path.isdir(path):  # noqa: PTH112
        raise InputError(f'{flag} needs the name of a file that ends in {suffix}, not "{path}".')
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise InputError(f"{flag} cannot write {path}: there is no folder {path.parent}.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"{flag} cannot write {path}: the folder is read-only. Choose another.")
