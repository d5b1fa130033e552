"""The flags that say how FILE is to be read."""

from argparse import ArgumentParser, Namespace

from core.arrivals.learning import ArrivalModel
from core.files.opening import Opened, open_file
from ui.cli.values import by_name, one_of


def add_reading_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--arrival-model", type=one_of(by_name(ArrivalModel)), default=ArrivalModel.LEARNED
    )


def open_from(arguments: Namespace) -> Opened:
    return open_file(arguments.file, model=arguments.arrival_model)
