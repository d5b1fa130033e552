"""The flags that say how FILE is to be read, and that answer the reader's questions."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace
from datetime import date
from pathlib import Path
from typing import Any

from core.arrivals.learning import ArrivalModel
from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import basis_of, for_week, under_calendar
from core.files.opening import HANDLE_TIME_ASSUMED, Opened, open_file
from core.files.queues import keep_apart
from core.files.reading.choices import ALL_QUEUES, Choices, Question
from core.files.reading.findings import listed
from core.files.reading.sources.sheets import is_workbook
from core.files.weeks import as_forecast, is_forecast
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.week import DAYS, INTERVAL_CHOICES
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.weeks import with_weeks
from ui.cli.calendar_flags import calendar_from, iso_date
from ui.cli.queue_flags import kept_apart, queue_table, wants_queues
from ui.cli.values import by_name, one_of, whole

_ADDED = "queues were added together"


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
    "week": ("--week", {"metavar": "DATE", "type": iso_date},
             "plan the week with this date as it stands, and learn nothing from the others"),
    "time_zone": ("--time-zone", {"metavar": "ZONE"}, "convert UTC times, as to Europe/Berlin"),
    "interval_minutes": ("--interval", {"metavar": "15|30|60",
                                        "type": one_of({str(n): n for n in INTERVAL_CHOICES})},
                         "plan in intervals of so many minutes"),
    "missing": ("--missing", _word("estimate", "zero"), "what to make of missing calls"),
    "repeats": ("--repeats", _word("add", "first", "last"), "for an interval that is given twice"),
    "date_order": ("--date-order", _word("dmy", "mdy", "ymd"), "for dates such as 02/03/26"),
    "year": ("--year", {"metavar": "YEAR", "type": whole}, "for dates that have none"),
    "day_one": ("--day-one", _word(*map(str.lower, DAYS)), "for days that are numbered"),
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
    week = getattr(arguments, "for_week", None)
    settings, monday = queue_table(arguments), None if _is_saved(arguments.file) else week
    if own and wants_queues(arguments) and not own.saved:
        own = keep_apart(own, Choices(), settings)
    forecast, calendar = own.plan.forecast if own else None, calendar_from(arguments, Calendar())

    def read(choices: Choices) -> Opened:
        model = arguments.arrival_model
        return open_file(arguments.file, choices, model, forecast, calendar=calendar, monday=monday)

    try:
        try:
            opened = read(choices)
        except Question as question:  # settings for several say that they are queues
            if question.field != "queues" or len(settings.queues) < 2:
                raise
            opened = read(choices := replace(choices, queues=(ALL_QUEUES,)))
        if wants_queues(arguments):
            opened = kept_apart(opened, choices, settings, forecast, monday, arguments)
        if _is_forecast(opened, week, count := getattr(arguments, "plan_weeks", None)):
            opened = as_forecast(opened, choices, opened.plan.calendar)
    except Question as question:
        raise InputError(_with_flags_to_answer(question)) from question
    if opened.saved and (own or choices != Choices()):
        raise InputError(f"{arguments.file.name} is a saved plan, so it takes no reading flags.")
    _check_columns(choices, opened)
    if opened.saved and opened.centre and settings.queues:
        centre = with_week(opened.centre, opened.plan.forecast.monday, opened.plan)
        opened = replace(opened, centre=centre)
    if opened.centre and (count or opened.centre.earlier or len(opened.centre.weeks) > 1):
        opened, week = _chosen(opened, opened.centre, week), None
    if opened.saved:
        return _moved(opened, calendar_from(arguments, opened.plan.calendar), week)
    warnings = [text for text in opened.warnings if text != HANDLE_TIME_ASSUMED]
    warnings = [text + " --queues keeps them apart." * (_ADDED in text) for text in warnings]
    if "handle_seconds" in arguments:
        warnings = [text for text in warnings if "there is no handle time" not in text]
    if is_forecast(opened) and "plan_weeks" in arguments and not own:
        warnings.append("These weeks were learned from as a history. --plan-weeks plans them.")
    if own:
        name = arguments.own_forecast.name
        warnings += [f"{name}: {text}" for text in own.warnings if text != HANDLE_TIME_ASSUMED]
    if HANDLE_TIME_ASSUMED in opened.warnings and "handle_seconds" not in arguments:
        warnings.append(f"{HANDLE_TIME_ASSUMED} --aht sets it.")
    return replace(opened, warnings=tuple(warnings))


def _is_saved(path: Path) -> bool:
    if not is_workbook(path):
        return False
    from core.files.workbook import is_plan  # slow to import

    return is_plan(path)


def _is_forecast(opened: Opened, week: date | None, count: int | None) -> bool:
    """A file that has just the weeks to be planned is their forecast, whatever its dates."""
    if not (count and opened.reading and opened.plan.history):
        return False
    mondays = opened.reading.mondays
    if week and monday_of(week) not in mondays:
        return False
    return is_forecast(opened) or len(mondays) == count


def _chosen(opened: Opened, centre: Centre, week: date | None) -> Opened:
    """With that week as its plan. One that the centre lacks is added."""
    if not week:
        return opened
    if centre.mondays == [None]:
        return replace(opened, plan=(plan := for_week(opened.plan, week)), centre=Centre.of(plan))
    longer, (monday,) = with_weeks(centre, week, 1)
    added = [f"The plan had no week of {monday}, so it was added."] * (longer is not centre)
    warnings = (*opened.warnings, *added)
    return replace(opened, plan=longer.week(monday), centre=longer, warnings=warnings)


def _moved(saved: Opened, calendar: Calendar, week: date | None) -> Opened:
    """A saved plan under other holidays, or for another week."""
    plan = saved.plan
    plan = plan if calendar == plan.calendar else under_calendar(plan, calendar)
    plan = for_week(plan, week) if week else plan
    if plan == saved.plan:
        return saved
    if (basis := basis_of(plan)) and not basis.own_calls:
        return replace(saved, plan=plan, warnings=(*saved.warnings, *basis.learned.notes))
    kept = "The plan's calls did not come from a history, so only typed effects change them."
    return replace(saved, plan=plan, warnings=(*saved.warnings, kept))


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
