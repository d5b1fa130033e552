"""Numbers in cells."""

from ui.grid.sheet import Cell
from ui.kit import formats
from ui.kit.numbers import number_entry, read_number

__all__ = ["number_cell", "number_entry", "read_number"]


def number_cell(value: float | None, decimals: int | None = None, muted: bool = False) -> Cell:
    """Without `decimals`, as many as it has, up to two."""
    if value is None:
        return Cell()
    if decimals is None:
        decimals = next(n for n in range(3) if round(value, n) == round(value, 2))
    return Cell(formats.number(value, decimals), number_entry(value), value, muted=muted)
