"""Any layout at all, once the user has pointed at its names and its dates.

Each cell of hours takes the name and the date that stand in its own row or column, or else the
nearest above and to the left of it, as under a merged heading or a section's title. Where names
outnumber the hours, each name looks for its hours and its date in the same way.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

from core.files.reading.account import HEADING, Claim, set_aside, used
from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.language.roster_words import Field, field_named, says_count
from core.files.reading.layout.axes import View
from core.files.reading.pointing import Pointer, read_pointers
from core.files.reading.sources.cells import Cell, Sheet, cell_text
from core.files.reading.values.days import Day, read_day
from core.files.reading.values.stretches import find_hours, has_hours, read_clock
from core.files.rosters.layouts.by_shift import names_in_cell
from core.files.rosters.layouts.day_headings import dated_numbers, day_heading
from core.files.rosters.layouts.entries import NAMES, Block, Entry, Who, titles_above
from core.files.rosters.layouts.labels import could_be_name, name_in
from core.files.rosters.layouts.lists import days_in, titled_day
from core.model.week import DAYS

# By the word that a flag takes: what the window calls it.
ROSTER_ROLES = {
    "names": "Names",
    "dates": "Dates or days",
    "shifts": "Shifts: hours or codes",
    "starts": "Start times",
    "ends": "End times",
    "breaks": "Breaks",
    "teams": "Teams",
    "ignored": "Not to be used",
}
_FIELDS = {"shifts": Field.SHIFT, "starts": Field.START, "ends": Field.END, "breaks": Field.BREAKS}

_Place = tuple[int, int]


def read_pointed(sheet: Sheet, texts: Sequence[str]) -> list[Block]:
    """One range may be pointed at twice, as for names and dates: each takes the cells that fit."""
    block = Block(View(sheet, sheet.rows), "As you pointed", (), range(sheet.width))
    _Pointed(block, [each.on(sheet) for each in read_pointers(texts, ROSTER_ROLES)]).read()
    return [block] * any(entry.cells for entry in block.entries)


def spread(sheet: Sheet, pointer: Pointer) -> Pointer:
    """One cell stands for its row or its column, whichever has more like it."""
    if len(pointer.rows) + len(pointer.columns) > 2 or pointer.role == "ignored":
        return pointer
    row, column = pointer.rows[0], pointer.columns[0]
    down, along = range(row, len(sheet.rows)), range(column, sheet.width)
    if pointer.role == "shifts":
        return Pointer(down, along, pointer.role).opened(sheet)
    fits = {"dates": _could_be_a_day, "names": could_be_name}.get(pointer.role, read_clock)
    lines = sheet.rows[row], [cells[column] for cells in sheet.rows]
    in_row, in_column = (len({cell for cell in line if cell and fits(cell)}) for line in lines)
    whole = (
        (pointer.rows, range(sheet.width))
        if in_row > in_column
        else (range(len(sheet.rows)), pointer.columns)
    )
    return Pointer(*whole, pointer.role).opened(sheet)


def _could_be_a_day(cell: Cell) -> bool:
    return bool(day_heading(cell)) or cell_text(cell).isdecimal()


class _Labels:
    """Cells that label others, such as the names or the dates."""

    def __init__(self, places: Iterable[_Place]) -> None:
        self._along: dict[int, list[int]] = defaultdict(list)
        self._down: dict[int, list[int]] = defaultdict(list)
        for row, column in sorted(places):
            self._along[row].append(column)
            self._down[column].append(row)
        self._rows = list(self._along)

    def of(self, place: _Place) -> _Place | None:
        row, column = place
        along, down = self._along.get(row, []), self._down.get(column, [])
        if (left := _last_up_to(along, column)) is not None:
            return row, left
        if along and (len(self._along) >= len(self._down) or not down):
            return row, along[0]
        latest = _last_up_to(self._rows, row)
        if latest is not None and (left := _last_up_to(self._along[latest], column)) is not None:
            is_shared = len(self._down) == 1 or len(self._along[latest]) > 1 or left == column
            if is_shared or _last_up_to(down, row) is None:
                return latest, left
        if down:
            above = _last_up_to(down, row)
            return down[0] if above is None else above, column
        return (
            (latest, self._along[latest][0])
            if latest is not None and len(self._down) == 1
            else None
        )


def _last_up_to(lines: list[int], line: int) -> int | None:
    at = bisect_right(lines, line)
    return lines[at - 1] if at else None


class _Pointed:
    def __init__(self, block: Block, pointers: list[Pointer]) -> None:
        self._block, self._pointers, self._rows = block, pointers, block.view.rows
        self._ignored: set[_Place] = set()
        self._ignored = set(self._at("ignored"))

    def read(self) -> None:
        block, days = self._block, self._days()
        names = {p: found for p in self._at("names") if p not in days and (found := self._names(p))}
        teams = [p for p in self._at("teams") if p not in days and not self._is_heading(p)]
        names = {place: own for place, own in names.items() if place not in teams}
        duties = self._duties({*days, *names, *teams}, names, days)
        block.titles = titles_above(block.view, min((row for row, _ in (*days, *names)), default=0))
        pointed = (place for role in ROSTER_ROLES for place in self._at(role))
        block.claims += [Claim(*place, HEADING) for place in pointed if self._is_heading(place)]
        block.claims += [Claim(*place, HEADING) for place in self._same_as(days, duties)]
        block.claims += [Claim(*place, used("a day", is_data=False)) for place in days]
        block.claims += [Claim(*place, used("a team", is_data=False)) for place in teams]
        block.claims += [Claim(*place, set_aside("you said so")) for place in self._ignored]
        of_days, of_teams = _Labels(days), _Labels(teams)
        gathered: dict[tuple[Who, Day], list[_Place]] = defaultdict(list)
        for anchor, name, duty in self._pairs(names, duties):
            day, team = of_days.of(anchor), of_teams.of(name)
            own = days[day] if day else [] if days else [titled_day(block.titles)]
            block.claim(*name, NAMES)
            for text, on in product(names[name], own):
                gathered[Who(text, team=name_in(self._cell(team)) if team else ""), on].append(duty)
        for (who, on), places in gathered.items():
            cells = tuple(
                (duties[at], _without_name(str(self._cell(at))) if at in names else self._cell(at))
                for at in places
            )
            spans = [row for row, _ in places], [column for _, column in places]
            block.rows.update(spans[0])
            block.entries.append(Entry(who, on, cells, *places[0], spans=spans))

    def _pairs(
        self, names: dict[_Place, list[str]], duties: dict[_Place, Field]
    ) -> Iterable[tuple[_Place, _Place, _Place]]:
        """The cell whose date counts, a name, and a cell of its hours."""
        yield from ((place, place, place) for place in duties if place in names)
        plain = [place for place in names if place not in duties]
        kinds: dict[Field, list[_Place]] = defaultdict(list)
        for place in (place for place in duties if place not in names):
            kinds[duties[place]].append(place)
        if len(plain) > max(map(len, kinds.values()), default=0) and self._repeat(names):
            for labels in map(_Labels, kinds.values()):
                yield from ((name, name, duty) for name in plain if (duty := labels.of(name)))
        else:
            labels = _Labels(plain)
            places = sorted(place for own in kinds.values() for place in own)
            yield from ((duty, name, duty) for duty in places if (name := labels.of(duty)))

    def _same_as(self, days: dict[_Place, list[Day]], duties: dict[_Place, Field]) -> list[_Place]:
        """Days that are written again, over a second table."""
        written = {self._cell(place) for place in days}
        return [
            p for p in self._filled(self._whole()) if self._cell(p) in written and p not in duties
        ]

    def _repeat(self, names: dict[_Place, list[str]]) -> bool:
        """Whether a name is written for each shift, and not once for all of someone's."""
        written = [name for own in names.values() for name in own]
        has_blanks = len(self._at("shifts")) + len(self._at("starts")) == 0
        return len(set(written)) < len(written) or not has_blanks

    def _days(self) -> dict[_Place, list[Day]]:
        """If nobody has pointed at them, any cell that is a day."""
        pointers = [each for each in self._pointers if each.role == "dates"]
        places = self._at("dates") if pointers else self._filled(self._whole())
        taken = set() if pointers else {p for role in _FIELDS for p in self._at(role)}
        names = set(self._at("names"))
        days = {}
        for place in (place for place in places if place not in taken):
            heading = day_heading(cell := self._cell(place))
            own = [heading[0]] if heading else days_in(cell) if pointers else []
            own = [day for day in own if day.names_a_day and not day.word.isdecimal()]
            is_short = len(cell_text(cell)) < 4 and cell_text(cell).title() not in DAYS
            if own and not ((place in names or not pointers) and is_short):
                days[place] = own
        for each in pointers:
            days |= {place: [day] for place, day in self._numbered(each).items()}
        dated = {place: own for place, own in days.items() if own[0].numbers}
        return dated if len(dated) >= len(days) / 2 else {p: days[p] for p in days.keys() - dated}

    def _numbered(self, pointer: Pointer) -> dict[_Place, Day]:
        """Days of the month, along a row or down a column."""
        view = self._block.view
        if len(pointer.columns) == 1:
            turned = View(view.sheet, list(zip(*view.rows, strict=True)), across=True)
            found = dated_numbers(turned, pointer.columns[0])
            return {(row, pointer.columns[0]): day for row, day in found.items()}
        rows = ((row, dated_numbers(view, row)) for row in pointer.rows[:3])
        return {(row, column): day for row, found in rows for column, day in found.items()}

    def _duties(
        self, taken: set[_Place], names: dict[_Place, list[str]], days: dict[_Place, list[Day]]
    ) -> dict[_Place, Field]:
        """If nobody has pointed at them, all hours, and whatever has both a name and a day."""
        duties = {place: Field.SHIFT for place in names if has_hours(self._cell(place))}
        pointed = {p: kind for role, kind in _FIELDS.items() for p in self._at(role)}
        if not {*pointed.values()} - {Field.BREAKS}:
            rows, columns = ({place[n] for place in names} for n in (0, 1))
            day_rows, day_columns = ({place[n] for place in days} for n in (0, 1))
            is_grid = rows.isdisjoint(day_rows) and columns.isdisjoint(day_columns)
            for row, column in self._filled(self._whole()):
                is_crossing = (row in rows and column in day_columns and len(day_columns) > 1) or (
                    column in columns and row in day_rows and len(day_rows) > 1
                )
                if (is_grid and is_crossing) or _is_duty(self._rows[row][column]):
                    pointed.setdefault((row, column), Field.SHIFT)
        free = (p for p in pointed if p not in taken and not self._is_heading(p))
        return duties | {place: pointed[place] for place in free}

    def _names(self, place: _Place) -> list[str]:
        cell = self._cell(place)
        if isinstance(cell, str) and (hours := find_hours(cell)):
            text = hours[0].before or hours[-1].after
            return [name] if (name := name_in(text.strip(" :-(),"))) else []
        if isinstance(cell, float):
            return [cell_text(cell)] if cell.is_integer() else []
        if not isinstance(cell, str) or _is_duty(cell) or self._is_heading(place):
            return []
        if says_count(cell) and " " not in cell:
            return []
        is_listed = any(
            len(p.columns) > 1 < len(p.rows) for p in self._pointers if p.role == "names"
        )
        return (names_in_cell(cell) if is_listed or cell.count(",") > 1 else []) or [name_in(cell)]

    def _is_heading(self, place: _Place) -> bool:
        """A known heading, or any word at the top of a column of times."""
        cell = self._cell(place)
        if not isinstance(cell, str) or any(map(str.isdigit, cell)) or _is_duty(cell):
            return False
        return (field_named(cell) is not None and len(cell) > 1 and len(cell.split()) == 1) or (
            field_named(cell) in (Field.NAME, Field.START, Field.END)
        )

    def _at(self, role: str) -> list[_Place]:
        own = (each for each in self._pointers if each.role == role)
        return list(dict.fromkeys(place for each in own for place in self._filled(each)))

    def _filled(self, pointer: Pointer) -> list[_Place]:
        return [
            (row, column)
            for row in pointer.rows
            for column in pointer.columns
            if self._rows[row][column] is not None and (row, column) not in self._ignored
        ]

    def _whole(self) -> Pointer:
        return Pointer(range(len(self._rows)), self._block.columns)

    def _cell(self, place: _Place) -> Cell:
        return self._rows[place[0]][place[1]]


def _is_duty(cell: Cell) -> bool:
    text = cell_text(cell)
    is_time = ":" in text and read_clock(cell) and not read_day(cell)
    is_away = len(text.split()) < 3 and absence_named(text) and text not in ("Al", "El")
    return bool(has_hours(cell) or is_time or is_day_off(text) or is_away)


def _without_name(text: str) -> str:
    """From "Ann 9-17" or "9-17 Ann"."""
    hours = find_hours(text)
    return text.replace(hours[0].before or hours[-1].after, "", 1).strip(" :(),")
