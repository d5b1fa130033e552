"""What became of the cells of a roster, and what is not plausible in it."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from core.files.reading.account import (
    LONG_NAMES,
    LONGEST_SHIFT_HOURS,
    LONGEST_WEEK_HOURS,
    Account,
    set_aside,
    used,
)
from core.files.reading.findings import quoted
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Sheet, cell_text
from core.files.rosters.joining import Worked
from core.files.rosters.layouts.entries import Block
from core.files.rosters.legend import definitions
from core.files.rosters.meanings import meaning_of
from core.files.rosters.weeks import Dated
from core.model.limits import MAX_NAME_LENGTH
from core.model.week import DAYS

_SHORTEST_SHIFT_MINUTES = 61
_SHIFT, _ANOTHER_WEEK = used("a day of the roster"), set_aside("it is of another week")
_LEGEND = used("the legend", is_data=False)


def claim_roster(
    account: Account, blocks: Sequence[Block], every: Sequence[Dated], week: Sequence[Dated]
) -> None:
    for block in blocks:
        block.claim_in(account)
        account.doubt("A cell is missing here, so the row may have slipped", block.slipped)
    for entries, verdict in ((every, _ANOTHER_WEEK), (week, _SHIFT)):
        rows: dict[tuple[View, tuple[int, ...]], list[int]] = defaultdict(list)  # by columns
        for _, entry, block in entries:
            if entry.cells or entry.is_piece:
                down, along = ((n,) if isinstance(n, int) else tuple(n) for n in entry.source)
                rows[block.view, along] += down
        for (view, columns), own in rows.items():
            account.claim(view, own, columns, verdict)


def claim_legend(account: Account, sheets: Sequence[Sheet], blocks: list[Block]) -> None:
    """A code that the roster uses, or a short one, and those in line with it."""
    written = {cell_text(cell).casefold() for b in blocks for e in b.entries for _, cell in e.cells}
    written |= {entry.mark.casefold() for block in blocks for entry in block.entries}
    found = [each for each in definitions(sheets, blocks, False) if ":" not in each.code]
    codes = (each for each in found if each.code.casefold() in written or len(each.code) < 3)
    sure = [each for each in codes if not meaning_of(each.code) or not each.meaning.hours]
    rows, columns = ({(each.sheet, each.cells[0][n]) for each in sure} for n in (0, 1))
    for each in found:
        (row, column), sheet = each.cells[0], each.sheet
        if (sheet, row) in rows or (sheet, column) in columns:
            for place in each.cells:
                account.claim(View(sheet, sheet.rows), *place, _LEGEND)


def doubt_weeks(account: Account, people: Collection[Worked]) -> None:
    lengths = [
        (
            sum(minutes for _, minutes in shift.stretches),
            f"{each.who.name} ({DAYS[shift.day]} {shift.span})",
        )
        for each in people
        for shift in each.shifts
    ]
    account.doubt(
        f"These shifts last over {LONGEST_SHIFT_HOURS} hours",
        [whose for minutes, whose in lengths if minutes > 60 * LONGEST_SHIFT_HOURS],
    )
    account.doubt(
        "These shifts last an hour or less",
        [whose for minutes, whose in lengths if minutes < _SHORTEST_SHIFT_MINUTES],
    )
    weeks = {
        each.who.name: sum(minutes for shift in each.shifts for _, minutes in shift.stretches) / 60
        for each in people
    }
    account.doubt(
        "These have more hours in the week than anyone works",
        [f"{name} ({hours:g})" for name, hours in weeks.items() if hours > LONGEST_WEEK_HOURS],
    )


def doubt_long_names(account: Account, sheets: Sequence[Sheet], people: Collection[Worked]) -> None:
    if starts := tuple(w.who.name[:20] for w in people if len(w.who.name) >= MAX_NAME_LENGTH - 1):
        texts = (cell for sheet in sheets for row in sheet.rows for cell in row)
        whole = {t for t in texts if isinstance(t, str) and len(t) > MAX_NAME_LENGTH}
        account.doubt(
            LONG_NAMES, [quoted(text) for text in sorted(whole) if text.startswith(starts)]
        )
