"""A staff list as a file: a workbook, a text file, or another saved plan."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from core.files.reading.findings import listed
from core.files.reading.sources.cells import Sheet
from core.files.reading.sources.sheets import is_workbook, read_sheets
from core.files.staff.cells import TERMS
from core.files.staff.columns import NAMES
from core.files.staff.headings import says_available
from core.files.staff.layout import Layout, headed_layout
from core.files.staff.reader import MOST_COLUMNS, MOST_ROWS, TeamTable, read_team
from core.files.staff.spelling import NumberReader, read_figure
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.week import DAYS

MOST_BYTES = 20_000_000
_MOST_UNUSED = 12  # columns, beside which a list of names is more likely a report on them


def open_staff(
    path: Path,
    plan: Plan,
    read_number: NumberReader = read_figure,
    date_order: str | None = None,
    sheet: str | None = None,
    pointed: Sequence[str] = (),
) -> TeamTable:
    """Raises a Question where its dates could be day first or month first."""
    if sheet is None and _is_plan(path):
        return _team_of(path, plan)
    return read_staff(staff_sheets(path), plan, read_number, date_order, sheet, pointed).from_file(
        path.name
    )


def read_staff(
    sheets: Sequence[Sheet],
    plan: Plan,
    read_number: NumberReader = read_figure,
    date_order: str | None = None,
    sheet: str | None = None,
    pointed: Sequence[str] = (),
) -> TeamTable:
    """A cell that cannot be read keeps nobody out: it is among the table's `odd` ones."""
    chosen = [replace(s, hidden=False) for s in sheets if s.name.lower() == (sheet or "").lower()]
    if sheet and not chosen:
        raise InputError(f'There is no sheet "{sheet}". It has {listed(s.name for s in sheets)}.')
    return read_team(chosen or sheets, plan, read_number, date_order, pointed, takes_odd_cells=True)


def is_staff_list(path: Path) -> bool:
    """Whether it is surely one, and neither a roster nor calls."""
    try:
        sheets = [] if _is_plan(path) else staff_sheets(path)
    except InputError:
        return False
    small = (s for s in sheets if len(s.rows) <= MOST_ROWS and s.width <= MOST_COLUMNS)
    first = next((sheet for sheet in small if not sheet.hidden), None)
    return bool(first and (layout := headed_layout(first)) and _is_of_staff(layout))


def is_leave_list(sheet: Sheet) -> bool:
    """Whether it has names and their leave, and nothing of their contracts."""
    if sheet.width > MOST_COLUMNS or not (layout := headed_layout(sheet)):
        return False
    keys = {column.key for column in layout.columns}
    others = keys - {*NAMES, "number", "team", "kind", "status", "leave_days"}
    return others == {"leave"} and any(each.until is not None for each in layout.of("leave"))


def _is_of_staff(layout: Layout) -> bool:
    names = [layout.name_in(row) for row in range(layout.first_row, len(layout.view.rows))]
    names = [name for name in names if name]
    if not names or len(set(names)) < 0.7 * len(names):
        return False
    keys = {column.key for column in layout.columns} - {*NAMES, "number"}
    if not (days := layout.of(*DAYS, "available")):
        has_figures = any(heading[0].isdigit() for heading in layout.unused)  # dates or times
        return not has_figures and (bool(keys) or len(layout.unused) <= _MOST_UNUSED)
    is_said = any(says_available(column.heading) for column in days)
    return is_said or len(keys & {*TERMS, "wage", "leave", "away", "max_weekly_hours"}) > 1


def _is_plan(path: Path) -> bool:
    from core.files.workbook import is_plan

    return is_workbook(path) and is_plan(path)


def staff_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    if path.is_file() and path.stat().st_size > MOST_BYTES:
        raise InputError(
            f"{path.name} is larger than {MOST_BYTES // 10**6} MB, which is the most for a staff "
            "list. Copy the list to a workbook of its own."
        )
    return read_sheets(path, encoding=encoding, most_cells=MOST_ROWS * MOST_COLUMNS)


def _team_of(path: Path, plan: Plan) -> TeamTable:
    """Days away belong to the other plan's week, unless they have dates."""
    from core.files.workbook import load_plan

    other, rules = load_plan(path), plan.rules
    if not other.team:
        raise InputError(f"{path.name} is a saved plan that has no team.")
    taken = {each.name.casefold() for each in rules.contracts}
    taken |= {kind.name.casefold() for kind in rules.shift_types}
    contracts = tuple(each for each in other.rules.contracts if each.name.casefold() not in taken)
    names = {each.name for each in (*rules.contracts, *contracts)}
    people = tuple(
        replace(
            person,
            shift_types=tuple(filter(rules.shift_type, person.shift_types)),
            contract=person.contract if person.contract in names else "",
            leave=frozenset(),
            absences=tuple(each for each in person.absences if each.first),
            last_shift_end=None,
        )
        for person in other.team
    )
    lost = [
        old.name
        for old, new in zip(other.team, people, strict=True)
        if (old.shift_types, old.contract) != (new.shift_types, new.contract)
    ]
    warnings = [f"This plan lacks the shift type or contract of {listed(lost)}."] * bool(lost)
    if any(other.days_away(person.name) for person in other.team):
        warnings.append("Absences without dates belong to the other plan's week, and were left.")
    return TeamTable(people, contracts=contracts, warnings=tuple(warnings))
