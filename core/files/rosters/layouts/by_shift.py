"""Rosters that have names under each day: beside their shift, or beside their hours."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import pairwise

from core.files.reading.account import used as used_as
from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.language.roster_words import (
    OF_DUTY,
    Field,
    says_count,
    says_legend,
    says_shift_name,
)
from core.files.reading.language.vocabulary import says_total
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.day_headings import DayColumns
from core.files.rosters.layouts.entries import NO_USE, Block, Cells, Entry, Who, filled
from core.files.rosters.layouts.labels import Labels, could_be_name, name_in
from core.model.week import format_clock

_BETWEEN_NAMES = re.compile(r"[\n\r;/+&]| (?:and|und|et) ")


def read_by_shift(
    block: Block, body: range, labels: Labels, days: list[DayColumns], duties: Collection[str] = ()
) -> bool:
    """False, with nothing read, if the table is not of this kind."""
    rows = block.view.rows
    columns = [column for day in days for column in day.fields]
    used = [at for at in body if any(map(could_be_name, filled(rows[at], columns)))]
    cells = [cell for at in used for cell in filled(rows[at], columns)]
    names = [cell for cell in cells if could_be_name(cell) and len(str(cell)) > 1]
    labelled = [label for at in used if (label := filled(rows[at], labels.fields))]
    of_shifts = [label for label in labelled if _names_a_shift(label)]
    is_person_too = any(_has_a_name(label) for label in of_shifts) and labels.is_headed
    are_shifts = len(of_shifts) > 0.6 * len(labelled) or _are_lists_of_names(names)
    are_shifts = are_shifts or any(cell_text(label[0]).casefold() in duties for label in labelled)
    if len(names) <= 0.6 * len(cells) or not are_shifts or is_person_too:
        return False
    block.layout = "Names beside each shift" if block.view.across else "A row for each shift"
    step = _step([filled(rows[at], labels.fields) for at in body])
    shift: Cells = ()
    for at in body:
        label = filled(rows[at], labels.fields)
        if label and says_legend(label[0]):
            break
        if label and str(label[0]).endswith(":") and not _names_a_shift(label):
            continue
        shift = _shift(label, step) if label else shift
        if at not in used or (label and says_count(str(label[0])) and not _names_a_shift(label)):
            block.claim(at, list(labels.fields) if at not in used else block.columns, NO_USE)
            continue
        block.rows.add(at)
        block.claim(at, list(labels.fields), used_as("a shift", is_data=False))
        for day in days:
            for column in day.fields if shift else ():
                for name in names_in_cell(rows[at][column]):
                    block.entries.append(Entry(Who(name), day.day, shift, at, column, bool(step)))
    return True


def read_by_day(block: Block, body: range, days: list[DayColumns]) -> None:
    """Each day has a column of names of its own, with their hours beside it."""
    block.layout = "A list for each day, side by side"
    for at in body:
        row = block.view.rows[at]
        for day in days:
            named = next(column for column, field in day.fields.items() if field is Field.NAME)
            own = ((field, row[column]) for column, field in day.fields.items() if field in OF_DUTY)
            cells = tuple((field, cell) for field, cell in own if cell is not None)
            if could_be_name(row[named]) and cells and not says_total(row[named]):
                block.rows.add(at)
                who, spans = Who(name_in(row[named])), (at, list(day.fields))
                block.entries.append(Entry(who, day.day, cells, at, named, spans=spans))


def _names_a_shift(label: Sequence[Cell]) -> bool:
    return any(
        has_hours(cell)
        or (not isinstance(cell, float) and not str(cell).isdecimal() and read_clock(cell))
        or (isinstance(cell, str) and (says_shift_name(cell) or _is_time_off(cell)))
        for cell in label
    )


def _are_lists_of_names(cells: list[Cell]) -> bool:
    """No code or hours look like "Ann, Bo", so the labels beside those are duties."""
    lists = [names for cell in cells if len(names := names_in_cell(cell)) > 1]
    sound = [n for n in lists if all(len(x) > 1 and not _names_a_shift([x]) for x in n)]
    return len(sound) > len(cells) / 3 and not any(
        x.isupper() and len(x) < 4 for n in sound for x in n
    )


def _has_a_name(label: Sequence[Cell]) -> bool:
    return any(could_be_name(cell) and not _names_a_shift([cell]) for cell in label)


def _is_time_off(text: str) -> bool:
    return is_day_off(text) or bool(absence_named(text))


def _step(labels: list[list[Cell]]) -> int:
    """The minutes between rows, where each is one interval of the day; otherwise 0."""
    clocks = [
        clock.minute for label in labels if len(label) == 1 and (clock := read_clock(label[0]))
    ]
    steps = Counter(after - before for before, after in pairwise(clocks)).most_common(1)
    return steps[0][0] if steps and 0 < steps[0][0] <= 60 and steps[0][1] > 2 else 0


def _shift(label: list[Cell], step: int) -> Cells:
    if step and (clock := read_clock(label[0])):
        return ((Field.SHIFT, f"{format_clock(clock.minute)}-{format_clock(clock.minute + step)}"),)
    return tuple((Field.SHIFT, cell) for cell in label)


def names_in_cell(cell: Cell) -> list[str]:
    """Commas part names, unless something else does: then they are "Surname, First name"."""
    if not could_be_name(cell):
        return []
    parts = _BETWEEN_NAMES.split(cell_text(cell))
    if not all(part.count(",") == 1 for part in parts) or len(parts) == 1:
        parts = [name for part in parts for name in part.split(",")]
    return [name for part in parts if (name := name_in(part))]
