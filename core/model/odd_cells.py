"""Cells of an imported file that could not be read, and wait to be mended."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

_MOST_NAMED = 3


@dataclass(frozen=True)
class OddCell:
    """It stands until something is typed in its place, on the Team page or the Roster page."""

    name: str  # whose it is
    heading: str  # as the file has it
    text: str
    field: str = ""  # of the person, as the Team page's columns are keyed
    day: int | None = None  # for a cell of the roster
    source: str = ""  # its file and its place there
    monday: date | None = None  # of a roster's cell, where that is not a centre's first week

    def __str__(self) -> str:
        return f'{self.name}, {self.heading}: "{self.text}"'

    def in_file(self, name: str) -> "OddCell":
        return replace(self, source=f"{name}, {self.source}")

    @property
    def advice(self) -> str:
        where = f" in {self.source}" if self.source else ""
        like = ", such as Mon-Fri 9-15" * (self.field == "available")
        return f'"{self.text}"{where} could not be read. Type over it what it means{like}.'


def notes(cells: Sequence[OddCell]) -> tuple[str, ...]:
    """What a build says of them."""
    if not cells:
        return ()
    named = "; ".join(map(str, cells[:_MOST_NAMED]))
    more = f"; and {len(cells) - _MOST_NAMED:,} more" * (len(cells) > _MOST_NAMED)
    pages = dict.fromkeys("Team" if cell.day is None else "Roster" for cell in cells)
    lead = "One imported cell is" if len(cells) == 1 else f"{len(cells):,} imported cells are"
    return (
        f"{lead} still unresolved, and played no part: {named}{more}. "
        f"See the {' page and the '.join(pages)} page.",
    )
