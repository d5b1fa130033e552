"""The flags that say how FILE is to be read, and that answer the reader's questions."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields, replace
from datetime import date
from pathlib import Path
from typing import Any

from core.arrivals.learning import ArrivalModel
from core.files.opening import Opened, open_file
from core.files.reading.choices import Choices, Question
from core.files.reading.findings import listed
from core.model.errors import InputError
from core.model.week import INTERVAL_CHOICES
from ui.cli.values import by_name, one_of, whole


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a date. Write it like 2026-03-02') from None


def _word(*words: str) -> dict[str, Any]:
    return {"type": one_of({word: word for word in words}), "metavar": "|".join(words)}


# By field of Choices: its flag, how its value is read, and its help.
# fmt: off
_FLAGS: dict[str, tuple[str, dict[str, Any], str]] = {
    "sheet": ("--sheet", {"metavar": "NAME"}, "read only this sheet"),
    "cell_range": ("--range", {"metavar": "B3:H50"}, "read only these cells"),
    "columns": ("--column", {"metavar": "C=offered", "action": "append"},
                "what a column holds, such as time, day, queue, offered, aht or ignored"),
    "queues": ("--queue", {"metavar": "NAME", "action": "append"},
               "use this queue; give it again to add another, or say all"),
    "week": ("--week", {"metavar": "DATE", "type": _date},
             "plan the week with this date as it stands, and learn nothing from the others"),
    "time_zone": ("--time-zone", {"metavar": "ZONE"}, "convert UTC times, as to Europe/Berlin"),
    "interval_minutes": ("--interval", {"metavar": "15|30|60",
                                        "type": one_of({str(n): n for n in INTERVAL_CHOICES})},
                         "plan in intervals of so many minutes"),
    "missing": ("--missing", _word("estimate", "zero"), "what to make of missing calls"),
    "repeats": ("--repeats", _word("add", "first", "last"), "for an interval that is given twice"),
    "date_order": ("--date-order", _word("dmy", "mdy", "ymd"), "for dates such as 02/03/26"),
    "year": ("--year", {"metavar": "YEAR", "type": whole}, "for dates that have none"),
    "day_one": ("--day-one", _word("mon", "sun"), "for days that are numbered"),
    "days": ("--days", {"metavar": "Mon-Fri"}, "for a table that names no day"),
    "decimal_mark": ("--decimal-mark", _word("point", "comma"), "for numbers such as 1.250"),
    "handle_unit": ("--aht-unit", _word("seconds", "minutes", "hours"), "of the file's durations"),
    "encoding": ("--encoding", {"metavar": "NAME"}, "of a text file, such as cp1250"),
}
# fmt: on


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading a forecast or a history")
    for field, (flag, kind, text) in _FLAGS.items():
        group.add_argument(flag, dest=f"reading_{field}", help=text, **kind)
    group.add_argument(
        "--arrival-model",
        type=one_of(by_name(ArrivalModel)),
        default=ArrivalModel.LEARNED,
        metavar="learned|paper",
        help="how a history is learned from; paper is Fig. A.1",
    )
    group.add_argument(
        "--own-forecast",
        type=Path,
        metavar="FORECAST",
        help="keep this forecast, and learn only its uncertainty from the history in FILE",
    )


def open_from(arguments: Namespace) -> Opened:
    given = {field.name: getattr(arguments, f"reading_{field.name}") for field in fields(Choices)}
    choices = Choices.of(given)
    own = _own_forecast(arguments.own_forecast, choices) if arguments.own_forecast else None
    try:
        opened = open_file(
            arguments.file, choices, arguments.arrival_model, own.plan.forecast if own else None
        )
    except Question as question:
        raise InputError(_with_flags_to_answer(question)) from question
    if opened.saved and (own or choices != Choices()):
        raise InputError(f"{arguments.file.name} is a saved plan, so it takes no reading flags.")
    _check_columns(choices, opened)
    about_own = [f"{arguments.own_forecast.name}: {text}" for text in own.warnings] if own else []
    return replace(opened, warnings=(*opened.warnings, *about_own))


def _check_columns(choices: Choices, opened: Opened) -> None:
    """The reader passes over a column that is not there, which would hide a slip in typing it."""
    places = [
        (table.number, table.view.line(column.index))
        for table in opened.tables
        for column in table.columns
    ]
    known = {name for number, line in places for name in (line, f"{number}:{line}")}
    for choice in choices.columns:
        if choice.partition("=")[0].upper() not in known:
            lines = listed(dict.fromkeys(line for _, line in places))
            raise InputError(f"--column {choice} names no column of the table, which has {lines}.")


def _own_forecast(path: Path, choices: Choices) -> Opened:
    """The flags describe FILE, but the two files' dates and numbers are likely spelt alike."""
    spelling = Choices(date_order=choices.date_order, decimal_mark=choices.decimal_mark)
    try:
        opened = open_file(path, spelling)
    except InputError as error:
        raise InputError(f"In the forecast {path.name}: {error}") from error
    if opened.plan.history and not opened.saved:
        raise InputError(f"{path.name} has several weeks, and --own-forecast takes one.")
    return opened


def _with_flags_to_answer(question: Question) -> str:
    flag = _FLAGS[question.field][0]

    def typed(answer: object) -> str:
        values = map(str, answer if isinstance(answer, tuple) else [answer])
        return " ".join(f'{flag} "{v}"' if " " in v else f"{flag} {v}" for v in values)

    ways = "; ".join(f"{label}: {typed(answer)}" for label, answer in question.answers.items())
    return f"{question} {ways}."
