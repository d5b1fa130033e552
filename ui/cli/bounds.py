"""`bounds`: how close a roster is to the best possible, over all the weeks that could come."""

from argparse import ArgumentParser, Namespace

from core.analysis.studies.optimality import Optimality
from ui.cli.studies import add_batches_flag, add_study_flags, answer
from ui.cli.terminal import Answer


def add_arguments(parser: ArgumentParser) -> None:
    add_batches_flag(parser)
    add_study_flags(parser)


def run(arguments: Namespace) -> Answer:
    return answer(Optimality(arguments.batches), arguments)
