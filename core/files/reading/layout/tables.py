"""Cuts sheets into tables.

Long tables, grids either way round and a sheet a day are one thing here: times that run down, and
columns of figures. A figure's day comes from its row, else its heading, else the table's title.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from core.files.reading.choices import Choices
from core.files.reading.findings import listed
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    says_page,
    says_total,
    says_utc,
)
from core.files.reading.layout.axes import (
    Axis,
    View,
    find_axes,
    sampled,
    with_hours_carried,
)
from core.files.reading.layout.beside import columns_beside
from core.files.reading.layout.columns import Column, Content, content_of
from core.files.reading.layout.headings import (
    Header,
    Row,
    is_heading_row,
    is_numbering,
    read_header,
)
from core.files.reading.layout.naming import name_columns
from core.files.reading.layout.profiles import with_profiles
from core.files.reading.layout.table import Table
from core.files.reading.sources.cells import Cell, Sheet
from core.files.reading.values.days import find_day, read_day
from core.files.reading.values.moments import Moment
from core.files.reading.values.numbers import is_figure, is_placeholder
from core.model.errors import Cancelled, InputError
from core.model.jobs import StopCheck, never

__all__ = ["Table", "chosen_sheets", "find_tables"]

_MOST_ROWS_ABOVE = 12
_ROWS_A_STEP = 10_000


def find_tables(sheets: list[Sheet], choices: Choices, stop: StopCheck = never) -> list[Table]:
    sheets, chosen = chosen_sheets(sheets, choices), _chosen_roles(choices)
    tables = _tables(sheets, chosen, stop, settings_are_titles=True)
    has_days = any(column.day for table in tables for column in table.columns)
    if has_days and not any(table.having(Role.CALLS, Role.ANSWERED) for table in tables):
        # "AHT", 240 above the only grid is a setting, and not the name of the grid's figures.
        tables = _tables(sheets, chosen, stop, settings_are_titles=False)
    return with_profiles(_without_needless_guesses(tables), sheets)


def _without_needless_guesses(tables: list[Table]) -> list[Table]:
    """Beside a table whose heading says calls, another's figures with other headings are not."""

    def is_headed(column: Column) -> bool:
        return bool(column.heading) and not column.day and column.role is Role.CALLS

    sure = {t.view for t in tables if any(is_headed(c) and not c.assumed for c in t.columns)}

    def checked(column: Column) -> Column:
        is_guess = is_headed(column) and column.assumed
        return replace(column, role=Role.IGNORED) if is_guess else column

    return [
        replace(table, columns=tuple(map(checked, table.columns))) if table.view in sure else table
        for table in tables
    ]


def _tables(
    sheets: list[Sheet],
    chosen: dict[int, dict[str, Role]],
    stop: StopCheck,
    settings_are_titles: bool,
) -> list[Table]:
    tables: list[Table] = []
    for sheet in sheets:
        view, axes = find_axes(sheet, chosen.get(0, {}))
        for axis, columns in _side_by_side(view, axes):
            moments = with_hours_carried(view, axis, _moments(view, axis, stop))
            for rows, header, contents in _stacked(view, axis, columns, moments):
                number = len(tables) + 1
                roles = chosen.get(0, {}) | chosen.get(number, {})
                own = [t for t in header.titles if settings_are_titles or not header.sets(t)]
                titles = (*own, "" if sheet.separator else sheet.name)
                named = name_columns(
                    view, rows, axis, contents, replace(header, titles=titles), roles
                )
                body = moments[rows.start : rows.stop]
                tables.append(
                    Table(view, number, rows.start, body, axis, named, titles, header.settings)
                )
                if stop():
                    raise Cancelled
    return tables


def _chosen_roles(choices: Choices) -> dict[int, dict[str, Role]]:
    """By table, or 0 for all of them, and then by column."""
    chosen: dict[int, dict[str, Role]] = {}
    for choice in choices.columns:
        place, _, role = choice.partition("=")
        table, _, line = place.upper().rpartition(":")
        if role.lower() not in list(Role) or not line.isalnum() or not f"0{table}".isdecimal():
            raise InputError(
                f'"{choice}" does not say what a column holds. Write it like C=offered, '
                f"with one of: {', '.join(Role)}."
            )
        chosen.setdefault(int(f"0{table}"), {})[line] = Role(role.lower())
    return chosen


def chosen_sheets(sheets: list[Sheet], choices: Choices) -> list[Sheet]:
    if choices.sheet is None:
        wanted = [sheet for sheet in sheets if not sheet.hidden] or sheets
    elif not (wanted := [s for s in sheets if s.name.casefold() == choices.sheet.casefold()]):
        names = listed(sheet.name for sheet in sheets)
        raise InputError(f'There is no sheet "{choices.sheet}". The sheets are: {names}.')
    if not (cell_range := choices.cell_range):
        return wanted
    parts = [part for sheet in wanted if (part := sheet.within(cell_range))]
    if not parts:
        raise InputError(f"There is nothing in {cell_range}. Check the range.")
    return parts


def _side_by_side(view: View, axes: list[Axis]) -> list[tuple[Axis, range]]:
    """Each axis with its columns. Times with no figures between them are one table's."""
    rows = sampled(range(len(view.rows)))

    timed = [row for row in rows if any(a.read(view.rows[row][a.column]) for a in axes[:2])]

    def content(column: int) -> Content:
        return content_of([view.rows[row][column] for row in rows])

    def ends_a_table(column: int) -> bool:
        """It has figures, or is for a day whose figures are still to come."""
        own = content_of([view.rows[row][column] for row in timed])
        is_unfilled = own is Content.EMPTY and any(read_day(view.rows[r][column]) for r in rows)
        return own is Content.FIGURES or is_unfilled or content(column) is Content.FIGURES

    groups = [[axis] for axis in axes[:1]]
    for before, axis in pairwise(axes):
        between = map(content, range(before.column + 1, axis.column))
        if Content.FIGURES in between and label_named(axis.heading) is not Role.END:
            groups.append([])
        groups[-1].append(axis)
    edges = [0]
    for group in groups[1:]:
        edge = group[0].column
        while not ends_a_table(edge - 1):
            edge -= 1
        edges.append(edge)
    edges.append(len(view.rows[0]))

    def rank(axis: Axis) -> tuple[bool, bool]:
        return label_named(axis.heading) is Role.END, says_utc(axis.heading)

    spans = pairwise(edges)
    return [(min(group, key=rank), range(*next(spans))) for group in groups]


def _moments(view: View, axis: Axis, stop: StopCheck) -> list[Moment | None]:
    moments: list[Moment | None] = []
    for start in range(0, len(view.rows), _ROWS_A_STEP):
        cells = [row[axis.column] for row in view.rows[start : start + _ROWS_A_STEP]]
        read = {cell: axis.read(cell) for cell in dict.fromkeys(cells)}
        moments += [read[cell] for cell in cells]
        if stop():
            raise Cancelled
    return moments


def _stacked(
    view: View, axis: Axis, columns: range, moments: list[Moment | None]
) -> Iterator[tuple[range, Header, dict[int, Content]]]:
    """The tables under each other on one axis. One with no headings has those of the last."""

    def filled(row: int) -> Row:
        return {c: view.rows[row][c] for c in columns if view.rows[row][c] is not None}

    def has_figures(row: int) -> bool:
        cells = (cell for column, cell in filled(row).items() if column != axis.column)
        return any(is_figure(cell) or is_placeholder(cell) for cell in cells)

    def contents(rows: Sequence[int]) -> dict[int, Content]:
        timed = [view.rows[row] for row in sampled(rows) if moments[row]]
        return {column: content_of([row[column] for row in timed]) for column in columns}

    def figures(found: dict[int, Content]) -> list[int]:
        return [c for c in columns if found.get(c) is Content.FIGURES and c != axis.column]

    def above(row: int, limit: int) -> list[Row]:
        rows = filter(None, map(filled, range(row - 1, limit - 1, -1)))
        return list(islice((r for r in rows if not _is_total_or_page_number(r)), _MOST_ROWS_ABOVE))

    # A lone time with no figure beside it is part of a title: "Printed at", "10:15".
    runs = [run for run in _runs(moments) if len(run) > 1 or has_figures(run.start)]
    if not runs:
        return
    usual = figures(contents(range(runs[0].start, runs[-1].stop)))
    bodies, gaps = [runs[0]], [above(runs[0].start, 0)]
    for run in runs[1:]:
        gap = above(run.start, bodies[-1].stop)
        if any(_starts_table(row, usual) for row in gap) and gap != gaps[-1][: len(gap)]:
            bodies.append(run)
            gaps.append(gap)
        else:
            bodies[-1] = range(bodies[-1].start, run.stop)

    header = Header()
    for body, gap in zip(bodies, gaps, strict=True):
        found = contents(body)
        if beside := columns_beside(view, axis, body, moments, found):
            found = {column: content for column, content in found.items() if column not in beside}
            gap = [kept for row in gap if (kept := {c: row[c] for c in row if c not in beside})]
        headed = {column for row in gap for column in row}
        places = [c for c in columns if found.get(c) is Content.EMPTY and c in headed]
        own = read_header(gap, columns, figures(found) or places, places)
        own = replace(own, titles=(*own.titles, *_margin_titles(view, own, found)))
        header = own if own.headings else replace(header, titles=own.titles)
        yield _with_damaged_rows(view, axis, body, moments, figures(found)), header, found


def _runs(moments: list[Moment | None]) -> list[range]:
    timed = [False, *map(bool, moments), False]
    edges = [row for row, (before, now) in enumerate(pairwise(timed)) if before != now]
    return [range(*run) for run in zip(edges[::2], edges[1::2], strict=True)]


def _is_total_or_page_number(row: Row) -> bool:
    cells = list(row.values())
    if says_page(cells[0]) or is_numbering(cells) or is_numbering(cells[1:]):
        return True
    return any(map(says_total, cells[:2])) and sum(map(is_figure, cells)) >= len(cells) / 3


def _starts_table(row: Row, figures: list[int]) -> bool:
    """Headings do, and so does a title that names a day, a figure or a queue."""
    if is_heading_row(row, figures):
        return True
    words = [cell for cell in row.values() if not is_figure(cell)]
    if len(words) > 1 and len(words) < len(row):
        return False
    if len(words) == 1 == len(row) and isinstance(words[0], str):
        return not words[0].lower().startswith(("#", "-", "`"))
    return any(
        find_day(cell)[0] or (isinstance(cell, str) and measure_named(cell)) for cell in words
    )


def _margin_titles(view: View, header: Header, contents: dict[int, Content]) -> list[Cell]:
    """On a turned sheet, the titles above a table stand to its left."""
    titles: list[Cell] = []
    for column, heading in header.headings.items() if view.across else ():
        if contents.get(column) is not Content.EMPTY:
            break
        titles.insert(0, heading.own or None)
    return [title for title in titles if title]


def _with_damaged_rows(
    view: View, axis: Axis, body: range, moments: list[Moment | None], figures: list[int]
) -> range:
    """A first or last row whose time cannot be read is still the table's, to be reported."""

    def is_damaged(row: int) -> bool:
        if not 0 <= row < len(moments) or moments[row] or not figures:
            return False
        cells = view.rows[row]
        if is_numbering([cells[column] for column in figures]):
            return False
        return not find_day(cells[axis.column])[0] and all(is_figure(cells[c]) for c in figures)

    starts_early = is_damaged(body.start - 1) and view.rows[body.start - 1][axis.column] is not None
    return range(body.start - starts_early, body.stop + is_damaged(body.stop))
