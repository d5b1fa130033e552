"""The people on a printout for staff, in the order in which they look themselves up."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from core.files.exports.news import changed_days
from core.model.hours import Span
from core.model.plan import Plan
from core.model.queues import Skill
from core.model.roster import Block, Break, Line, Pause, Shift
from core.model.time_off import AWAY
from core.model.week import DAY_MINUTES
from core.rostering.editing.edits import all_lines
from ui.kit import formats
from ui.printing.canvas import BLACK, DARK, LIGHT
from ui.printing.table import Column, Text, width_for

_OPEN_LINE, _SKILLS = "Open line", "Skills"
_PALE = 125  # so that the shifts stand out
_TRAINING = re.compile(
    r"training|course|induction|schulung|fortbildung|formati[oe]n?\b", re.IGNORECASE
)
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
    skills: str = ""  # only where they are to be shown
    training: Mapping[int, str] = field(default_factory=dict, compare=False)  # for their own slip

    def day_text(self, day: int) -> Text:
        changed = day in self.was
        if shift := self.line.on(day):
            hours, name = "\n".join(map(formats.span, shift.parts)), self.shift_names.get(day, "")
            return Text(hours, changed, note=name, framed=changed)
        if day in self.leave:
            return Text(AWAY, bold=True, fill=LIGHT, framed=changed)
        return Text("Off", changed, BLACK if changed else _PALE, framed=changed)


def staff_of(plan: Plan, team: str | None = None, skills: bool = False) -> list[Member]:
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
            _skills_text(plan, line.name) if skills and plan.rules.queues else "",
            {
                day: each.kind
                for each in (person.absences if person else ())
                if not each.hours and _TRAINING.search(each.kind)
                for day in each.days_in(plan.forecast.monday)
            },
        )

    return in_order(m for m in map(member, all_lines(plan).values()) if team in (None, m.team))


def _skills_text(plan: Plan, name: str) -> str:
    """Backups stand in brackets. That someone is slower is not for the wall."""
    person = plan.person(name)
    own = person.skills if person else tuple(map(Skill, plan.rules.open_skills))
    in_turn = sorted(own, key=lambda skill: skill.is_backup)
    return ", ".join(f"({s.queue})" if s.is_backup else s.queue for s in in_turn) or "All queues"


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
    """Name, and Team and Skills where there are any: together no wider than `most`."""
    teams = {member.team for member in staff} - {""}
    team = [Column("Team", width_for(["Team", *teams], size, 0.35 * most))] if teams else []
    if skills := {member.skills for member in staff} - {""}:
        team = [replace(column, width=min(column.width, 0.28 * most)) for column in team]
        team.append(Column(_SKILLS, width_for([_SKILLS, *skills], size, 0.44 * most)))
    names = ["Name", *(member.line.name for member in staff)]
    return [Column("Name", width_for(names, size, most - sum(c.width for c in team))), *team]


def name_cells(member: Member, columns: Sequence[Column]) -> list[Text]:
    others = (member.skills if each.heading == _SKILLS else member.team for each in columns[1:])
    return [Text(member.line.name, bold=True), *(Text(text, ink=DARK) for text in others)]


def break_times(shift: Shift, pause: Break | Block) -> str:
    start = (shift.start + pause.offset) % DAY_MINUTES
    return formats.span(Span(start, start + pause.minutes))


def pauses_of(shift: Shift | None, *kinds: Pause) -> list[str]:
    """Each like "Lunch 12:00–12:30"."""
    return [
        f"{AWAY if pause.kind is Pause.ABSENCE else pause.name} {break_times(shift, pause)}"
        for pause in (shift.pauses if shift else ())
        if shift and pause.kind in kinds
    ]


def blocks_of(shift: Shift | None) -> list[str]:
    """Each like "Chat 10:00–12:00"."""
    return [f"{b.channel.title()} {break_times(shift, b)}" for b in shift.blocks] if shift else []


def hours_text(line: Line) -> str:
    """Hours away count whether they are paid or not, which might give the reason away."""
    return formats.hours(line.contract_minutes)
