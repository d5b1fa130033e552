"""`whatif`: a saved roster in a week with more calls, longer calls or fewer people."""

from argparse import ArgumentParser, Namespace

from core.analysis.studies.what_if import WhatIf
from ui.cli.studies import add_study_flags, answer
from ui.cli.terminal import Answer
from ui.cli.values import number, percent, whole


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("what changes; with none given, 10%, 30 s and 2 people")
    group.add_argument("--more-calls", type=percent, metavar="PERCENT", help="negative for fewer")
    group.add_argument("--more-aht", type=number, metavar="SECONDS", help="negative for less")
    group.add_argument("--sick", type=whole, metavar="N", help="people away all week")
    add_study_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    calls, seconds, sick = arguments.more_calls, arguments.more_aht, arguments.sick
    if (calls, seconds, sick) == (None, None, None):
        return answer(WhatIf(), arguments)
    return answer(WhatIf(calls or 0, seconds or 0, sick or 0), arguments)
