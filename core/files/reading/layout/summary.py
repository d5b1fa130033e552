"""What was taken for what, in few enough lines to read and to correct."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import says_printed
from core.files.reading.layout.columns import Column
from core.files.reading.layout.tables import Table
from core.files.reading.sources.cells import cell_text
from core.files.reading.values.days import find_day


@dataclass(frozen=True)
class Taken:
    """A column, or all those that are alike: a grid's days, or column B of each day's sheet."""

    sheet: str
    place: str
    heading: str
    example: str
    role: Role
    references: tuple[str, ...]  # as Choices.columns names them

    def given(self, role: Role) -> tuple[str, ...]:
        """The choices that make it something else."""
        return tuple(f"{reference}={role}" for reference in self.references)


def summarise(tables: Sequence[Table]) -> list[Taken]:
    alike: dict[tuple, list[tuple[Table, Column]]] = {}
    for table in tables:
        for column in table.columns:
            where = (table.number, None) if column.day else (table.view.across, column.index)
            alike.setdefault((*where, column.heading, column.role), []).append((table, column))
    return [_taken(members, len(tables)) for members in alike.values()]


def _taken(members: list[tuple[Table, Column]], table_count: int) -> Taken:
    (table, first), (_, last) = members[0], members[-1]
    view, own_tables = table.view, len({table.number for table, _ in members})
    kind = "Row" if view.across else "Column"
    place = f"{kind} {view.line(first.index)}"
    if last.index != first.index:
        place = f"{kind}s {view.line(first.index)}–{view.line(last.index)}"
    if own_tables == table_count:
        references = tuple(dict.fromkeys(view.line(column.index) for _, column in members))
    else:
        references = tuple(f"{t.number}:{t.view.line(column.index)}" for t, column in members)
        place += f" of {table.place}" + (f" and {own_tables - 1} more" if own_tables > 1 else "")
    titles = (
        [find_day(title)[1] for title in table.titles[:-1] if not says_printed(title)]
        if first.day
        else []
    )
    heading = first.heading or next(filter(None, titles), "")
    example = next(filter(None, map(cell_text, table.cells(first))), "")
    return Taken(view.sheet.name, place, heading, example, first.role, references)
