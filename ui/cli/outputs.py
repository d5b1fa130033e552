"""The files that a verb can write: the plan, and its printouts."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from core.analysis.remedies import Remedy
from core.files.atomic import WriteError
from core.files.reading.findings import listed
from core.model.errors import InputError
from core.model.plan import Plan
from core.schedule.editing import with_week
from ui.cli.roster_flags import check_copy_flags, write_roster_copy
from ui.cli.terminal import tell
from ui.cli.values import by_name, one_of
from ui.kit.qt_libraries import check_qt_can_start
from ui.printing.options import FOR_STAFF, Paper, PrintOptions, Printout

_PRINTOUTS = by_name(Printout)


def add_output_flags(parser: ArgumentParser, pages: tuple[Printout, ...] = FOR_STAFF) -> None:
    """`pages` are those that --pdf prints unless --pages says otherwise."""
    usual = ",".join(name for name, printout in _PRINTOUTS.items() if printout in pages)
    group = parser.add_argument_group("files to write")
    group.add_argument("--out", type=Path, metavar="PLAN.xlsx", help="save the plan")
    group.add_argument("--pdf", type=Path, metavar="ROSTER.pdf", help="print to this file")
    for flag, text in (
        ("--roster-copy", "write the shifts into a copy of your own roster, with this name"),
        ("--roster-like", "the roster to copy, if it is not that of --roster"),
    ):
        group.add_argument(flag, type=Path, metavar="FILE", help=text)
    group.add_argument(
        "--pages",
        type=_printouts,
        default=pages,
        metavar="LIST",
        help=f"all, or any of {','.join(_PRINTOUTS)} (default: {usual})",
    )
    group.add_argument(
        "--paper", type=one_of(by_name(Paper)), metavar="a4|letter", help="default: the locale's"
    )
    group.add_argument("--team", metavar="NAME", help="print the pages for staff for one team")
    group.add_argument("--show-skills", action="store_true", help="on the pages for staff")
    group.add_argument(
        "--changed-only",
        action="store_true",
        help="print slips only for those whose week has changed since it was published",
    )


def check_outputs(plan: Plan, arguments: Namespace) -> None:
    """Call this before the work, so that a slip in a path does not cost a whole solve."""
    if arguments.out:
        from core.files.workbook.saving import saved_weeks

        _check_path("--out", arguments.out, ".xlsx")
        try:
            there = saved_weeks(arguments.out)
        except WriteError as error:
            raise InputError(str(error)) from error
        ours = arguments.centre.mondays if "centre" in arguments else ()
        if lost := [str(monday) for monday in there if monday not in ours]:
            raise InputError(
                f'"{arguments.out.name}" has weeks that would be lost: {listed(lost)}. '
                "Give that file as FILE to keep them, or save under another name."
            )
    if getattr(arguments, "roster_copy", None) or getattr(arguments, "roster_like", None):
        check_copy_flags(arguments)
        suffix = (arguments.roster_like or arguments.roster).suffix.lower()
        _check_path("--roster-copy", arguments.roster_copy, suffix)
    if arguments.pdf:
        _check_path("--pdf", arguments.pdf, ".pdf")
        teams = sorted({person.team for person in plan.team} - {""})
        if arguments.team not in (None, *teams):
            known = f"The teams are {', '.join(teams)}." if teams else "The plan has no teams."
            raise InputError(f'Nobody is in a team called "{arguments.team}". {known}')
        check_qt_can_start(window=False)


def write_outputs(
    plan: Plan, arguments: Namespace, remedies: Sequence[Remedy] = (), later: Sequence[Plan] = ()
) -> None:
    """The summary quotes any `remedies` that have been built, and `later` weeks are printed too.

    Where `arguments.centre` is set, the plan is one of its weeks, and the others are saved with it.
    """
    if arguments.out:
        from core.files.workbook import save_centre, save_plan

        like, monday = getattr(arguments, "file", None), plan.forecast.monday
        if "centre" in arguments:
            save_centre(with_week(arguments.centre, monday, plan), arguments.out, like, monday)
        else:
            save_plan(plan, arguments.out, like=like)
        tell(f"Saved {arguments.out}")
    if getattr(arguments, "roster_copy", None):
        write_roster_copy([plan, *later], arguments)
    if arguments.pdf:
        from ui.printing.pdf import write_pdf

        options = PrintOptions(
            arguments.pages,
            arguments.paper,
            arguments.team,
            getattr(arguments, "changed_only", False),
            getattr(arguments, "show_skills", False),
        )
        count = write_pdf(
            plan, arguments.pdf, options, remedies, later, getattr(arguments, "centre", None)
        )
        tell(f"Saved {arguments.pdf}: {count} {'page' if count == 1 else 'pages'}")


def _printouts(text: str) -> tuple[Printout, ...]:
    if text.lower() == "all":
        return tuple(Printout)
    return tuple(one_of(_PRINTOUTS)(name.strip()) for name in text.split(","))


def _check_path(flag: str, path: Path, suffix: str) -> None:
    try:
        is_folder, has_folder = path.is_dir(), path.parent.is_dir()
    except OSError as error:
        raise InputError(f"{flag} cannot write {path}: {error.strerror}.") from error
    if path.suffix.lower() != suffix or is_folder:
        raise InputError(f'{flag} needs the name of a file that ends in {suffix}, not "{path}".')
    if not has_folder:
        raise InputError(f"{flag} cannot write {path}: there is no folder {path.parent}.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"{flag} cannot write {path}: the folder is read-only. Choose another.")
