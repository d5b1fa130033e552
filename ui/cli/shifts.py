"""`shifts`: part-timers and looser contracts, or sets of shift types, side by side."""

from argparse import ArgumentParser, Namespace

from core.analysis.studies.looser import LooserTerms, about_part_timers
from core.analysis.studies.new_shifts import NewShifts
from core.analysis.studies.shift_sets import ShiftSets
from ui.cli.studies import add_study_flags, answer
from ui.cli.terminal import Answer


def add_arguments(parser: ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--terms", action="store_true", help="what each looser term would buy")
    which.add_argument("--new", action="store_true", help="which new shifts would help most")
    which.add_argument(
        "--sets",
        metavar="A,B,E|own",
        help="the lettered sets to build, or own for the plan's types (default: all five, or "
        "hires and looser contracts for a named team or open lines that work by hours)",
    )
    add_study_flags(parser)


def run(arguments: Namespace) -> Answer:
    if getattr(arguments, "terms", False):
        return answer(LooserTerms(), arguments)
    if getattr(arguments, "new", False):
        return answer(NewShifts(), arguments)
    if arguments.sets is None:
        return answer(about_part_timers, arguments)
    sets = arguments.sets.upper().replace(",", "").replace(" ", "")
    return answer(ShiftSets("" if sets == "OWN" else sets), arguments)
