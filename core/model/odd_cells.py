"""Cells of an imported file that could not be read, and wait to be mended."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class OddCell:
    name: str  # whose it is
    heading: str
    text: str


def notes(cells: Sequence[OddCell]) -> tuple[str, ...]:
    """What a build says of them."""
    return tuple(f'{c.name}, {c.heading}: "{c.text}" is still unresolved.' for c in cells)
