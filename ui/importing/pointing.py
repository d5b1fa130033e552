"""What a click on some cells says, for each kind of file."""

from dataclasses import replace

from core.files.reading.choices import Choices
from core.files.reading.language.roles import Role
from core.files.reading.pointing import Pointer
from core.files.reading.sources.cells import Sheet, column_letters
from core.files.reading.values.moments import read_moment
from core.files.rosters.layouts.pointed import spread

_OF_CALLS = (Role.TIME, Role.DAY, Role.QUEUE, Role.CALLS, Role.ANSWERED, Role.ABANDONED)
CALLS_ROLES = {
    role.value: role.label
    for role in (*_OF_CALLS, Role.HANDLE, Role.TALK, Role.HOLD, Role.WRAP, Role.IGNORED)
}
ACTUALS_ROLES = {
    role.value: role.label
    for role in (*_OF_CALLS, Role.IN_TIME, Role.LATE, Role.LEVEL, Role.HANDLE, Role.IGNORED)
}


def at_calls(choices: Choices, sheet: Sheet, pointer: Pointer) -> Choices:
    """Whole columns, or whole rows where the times run across."""
    pointer = pointer.on(sheet)
    top = sheet.rows[:30]
    along = max(sum(bool(read_moment(cell)) for cell in row[:60]) for row in top)
    down = max(sum(bool(read_moment(row[c])) for row in top) for c in range(min(sheet.width, 60)))
    is_one = len(pointer.rows) == len(pointer.columns) == 1
    is_across = along > down if is_one else pointer.is_along_a_row and along > down
    lines = (
        [str(n + 1) for n in pointer.rows] if is_across else map(column_letters, pointer.columns)
    )
    return choices.with_columns(tuple(f"{line}={pointer.role}" for line in lines))


def at_list(choices: Choices, sheet: Sheet, pointer: Pointer) -> Choices:
    """One cell stands for its column, as do the headings of several."""
    own = pointer.on(sheet)
    if own.is_along_a_row and len(own.columns) >= sheet.width - 1:
        return choices.with_columns((str(pointer),))
    top = own.rows.start + 1 if own.rows[1:] and own.rows.start else 0
    letters = list(map(column_letters, own.columns))
    kept = (each for each in choices.columns if each.split("=")[0].split(":")[-1] not in letters)
    said = (f"{f'{letter}{top}:' * bool(top)}{letter}={own.role}" for letter in letters)
    return replace(choices, columns=(*kept, *said))


def at_roster(choices: Choices, sheet: Sheet, pointer: Pointer) -> Choices:
    """The same cells may hold names and dates, so earlier answers stand."""
    said = str(spread(sheet, pointer))
    return replace(choices, columns=tuple(dict.fromkeys((*choices.columns, said))))


def at_leave(choices: Choices, sheet: Sheet, pointer: Pointer) -> Choices:
    is_chart = pointer.role in ("dates", "shifts")
    return (at_roster if is_chart else at_list)(choices, sheet, pointer)
