"""Where a staff list stands on its sheet: its row of headings, and any tables beside it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from core.files.reading.language.people import says_id
from core.files.reading.language.vocabulary import plain
from core.files.reading.language.words import month
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, Sheet, printable
from core.files.staff.columns import FIGURE, NAMES, Column, are_figures, columns_under, texts_down
from core.files.staff.headings import Heading, headings_in, says_other
from core.files.staff.words import text_of
from core.model.errors import InputError
from core.model.limits import MAX_NAME_LENGTH
from core.model.week import DAYS

COLUMNS = (
    *("name", "team", "shift_types", "wage", *DAYS, "leave", "preferred_start"),
    *("preferred_days_off", "max_weekly_hours", "last_shift_end"),
)
"""What a list with no headings is taken to hold. A day's column is that day's availability."""

_ROWS_ABOVE_HEADINGS = 30


@dataclass(frozen=True)
class Layout:
    view: View
    first_row: int
    columns: tuple[Column, ...]
    unused: tuple[str, ...] = ()  # the headings of columns that mean nothing here
    headed: bool = True
    within: range | None = None  # its columns, where other tables stand beside it
    title: str = ""  # of such a table
    ignored: tuple[int, ...] = ()  # the columns that the user has said not to use
    is_of_leave: bool = False  # the user has said that it is

    def of(self, *keys: str) -> list[Column]:
        return [column for key in keys for column in self.columns if column.key == key]

    def texts(self, column: Column) -> list[str]:
        """Those of its cells that say something."""
        return texts_down(self.view.rows[self.first_row :], column.at)

    def name_in(self, row: int) -> str:
        """A surname that the column of names already has is not said twice."""
        parts = [printable(text_of(self.view.rows[row][column.at])) for column in self.of(*NAMES)]
        whole = max(parts, key=len)
        is_whole = " " in whole and all(set(part.split()) <= set(whole.split()) for part in parts)
        return (whole if is_whole else " ".join(filter(None, parts)))[:MAX_NAME_LENGTH].strip()


def headed_layout(sheet: Sheet, is_of_leave: bool = False) -> Layout | None:
    """None where no row heads a column of names. People may also run across the sheet."""
    side = [text for row in sheet.rows[:_ROWS_ABOVE_HEADINGS] if (text := text_of(row[0]))]
    keys = {heading.key for heading in headings_in(side)}
    if len(keys - {""}) > 1 and keys & {*NAMES, "person"} and sheet.width > 1:
        down = _headed(View(sheet, sheet.rows), is_of_leave)
        if not down or len(down.columns) == 1 < len(
            keys - {"", "number", "leader", "team", "person", "contract"}
        ):
            turned = View(sheet, list(zip(*sheet.rows, strict=True)), across=True)
            return _headed(turned, is_of_leave)
    return _headed(View(sheet, sheet.rows), is_of_leave)


def side_by_side(layout: Layout) -> list[Layout]:
    """One table, or one for each time that its heading of names is repeated along the row."""
    view, first_row = layout.view, layout.first_row
    texts = [text_of(cell) for cell in view.rows[first_row - 1]]
    names = layout.of(*NAMES)[0]
    if len(repeats := [at for at, text in enumerate(texts) if text == names.heading != ""]) < 2:
        return [layout]
    before = repeats[0] - next(at for at, text in enumerate(texts) if text)
    above = view.rows[first_row - 2] if first_row > 1 else ()
    tables = []
    for left, right in pairwise([*(at - before for at in repeats), len(texts)]):
        own = [text if left <= at < right else "" for at, text in enumerate(texts)]
        title = " ".join(filter(None, map(text_of, above[left:right])))
        if table := _layout(view, first_row, own, headings_in(own), layout.is_of_leave):
            tables.append(replace(table, within=range(left, right), title=title))
    return tables or [layout]


def under_teams(sheet: Sheet) -> list[Layout]:
    """A column of names under each team's own name, or nothing if that is not the layout."""
    top = next((n for n, row in enumerate(sheet.rows) if any(row)), 0)
    teams = {at: text for at, cell in enumerate(sheet.rows[top]) if (text := text_of(cell))}
    if len(teams) < 2 or any(each.key != "team" for each in headings_in(list(teams.values()))):
        return []
    view = View(sheet, sheet.rows)
    return [
        Layout(view, top + 1, (Column("name", at, team),), within=range(at, at + 1), title=team)
        for at, team in teams.items()
    ]


def bare_layout(sheet: Sheet) -> Layout:
    """Names first. Figures that follow the name or the team are hours a week."""
    rows = sheet.rows
    used = [at for at in range(sheet.width) if any(row[at] for row in rows)] or [0]
    figures = [at for at in used if are_figures(texts_down(rows[1:], at) or texts_down(rows, at))]
    left = next((at for at in used if at not in figures), used[0])
    for number, row in enumerate(rows[:_ROWS_ABOVE_HEADINGS], 1):
        known = {each.key for each in headings_in([text_of(cell) for cell in row])}
        if len(known - {"", "number", "leader", "person", "team", "contract", "leave", *DAYS}) > 1:
            raise InputError(f'Row {number} has no heading for names. Head their column "Name".')
    keys: Sequence[str] = COLUMNS
    if hours := [at - left for at in figures if 0 < at - left < 3]:
        keys = (*COLUMNS[: hours[0]], "weekly_minutes")
    top = next((n for n, row in enumerate(rows) if any(row)), 0)
    is_titled = any(not are_figures(texts_down(rows[top : top + 1], at) or ["0"]) for at in figures)
    keys = ["contract" if key == "shift_types" else key for key in keys]
    columns = tuple(map(Column, keys, range(left, sheet.width)))
    view = View(sheet, rows)
    unused = [view.line(at) for at in used if not left <= at < left + len(columns)]
    return Layout(view, top + is_titled, columns, tuple(unused), headed=False)


def _headed(view: View, is_of_leave: bool) -> Layout | None:
    """Of the rows that could head a column of names, the one with the most known headings."""
    top = [[text_of(cell) for cell in row] for row in view.rows[: _ROWS_ABOVE_HEADINGS + 1]]
    ways = [(number + 1, row) for number, row in enumerate(top[:-1] or top)]
    ways += [(n + 2, both) for n in range(len(top) - 1) if (both := _joined(*top[n : n + 2]))]
    best: tuple[int, int, list[str], list[Heading]] | None = None
    for first_row, texts in ways:
        found = headings_in(texts)
        known = len({heading for heading in found if heading.key or heading.edge})
        known += 3 * (known > 1 and any(heading.key in (*NAMES, "person") for heading in found))
        below = view.rows[first_row : first_row + _ROWS_ABOVE_HEADINGS]
        if (not best or known > best[0]) and (
            _heads_names(texts, found) or _heads_values(texts, found, below, is_of_leave)
        ):
            best = known, first_row, texts, found
    return _layout(view, *best[1:], is_of_leave) if best else None


def _layout(
    view: View, first_row: int, texts: list[str], found: list[Heading], is_of_leave: bool
) -> Layout | None:
    columns = columns_under(view, first_row, texts, found, is_of_leave)
    used = {at for column in columns for at in (column.at, column.until)}
    unused = (text for at, text in enumerate(texts) if text and at not in used)
    layout = Layout(view, first_row, tuple(columns), tuple(unused), is_of_leave=is_of_leave)
    return layout if layout.of(*NAMES) else None


def _joined(upper: list[str], lower: list[str]) -> list[str] | None:
    """Two rows of headings as one, as where "Leave" stands over "From" and "To"."""
    found = headings_in(lower)
    if not any(each.edge or each.key in DAYS for each in found) or any(map(FIGURE.match, lower)):
        return None
    joined, above = [], ""
    for over, under, heading in zip(upper, lower, found, strict=True):
        above = "" if any(map(str.isdigit, over)) or month(plain(over)) else over or above
        joined.append(
            f"{above} {under}".strip() if heading.edge and not heading.key else under or over
        )
    return joined


def _heads_names(texts: list[str], found: list[Heading]) -> bool:
    """ "Ann, Agent, 5x8" has a word for names in it, but is a person."""
    keys = [heading.key for heading, text in zip(found, texts, strict=True) if text]
    others = set(keys) - {"", *NAMES, "person", "number", "leader"}
    if set(keys) & set(NAMES) or keys[:1] in (["person"], ["number"]):
        return len(keys) > 1 or len(max(texts).split()) <= 3
    is_led = bool(keys) and _is_other_heading(next(filter(None, texts)))
    needed = 0 if is_led and "person" in keys else 1 if not texts[0] or "person" in keys else 2
    return len(others - {"team", "contract", "leave"}) >= needed


def _heads_values(
    texts: list[str], found: list[Heading], below: Sequence[Sequence[Cell]], is_of_leave: bool
) -> bool:
    """Words over figures are headings, if one of them is known. In a leave list, any are."""
    if any(text[0].isdigit() for text in texts if text) or sum(map(bool, texts)) < 2:
        return False
    known = (at for at, each in enumerate(found) if texts[at] and (any(each) or is_of_leave))
    columns = (texts_down(below, at) for at in known)
    return any(cells and all(cell[0].isdigit() for cell in cells) for cells in columns)


def _is_other_heading(text: str) -> bool:
    return text == "#" or ((says_id(text) or says_other(text)) and not any(map(str.isdigit, text)))
