"""Opening a saved plan, with whatever has been changed in it since."""

from dataclasses import replace
from pathlib import Path

from core.files.reading.sources.sheets import read_sheets
from core.files.workbook import rules_sheet
from core.files.workbook.calendar_sheets import with_calendar
from core.files.workbook.forecast_sheet import read_forecast
from core.files.workbook.history_sheets import read_history
from core.files.workbook.live_sheets import with_live
from core.files.workbook.records import Sheets
from core.files.workbook.results_sheets import read_report
from core.files.workbook.roster_sheets import read_roster, with_typed_leave
from core.files.workbook.shift_type_sheets import read_shift_types, read_tour_caps
from core.files.workbook.study_sheets import read_studies
from core.files.workbook.team_sheet import read_team
from core.files.workbook.version import ABOUT, HAS_ROSTER, check_version
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Roster


def load_plan(path: Path) -> Plan:
    """Raises InputError, naming the sheet and cell, for anything that cannot be used."""
    sheets = Sheets(read_sheets(path))
    try:
        check_version(sheets)
        return _plan(sheets)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _plan(sheets: Sheets) -> Plan:
    settings, shift_types = rules_sheet.RULES.read(sheets), read_shift_types(sheets)
    plan = Plan(
        forecast=read_forecast(sheets, rules_sheet.read_empty_week(settings)),
        rules=rules_sheet.read_rules(settings, shift_types, read_tour_caps(sheets, shift_types)),
        team=with_typed_leave(sheets, read_team(sheets, shift_types)),
        settings=rules_sheet.read_solver_settings(settings),
        title=settings[rules_sheet.TITLE],
        report=read_report(sheets),
        history=read_history(sheets),
        studies=read_studies(sheets),
    )
    plan = with_live(sheets, with_calendar(sheets, plan))
    no_lines = Roster() if ABOUT.read(sheets)[HAS_ROSTER] else None
    return replace(plan, roster=read_roster(sheets, plan) or no_lines)
