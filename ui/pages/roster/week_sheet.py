"""The roster in the grid: a row for each line, and a cell for each day."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.plan import Plan
from core.model.roster import Line, Shift
from core.model.text import parse_clock, parse_working_hours
from core.model.week import DAY_MINUTES
from core.rostering import edits
from core.rostering.edits import Slot
from ui.grid.numbers import number_cell
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.kit import formats
from ui.pages.roster.drawing import day_facts, type_colour
from ui.pages.roster.listing import Listing, Row

_LEAVE = {"leave", "on leave", "holiday", "vacation", "pto"}
_NAME, _TYPE, _FIRST_DAY, _HOURS = 0, 1, 2, 9


@dataclass(frozen=True, kw_only=True)
class NameCell(Cell):
    row: Row


@dataclass(frozen=True, kw_only=True)
class TypeCell(Cell):
    colour: str


@dataclass(frozen=True, kw_only=True)
class DayCell(Cell):
    row: Row
    day: int
    shift: Shift | None
    colour: str
    working_hours: Span  # the whole roster's, against which the shift is drawn


class WeekSheet(Sheet):
    subject = "the roster"

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self.shown: list[Row] = []
        self.days: list[int] = []
        self._working_hours = ALL_DAY

    def day_at(self, column: int) -> int | None:
        return self.days[column - _FIRST_DAY] if _FIRST_DAY <= column < _HOURS else None

    def column_of(self, day: int | None) -> int:
        return _NAME if day is None else _FIRST_DAY + self.days.index(day)

    def columns(self, plan: Plan) -> Sequence[Column]:
        monday = plan.forecast.monday
        self.days = formats.day_order(monday)
        working = Counter(shift.day for shift in (plan.roster.shifts() if plan.roster else ()))
        how = "Type 9-17:30, 22:00-06:00, a start alone, off or leave."
        return [
            Column(
                "Name",
                "Type over a name to give the line to someone else.",
                15 if plan.team else 9,
            ),
            Column(
                "Shift type",
                "It decides the line's wage and breaks.",
                7,
                tuple(kind.name for kind in plan.rules.shift_types),
            ),
            *(
                Column(
                    formats.day_heading(day, monday),
                    f"{formats.count(working[day], 'shift')}. {how} Double-click to see the day.",
                    9,
                )
                for day in self.days
            ),
            Column("Hours", "Paid hours this week.", 4, editable=False),
        ]

    def rows(self, plan: Plan) -> Sequence[str]:
        self.shown, self._working_hours = self._listing.rows(plan), _working_hours(plan)
        return [str(number + 1) for number in range(len(self.shown))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        shown = self.shown[row]
        line, day = shown.line, self.day_at(column)
        if column == _NAME:
            about = "An open line: someone to find" if shown.person is None else shown.team
            tip = "\n".join(filter(None, [line.name, about, "Locked" * line.locked]))
            return NameCell(line.name, tip=tip, row=shown)
        colour = type_colour(plan, line.shift_type)
        if column == _TYPE:
            return TypeCell(line.shift_type, tip=line.shift_type, colour=colour)
        reasons = shown.reasons(day)
        if day is None:
            hours = number_cell(line.paid_hours)
            return replace(hours, flagged=bool(reasons), tip="\n".join(reasons))
        shift = line.on(day)
        text = formats.span(shift.span) if shift else "leave" if shown.has_leave(day) else "off"
        tip = "\n".join([*day_facts(shown, day, shift), *reasons])
        return DayCell(
            text,
            tip=tip,
            row=shown,
            day=day,
            shift=shift,
            colour=colour,
            working_hours=self._working_hours,
        )

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        hours: dict[Slot, Span | None] = {}
        leave, kinds, names = [], {}, {}
        for (row, column), text in entries.items():
            line, day = self.shown[row].line, self.day_at(column)
            if day is not None and text.lower() in _LEAVE:
                leave.append((line.name, day))
                hours[line.name, day] = None
            elif day is not None:
                hours[line.name, day] = _hours(text, plan, line, day)
            elif column == _TYPE and text not in ("", line.shift_type):
                kinds[line.name] = text
            elif column == _NAME and text not in ("", line.name):
                names[line.name] = _known_name(text, plan)
        plan = edits.set_hours(edits.set_shift_types(plan, kinds) if kinds else plan, hours)
        plan = edits.rename_lines(plan, names) if names else plan
        # Leave goes to whoever the row now names, as when a week comes back re-sorted from Excel.
        taken = [(names.get(name, name), day) for name, day in leave]
        return edits.set_leave(plan, [(name, day) for name, day in taken if plan.person(name)])


def _working_hours(plan: Plan) -> Span:
    """From the week's earliest start to its latest end."""
    shifts = list(plan.roster.shifts()) if plan.roster else []
    start = min((shift.start for shift in shifts), default=0)
    end = max((shift.start + shift.minutes for shift in shifts), default=DAY_MINUTES)
    return Span(start, end) if end - start < DAY_MINUTES else ALL_DAY


def _hours(text: str, plan: Plan, line: Line, day: int) -> Span | None:
    """A start alone keeps the shift's length."""
    try:
        start = parse_clock(text) % DAY_MINUTES
    except InputError:
        return parse_working_hours(text)
    return Span(start, start + edits.usual_hours(plan, line, day).minutes)


def _known_name(text: str, plan: Plan) -> str:
    """Beside a team, a new name is more likely a slip than a new person."""
    if text.lower() == "open":
        return ""
    known = (person.name for person in plan.team if person.name.casefold() == text.casefold())
    name = next(known, None)
    if plan.team and not name and text not in edits.all_lines(plan):
        raise InputError(
            f'"{text}" is not in the team. Add or rename people on the Team page, '
            'or type "open" to take the name off this line.'
        )
    return name or text
