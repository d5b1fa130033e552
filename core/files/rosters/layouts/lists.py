"""A row for each person and day, or for each activity in their day."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, time

from core.files.reading.account import HEADING
from core.files.reading.language.roster_words import (
    OF_DUTY,
    OF_HOURS,
    Field,
    field_named,
    says_count,
    says_legend,
)
from core.files.reading.language.vocabulary import says_printed, says_version, says_week
from core.files.reading.language.words import weekdays
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.days import (
    Day,
    each_day,
    find_day,
    read_day,
    read_numbered_day,
    read_run,
    read_sheet_date,
)
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import is_figure
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.day_headings import names_days
from core.files.rosters.layouts.entries import COUNT, Block, Entry, Who, filled, titles_above
from core.files.rosters.layouts.labels import Labels, could_be_name, name_in
from core.model.week import DAYS

NO_DAY = Day()
LISTED = "A row for each person and day"
_SAMPLE_ROWS, _ROWS_OF_HEADINGS = 200, 10
_OF_PERSON = (Field.NAME, Field.SURNAME, Field.FIRST_NAME, Field.ID)

Fields = dict[int, Field | None]


def find_lists(view: View, names_in: str | None) -> list[tuple[Block, bool]]:
    """Each with whether it is beyond doubt: headings name the person, and rows the day."""
    tops = [at for at, row in enumerate(view.rows) if _is_header(row)]
    blocks: list[tuple[Block, bool]] = []
    for top, end in zip(tops or [-1], [*tops[1:], len(view.rows)], strict=True):
        body = range(top + 1, end)
        headings = view.rows[top] if tops else [None] * len(view.rows[0])
        fields = _completed(view, body, {c: _field(cell) for c, cell in enumerate(headings)})
        if not {*fields.values()} & {*OF_HOURS}:
            continue
        limit = max((max(block.rows) + 1 for block, _ in blocks), default=0)
        block = Block(view, LISTED, titles_above(view, max(top, 0), limit), range(len(headings)))
        labels = Labels(view, body, fields, names_in, is_list=True)
        block.is_our_export = Field.OPEN_LINE in fields.values()
        if labels.having(*OF_HOURS) and _List(block, labels).read(body):
            block.claim_others(sorted(block.rows), [top] if tops else [])
            labels.claim_in(block)
            has_days = labels.having(Field.DAY) or _stamped(view.rows[min(block.rows)], labels)
            blocks.append((block, labels.is_headed and bool(has_days)))
    return blocks


def titled_day(titles: Sequence[Cell]) -> Day:
    """The one day that a table is for. The last title is the sheet's name."""
    for title in (title for title in titles if not has_hours(title)):
        day, words = find_day(title, short_names=title is titles[-1] and len(str(title)) < 12)
        if run := read_run(title):
            return run
        if day and not says_week(words) and not says_printed(words):
            return day
    return read_sheet_date(str(titles[-1])) or NO_DAY


def titled_person(titles: Sequence[Cell]) -> str:
    """From a title such as "Agent: Sample 01"."""
    for title in titles[:-1]:
        label, colon, name = str(title).partition(":")
        if colon and field_named(label) in _OF_PERSON and name.strip():
            return name_in(name)
    return ""


def days_in(cell: Cell) -> list[Day]:
    """One, or several for "Mon-Fri" or "Mon, Tue, Thu". None if any cannot be read."""
    if run := read_run(cell):
        return each_day(run)
    if day := read_numbered_day(cell):
        return [day]
    parts = re.split(r"\s*[,;/+&]\s*|\s+", cell) if isinstance(cell, str) else []
    days = [read_run(part) or read_day(part) for part in parts if part]
    return [one for day in days if day for one in each_day(day)] if all(days) else []


def _field(cell: Cell) -> Field | None:
    return field_named(cell) if isinstance(cell, str) else None


def _is_header(row: Sequence[Cell]) -> bool:
    cells = filled(row)
    if not all(isinstance(cell, str) and not has_hours(cell) for cell in cells[:12]):
        return False
    fields = [field for cell in cells if (field := _field(cell))]
    has_hours_field = {*fields} & {*OF_HOURS, Field.HOURS, Field.CONTRACT, Field.ACTIVITY}
    is_labelled = {*fields} & {*_OF_PERSON, Field.DAY} or {Field.START, Field.END} <= {*fields}
    has_values = any(read_clock(cell) or ((d := read_day(cell)) and d.numbers) for cell in cells)
    if has_values or len(set(fields)) < 2 or len(fields) < len(cells) / 3:
        return False
    return bool(has_hours_field and is_labelled) and not names_days(row)


def _completed(view: View, body: range, fields: Fields) -> Fields:
    """The cells say what the headings do not."""
    sample = view.rows[body.start : min(body.stop, body.start + _SAMPLE_ROWS)]
    held = {c: _content(filled([row[c] for row in sample])) for c in fields}
    fields = dict(fields)
    for column, field in list(fields.items()):
        content, known = held[column], set(fields.values())
        lacks_hours = not known & {Field.START, Field.END}
        if content is Field.DAY and field is None and Field.DAY not in known:
            fields[column] = Field.DAY
        elif content is Field.START and field in (None, Field.DAY, Field.UNUSED):
            if Field.END not in known and (field or Field.SHIFT not in known):
                fields[column] = Field.END if Field.START in known else Field.START
        elif content is Field.SHIFT and field in (None, Field.HOURS) and lacks_hours:
            fields[column] = Field.SHIFT
    if not {*fields.values()} & {*OF_HOURS} and Field.DAY in fields.values():
        coded = [c for c, field in fields.items() if field in (Field.CONTRACT, Field.ACTIVITY)]
        fields |= dict.fromkeys(coded[:1], Field.SHIFT)
    return fields


def _content(cells: list[Cell]) -> Field | None:
    """START stands for any time of day."""

    def kind(cell: Cell) -> Field | None:
        if has_hours(cell) and not read_day(cell):
            return Field.SHIFT
        if (moment := read_moment(cell)) and (moment.minute or not moment.day):
            return Field.START
        return Field.DAY if read_day(cell) or read_run(cell) else None

    kinds = Counter(map(kind, cells))
    kinds.pop(None, None)
    best = kinds.most_common(1)
    return best[0][0] if best and best[0][1] > len(cells) / 3 else None


def _stamped(row: Sequence[Cell], labels: Labels) -> Day | None:
    """The day in a start such as "2026-05-11 06:00"."""
    for cell in filled(row, labels.having(Field.START)[:1]):
        moment = read_moment(cell)
        day = (moment and moment.day) or (not read_clock(cell) and read_day(cell))
        if day and day.numbers:
            return day
        if isinstance(cell, float) and cell > 10_000:
            return read_numbered_day(cell)
    return None


def _with_its_time(cell: Cell) -> Cell:
    """A timestamp at midnight is read as a date."""
    return time() if type(cell) is date else cell


class _List:
    """A name or a day may be written once, in its column or in a title, for the rows below it."""

    def __init__(self, block: Block, labels: Labels) -> None:
        self._block, self._labels = block, labels
        self._duty = labels.having(*OF_DUTY, Field.DAYS_OFF)
        self._hours = labels.having(*OF_HOURS)
        titled = titled_person(block.titles)
        self._has_names = bool(labels.names) and (labels.is_headed or not titled)
        sheet = block.view.sheet
        in_workbook = "" if sheet.separator or says_version(sheet.name) else sheet.name
        self._who = None if self._has_names else Who(titled or in_workbook)
        self._days = each_day(titled_day(block.titles))
        self._week = 0

    def read(self, body: range) -> bool:
        block = self._block
        for at in body:
            row = block.view.rows[at]
            is_early = at < body.start + _ROWS_OF_HEADINGS and not self._labels.is_headed
            if not (cells := filled(row)) or (is_early and names_days(row)):
                continue
            if says_legend(cells[0]):
                break
            if len(cells) <= 2 and not filled(row, self._hours) and self._take_title(row, cells):
                block.claim(at, block.columns, HEADING)
                continue
            self._read_row(at, row)
        return any(entry.cells for entry in block.entries)

    def _take_title(self, row: Sequence[Cell], cells: list[Cell]) -> bool:
        title = cells[0] if len(cells) == 1 else " ".join(map(cell_text, cells))
        if person := titled_person([title, ""]):
            self._who = Who(person)
        elif len(cells) > 1 and self._has_names:
            return False
        elif (day := find_day(title)[0]) and not (self._is_name(row) and len(str(title)) < 5):
            self._days = [day]
        elif could_be_name(title) and not says_count(str(title)):
            self._who = Who(name_in(title))
        return True

    def _is_name(self, row: Sequence[Cell]) -> bool:
        return self._has_names and bool(self._labels.name(row))

    def _read_row(self, at: int, row: Sequence[Cell]) -> None:
        block, labels = self._block, self._labels
        name = labels.name(row) if self._has_names else ""
        hours = filled(row, self._hours)
        is_timed = any(map(has_hours, hours)) or sum(bool(read_clock(cell)) for cell in hours) > 1
        is_dated = any(map(days_in, filled(row, labels.having(Field.DAY))))
        is_total = (
            not is_dated and all(map(is_figure, hours)) and says_count(cell_text(filled(row)[0]))
        )
        if not is_timed and (is_total or not (name or is_dated)):
            block.claim([at] * is_total, block.columns, COUNT)
            return
        if name:
            self._who = labels.who(row, name)
        days = self._days_of(row)
        if not days or not self._who or not self._who.name:
            return
        cells = tuple(
            (field, _with_its_time(row[column]) if field in OF_HOURS else row[column])
            for column in self._duty
            if (field := labels.fields[column]) and row[column] is not None
        )
        block.rows.add(at)
        is_piece = bool(labels.having(Field.ACTIVITY))
        block.entries += [
            Entry(
                self._who,
                day._replace(week=self._week),
                cells,
                at,
                self._hours[0],
                is_piece,
                spans=(at, self._duty),
            )
            for day in days
        ]

    def _days_of(self, row: Sequence[Cell]) -> list[Day]:
        labels = self._labels
        for cell in filled(row, labels.having(Field.WEEK)[:1]):
            self._week = int("".join(filter(str.isdecimal, cell_text(cell)))[:8] or 0)
        if stamped := _stamped(row, labels):
            return [stamped]
        written = [days_in(cell) for cell in filled(row, labels.having(Field.DAY))]
        if written:
            single = [days[0] for days in written if len(days) == 1]
            single = [day for day in single if not day.word.isdecimal()] or single
            self._days = [single[0].joined(single[-1])] if single else max(written, key=len)
        elif self._days == [NO_DAY] and labels.having(Field.DAYS_OFF):
            off = [
                day.word for c in filled(row, labels.having(Field.DAYS_OFF)) for day in days_in(c)
            ]
            numbers = weekdays([word for word in off if word.isalpha()]).values()
            if numbers:
                return [Day(DAYS[day].lower()) for day in range(7) if day not in numbers]
        return self._days
