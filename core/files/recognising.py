"""Tells from a glance at a file what it is for."""

from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path

from core.files.reading.choices import Choices
from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.language.roles import COUNTS
from core.files.reading.language.roster_words import OF_HOURS, Field
from core.files.reading.language.vocabulary import measure_named
from core.files.reading.layout.columns import Content
from core.files.reading.layout.tables import find_tables
from core.files.reading.sources.cells import Cell, Sheet, cell_text
from core.files.reading.sources.sheets import is_workbook, pasted_sheet, read_sheets
from core.files.reading.sources.text_file import beginning_of
from core.files.reading.values.days import read_day
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import is_figure
from core.files.reading.values.stretches import find_hours, read_clock, stretch
from core.files.rosters.layouts.entries import Entry
from core.files.rosters.layouts.finding import find_blocks
from core.files.rosters.layouts.grids import is_tick
from core.files.staff.opening import is_leave_list, is_staff_list
from core.files.workbook import is_plan
from core.model.errors import InputError
from core.model.limits import MAX_ROSTER_CELLS
from core.model.week import DAY_MINUTES

_MOST_BYTES = 2_000_000  # of a workbook that is looked into: only histories are larger
_SHEETS, _ROWS, _COLUMNS = 4, 200, 400
_SHORTEST_SHIFT_MINUTES = 120


class FileKind(StrEnum):
    PLAN = "plan"
    CALLS = "calls"
    STAFF = "staff"
    ROSTER = "roster"
    LEAVE = "leave"
    ACTUALS = "actuals"  # which only the user can tell from a forecast


def kind_of_file(path: Path) -> FileKind:
    """CALLS when in doubt, since that reader then says what is wrong with the file."""
    try:
        is_small = path.stat().st_size <= _MOST_BYTES
        if not is_workbook(path):
            sheets = [pasted_sheet(beginning_of(path))]
        elif is_plan(path):
            return FileKind.PLAN
        else:
            sheets = read_sheets(path, most_cells=MAX_ROSTER_CELLS) if is_small else []
    except (InputError, OSError):
        return FileKind.CALLS
    shown = [_corner(sheet) for sheet in sheets if sheet.rows and not sheet.hidden][:_SHEETS]
    if shown and _names_calls(shown[0]):
        return FileKind.CALLS
    is_roster = any(map(_holds_roster, shown))
    if shown and not is_roster and is_leave_list(shown[0]):
        return FileKind.LEAVE
    is_surely = is_roster and any(_holds_roster(sheet, dated=True) for sheet in shown)
    if is_small and not is_surely and is_staff_list(path):
        return FileKind.STAFF
    if is_roster and all(map(_has_only_leave, shown)):
        return FileKind.LEAVE
    return FileKind.ROSTER if is_roster else FileKind.CALLS


def looks_like_roster(text: str) -> bool:
    """Whether pasted cells are a whole roster, with its names and its days."""
    try:
        sheet = pasted_sheet(text, MAX_ROSTER_CELLS)
    except InputError:
        return False
    return bool(sheet.rows) and _holds_roster(_corner(sheet))


def _corner(sheet: Sheet) -> Sheet:
    return replace(sheet, rows=[row[:_COLUMNS] for row in sheet.rows[:_ROWS]])


def _names_calls(sheet: Sheet) -> bool:
    """Whether it has times of day beside figures whose own heading says that they are calls."""
    return any(
        column.content is Content.FIGURES and measure_named(column.heading) in COUNTS
        for table in find_tables([sheet], Choices())
        for column in table.having(*COUNTS)
    )


def _holds_roster(sheet: Sheet, dated: bool = False) -> bool:
    """With `dated`, only one that has dates or marked times, which no staff list has."""
    blocks = find_blocks(sheet)
    entries = [e for block in blocks for e in block.entries if e.cells and e.day.names_a_day]
    if dated and not any(entry.day.numbers or entry.mark for entry in entries):
        return False
    if dated and len(entries) == len({e.who for e in entries}) < 2 * len({e.day for e in entries}):
        return False  # one date for each person, such as the day that they joined
    return sum(map(_could_be_a_shift, entries)) > max(len(entries) / 2, 1)


def _has_only_leave(sheet: Sheet) -> bool:
    """As on a wall chart of holidays."""
    entries = [entry for block in find_blocks(sheet) for entry in block.entries]
    texts = {cell_text(cell) for entry in entries for _, cell in entry.cells}
    return bool(texts) and all(is_day_off(text) or absence_named(text) for text in texts)


def _could_be_a_shift(entry: Entry) -> bool:
    """An interval of a forecast is too short to be one, and a number of calls is no code."""
    if entry.mark:
        return is_tick(entry.mark) or not is_figure(entry.mark)
    cells = [cell for field, cell in entry.cells if field in OF_HOURS]
    hours = [stretch(each.start, each.end) for c in cells for each in find_hours(cell_text(c))]
    clocks = [
        clock
        for field, cell in entry.cells
        if field in OF_HOURS and (clock := read_clock(cell))
        if field is not Field.SHIFT or not (clock.is_bare or clock.minute % 15) or read_moment(cell)
    ]
    if not hours and len(clocks) > 1:
        hours = [stretch(clocks[0], clocks[1])]
    elif not hours and clocks and any(field is Field.HOURS for field, _ in entry.cells):
        return bool(entry.who.name) and not isinstance(cells[0], datetime)
    if hours:
        minutes = sum(end - start for start, end in hours)
        return _SHORTEST_SHIFT_MINUTES <= minutes < DAY_MINUTES or entry.is_piece
    return bool(cells) and all(map(_could_be_a_code, cells))


def _could_be_a_code(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell[0] == "#":
        return False
    return not (is_figure(cell) or read_moment(cell) or (len(cell) > 5 and read_day(cell)))
