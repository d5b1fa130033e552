"""The people on a printout for staff, in the order in which they look themselves up."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Break, Line, Shift
from core.model.week import DAY_MINUTES
from ui.kit import formats
from ui.printing.canvas import DARK, LIGHT
from ui.printing.table import Column, Text, width_for

_OPEN_LINE = "Open line"


@dataclass(frozen=True)
class Member:
    """All that a page for staff is told about someone. It holds no wage, so none can be printed."""

    line: Line
    team: str
    leave: frozenset[int] = frozenset()
    is_open: bool = False

    def day_text(self, day: int) -> Text:
        if shift := self.line.on(day):
            return Text(formats.span(shift.span))
        return Text("Leave", bold=True, fill=LIGHT) if day in self.leave else Text("Off", ink=DARK)


def staff_of(plan: Plan, team: str | None = None) -> list[Member]:
    """By team and name, with open lines last. Someone with no shifts is there too."""
    if plan.roster is None:
        return []
    lines = {line.name: line for line in plan.roster.lines}
    named = [
        Member(lines.pop(person.name, Line(person.name, "")), person.team, person.leave)
        for person in plan.team
    ]
    unnamed = [
        Member(line, _OPEN_LINE if named else "", is_open=bool(named)) for line in lines.values()
    ]
    return sorted(
        (member for member in named + unnamed if team in (None, member.team)),
        key=lambda m: (m.is_open, alphabetical(m.team), alphabetical(m.line.name)),
    )


def alphabetical(name: str) -> list[str]:
    """A sort key under which Émile is among the Es, and Line 9 comes before Line 10."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", plain)]


def name_columns(staff: Sequence[Member], size: int, most: float) -> list[Column]:
    """Name and, where there are teams, Team: together no wider than `most`."""
    teams = {member.team for member in staff} - {""}
    team = [Column("Team", width_for(["Team", *teams], size, 0.35 * most))] if teams else []
    names = ["Name", *(member.line.name for member in staff)]
    return [Column("Name", width_for(names, size, most - sum(c.width for c in team))), *team]


def name_cells(member: Member, columns: Sequence[Column]) -> list[Text]:
    return [Text(member.line.name, bold=True), Text(member.team, ink=DARK)][: len(columns)]


def break_times(shift: Shift, pause: Break) -> str:
    start = (shift.start + pause.offset) % DAY_MINUTES
    return formats.span(Span(start, start + pause.minutes))


def hours_text(line: Line) -> str:
    hours = round(line.paid_hours, 2)
    return formats.number(hours, len(f"{hours:g}".partition(".")[2]))
