"""Recognises columns that hold each interval's share of its day, and not its calls."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import says_percent, says_profile
from core.files.reading.layout.columns import Column, Content
from core.files.reading.layout.day_totals import DayTotals, find_day_totals, whole_of
from core.files.reading.layout.table import Table
from core.files.reading.sources.cells import Sheet
from core.files.reading.values.days import find_day, read_run
from core.files.reading.values.numbers import read_share

_MOST_ROWS = 5_000


def with_profiles(tables: list[Table], sheets: Sequence[Sheet]) -> list[Table]:
    """Unchanged unless the file has shares, each day's calls, and no calls by interval."""
    if any(len(table.moments) > _MOST_ROWS for table in tables):
        return tables
    shares = [[c for c in table.columns if _holds_shares(table, c)] for table in tables]
    has_calls = any(
        column not in own and not column.assumed and _varies_within_days(table, column)
        for table, own in zip(tables, shares, strict=True)
        for column in table.having(Role.CALLS, Role.ANSWERED)
    )
    if has_calls or not any(shares) or not (totals := find_day_totals(sheets)):
        return tables
    profiles = [_as_profile(table, own, totals) for table, own in zip(tables, shares, strict=True)]
    return list(map(_for_every_day, profiles)) if sum(map(len, shares)) == 1 else profiles


def _for_every_day(table: Table) -> Table:
    """Any single day that is named above the only profile is one of the totals'."""
    columns = (replace(c, day=None) if c.day and c.day.run == 1 else c for c in table.columns)
    titles = (title if read_run(title) or not find_day(title)[0] else "" for title in table.titles)
    return replace(table, columns=tuple(columns), titles=tuple(titles))


def _as_profile(table: Table, shares: list[Column], totals: DayTotals) -> Table:
    def recast(column: Column) -> Column:
        if column in shares:
            return replace(column, role=Role.CALLS, assumed=False)
        return replace(column, role=Role.IGNORED) if column.role is Role.CALLS else column

    by_day = [column for column in shares if column.day]
    shares = by_day or shares
    titles = tuple(title for title in table.titles if title not in table.settings) or ("",)
    columns = tuple(map(recast, table.columns))
    return replace(table, columns=columns, titles=titles, day_totals=totals)


def _holds_shares(table: Table, column: Column) -> bool:
    could_be = column.role is Role.CALLS or (column.role is Role.IGNORED and not column.chosen)
    if not could_be or column.content is not Content.FIGURES:
        return False
    days = [[read_share(cell) or 0 for cell in day] for day in _by_day(table, column)]
    days = [day for day in days if any(day)]
    is_said = says_percent(column.heading) or says_profile(column.heading)
    is_said = is_said or any(says_percent(t) or says_profile(t) for t in table.titles)
    has_parts = any(share % 1 for day in days for share in day)
    is_marked = any(str(cell).endswith("%") for cell in table.cells(column)[:5])
    return bool(days) and all(map(whole_of, days)) and (is_said or has_parts or is_marked)


def _varies_within_days(table: Table, column: Column) -> bool:
    return any(len(set(day) - {None}) > 1 for day in _by_day(table, column))


def _by_day(table: Table, column: Column) -> list[list]:
    """A new day begins wherever the times start again."""
    timed = [
        (m.minute, cell) for m, cell in zip(table.moments, table.cells(column), strict=True) if m
    ]
    starts = [at for at, (minute, _) in enumerate(timed) if minute == timed[0][0]]
    return [[cell for _, cell in timed[a:b]] for a, b in pairwise([*starts, len(timed)])]
