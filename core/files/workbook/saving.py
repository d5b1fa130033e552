"""Saving a plan, without ever destroying what the user has put in the file."""

from datetime import date
from hashlib import sha256
from pathlib import Path

from core.analysis.scoring import Score, score_plan
from core.files.atomic import WriteError, replacing
from core.files.reading.sources.sheets import read_sheets
from core.files.workbook.additions import find_additions
from core.files.workbook.book import Book
from core.files.workbook.calendar_sheets import write_calendar
from core.files.workbook.contract_sheets import write_contracts
from core.files.workbook.forecast_sheet import FORECAST, write_forecast
from core.files.workbook.guards import Guards
from core.files.workbook.hiring_sheets import write_hiring
from core.files.workbook.history_sheets import write_history
from core.files.workbook.known_files import known_weeks, remember
from core.files.workbook.leave_sheets import write_leave_book
from core.files.workbook.live_sheets import write_live
from core.files.workbook.loading import read_centre
from core.files.workbook.past_sheets import write_past
from core.files.workbook.queue_sheets import write_queues
from core.files.workbook.records import Sheets
from core.files.workbook.results_sheets import write_results
from core.files.workbook.roster_sheets import write_roster
from core.files.workbook.rules_sheet import write_rules
from core.files.workbook.shift_type_sheets import write_shift_types
from core.files.workbook.study_sheets import write_studies
from core.files.workbook.team_sheet import write_team
from core.files.workbook.time_off_sheets import write_time_off
from core.files.workbook.unresolved_sheet import write_unresolved
from core.files.workbook.version import check_version, is_plan, write_version
from core.files.workbook.week_sheets import in_front, mondays_in, write_weeks
from core.model.errors import InputError
from core.model.plan import Plan
from core.schedule.centre import Centre
from core.schedule.editing import with_week


class WouldDrop(WriteError):
    """The plan that is there has `additions` of the user's own, which saving would remove."""

    def __init__(self, path: Path, additions: list[str]) -> None:
        super().__init__(
            f'"{path.name}" was not replaced, because it has what CallRoster does not keep: '
            f"{', '.join(additions)}. Save under another name."
        )
        self.additions = additions


def save_plan(plan: Plan, path: Path, score: Score | None = None, like: Path | None = None) -> None:
    """Write the plan and its results, unless `check_replaceable` objects to what is there.

    A file of several weeks keeps the others. It takes only a plan that is one of its own weeks.
    """
    mondays = saved_weeks(path)
    score = score or (score_plan(plan) if plan.roster else None)
    if not mondays:
        write_plan(plan, path, score, like)
        return
    centre = read_centre(path)[0]
    if not (own := [week for week in centre.weeks if week.identity == plan.identity]):
        raise WriteError(
            f'"{path.name}" was not replaced, because it has the weeks from {mondays[0]} to '
            f"{mondays[-1]}, and this plan is not one of them. Save under another name."
        )
    write_centre(with_week(centre, own[0].monday, plan), path, score, like, plan.forecast.monday)


def save_centre(
    centre: Centre, path: Path, like: Path | None = None, monday: date | None = None
) -> None:
    """As `save_plan`, with every week. That of `monday`, or the current one, is in front."""
    check_replaceable(path)
    plan = centre.week(monday)
    write_centre(centre, path, score_plan(plan) if plan.roster else None, like, monday)


def write_centre(
    centre: Centre,
    path: Path,
    score: Score | None = None,
    like: Path | None = None,
    monday: date | None = None,
) -> None:
    """As `write_plan`. `score` is of the week in front."""
    monday = monday or centre.current()
    if len(centre.weeks) == 1 and not centre.earlier:
        write_plan(centre.alone(monday), path, score, like)
        return
    book, front = Book(), in_front(centre, monday)
    _write_sheets(book, front, score, centre.week(monday))
    write_weeks(book, centre, front)
    content = _finish(book, front, path, like)
    remember(sha256(content).digest(), [*filter(None, centre.mondays)])


def write_plan(
    plan: Plan, path: Path, score: Score | None = None, like: Path | None = None
) -> None:
    """Replace whatever is there. Without a score the results are left out, and nothing else.

    It is hidden, protected and labelled as the plan that it replaces, and as the plan `like` is.
    """
    _write_sheets(book := Book(), plan, score, plan)
    _finish(book, plan, path, like)


def _write_sheets(book: Book, plan: Plan, score: Score | None, scored: Plan) -> None:
    write_roster(book, plan)
    write_results(book, scored, score)
    write_forecast(book, plan.forecast)
    write_rules(book, plan)
    write_queues(book, plan)
    write_shift_types(book, plan.rules)
    write_contracts(book, plan.rules)
    write_team(book, plan.team, bool(plan.rules.queues))
    write_time_off(book, plan)
    write_leave_book(book, plan)
    write_hiring(book, plan.hiring)
    write_unresolved(book, plan.unresolved)
    write_past(book, plan)
    if plan.history:
        write_history(book, plan.history)
    write_calendar(book, plan)
    write_live(book, plan)
    write_studies(book, plan.studies)


def _finish(book: Book, plan: Plan, path: Path, like: Path | None) -> bytes:
    write_version(book, plan)
    if not plan.roster:
        book.workbook.get_worksheet_by_name(FORECAST.sheet).activate()
    guards = Guards()
    for earlier in filter(is_plan, dict.fromkeys([like or path, path])):
        guards = Guards.of(earlier).over(guards)
    guards.put_on_sheets(book.workbook)
    content = guards.put_in_file(book.finish())
    with replacing(path) as draft:
        draft.write_bytes(content)
    return content


def check_replaceable(path: Path) -> None:
    """Refuse to save over anything but a plan of ours that holds nothing of the user's."""
    saved_weeks(path)


def saved_weeks(path: Path) -> list[date]:
    """As `check_replaceable`, and the Mondays of the file's weeks unless it is a plan of one."""
    try:
        if not path.is_file() or not path.stat().st_size:
            return []
        path.open("rb").close()
    except OSError:
        raise WriteError(
            f'"{path.name}" could not be saved: another program is holding it, or it is not '
            "yours to open. Close it there and try again, or save under another name."
        ) from None
    if mondays := known_weeks(path):
        return mondays
    if not is_plan(path):
        raise WriteError(
            f'"{path.name}" is not a saved plan, and CallRoster never saves over a forecast or '
            "any other file. Save under another name."
        )
    try:
        sheets = Sheets(read_sheets(path))
        check_version(sheets)
        additions, mondays = find_additions(path, sheets), mondays_in(sheets)
    except InputError as error:
        raise WriteError(
            f'"{path.name}" was not replaced. {error} Save under another name.'
        ) from None
    if additions:
        raise WouldDrop(path, additions)
    return mondays
