"""The flags that bring in an existing roster, and that answer the questions about it."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.files.reading.choices import Question
from core.files.reading.findings import listed, quoted
from core.files.reading.values.calendar import NOMINAL_MONDAY
from core.files.rosters.choices import RosterChoices
from core.files.weeks import with_rosters
from core.model.errors import InputError
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.cli.terminal import tell, warn
from ui.cli.values import one_of, whole

if TYPE_CHECKING:
    from core.files.rosters.adoption import Adopted
    from core.files.rosters.reader import RosterReading

_MOST_WEEKS = 500


def _week(text: str) -> date:
    try:
        if text.isdecimal() and 1 <= int(text) <= _MOST_WEEKS:
            return NOMINAL_MONDAY + timedelta(weeks=int(text) - 1)
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a week. Write it like 2026-03-02, or 2') from None


def _pair(text: str) -> tuple[str, str]:
    written, equals, meant = text.partition("=")
    if not (equals and written.strip()):
        raise ArgumentTypeError(f'"{text}" needs an equals sign after what the roster has')
    return written.strip(), meant.strip()


# By field of RosterChoices: its flag, its parser, its unit and its help.
# fmt: off
_FLAGS = {
    "week": ("--roster-week", _week, "DATE|N", "of several: any of its dates, or else its number"),
    "sheet": ("--roster-sheet", str, "NAME", "read only this sheet of it"),
    "cell_range": ("--roster-range", str, "B3:H50", "read only these cells of it"),
    "names_in": ("--roster-names", str, "COLUMN", "the column, or the row, that has the names"),
    "date_order": ("--roster-date-order", one_of({o: o for o in ("dmy", "mdy", "ymd")}),
                   "dmy|mdy|ymd", "for dates such as 02/03/26; by default, --date-order"),
    "year": ("--roster-year", whole, "YEAR", "for dates that have none"),
    "day_one": ("--roster-day-one", one_of({day: day for day in ("mon", "sun")}), "mon|sun",
                "for days that are numbered"),
    "days": ("--roster-days", str, "Mon-Fri", "for hours that name no day"),
    "encoding": ("--roster-encoding", str, "NAME", "of a text file, such as cp1250"),
}
# fmt: on


def add_roster_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("an existing roster")
    group.add_argument(
        "--roster", type=Path, metavar="FILE", help="people who are not on the team are added"
    )
    for flag, unit, text in (
        ("--roster-code", "CODE=MEANING", "what a code stands for, as F=6:00-14:00 or U=leave"),
        ("--roster-name", "NAME=PERSON", "who in the team a name is; NAME= leaves it out"),
    ):
        group.add_argument(flag, type=_pair, action="append", default=[], metavar=unit, help=text)
    group.add_argument(
        "--roster-cells",
        action="append",
        default=[],
        metavar="A=names",
        help="what a column, a row or a range holds: names, dates, shifts, starts, ends or ignored",
    )
    group.add_argument(
        "--no-roster-terms",
        action="store_true",
        help="do not take from it the terms that nobody has stated, or the shifts in use",
    )
    for field, (flag, parse, unit, text) in _FLAGS.items():
        group.add_argument(flag, dest=f"roster_{field}", type=parse, metavar=unit, help=text)  # type: ignore[arg-type]


def with_roster_flags(plan: Plan, arguments: Namespace) -> Plan:
    if arguments.roster is None:
        is_described = any(_given(arguments).values()) or arguments.roster_name
        if is_described and not getattr(arguments, "roster_like", None):
            raise InputError(
                "The --roster-... flags describe a roster. Name it with --roster FILE."
            )
        return plan
    from core.files.rosters.adoption import adopt

    with _naming(arguments.roster):
        reading = _reader(arguments, plan.forecast.monday)(_choices(arguments))
        _check_names(reading, arguments.roster_name)
        adopted = adopt(plan, reading, dict(arguments.roster_name))
    notes = [*adopted.warnings, *_about_people(adopted, bool(plan.team))]
    if reading.monday and plan.forecast.monday not in (None, reading.monday):
        notes.append(f"To move the plan to the roster's week, say --for-week {reading.monday}.")
    warn(arguments, arguments.roster, notes)
    return adopted.plan


def with_roster_weeks(centre: Centre, mondays: list[date], arguments: Namespace) -> Centre:
    """As `with_roster_flags`, for each of these weeks that the roster has."""
    if arguments.roster_week:
        raise InputError("--roster-week picks one week, and --plan-weeks takes several. Drop one.")
    with _naming(arguments.roster):
        read, answers = _reader(arguments, mondays[0]), dict(arguments.roster_name)
        centre, notes = with_rosters(centre, read, _choices(arguments), mondays, answers)
    warn(arguments, arguments.roster, notes)
    return centre


def check_copy_flags(arguments: Namespace) -> None:
    original, path = _original(arguments), arguments.roster_copy
    if not path:
        raise InputError("--roster-like names the file to copy. Name the copy with --roster-copy.")
    if not original:
        raise InputError("--roster-copy needs the file to copy. Give --roster or --roster-like.")
    if not original.is_file():
        raise InputError(f"There is no file {original}. It may have been moved or renamed.")
    if path.resolve() in (
        each and each.resolve() for each in (original, arguments.file, arguments.out)
    ):
        raise InputError(f"--roster-copy would write over {path.name}. Give the copy another name.")


def write_roster_copy(plans: list[Plan], arguments: Namespace) -> None:
    from core.files.rosters.copying.copy import write_copy

    original, path = _original(arguments), arguments.roster_copy
    with _naming(original):
        notes = write_copy(plans, original, path, _choices(arguments), dict(arguments.roster_name))
    warn(arguments, path, notes)
    tell(f"Saved {path}")


def _original(arguments: Namespace) -> Path:
    return arguments.roster_like or arguments.roster


def _given(arguments: Namespace) -> dict[str, Any]:
    given = {field: getattr(arguments, f"roster_{field}") for field in _FLAGS}
    cells = tuple(getattr(arguments, "roster_cells", ()))
    return given | {"columns": cells, "codes": tuple(arguments.roster_code)}


def _choices(arguments: Namespace) -> RosterChoices:
    order = arguments.roster_date_order or getattr(arguments, "reading_date_order", None)
    gives_terms = not getattr(arguments, "no_roster_terms", False)
    return replace(RosterChoices(**_given(arguments)), date_order=order, gives_terms=gives_terms)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        ways = _ways_to_answer(error) if isinstance(error, Question) else ""
        where = "" if path.name in str(error) else f"{path.name}: "
        raise InputError(f"{where}{error}{ways}") from error


def _reader(
    arguments: Namespace, planned: date | None
) -> Callable[[RosterChoices], "RosterReading"]:
    from core.files.rosters.opening import open_roster

    source = open_roster(arguments.roster, arguments.roster_encoding)
    return lambda choices: _with_known_codes(source.read(choices, planned))


def _with_known_codes(reading: "RosterReading") -> "RosterReading":
    from core.files.rosters.meanings import WAYS

    if unknown := reading.codes_to_ask:
        codes = listed(f"{quoted(code.text)} in {code.place}" for code in unknown)
        raise InputError(
            f"Nothing says what these stand for: {codes}. Say so for each, as in "
            f'--roster-code "{unknown[0].text}=9:00-17:00". Give {WAYS}.'
        )
    return reading


def _check_names(reading: "RosterReading", answers: list[tuple[str, str]]) -> None:
    known = {worked.who.name.casefold() for worked in reading.people}
    for name, _ in answers:
        if name.casefold() not in known:
            raise InputError(f'--roster-name has "{name}", which is not a name in the roster.')


def _about_people(adopted: "Adopted", had_team: bool) -> list[str]:
    notes = [
        f'"{each.name}" was added to the team. If that is {each.alike[0]}, '
        f'say --roster-name "{each.name}={each.alike[0]}".'
        for each in adopted.strangers
        if each.alike and each.name in adopted.added
    ]
    if had_team and adopted.added:
        notes.append(f"These were not on the team, and were added: {listed(adopted.added)}.")
    if adopted.inferred:
        notes.append(f"Contracts were taken from what people work: {listed(adopted.inferred)}.")
    if adopted.completed:
        notes.append(
            f"Terms that nobody stated were taken from the roster for {listed(adopted.completed)}. "
            "--no-roster-terms leaves them free, and shifts --terms says what that would buy."
        )
    return notes


def _ways_to_answer(question: Question) -> str:
    def typed(answer: object) -> str:
        if isinstance(answer, date) and answer < NOMINAL_MONDAY + timedelta(weeks=_MOST_WEEKS):
            answer = (answer - NOMINAL_MONDAY).days // 7 + 1
        return f'"{answer}"' if " " in str(answer) else str(answer)

    flag = _FLAGS[question.field][0]
    return " " + "; ".join(f"{k}: {flag} {typed(v)}" for k, v in question.answers.items()) + "."
