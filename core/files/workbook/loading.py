"""Opening a saved plan, with whatever has been changed in it since."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from core.arrivals.past_weeks import monday_of
from core.files.reading.sources.sheets import read_sheets
from core.files.workbook import rules_sheet
from core.files.workbook.additions import find_additions
from core.files.workbook.archive import created
from core.files.workbook.calendar_sheets import with_calendar
from core.files.workbook.contract_sheets import read_break_table, read_contracts, read_named_shifts
from core.files.workbook.doubts import find_doubts
from core.files.workbook.forecast_sheet import read_forecast
from core.files.workbook.hiring_sheets import with_hiring
from core.files.workbook.history_sheets import read_history
from core.files.workbook.known_files import content_of, remember
from core.files.workbook.leave_sheets import with_leave_book
from core.files.workbook.live_sheets import with_live
from core.files.workbook.long_texts import restore_long_texts
from core.files.workbook.past_sheets import read_carried_in, read_published, with_records
from core.files.workbook.queue_sheets import queues_digest, read_queues, with_queue_calls
from core.files.workbook.records import Record, Sheets
from core.files.workbook.results_sheets import read_report
from core.files.workbook.roster_sheets import read_roster, with_typed_leave
from core.files.workbook.shift_type_sheets import read_shift_types, read_tour_caps
from core.files.workbook.study_sheets import read_studies
from core.files.workbook.team_sheet import read_team
from core.files.workbook.time_off_sheets import (
    read_absence_kinds,
    read_activities,
    time_off_digest,
    with_absences,
)
from core.files.workbook.unresolved_sheet import read_unresolved
from core.files.workbook.version import (
    ABOUT,
    HAS_ROSTER,
    IDENTITY,
    QUEUE_CALLS,
    TIME_OFF,
    check_version,
)
from core.files.workbook.week_sheets import WEEK_SHEETS, read_weeks
from core.model.by_queue import with_parts
from core.model.digest import digest
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.rules import Rules
from core.model.team import Person
from core.rostering.time_off import with_time_off
from core.schedule.centre import Centre


def load_plan(path: Path, monday: date | None = None) -> Plan:
    """Raises InputError, naming the sheet and cell, for anything that cannot be used.

    Of several weeks it gives that of `monday`, or else the current one.
    """
    return read_plan(path, monday)[0]


def read_plan(path: Path, monday: date | None = None) -> tuple[Plan, tuple[str, ...]]:
    """As `load_plan`, with a warning for each thing that looks like a slip made in Excel."""
    return read_saved(path, monday)[::2]


def read_centre(path: Path) -> tuple[Centre, tuple[str, ...]]:
    """As `read_plan`, with every week."""
    return read_saved(path)[1:]


def read_saved(path: Path, monday: date | None = None) -> tuple[Plan, Centre, tuple[str, ...]]:
    """What `read_plan` and `read_centre` give, from one reading of the file."""
    content, sheets = content_of(path), Sheets(read_sheets(path))
    try:
        check_version(sheets)
        restore_long_texts(sheets)
        plan = _plan(sheets, path)
        if not any(table.sheet in sheets for table in WEEK_SHEETS):
            return plan, Centre.of(plan), find_doubts(sheets, plan)
        centre, changed = read_weeks(sheets, plan)
        if not find_additions(path, sheets) and content == content_of(path):
            remember(content, [*filter(None, centre.mondays)])
        chosen = centre.week(monday and monday_of(monday))
        return chosen, centre, find_doubts(sheets, plan, changed)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _plan(sheets: Sheets, path: Path) -> Plan:
    settings, about = rules_sheet.RULES.read(sheets), ABOUT.read(sheets)
    rules = _rules(sheets, settings)
    forecast = read_forecast(sheets, rules_sheet.read_empty_week(settings))
    title = settings[rules_sheet.TITLE]
    plan = Plan(
        forecast=forecast,
        rules=rules,
        team=_team(sheets, rules),
        settings=rules_sheet.read_solver_settings(settings),
        title=title,
        report=read_report(sheets),
        history=read_history(sheets),
        studies=read_studies(sheets),
        activities=read_activities(sheets),
        published=read_published(sheets),
        carried_in=read_carried_in(sheets),
        unresolved=read_unresolved(sheets),
        time_zone=settings[rules_sheet.TIME_ZONE],
        # A plan of format 1 has none, and must get the same one each time that it is opened.
        identity=about[IDENTITY] or digest(created(path), title, forecast.monday),
    )
    plan = with_leave_book(sheets, with_live(sheets, with_calendar(sheets, plan)))
    plan = replace(plan, forecast=with_queue_calls(sheets, plan.forecast))
    if queues_digest(plan) not in ("", about[QUEUE_CALLS]):
        plan = with_parts(plan, plan.forecast.parts)
    plan = with_hiring(sheets, plan)
    no_lines = Roster() if about[HAS_ROSTER] else None
    plan = replace(plan, roster=read_roster(sheets, plan) or no_lines)
    return plan if time_off_digest(plan) == about[TIME_OFF] else with_time_off(plan)


def _rules(sheets: Sheets, settings: Record) -> Rules:
    shift_types = read_shift_types(sheets)
    return rules_sheet.read_rules(
        settings,
        shift_types,
        read_tour_caps(sheets, shift_types),
        contracts=read_contracts(sheets, shift_types),
        break_table=read_break_table(sheets),
        named_shifts=read_named_shifts(sheets),
        absence_kinds=read_absence_kinds(sheets),
        **read_queues(sheets),
    )


def _team(sheets: Sheets, rules: Rules) -> tuple[Person, ...]:
    team = read_team(sheets, rules.shift_types, rules.contracts)
    return with_typed_leave(sheets, with_records(sheets, with_absences(sheets, team)), rules)
