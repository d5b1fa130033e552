"""Calls, handle time and uncertainty as grids with the times down and the days across."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from operator import attrgetter

import numpy as np

from core.model.errors import InputError
from core.model.forecast import Overrides, filled
from core.model.intervals import with_interval_minutes
from core.model.plan import Plan
from core.model.text import parse_clock, parse_days
from core.model.week import DAY_MINUTES, INTERVAL_CHOICES, Floats
from ui.charts.scales import Scale, amount_scale
from ui.grid.numbers import number_cell, read_number
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.kit import formats
from ui.kit.form import with_value


class WeekSheet(Sheet):
    """One value for each interval, found at `path` in the plan."""

    path: str
    first_row = 0  # of the intervals

    @abstractmethod
    def read(self, text: str) -> float | None: ...

    @abstractmethod
    def interval_cell(self, plan: Plan, interval: int) -> Cell: ...

    @abstractmethod
    def picture(self, plan: Plan) -> tuple[Floats, Scale]:
        """The values by interval, for the heatmap."""

    def columns(self, plan: Plan) -> Sequence[Column]:
        monday = plan.forecast.monday
        headings = [formats.day_heading(day, monday) for day in formats.day_order(monday)]
        return [Column(heading.replace(" ", "\n", 1), width=5) for heading in headings]

    def rows(self, plan: Plan) -> Sequence[str]:
        return [formats.clock(m) for m in range(0, DAY_MINUTES, plan.grid.interval_minutes)]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        return self.interval_cell(plan, self._interval(plan, row, column))

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        by_interval = {self._interval(plan, *place): text for place, text in entries.items()}
        return self._with_entries(plan, by_interval)

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """Days along the top and times down the side put each number in its place."""
        if len(block) == plan.grid.size and len(block[0]) == 1:  # the whole week in one column
            return self._with_entries(plan, {at: row[0] for at, row in enumerate(block)})
        days = {
            at: day for at, text in enumerate(block[0]) if (day := _day_named(text)) is not None
        }
        if len(set(days.values())) < len(days):
            raise InputError("A day heads two of these columns. Copy one week of one measure.")
        body = block[1:] if days else block
        timed = [(minute, row) for row in body if (minute := _time_named(row[0])) is not None]
        if len(timed) > 1 and len(block[0]) > 1 and self._has_times(days):
            plan = with_interval_minutes(plan, _interval_of([minute for minute, _ in timed]))
            rows = [(minute // plan.grid.interval_minutes, row) for minute, row in timed]
            order = formats.day_order(plan.forecast.monday)[corner[1] :]
            days = days or dict(zip(range(1, len(block[0])), order, strict=False))
        elif days and body:
            rows = list(enumerate(body, max(corner[0] - self.first_row, 0)))
            if rows[-1][0] >= plan.grid.per_day:
                raise InputError(f"A day has {plan.grid.per_day} rows, and these run past its end.")
        else:
            return None
        per_day = plan.grid.per_day
        entries = {day * per_day + slot: row[at] for slot, row in rows for at, day in days.items()}
        return self._with_entries(plan, entries)

    def _has_times(self, days: Mapping[int, int]) -> bool:
        """Whether a first column that reads as times is times, given the days' columns."""
        return 0 not in days

    def _interval(self, plan: Plan, row: int, column: int) -> int:
        day = formats.day_order(plan.forecast.monday)[column]
        return day * plan.grid.per_day + row - self.first_row

    def _with_entries(self, plan: Plan, entries: Mapping[int, str]) -> Plan:
        values = list(attrgetter(self.path)(plan) or [None] * plan.grid.size)
        for interval, text in entries.items():
            try:
                values[interval] = self.read(text)
            except InputError as error:
                raise InputError(f"{plan.grid.label(interval)}: {error}") from error
        return with_value(plan, self.path, tuple(values))


class CallsSheet(WeekSheet):
    subject, path = "the calls", "forecast.calls"

    def read(self, text: str) -> float:
        return read_number(text) or 0

    def interval_cell(self, plan: Plan, interval: int) -> Cell:
        calls = plan.forecast.calls[interval]
        return number_cell(calls, 1 if calls < 100 and round(calls, 1) % 1 else 0, muted=not calls)

    def picture(self, plan: Plan) -> tuple[Floats, Scale]:
        return _where_calls_come(plan, "Calls", np.array(plan.forecast.calls))


class HandleTimeSheet(WeekSheet):
    subject, path = "the handle times", "forecast.handle_seconds"

    def read(self, text: str) -> float | None:
        """Seconds, or minutes and seconds as 4:30."""
        parts = text.split(":")
        if len(parts) in (2, 3) and all(part.strip().isdecimal() for part in parts):
            return sum(float(part) * 60**power for power, part in enumerate(reversed(parts)))
        return read_number(text)

    def interval_cell(self, plan: Plan, interval: int) -> Cell:
        return _override_cell(plan.forecast.handle_seconds, interval, plan.rules.handle_seconds)

    def _has_times(self, days: Mapping[int, int]) -> bool:
        return bool(days) and 0 not in days  # with no headings, 4:30 is a handle time

    def picture(self, plan: Plan) -> tuple[Floats, Scale]:
        return _where_calls_come(plan, "Seconds a call", plan.handle_seconds)


class UncertaintySheet(WeekSheet):
    """Its first row is for whole days."""

    subject, path, first_row = "the uncertainty", "forecast.uncertainty.by_interval", 1

    def read(self, text: str) -> float | None:
        percent = read_number(text)
        return None if percent is None else percent / 100

    def rows(self, plan: Plan) -> Sequence[str]:
        return ["Whole day", *super().rows(plan)]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        if row:
            return super().cell(plan, row, column)
        errors, day = plan.forecast.uncertainty, formats.day_order(plan.forecast.monday)[column]
        return _override_cell(errors.by_day, day, errors.day_cv, 100)

    def interval_cell(self, plan: Plan, interval: int) -> Cell:
        errors = plan.forecast.uncertainty
        return _override_cell(errors.by_interval, interval, errors.interval_cv, 100)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        by_day = list(plan.forecast.uncertainty.by_day or [None] * 7)
        for (row, column), text in entries.items():
            if row == 0:
                by_day[formats.day_order(plan.forecast.monday)[column]] = self.read(text)
        plan = with_value(plan, "forecast.uncertainty.by_day", tuple(by_day))
        return super().write(plan, {place: text for place, text in entries.items() if place[0]})

    def picture(self, plan: Plan) -> tuple[Floats, Scale]:
        errors = plan.forecast.uncertainty
        percents = 100 * filled(errors.by_interval, errors.interval_cv, plan.grid.size)
        return _where_calls_come(plan, "Uncertainty, %", percents)


def _override_cell(overrides: Overrides, at: int, general: float, scale: float = 1) -> Cell:
    """Grey where the plan's general value holds."""
    own = overrides[at] if overrides else None
    value = round(scale * (general if own is None else own), 9)
    return number_cell(value, 1 if value < 100 and round(value, 1) % 1 else 0, muted=own is None)


def _where_calls_come(plan: Plan, title: str, values: Floats) -> tuple[Floats, Scale]:
    shown = np.where(np.array(plan.forecast.calls) > 0, values, np.nan)
    return shown, amount_scale(title, np.append(shown, 1.5 * values.mean()))  # flat is not darkest


def _day_named(text: str) -> int | None:
    """The day in a heading such as "Monday" or "Mon 2 Mar"."""
    try:
        days = parse_days(text.split()[0]) if text.strip() else frozenset()
    except InputError:
        return None
    return min(days) if len(days) == 1 else None


def _time_named(text: str) -> int | None:
    """The start in a heading such as "08:30" or "08:30-09:00". A bare number is not a time."""
    start = text.replace("–", "-").partition("-")[0]
    try:
        return parse_clock(start) % DAY_MINUTES if ":" in start or "m" in start.lower() else None
    except InputError:
        return None


def _interval_of(starts: list[int]) -> int:
    minutes = int(np.gcd.reduce(np.diff(starts)))
    if minutes not in INTERVAL_CHOICES or starts[0] % minutes or len(set(starts)) < len(starts):
        raise InputError(
            "The times in the first column are not one day's quarter hours, half hours or hours. "
            "Save the table as a file and import it."
        )
    return minutes
