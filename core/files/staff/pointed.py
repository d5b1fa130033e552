"""The layout of a staff list or a leave list, where the user has said what its columns hold."""

from collections.abc import Sequence
from dataclasses import replace

from core.files.reading.layout.axes import View
from core.files.reading.pointing import Pointer, read_pointers
from core.files.reading.sources.cells import Sheet
from core.files.staff.columns import NAMES, Column, columns_under
from core.files.staff.headings import headings_in
from core.files.staff.layout import Layout, headed_layout
from core.files.staff.words import text_of
from core.model.errors import InputError
from core.model.week import DAY_NAMES, DAYS

# By the word that a flag takes: what the window calls it, and its column's key.
LEAVE_ROLES = {
    "names": ("Names", "name"),
    "first-names": ("First names", "first"),
    "surnames": ("Surnames", "last"),
    "number": ("Staff numbers", "number"),
    "leave-from": ("Leave from", "leave"),
    "leave-to": ("Leave to", "leave"),
    "leave-days": ("Days of leave, counted", "leave_days"),
    "leave": ("Leave, in one cell", "leave"),
    "kind": ("Kind of absence", "kind"),
    "status": ("Status", "status"),
    "ignored": ("Not to be used", ""),
}
STAFF_ROLES = {
    **dict(list(LEAVE_ROLES.items())[:4]),
    "team": ("Team", "team"),
    "contract": ("Contract", "contract"),
    "hours": ("Hours a week", "weekly_minutes"),
    "monthly-hours": ("Hours a month", "monthly_hours"),
    "days": ("Days a week", "days"),
    "shift-length": ("Shift length", "shift_minutes"),
    "wage": ("Wage an hour", "wage"),
    "available": ("Availability", "available"),
    "cannot-work": ("Days they cannot work", "cannot_work"),
    "pattern": ("Fixed pattern", "pattern"),
    "skills": ("Skills", "skills"),
    "backup-skills": ("Backup skills", "backup_skills"),
    "skill": ("Marks for one skill", "skill"),
    **{day.lower(): (f"Can work on {n}", day) for day, n in zip(DAYS, DAY_NAMES, strict=True)},
    **LEAVE_ROLES,
}
_REPEATING = ("leave", "kind", "skill", "")


def pointed_layout(sheet: Sheet, texts: Sequence[str], is_of_leave: bool = False) -> Layout:
    """Columns that nobody has pointed at keep what their headings say."""
    pointers = read_pointers(texts, STAFF_ROLES)
    found = headed_layout(sheet, is_of_leave)
    across = any(each.is_along_a_row for each in pointers)
    view = View(sheet, list(zip(*sheet.rows, strict=True)) if across else sheet.rows, across)
    for each in pointers:
        if not (each.on(sheet).rows and each.on(sheet).columns):
            raise InputError(f"There is nothing in {each.place}. Point at cells that are filled.")
    pointers = [each.on(sheet).turned() if across else each.on(sheet) for each in pointers]
    found = found if found and found.view.across == across else None
    first_row = _first_row(view, pointers, found)
    headings = [text_of(cell) if first_row else "" for cell in view.rows[first_row - 1]]
    if found and found.first_row == first_row:
        own = list(found.columns)
    else:
        own = columns_under(view, first_row, headings, headings_in(headings), is_of_leave)
    roles = {at: each.role for each in pointers for at in each.columns}
    columns = _overruled(own, roles, headings)
    taken = {at for column in columns for at in (column.at, column.until)} | roles.keys()
    unused = tuple(text for at, text in enumerate(headings) if text and at not in taken)
    layout = Layout(view, first_row, columns, unused, headed=bool(first_row))
    if not layout.of(*NAMES):
        raise InputError("Now say where the names are.")
    return replace(layout, ignored=tuple(at for at in roles if roles[at] == "ignored"))


def _first_row(view: View, pointers: list[Pointer], found: Layout | None) -> int:
    """Where a selection starts below the headings, or else under the first full row of words."""
    texts = [[text for cell in row if (text := text_of(cell))] for row in view.rows[:200]]
    widest = max(map(len, texts))
    top = next(n for n, row in enumerate(texts) if len(row) > widest / 2 or not widest)
    is_worded = not any(text[0].isdigit() for text in texts[top])
    usual = found.first_row if found else top + is_worded
    starts = [p.rows.start for p in pointers if p.role == "names" and p.rows[1:] and p.rows.start]
    return max(starts[0], usual if found else 0) if starts else usual


def _overruled(own: list[Column], roles: dict[int, str], headings: list[str]) -> tuple[Column, ...]:
    keys = {STAFF_ROLES[role][1] for role in roles.values()}
    keys |= {*NAMES} if keys & {*NAMES} else set()
    columns = [
        replace(column, until=None) if column.until in roles else column
        for column in own
        if column.at not in roles and (column.key not in keys or column.key in _REPEATING)
    ]
    ends = sorted(at for at, role in roles.items() if role == "leave-to")
    for at, role in sorted(roles.items()):
        if role not in ("leave-to", "ignored"):
            until = next(
                (each.until for each in own if each.at == at and each.key == "leave"), None
            )
            until = ends.pop(0) if ends and role == "leave-from" else until
            columns.append(Column(STAFF_ROLES[role][1], at, headings[at], until))
    for n, column in enumerate(columns):
        if ends and column.key == "leave" and column.until is None:
            columns[n] = replace(column, until=ends.pop(0))
    return tuple(sorted(columns, key=lambda column: column.at))
