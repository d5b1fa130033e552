"""What each person's cells should hold. A day is written as the file writes one like it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from core.files.reading.language.roster_words import OF_HOURS, Field
from core.files.reading.sources.cells import Cell
from core.files.rosters.copying.values import (
    clock_like,
    has_month_first,
    hours_like,
    is_clock,
    is_hours,
    length_like,
    redated,
)
from core.files.rosters.joining import Worked
from core.files.rosters.meanings import Use
from core.files.rosters.reader import DayEntry, RosterReading
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Pause, Shift
from core.model.time_off import AWAY
from core.model.week import DAY_MINUTES

Address = tuple[str, int, int]  # a sheet's name, a row and a column
State = tuple[Span, ...] | str  # a day's hours, which are none on a day off, or a kind of absence


class Edit(NamedTuple):
    value: Cell
    like: Address | None = None  # the cell that it is modelled on
    means_the_same: bool = False  # as that cell, whose colours may say so
    is_new: bool = False  # in a row that is added, so it takes all of that cell's look


def state_read(worked: Worked, day: int) -> State:
    return next((s.parts for s in worked.shifts if s.day == day), worked.away.get(day, ()))


def state_planned(plan: Plan, name: str, day: int) -> State:
    if shift := _shift(plan, name, day):
        return shift.parts
    person = plan.person(name)
    if not person or day not in plan.days_away(name) - person.days_not_employed(
        plan.forecast.monday
    ):
        return ()
    whole = (each for each in person.absences if not each.hours)
    return next((a.kind for a in whole if day in a.days_in(plan.forecast.monday)), "Leave")


def is_same(read: State, planned: State) -> bool:
    """Any word for an absence will do."""
    return read == planned or (isinstance(read, str) and isinstance(planned, str))


def _shift(plan: Plan, name: str, day: int) -> Shift | None:
    line = plan.roster.line(name) if plan.roster else None
    return line.on(day) if line else None


class _Slot:
    """The cells of one person's day."""

    def __init__(self, own: DayEntry, state: State) -> None:
        self.own, self.state, view = own, state, own.block.view
        rows, columns = ((n,) if isinstance(n, int) else tuple(n) for n in own.entry.source)
        places = [(row, column) for row in rows for column in columns]
        self.values = [view.rows[row][column] for row, column in places]
        turn = -1 if view.across else 1
        self.addresses: list[Address] = [(view.sheet.name, *at[::turn]) for at in places]  # type: ignore[misc]
        self.shape = len(rows), len(columns)

    def fields(self) -> Iterator[tuple[int, Field]]:
        """Of those that are filled, by their place among its cells."""
        left = list(self.own.entry.cells)
        filled = [at for at, value in enumerate(self.values) if value is not None]
        for at in filled:
            same = [each for each in left if each[1] == self.values[at]]
            if found := same or (left if len(filled) == len(self.own.entry.cells) else []):
                yield at, found[0][0]
                left.remove(found[0])


class Scribe:
    def __init__(self, reading: RosterReading) -> None:
        self._reading, self._people = reading, {each.who: each for each in reading.people}
        self._slots: dict[tuple[str, int], list[_Slot]] = defaultdict(list)
        self._fields: dict[tuple[int, int], dict[int, Field]] = defaultdict(dict)  # by shape
        self._examples: dict[tuple[tuple[int, int], State], list[_Slot]] = defaultdict(list)
        for own in reading.entries:
            slot = _Slot(own, state_read(self._people[own.who], own.day))
            self._slots[own.who.name, own.day].append(slot)
            self._fields[slot.shape] = dict(slot.fields()) | self._fields[slot.shape]
        for slot, *others in self._slots.values():
            shifts = (s for s in self._people[slot.own.who].shifts if s.day == slot.own.day)
            is_odd = any(
                p.kind in (Pause.ACTIVITY, Pause.ABSENCE) for s in shifts for p in s.pauses
            )
            if not (others or is_odd):
                self._examples[slot.shape, slot.state].append(slot)
        self._is_list = _is_a_list(reading.entries)
        views = {each.block.view for each in reading.entries}
        days = [day for day in map(self._date, range(7)) if day]
        self._month_first = has_month_first({c for v in views for r in v.rows for c in r}, days)
        self._rows_added = Counter[str]()

    def colours_by_state(self) -> Iterator[list[Address]]:
        """The first cell of each day, for each thing that a day can be."""
        return ([slot.addresses[0] for slot in own] for own in self._examples.values())

    def edits(self, plan: Plan, names: Mapping[str, str]) -> dict[Address, Edit]:
        """`names` has the plan's name for each in the file. Dates stay those of the file's week."""
        edits: dict[Address, Edit] = {}
        for written, name in names.items():
            for day in range(7):
                state, shift = state_planned(plan, name, day), _shift(plan, name, day)
                slots = self._slots.get((written, day), [])
                if slots and is_same(slots[0].state, state) and not self._times_breaks(slots[0]):
                    continue
                if not slots and state and self._is_list:
                    slots = self._new_row(written, day, edits)
                is_dropped = self._is_list and not state
                for slot in slots:
                    if slot is slots[0] and not (is_dropped and not self._example(slot, ())):
                        edits |= self._day(slot, state, shift)
                    else:
                        edits |= dict.fromkeys(self._whole(slot), Edit(None))
        return edits

    def _whole(self, slot: _Slot) -> list[Address]:
        sheet, row, _ = slot.addresses[0]
        return (
            [(sheet, row, c) for c in slot.own.block.columns] if self._is_list else slot.addresses
        )

    def _times_breaks(self, slot: _Slot) -> bool:
        cells = slot.own.entry.cells
        return any(k is Field.BREAK_START or (k is Field.BREAKS and is_hours(c)) for k, c in cells)

    def _example(self, slot: _Slot, state: State) -> _Slot | None:
        """Written in the commonest way."""
        alike = self._examples.get((slot.shape, state), [])
        ways = Counter(tuple(each.values) for each in alike)
        return max(alike, key=lambda each: ways[tuple(each.values)], default=None)

    def _day(self, slot: _Slot, state: State, shift: Shift | None) -> dict[Address, Edit]:
        fields, is_new = self._fields[slot.shape], slot.addresses[0][1] >= self._height(slot)
        model = same = self._example(slot, state)
        if model:
            values = [self._moved(value, model.own.day, slot.own.day) for value in model.values]
        elif shift:
            model = self._model_shift(slot)
            values = self._hours(slot, model, shift)
        else:
            model, values = None, [None] * len(slot.values)
            words = (Field.ABSENCE, Field.ACTIVITY, *OF_HOURS)
            at = next((at for kind in words for at in sorted(fields) if fields[at] is kind), 0)
            values[at] = self._code(state) or (_plain(state) if state else None)
        if shift and model:
            values = _with_breaks(values, fields, shift, self._date(slot.own.day))
        return {
            address: Edit(values[at], model.addresses[at] if model else None, bool(same), is_new)
            for at, address in enumerate(slot.addresses)
        }

    def _model_shift(self, slot: _Slot) -> _Slot:
        """One of a single part, with its hours written out if any is."""
        alike = [
            each[0]
            for (shape, state), each in self._examples.items()
            if shape == slot.shape and isinstance(state, tuple) and len(state) == 1
        ]
        timed = (s for s in alike if any(is_hours(c) or is_clock(c) for c in s.values))
        return next(timed, alike[0] if alike else slot)

    def _hours(self, slot: _Slot, model: _Slot, shift: Shift) -> list[Cell]:
        fields, values, on = self._fields[slot.shape], list(model.values), self._date(slot.own.day)
        places = [at for at in sorted(fields) if fields[at] in OF_HOURS]
        clocks = [at for at in places if fields[at] is not Field.SHIFT or is_clock(values[at])]
        if len(clocks) == 2 and fields[clocks[0]] is Field.END:
            clocks.reverse()
        has_length = len(clocks) == 1 and {Field.HOURS, Field.PAID} & {*fields.values()}
        clocks = clocks if len(clocks) > 1 or has_length else []
        texts = [at for at in places if at not in clocks]
        edges = [shift.start + at + n for at, minutes in shift.stretches for n in (0, minutes)]
        for at in places:
            values[at] = None
        if len(clocks) + bool(has_length) >= len(edges):
            for number, (at, minute) in enumerate(zip(clocks, edges, strict=False)):
                like = model.values[at] or model.values[clocks[number % 2]]
                values[at] = clock_like(like, minute, on)
            values[(texts or clocks)[0]] = self._code(shift.parts) if texts else values[clocks[0]]
        else:
            at = (texts or clocks or [0])[0]
            values[at] = self._code(shift.parts) or hours_like(model.values[at], shift.parts)
        was = self._people[model.own.who].unpaid.get(model.own.day)
        for at, kind in fields.items():
            if values[at] is None or is_hours(values[at]):
                continue
            if kind is Field.BREAKS:
                unpaid = (p.minutes for p in shift.pauses if p.kind is Pause.BREAK and not p.paid)
                values[at] = length_like(values[at], sum(unpaid))
            elif kind in (Field.HOURS, Field.PAID):
                is_net = kind is Field.PAID or was
                whole = sum(minutes for _, minutes in shift.stretches)
                values[at] = length_like(values[at], shift.paid_minutes if is_net else whole)
        return values

    def _code(self, state: State) -> str | None:
        for code in (*self._reading.codes, *self._reading.legend):
            if not (meaning := code.meaning) or is_hours(code.text):
                continue
            if isinstance(state, str):
                if meaning.name.casefold() == state.casefold() and not meaning.hours:
                    return code.text
            elif meaning.use is (Use.WORK if state else Use.OFF) and state == tuple(
                Span(start % DAY_MINUTES, start % DAY_MINUTES + end - start)
                for start, end in meaning.hours
            ):
                return code.text
        return None

    def _new_row(self, written: str, day: int, edits: dict[Address, Edit]) -> list[_Slot]:
        """Under everything else, with the day from another's row and the rest from their own."""
        mine = next((own[0] for (name, _), own in self._slots.items() if name == written), None)
        if mine is None:
            return []
        view, row, sheet = mine.own.block.view, mine.own.entry.row, mine.addresses[0][0]
        rows = [e for e in self._reading.entries if e.block is mine.own.block]
        of_day = next((view.rows[each.entry.row] for each in rows if each.day == day), None)
        first = next(view.rows[each.entry.row] for each in rows if each.day == mine.own.day)
        new = self._height(mine) + self._rows_added[sheet]
        self._rows_added[sheet] += 1
        for column in mine.own.block.columns:
            value = view.rows[row][column]
            ways = {(each.day, view.rows[each.entry.row][column]) for each in rows}
            if of_day and len(ways) == len({each.day for each in rows}) and value == first[column]:
                value = of_day[column]
            else:
                value = self._moved(value, mine.own.day, day)
            edits[sheet, new, column] = Edit(value, (sheet, row, column), is_new=True)
        slot = _Slot(mine.own._replace(day=day), ())
        slot.addresses = [(sheet, new, column) for _, _, column in mine.addresses]
        return [slot]

    def _height(self, slot: _Slot) -> int:
        return len(slot.own.block.view.sheet.rows)

    def _date(self, day: int) -> date | None:
        return self._reading.monday and self._reading.monday + timedelta(day)

    def _moved(self, value: Cell, day: int, to: int) -> Cell:
        """A time stamp goes with its day. A night's second is of the day after."""
        old, new = self._date(day), self._date(to)
        if not (old and new) or old == new or is_hours(value):
            return value
        moves = [(old + timedelta(n), new + timedelta(n)) for n in (0, 1)]
        return redated(value, moves, self._month_first)


def _plain(state: State) -> str:
    """A file with no word for a kind of absence is not told why someone is away."""
    return "Leave" if state == "Leave" else AWAY.capitalize()


def _is_a_list(entries: Sequence[DayEntry]) -> bool:
    """Whether each row is one person's one day, under one heading."""
    rows = {(id(each.block), each.entry.row) for each in entries}
    is_upright = not any(each.block.view.across for each in entries)
    days = {(id(each.block), each.day) for each in entries}
    return is_upright and len(rows) == len(entries) and len(days) > len({b for b, _ in days})


def _with_breaks(
    values: list[Cell], fields: Mapping[int, Field], shift: Shift, on: date | None
) -> list[Cell]:
    """Where the file times them. If it has room for fewer, it gets the longest."""
    breaks = [
        replace(p, offset=shift.start + p.offset) for p in shift.pauses if p.kind is Pause.BREAK
    ]
    values = list(values)
    for kind in (Field.BREAK_START, Field.BREAK_END, Field.BREAKS):
        places = [at for at in sorted(fields) if fields[at] is kind]
        places = [at for at in places if kind is not Field.BREAKS or is_hours(values[at])]
        kept = sorted(breaks, key=lambda each: -each.minutes)[: len(places)]
        own = [each for each in breaks if each in kept]
        for number, at in enumerate(places):
            if number >= len(own):
                values[at] = None
            elif kind is Field.BREAKS:
                shown = breaks if len(places) == 1 else [own[number]]
                starts = ((each.offset % DAY_MINUTES, each.minutes) for each in shown)
                values[at] = hours_like(values[at], [Span(s, s + n) for s, n in starts])
            else:
                minute = own[number].offset + own[number].minutes * (kind is Field.BREAK_END)
                values[at] = clock_like(values[at], minute, on)
    return values
