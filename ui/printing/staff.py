"""The people on a printout for staff, in the order in which they look themselves up."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from core.files.exports.news import changed_days
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Shift
from core.model.time_off import AWAY
from core.model.week import DAY_MINUTES
from core.rostering.editing.edits import all_lines
from ui.kit import formats
from ui.printing.canvas import BLACK, DARK, LIGHT
from ui.printing.table import Column, Text, width_for

_OPEN_LINE = "Open line"
_PALE = 125  # so that the shifts stand out
ENGAGED = (Pause.ACTIVITY, Pause.ABSENCE)


@dataclass(frozen=True)
class Member:
    """All that a page for staff is told of someone: no wage or reason, so none can be printed."""

    line: Line
    team: str
    leave: frozenset[int] = frozenset()  # whole days away, for whatever reason
    is_open: bool = False
    # By day, the shift that was published where it has changed since.
    was: Mapping[int, Shift | None] = field(default_factory=dict, compare=False)
    overtime_minutes: int = 0
    shift_names: Mapping[int, str] = field(default_factory=dict, compare=False)  # by day

    def day_text(self, day: int) -> Text:
        changed = day in self.was
        if shift := self.line.on(day):
            hours, name = "\n".join(map(formats.span, shift.parts)), self.shift_names.get(day, "")
            return Text(hours, changed, note=name, framed=changed)
        if day in self.leave:
            return Text(AWAY, bold=True, fill=LIGHT, framed=changed)
        return Text("Off", changed, BLACK if changed else _PALE, framed=changed)


def staff_of(plan: Plan, team: str | None = None) -> list[Member]:
    """By team and name, with open lines last. Someone with no shifts is there too."""
    if plan.roster is None:
        return []
    changed = changed_days(plan)

    def member(line: Line) -> Member:
        person = plan.person(line.name)
        is_open = bool(plan.team) and not person
        return Member(
            line,
            person.team if person else _OPEN_LINE * is_open,
            plan.days_away(line.name),
            is_open,
            changed.get(line.name, {}),
            plan.overtime_minutes(line),
            {shift.day: name for shift in line.shifts if (name := plan.rules.name_of(shift))},
        )

    return in_order(m for m in map(member, all_lines(plan).values()) if team in (None, m.team))


def in_order(staff: Iterable[Member]) -> list[Member]:
    return sorted(staff, key=lambda m: (m.is_open, alphabetical(m.team), alphabetical(m.line.name)))


def days_in_use(plan: Plan, staff: Sequence[Member]) -> list[int]:
    """In the order to show them. One that is closed is left out, unless it has or had a shift."""
    used = {day for m in staff for day in (*m.was, *(shift.day for shift in m.line.shifts))}
    used |= {day for day in range(7) if plan.rules.opening_hours.days[day]}
    return [day for day in formats.day_order(plan.forecast.monday) if day in used or not used]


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


def pauses_of(shift: Shift | None, *kinds: Pause) -> list[str]:
    """Each like "Lunch 12:00–12:30"."""
    return [
        f"{AWAY if pause.kind is Pause.ABSENCE else pause.name} {break_times(shift, pause)}"
        for pause in (shift.pauses if shift else ())
        if shift and pause.kind in kinds
    ]


def hours_text(line: Line) -> str:
    """Hours away count whether they are paid or not, which might give the reason away."""
    return formats.hours(line.contract_minutes)
