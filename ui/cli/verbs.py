"""The verbs, and how one is run.

A verb is a line in VERBS and a module of the same name in this package, with two functions:
`add_arguments(parser)` and `run(arguments) -> Answer`. It is imported only when it is called.
"""

import argparse
from dataclasses import replace
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from core import __version__
from core.model.errors import InputError
from ui.cli.terminal import say, tell

VERBS = {
    "solve": "Build a roster.",
    "score": "Score a saved roster on fresh possible weeks.",
    "rescue": "The cheapest changes, part-way through the week, that restore the chance.",
    "read": "Show how a file is understood.",
    "compare": "What CallRoster saves over the usual methods.",
    "tradeoff": "What a higher chance of meeting the target costs.",
    "shifts": "What part-time and other shift types would save.",
    "whatif": "A saved roster with more calls, longer calls or people sick.",
    "bounds": "How close a roster is to the best possible.",
    "hiring": "How many to hire, and when.",
    "backtest": "Test the arrival model's promises on past weeks.",
    "simulate": "Check a saved roster by playing it call by call.",
    "leave": "A verdict on each request for leave.",
    "review": "A finished week against its plan.",
    "payroll": "Each person's hours and pay.",
}

_PROGRAM = "callroster"


class _Parser(argparse.ArgumentParser):
    """Says what is wrong in one message, without the screenful of usage."""

    def error(self, message: str) -> NoReturn:
        message = message.removeprefix("argument ").rstrip(".")
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def run_verb(name: str, arguments: list[str]) -> None:
    verb = import_module(f"ui.cli.{name}")
    parser = _Parser(f"{_PROGRAM} {name}", "%(prog)s FILE [flags]", VERBS[name], allow_abbrev=False)
    parser.add_argument("file", type=Path, metavar="FILE", help="a forecast, history or saved plan")
    parser.add_argument("--json", action="store_true", help="answer with one JSON object")
    verb.add_arguments(parser)
    options = parser.parse_args(arguments)
    answer = verb.run(options)
    fields: dict[str, Any] = {"warnings": getattr(options, "warnings", ()), **answer.fields}
    fields["warnings"] = (*fields["warnings"], *getattr(options, "other_warnings", ()))
    answer = replace(answer, fields=fields)
    say(answer.json() if options.json else answer.text)
    for text in getattr(options, "afterwords", ()):
        tell(text)


def parse_window_arguments(arguments: list[str]) -> argparse.Namespace:
    """What may be given with no verb. --help and --version print, and exit."""
    listing = "\n".join(f"  {name:<12} {summary}" for name, summary in VERBS.items())
    parser = _Parser(
        _PROGRAM,
        "%(prog)s [FILE]\n       %(prog)s VERB FILE [flags]",
        "Weekly call-centre rosters, with the chance of meeting the service level.\n"
        "With no verb, the window opens.",
        f"verbs, which need no display:\n{listing}\n\n%(prog)s VERB --help lists a verb's flags.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="open it in the window")
    parser.add_argument("--version", action="version", version=f"CallRoster {__version__}")
    parser.add_argument(
        "--self-test", action="store_true", help="solve, save, reopen and print a sample"
    )
    options, unknown = parser.parse_known_args(arguments)
    _refuse_mistyped_verb(options.file)
    if unknown:
        parser.error(f"{unknown[0]} needs a verb at the front: {', '.join(VERBS)}")
    return options


def _refuse_mistyped_verb(word: Path | None) -> None:
    """Any other file that is not there is for the window to report: there may be no terminal."""
    if word and not word.suffix and len(word.parts) == 1 and not word.exists():
        close = get_close_matches(word.name.lower(), VERBS, n=1)
        advice = f"Did you mean {close[0]}?" if close else f"The verbs are {', '.join(VERBS)}."
        raise InputError(f'"{word}" is neither a verb nor a file. {advice}')
