"""A row for each person and columns for each day. Turned, that is days down and people across."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from core.files.reading.account import NOTE, used
from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.language.roster_words import (
    OF_BREAKS,
    OF_DUTY,
    OF_HOURS,
    Field,
    field_named,
    says_count,
    says_legend,
    says_remark,
    says_terms,
    says_work,
)
from core.files.reading.language.vocabulary import says_total
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.numbers import is_figure
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.by_shift import read_by_day, read_by_shift
from core.files.rosters.layouts.day_headings import DayColumns, DayHeader, day_headers
from core.files.rosters.layouts.entries import (
    COUNT,
    NO_USE,
    Block,
    Cells,
    Entry,
    Who,
    filled,
    titles_above,
)
from core.files.rosters.layouts.labels import Labels, could_be_name, name_in

TICKS = frozenset("✓✔☑✅●•■█◼*+")
_MOST_IN_A_LEGEND_ROW = 5
_FEWEST_FOR_A_GAP = 20  # days of a grid, among which one that is empty stands out


@dataclass
class _Person:
    who: Who
    rows: list[int]
    named_at: int  # the row that has their name


def find_grids(view: View, names_in: str | None, duties: Collection[str] = ()) -> list[Block]:
    """`duties` are the codes that the user has explained, case folded."""
    headers = list(day_headers(view, 3)) or list(day_headers(view, 2))
    ends = [header.rows.start for header in headers[1:]] + [len(view.rows)]
    blocks: list[Block] = []
    for header, end in zip(headers, ends, strict=False):
        body = range(header.rows.stop, end)
        limit = max((max(block.rows) + 1 for block in blocks), default=0)
        titles = titles_above(view, header.rows.start, limit)
        for beside, days in _side_by_side(view, header, body):
            labels = _labels(view, header, beside, body, names_in)
            columns = range(min((*labels.fields, *days[0].fields)), max(days[-1].fields) + 1)
            layout = "Days down and people across" if view.across else "A row for each person"
            block = Block(view, layout, titles, columns)
            if all(Field.NAME in day.fields.values() for day in days):
                read_by_day(block, body, days)
            elif not read_by_shift(block, body, labels, days, duties) and labels.names:
                _Grid(block, labels, days).read(body)
            block.claim_others(sorted(block.rows), header.rows)
            blocks += [block] * bool(block.entries)
    return blocks


def is_tick(cell: Cell) -> bool:
    return cell in TICKS or says_work(cell_text(cell))


def _side_by_side(
    view: View, header: DayHeader, body: range
) -> Iterator[tuple[range, list[DayColumns]]]:
    """Each run of days with the columns before it. A second column of names starts a new run."""
    beside, days = range(min(header.days[0].fields)), header.days[:1]
    if not any(view.rows[row][column] for row in body[:200] for column in beside):
        beside = range(max(header.days[-1].fields) + 1, len(view.rows[0]))
    for before, day in pairwise(header.days):
        between = range(max(before.fields) + 1, min(day.fields))
        if any(_holds_names(view, body, column, beside) for column in between):
            yield beside, days
            beside, days = between, []
        days.append(day)
    yield beside, days


def _holds_names(view: View, body: range, column: int, beside: range) -> bool:
    def names(at: int) -> set[Cell]:
        return {cell for row in body[:200] if could_be_name(cell := view.rows[row][at])}

    return len(names(column)) >= max(2, *(len(names(other)) / 2 for other in beside[:20]), 0)


def _labels(
    view: View, header: DayHeader, beside: range, body: range, chosen: str | None
) -> Labels:
    """What stands beyond an empty column from the names is something else, such as a legend."""
    fields = {column: _heading(view, header, column) for column in beside}
    labels = Labels(view, body, fields, chosen)
    before = range(beside.start, min(labels.names, default=0))
    empty = [c for c in before if not any(view.rows[row][c] for row in body[:200])]
    own = {column: field for column, field in fields.items() if column > max(empty, default=-1)}
    return Labels(view, body, own, chosen) if empty else labels


def _heading(view: View, header: DayHeader, column: int) -> Field | None:
    texts = filled([view.rows[row][column] for row in reversed(header.rows)])
    return next(filter(None, (field_named(text) for text in texts if isinstance(text, str))), None)


class _Grid:
    def __init__(self, block: Block, labels: Labels, days: list[DayColumns]) -> None:
        self._block, self._labels, self._days = block, labels, days
        self._rows = block.view.rows
        self._columns = [c for day in days for c, kind in day.fields.items() if kind in OF_HOURS]

    def read(self, body: range) -> None:
        people = self._without_counts(self._people(body))
        self._drop_stray_rows(people)
        cells = [cell for person in people for cell in self._cells(person.rows)]
        blank_is_work = all(_is_time_off(cell) for cell in cells)
        read = [tuple(c for c, kind in day.fields.items() if kind in OF_DUTY) for day in self._days]
        rows = [at for person in people for at in person.rows]
        self._block.claim(rows, [column for day in self._days for column in day.fields], NO_USE)
        for person in people:
            self._block.rows.update(person.rows)
            usual = self._usual_hours(row := self._rows[person.rows[0]])
            for day, columns in zip(self._days, read, strict=True):
                own = self._of_day(person, day)
                if usual and (all(is_tick(c) for _, c in own) if own else blank_is_work):
                    own = usual
                    given = [
                        c for c in self._labels.fields if any(row[c] == cell for _, cell in usual)
                    ]
                    self._block.claim(person.rows[0], given, used("their usual hours"))
                first = person.rows[0], min(day.fields)
                spans = person.rows, columns
                on = day.day._replace(week=day.day.week - self._days[0].day.week)
                self._block.entries.append(Entry(person.who, on, own, *first, spans=spans))
        self._labels.claim_in(self._block)
        self._find_slips()

    def _find_slips(self) -> None:
        """Days headed unlike the first, a lone gap among days off, or a word for an end."""
        entries, pair = self._block.entries, (Field.START, Field.END)
        orders = [[kind for kind in day.fields.values() if kind in pair] for day in self._days]
        headed = zip(entries, orders, strict=False)
        odd = [
            self._block.place(entry) for entry, own in headed if own and own[0] not in orders[0][:1]
        ]
        self._block.slipped += odd[:1]
        gaps = [entry for entry in entries if not entry.cells]
        is_full = len(gaps) == 1 and any(_is_time_off(c) for e in entries for _, c in e.cells)
        for entry in entries if is_full or any(orders) else ():
            edges = [cell for kind, cell in entry.cells if kind in pair]
            clocks = [cell for cell in edges if ":" in cell_text(cell)]
            is_half = len(clocks) == 1 and any(_is_time_off(c) for c in edges if c not in clocks)
            if is_half or (is_full and entry is gaps[0] and len(entries) >= _FEWEST_FOR_A_GAP):
                self._block.slipped.append(f"{self._block.place(entry)} ({entry.who.name})")

    def _people(self, body: range) -> list[_Person]:
        """Down to the legend. Titles among them are teams, if the first row is such a title."""
        people: list[_Person] = []
        codes, team, has_sections = set[Cell](), "", False
        for at in body:
            row, last = self._rows[at], people[-1] if people else None
            name, cells = self._labels.name(row), self._cells([at])
            follows = last is not None and last.rows[-1] == at - 1
            if people and self._starts_legend(row, codes, follows):
                break
            if name and not cells and (below := self._nameless(range(at + 1, body.stop))):
                above = self._nameless(range(at - 1, body.start - 1, -1))
                rows = [*self._claimed_from(last, above, len(below)), at]
                people.append(_Person(self._labels.who(row, name), rows, named_at=at))
            elif not cells and len(own := filled(row, self._block.columns)) == 1:
                has_sections |= not people
                if name and last and follows and last.rows[1:] and not has_sections:
                    self._block.slipped.append(
                        f"{self._block.view.place(at, self._labels.names[0])} ({name})"
                    )
                if has_sections:
                    team = "" if says_terms(own[0]) else name_in(own[0])
            elif last and follows and name in ("", last.who.name) and self._continues(last, row):
                last.rows += [at] * bool(filled(row, self._block.columns))
            elif name and not says_remark(name) and self._has_substance(row, cells):
                who = self._labels.who(row, name)
                people.append(_Person(who._replace(team=who.team or team), [at], at))
                codes.update(cells)
            elif says_remark(name) or (not name and all(map(_is_amount, cells))):
                self._block.claim(at, self._block.columns, NOTE if name else COUNT)
        return people

    def _nameless(self, rows: range) -> list[int]:
        """Those of the rows, from the first on, that have hours and no name."""

        def is_nameless(at: int) -> bool:
            cells = self._cells([at])
            return not self._labels.name(self._rows[at]) and not all(map(_is_amount, cells))

        return list(takewhile(is_nameless, rows))

    def _claimed_from(self, last: _Person | None, above: list[int], most: int) -> list[int]:
        """A name that is centred on its rows has as many of them above it as below."""
        if last and above and last.rows[-1] == above[0]:
            before = last.rows.index(last.named_at)
            is_on_top = not before and not self._cells([last.named_at])
            above = above[: 0 if is_on_top else min(max(len(above) - before, 0), most)]
            last.rows = [at for at in last.rows if at not in above]
        return above[::-1]

    def _continues(self, person: _Person, row: Sequence[Cell]) -> bool:
        """A name that comes twice is two people, unless its rows are "Start" and "End"."""
        if self._labels.name(row):
            return self._labels.row_labels is not None and not (
                field_named(cell_text(row[self._labels.row_labels])) is Field.START
                and self._labels.who(row, "").number != person.who.number
            )
        label = self._labels.row_labels
        return not any(row[c] for c in self._labels.fields if c != label)

    def _has_substance(self, row: Sequence[Cell], cells: list[Cell]) -> bool:
        """A person with an empty week has more than a name. A repeated heading is no person."""
        name = self._labels.name(row)
        if field_named(name) is Field.NAME and (not cells or name.isalpha()):
            return any(map(has_hours, cells))
        return bool(cells or filled(row, self._labels.having(*Field)[1:]))

    def _starts_legend(self, row: Sequence[Cell], codes: set[Cell], follows: bool) -> bool:
        cells = filled(row, self._block.columns)
        if not cells:
            return False
        if says_legend(str(cells[0]).partition(":")[0]) or has_hours(self._labels.name(row)):
            return True
        is_code = cells[0] in codes and (isinstance(cells[0], str) or not follows)
        is_label = self._labels.name(row) or not follows
        return bool(is_code and is_label) and len(cells) <= _MOST_IN_A_LEGEND_ROW

    def _without_counts(self, people: list[_Person]) -> list[_Person]:
        """A row of numbers counts heads, unless they are times, or codes that others have too."""
        rows = [{*self._cells(person.rows)} for person in people]
        worded = {cell for cells in rows if not all(map(is_figure, cells)) for cell in cells}
        has_numbered_codes = any(map(is_figure, worded))
        kept = []
        for person, cells in zip(people, rows, strict=True):
            name, is_numeric = person.who.name, bool(cells) and all(map(is_figure, cells))
            if _is_a_count(name, cells, rows):
                self._block.claim(person.rows, range(len(self._rows[0])), COUNT)
                continue
            has_pairs = any(len(self._clocks(person, day)) > 1 for day in self._days)
            are_codes = not worded or (has_numbered_codes and len(cells - worded) <= 1)
            if not is_numeric or has_pairs or are_codes:
                kept.append(person)
            elif name in worded:
                self._block.claim(person.rows, range(len(self._rows[0])), COUNT)
            else:
                place = self._block.view.place(person.rows[0], self._labels.names[0])
                self._block.passed_over.append(f"{place} ({name})")
        return kept

    def _drop_stray_rows(self, people: list[_Person]) -> None:
        """Where few people have a second row, one of bare numbers is a total without a label."""
        if sum(len(person.rows) > 1 for person in people) <= len(people) / 2:
            for person in people:
                others = (at for at in person.rows[1:] if at != person.named_at)
                totals = [at for at in others if all(map(_is_amount, self._cells([at])))]
                weeks = [at for at in person.rows[1:] if self._is_a_week(person, at)]
                person.rows = [at for at in person.rows if at not in (*totals, *weeks)]
                self._block.claim(totals, self._block.columns, COUNT)
        elif people:
            usual = max(len(person.rows) for person in people[:-1] or people)
            totals = [a for a in people[-1].rows[usual:] if all(map(_is_amount, self._cells([a])))]
            self._block.claim(totals, self._block.columns, COUNT)
            del people[-1].rows[usual:]

    def _is_a_week(self, person: _Person, at: int) -> bool:
        """A row with no name and with days off of its own is somebody else's."""
        cells = (cell_text(cell) for cell in self._cells([at]))
        has_days_off = any(is_day_off(text) and text.isalpha() for text in cells)
        return has_days_off and at > person.named_at and bool(self._cells([person.named_at]))

    def _of_day(self, person: _Person, day: DayColumns) -> Cells:
        cells = []
        for at in person.rows:
            row, label = self._rows[at], self._labels.row_labels
            of_row = None if label is None else field_named(cell_text(row[label]))
            for column, kind in day.fields.items():
                kind = (of_row or Field.UNUSED) if label is not None and row[label] else kind
                if row[column] is not None and kind in OF_DUTY:
                    cells.append((kind, row[column]))
        return tuple(cells)

    def _clocks(self, person: _Person, day: DayColumns) -> list[Cell]:
        return [c for kind, c in self._of_day(person, day) if kind in OF_HOURS and read_clock(c)]

    def _usual_hours(self, row: Sequence[Cell]) -> Cells:
        """Hours that are written once, beside days that are only ticked."""
        labels = self._labels
        hours = [c for c in labels.fields if has_hours(row[c]) or c in labels.having(*OF_HOURS)]
        return tuple(
            (kind if (kind := labels.fields[c]) in (*OF_HOURS, *OF_BREAKS) else Field.SHIFT, row[c])
            for c in hours + (labels.having(*OF_BREAKS) if filled(row, hours) else [])
            if row[c] is not None
        )

    def _cells(self, rows: list[int]) -> list[Cell]:
        return [cell for at in rows for cell in filled(self._rows[at], self._columns)]


def _is_a_count(label: str, cells: set[Cell], rows: list[set[Cell]]) -> bool:
    """Someone may be called Soma, or Agent 7, but then has hours or codes as the others do."""
    if not cells or not says_count(label) or any(map(str.isdigit, label)):
        return False
    if all(map(is_figure, cells)):
        return True
    is_alone = sum(not cells.isdisjoint(row) for row in rows) == 1
    return says_total(label) and is_alone and not any(map(has_hours, cells))


def _is_amount(cell: Cell) -> bool:
    return isinstance(cell, float) or (
        isinstance(cell, str) and ":" not in cell and is_figure(cell)
    )


def _is_time_off(cell: Cell) -> bool:
    return is_day_off(cell_text(cell)) or bool(absence_named(cell_text(cell)))
