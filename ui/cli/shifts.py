"""`shifts`: sets of shift types, side by side."""

from argparse import ArgumentParser, Namespace

from core.analysis.studies.shift_sets import ShiftSets
from ui.cli.studies import add_study_flags, answer
from ui.cli.terminal import Answer


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--sets",
        default=ShiftSets.letters,
        metavar="A,B,E|own",
        help="the lettered sets to build (default: all), or own for the plan's types",
    )
    add_study_flags(parser)


def run(arguments: Namespace) -> Answer:
    sets = arguments.sets.upper().replace(",", "").replace(" ", "")
    return answer(ShiftSets("" if sets == "OWN" else sets), arguments)
