"""The answer to a manager's question: a table, and how to draw it."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from math import isfinite

from core.model.errors import InputError

Cell = str | float | None


class Unit(StrEnum):
    TEXT = "text"
    NUMBER = "number"
    MONEY = "money"
    SHARE = "share"  # held as 0-1, shown as a percentage


@dataclass(frozen=True)
class Column:
    """The last three fields are not saved: the question that has the column knows them."""

    key: str  # its name in JSON
    heading: str
    unit: Unit
    tip: str = field(default="", compare=False)
    for_analysts: bool = field(default=False, compare=False)
    optional: bool = field(default=False, compare=False)  # left out where every row has zero

    @property
    def is_chance(self) -> bool:
        """Whether it is written as the chance is everywhere: "91%", or "over 99%"."""
        return self.key == "confidence"


@dataclass(frozen=True)
class Chart:
    """Columns by key. A text `x` gives a group of bars for each row; a numeric one gives lines."""

    x: str
    y: tuple[str, ...]


@dataclass(frozen=True)
class Study:
    """A plan keeps one study for each `key`. `answer` says in words what the table shows."""

    key: str
    question: str
    answer: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    chart: Chart | None = None
    basis: str = ""  # a digest of the inputs that it was worked out from

    def __post_init__(self) -> None:
        if any(len(row) != len(self.columns) for row in self.rows):
            raise InputError(f'Each row of "{self.question}" needs one value for each column.')
        keys = {column.key for column in self.columns}
        if self.chart and not {self.chart.x, *self.chart.y} <= keys:
            raise InputError(f'The chart of "{self.question}" names a column that is not there.')

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def values(self, key: str) -> list[Cell]:
        index = self.columns.index(self.column(key))
        return [row[index] for row in self.rows]

    @property
    def has_analysts_part(self) -> bool:
        return any(column.for_analysts for column in self.columns[1:])

    def part(self, for_analysts: bool) -> "Study":
        """The first column, which names the rows, and those for one kind of reader."""
        kept = [n for n, c in enumerate(self.columns) if not n or c.for_analysts == for_analysts]
        rows = tuple(tuple(row[place] for place in kept) for row in self.rows)
        return replace(self, columns=tuple(self.columns[n] for n in kept), rows=rows, chart=None)


def finite_number(value: Cell) -> float | None:
    """What a chart can plot of a cell."""
    return value if isinstance(value, int | float) and isfinite(value) else None
