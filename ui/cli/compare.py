"""`compare`: what CallRoster saves over the usual methods."""

from argparse import ArgumentParser, Namespace

from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.training import Training
from ui.cli.studies import add_batches_flag, add_study_flags, answer, list_of
from ui.cli.terminal import Answer
from ui.cli.values import whole


def add_arguments(parser: ArgumentParser) -> None:
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--training",
        type=whole,
        nargs="?",
        const=Training.tried,
        metavar="N",
        help=f"instead, whom to teach which skill: N get a build (default: {Training.tried})",
    )
    instead.add_argument(
        "--by-scenarios",
        type=list_of(whole),
        nargs="?",
        const=WorthOfWeeks.weeks,
        metavar="10,25,50",
        help="instead, the bias and the value of the stochastic solution by number of weeks",
    )
    add_batches_flag(parser)
    add_study_flags(parser)


def run(arguments: Namespace) -> Answer:
    if (tried := getattr(arguments, "training", None)) is not None:
        return answer(Training(tried), arguments)
    weeks = arguments.by_scenarios
    return answer(WorthOfWeeks(weeks, arguments.batches) if weeks else Savings(), arguments)
