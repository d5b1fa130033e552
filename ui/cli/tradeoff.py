"""`tradeoff`: wages against the chance of passing."""

from argparse import ArgumentParser, Namespace

from core.analysis.studies.certainty import GiveMe, Tradeoff
from ui.cli.studies import add_batches_flag, add_study_flags, answer, list_of
from ui.cli.terminal import Answer
from ui.cli.values import number, percent


def add_arguments(parser: ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "--penalties",
        type=list_of(number),
        default=(),
        metavar="250,500,1000",
        help="money a point (default: eight that suit the centre's size)",
    )
    either.add_argument(
        "--chances",
        type=list_of(percent),
        metavar="90,80,95",
        help="instead, the cheapest roster for each chance; the answer is about the first",
    )
    add_batches_flag(parser)
    add_study_flags(parser)


def run(arguments: Namespace) -> Answer:
    if chances := arguments.chances:
        return answer(GiveMe(chances[0], chances[1:]), arguments)
    return answer(Tradeoff(arguments.penalties, arguments.batches), arguments)
