"""What became of the cells of a forecast, a history or a report of actuals."""

from collections.abc import Sequence

from core.files.reading.account import HEADING, Account, not_understood, set_aside, used
from core.files.reading.language.roles import EXTRAS, FIGURES, OUTCOMES, Role
from core.files.reading.language.vocabulary import says_average, says_total
from core.files.reading.layout.axes import View
from core.files.reading.layout.tables import Table
from core.files.reading.sources.cells import Cell, Sheet
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import is_blank, is_figure, read_share

_OUTSIDE = set_aside("a title, a total or a setting, outside the intervals")
_FEWEST_STRAY_ROWS = 3
_MOST_ROWS_LOOKED_AT = 20_000


def account_of(sheets: Sequence[Sheet], tables: Sequence[Table], wanted: Sequence[Role]) -> Account:
    """Not yet closed. Figures whose role is not `wanted` are set aside."""
    account = Account(sheets)
    for sheet in sheets:
        own = [table for table in tables if table.view.sheet.name == sheet.name]
        _claim_outside(account, own[0].view if own else View(sheet, sheet.rows), own)
    for table in tables:
        _claim_table(account, table, wanted)
    return account


def _claim_outside(account: Account, view: View, tables: list[Table]) -> None:
    """All but a run of rows that have a time and figures, as a table's would."""
    every, width = range(len(view.rows)), range(len(view.rows[0]))
    edges = sorted((table.rows.start, table.rows.stop) for table in tables)
    free, reach = list[int](), 0
    for start, stop in (*edges, (every.stop, every.stop)):
        free += every[reach:start][:_MOST_ROWS_LOOKED_AT]
        reach = max(reach, stop)
    axes = {table.axis.column for table in tables}
    timed = [
        at
        for at in free
        if any(read_moment(view.rows[at][column]) for column in axes)
        and any(map(_is_number, view.rows[at]))
    ]
    start = 0
    for stray in (*timed * (len(timed) >= _FEWEST_STRAY_ROWS), every.stop):
        account.claim(view, every[start:stray], width, _OUTSIDE)
        start = stray + 1


def _claim_table(account: Account, table: Table, wanted: Sequence[Role]) -> None:
    view, own = table.view, [column.index for column in table.columns]
    if table.top and any(column.heading or column.day for column in table.columns):
        account.claim(view, table.top - 1, own, HEADING)
    for column in table.columns:
        is_figures = column.role in (*FIGURES, *EXTRAS)
        if column.role is Role.IGNORED or (is_figures and column.role not in wanted):
            why = "you said so" if column.chosen else "this column is not needed"
            account.claim(view, table.rows, column.index, set_aside(why))
            continue
        account.claim(view, table.rows, column.index, used(column.role.label.lower()))
        cells = table.cells(column) if is_figures else ()
        if bad := {cell for cell in set(cells) if not (is_blank(cell) or _is_amount(cell))}:
            rows = [table.top + at for at, cell in enumerate(cells) if cell in bad]
            account.claim(view, rows, column.index, not_understood("it is not a figure"))
    if outcomes := [column for column in table.having(*OUTCOMES) if column.role in wanted]:
        for calls, outcome in zip(table.having(Role.CALLS), outcomes, strict=False):
            pairs = enumerate(zip(table.cells(calls), table.cells(outcome), strict=True))
            rows = [table.top + at for at, (n, good) in pairs if n is None and read_share(good)]
            account.claim(view, rows, outcome.index, not_understood("it has no calls beside it"))
            places = [view.place(at, calls.index) for at in rows]
            account.doubt("These have a service level, and no calls", places)
    figures = [column.index for column in table.having(*wanted)]
    untimed = [table.top + at for at, moment in enumerate(table.moments) if not moment]
    after = view.rows[table.rows.stop : table.rows.stop + 1]
    untimed += [
        table.rows.stop  # a last row that has slipped to one side
        for row in after
        if _is_number(row[table.axis.column]) or any(read_moment(row[c]) for c in figures)
    ]
    for at in untimed[:_MOST_ROWS_LOOKED_AT]:
        row, label = view.rows[at], view.rows[at][table.axis.column]
        is_total = label is None or any(says_total(cell) or says_average(cell) for cell in row)
        if is_total or not any(_is_number(row[column]) for column in figures):
            account.claim(view, at, own, set_aside("a title or a total"))
        else:
            account.claim(view, at, own, not_understood("its time cannot be read"))
            lead = "These have figures, and no time that can be read"
            account.doubt(lead, [view.place(at, table.axis.column)])


def _is_number(cell: Cell) -> bool:
    return cell is not None and is_figure(cell) and not read_moment(cell)


def _is_amount(cell: Cell) -> bool:
    return cell >= 0 if isinstance(cell, float) else is_figure(cell) or read_share(cell) is not None
