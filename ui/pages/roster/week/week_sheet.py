"""The roster in the grid: a row for each line, and a cell for each day."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from core.model.hours import ALL_DAY, Span
from core.model.plan import Plan
from core.model.roster import Shift
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.editing import edits
from core.rostering.editing.day_text import LEAVE, SICK
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.kit import formats, theme
from ui.pages.roster.drawing import day_facts, hours_range, shift_colour, type_colour, week_facts
from ui.pages.roster.listing import Listing, Row
from ui.pages.roster.week.typed import with_typed

HOW_TO_TYPE = 'Type 9-17, off, leave, sick, "meeting 10-11" or "dentist 11-13"'
_NAME, _TYPE, _FIRST_DAY, _HOURS = 0, 1, 2, 9


@dataclass(frozen=True, kw_only=True)
class NameCell(Cell):
    row: Row


@dataclass(frozen=True, kw_only=True)
class TypeCell(Cell):
    colour: str  # none for a contract by hours


@dataclass(frozen=True, kw_only=True)
class HoursCell(Cell):
    beside: str  # the hours under or over contract


@dataclass(frozen=True, kw_only=True)
class DayCell(Cell):
    row: Row
    day: int
    shift: Shift | None
    colour: str
    working_hours: Span  # the whole roster's, against which the shift is drawn
    closed: bool = False  # the centre, all day
    name: str = ""  # where the shift is one of the centre's own


class WeekSheet(Sheet):
    subject = "the roster"

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self.shown: list[Row] = []
        self.days: list[int] = []
        self.is_narrow = self.shows_months = False
        self._working_hours = ALL_DAY
        self._look: object = None  # all that a cell depends on, beside its row
        self._cells: dict[Place, tuple[Row, Cell]] = {}
        self.read_roster: Callable[[str], Plan] | None = None  # gives the plan as it then is

    def day_at(self, column: int) -> int | None:
        return self.days[column - _FIRST_DAY] if _FIRST_DAY <= column < _HOURS else None

    def column_of(self, day: int | None) -> int:
        return _NAME if day is None else _FIRST_DAY + self.days.index(day)

    def columns(self, plan: Plan) -> Sequence[Column]:
        monday = plan.forecast.monday
        self.days = formats.day_order(monday)
        working = Counter(shift.day for shift in (plan.roster.shifts() if plan.roster else ()))
        how = f"{HOW_TO_TYPE}. A split shift is 9-12, 16-20. Half a day is leave am."
        by_hours = any(row.owed for row in self._listing.everyone(plan).values())
        return [
            Column(
                "Name",
                "Type over a name to give the line to someone else.",
                (11 if self.is_narrow else 14) if plan.team else 9,
            ),
            Column(
                "Contract" if by_hours else "Shift type",
                "It decides the line's wage and breaks.",
                6 if self.is_narrow else 8,
                () if by_hours else tuple(kind.name for kind in plan.rules.shift_types),
            ),
            *(
                Column(
                    self._heading(day, monday),
                    f"{formats.count(working[day], 'shift')}. {how} Double-click to see the day.",
                    8 if working[day] or plan.rules.opening_hours.days[day] else 4,
                )
                for day in self.days
            ),
            Column(
                "Hours",
                "Paid hours, and any under or over contract.",
                6 if self.is_narrow else 8,
                editable=False,
            ),
        ]

    def _heading(self, day: int, monday: date | None) -> str:
        if monday and not self.shows_months:
            return f"{DAYS[day]} {(monday + timedelta(day)).day}"
        return formats.day_heading(day, monday)

    def rows(self, plan: Plan) -> Sequence[str]:
        self.shown, self._working_hours = self._listing.rows(plan), _working_hours(plan)
        if (
            look := (self._working_hours, theme.colours(), formats.clock(0), self.days)
        ) != self._look:
            self._look, self._cells = look, {}
        return [str(number + 1) for number in range(len(self.shown))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        """An edit leaves the other rows as they were, and so their cells."""
        shown = self.shown[row]
        for odd in plan.unresolved:
            if (
                odd.name == shown.line.name
                and odd.day is not None
                and odd.day == self.day_at(column)
            ):
                own = self._cell(plan, shown, column)
                return replace(own, text=odd.text, entry=own.text, tip=odd.advice, flagged=True)
        made_for, cell = self._cells.get((row, column), (None, None))
        if cell is None or made_for is not shown:
            cell = self._cell(plan, shown, column)
            self._cells[row, column] = shown, cell
        return cell

    def _cell(self, plan: Plan, shown: Row, column: int) -> Cell:
        line, day = shown.line, self.day_at(column)
        if column == _NAME:
            about = "An open line: someone to find" if shown.person is None else shown.team
            tip = "\n".join(filter(None, [line.name, about, *week_facts(shown)]))
            return NameCell(line.name, tip=tip, row=shown)
        if column == _TYPE:
            return _type_cell(plan, shown)
        if day is None:
            return _hours_cell(shown)
        shift = line.on(day)
        return DayCell(
            formats.spans(shift.parts) if shift else _away_text(plan, shown.away(day)) or "off",
            tip="\n".join([*day_facts(shown, day, shift), *shown.reasons(day)]),
            row=shown,
            day=day,
            shift=shift,
            colour=shift_colour(plan, shown, shift) if shift else "",
            working_hours=self._working_hours,
            closed=plan.rules.opening_hours.days[day] is None,
            name=plan.rules.name_of(shift) if shift else "",
        )

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        """A whole row that names another line is that line's, as when Excel has re-sorted them."""
        owners, kinds, names = {row: self.shown[row] for row, _ in entries}, {}, {}
        everyone = self._listing.everyone(plan)
        for row, owner in owners.items():
            if (text := entries.get((row, _NAME), "")) not in ("", owner.line.name):
                is_whole = all((row, self.column_of(day)) in entries for day in range(7))
                if is_whole and text in everyone:
                    owners[row] = everyone[text]
                else:
                    names[owner.line.name] = text
        days = {}
        for (row, column), text in entries.items():
            name = owners[row].line.name
            if (day := self.day_at(column)) is not None:
                days[name, day] = text
            elif column == _TYPE and text not in ("", _type_cell(plan, owners[row]).text):
                kinds[name] = text
        if mended := [odd for odd in plan.unresolved if (odd.name, odd.day) in days]:
            plan = replace(plan, unresolved=tuple(o for o in plan.unresolved if o not in mended))
        return with_typed(edits.set_shift_types(plan, kinds) if kinds else plan, days, names)

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """A roster with its own headings is read as a file would be."""
        from core.files.recognising import looks_like_roster  # would slow the window's start

        text = "\n".join("\t".join(cells) for cells in block)
        if self.read_roster and len(block) > 1 and looks_like_roster(text):
            return self.read_roster(text)
        return None


def _away_text(plan: Plan, kind: str) -> str:
    """As it would be typed."""
    is_listed = not kind or any(kind == each.name for each in plan.rules.absence_kinds)
    return kind.lower() if is_listed or kind in (LEAVE, SICK) else f"{kind} all day"


def _type_cell(plan: Plan, row: Row) -> Cell:
    line, terms = row.line, row.owed.terms if row.owed else None
    if terms is None:
        colour = type_colour(plan, line.shift_type, row.beside_contracts) * row.works_a_type
        return TypeCell(line.shift_type, tip=line.shift_type, colour=colour)
    name = row.person.contract if row.person else line.shift_type
    hours = (
        "pattern"
        if terms.pattern or not terms.weekly_minutes
        else f"{hours_range(terms.weekly_minutes)} h"
    )
    return TypeCell(name or hours, tip=f"{name}\n{hours}".strip(), colour="")


def _hours_cell(row: Row) -> Cell:
    """With how far they are under or over their contract."""
    line, reasons = row.line, row.reasons(None)
    worked = line.contract_minutes if row.owed else round(60 * line.paid_hours)
    off_by = line.agreed_overtime or 0
    if row.owed:
        off_by = worked - min(max(worked, row.owed.minutes.low), row.owed.minutes.high)
    beside = f"{'+' if off_by > 0 else '−'}{formats.hours(abs(off_by))}" if off_by else ""
    return HoursCell(
        formats.hours(worked),
        number=worked / 60,
        tip="\n".join([*week_facts(row), *reasons]),
        flagged=bool(reasons),
        beside=beside,
    )


def _working_hours(plan: Plan) -> Span:
    """From the week's earliest start to its latest end."""
    shifts = list(plan.roster.shifts()) if plan.roster else []
    start = min((shift.start for shift in shifts), default=0)
    end = max((shift.start + shift.minutes for shift in shifts), default=DAY_MINUTES)
    return Span(start, end) if end - start < DAY_MINUTES else ALL_DAY
