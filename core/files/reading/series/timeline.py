"""Lays entries out day by day on a grid that can be planned, and says what is missing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from core.files.reading.choices import Choices
from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.layout.tables import Table
from core.files.reading.series import gaps
from core.files.reading.series.entries import UNREADABLE, Entries
from core.files.reading.sources.cells import UNSAVED
from core.model.errors import Cancelled, InputError
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.jobs import StopCheck
from core.model.limits import MAX_CELLS
from core.model.week import (
    DAY_MINUTES,
    DAYS,
    INTERVAL_CHOICES,
    Bools,
    Floats,
    Ints,
    WeekGrid,
    format_clock,
    format_end,
)


@dataclass(frozen=True)
class Timeline:
    """Arrays are (days, intervals of a day), with NaN where there is no figure."""

    grid: WeekGrid
    days: list[date]
    calls: Floats
    handle_seconds: Floats | None
    abandoned: Floats | None
    wait_seconds: Floats | None
    deviations: Floats | None = None
    absence: Floats | None = None  # a share


class Layout:
    """Entries are cut into slots short enough for all of them, and the slots summed into intervals.

    For `one_week`, minutes must lie in the week from ordinal day 1, which is a Monday.
    """

    def __init__(
        self,
        entries: Entries,
        tables: Sequence[Table],
        one_week: bool,
        choices: Choices,
        findings: Findings,
    ) -> None:
        self._tables, self._one_week = tables, one_week
        self._choices, self._findings = choices, findings
        self._grid = _grid(entries, choices, findings)
        edges = [
            self._grid.interval_minutes,
            *np.unique(entries.length),
            *np.unique(entries.minute % 60),
        ]
        self._minutes = int(np.gcd.reduce(edges))
        pieces = entries.length // self._minutes
        self._entries = entries
        self._source = np.repeat(np.arange(len(entries)), pieces)  # the entry of each piece
        within = np.arange(pieces.sum()) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        days, clock = np.divmod(entries.minute[self._source] + within * self._minutes, DAY_MINUTES)
        days = (days - 1) % 7 + 1 if one_week else days
        self._days = np.arange(1, 8) if one_week else np.unique(days)
        self._shape = len(self._days), DAY_MINUTES // self._minutes
        if self._shape[0] * self._shape[1] > MAX_CELLS:
            raise InputError("The file covers too many days. Export the last year or two.")
        self._slot = np.searchsorted(self._days, days) * self._shape[1] + clock // self._minutes
        self._share = 1 / pieces[self._source] / self._times_over()

    def timeline(self, stop: StopCheck) -> Timeline:
        self._check_readable()
        calls, missing = np.full(self._shape, np.nan), np.zeros(self._shape, dtype=bool)
        queues = self._entries.queue[self._source]
        order = np.argsort(queues, kind="stable")
        for pieces in np.split(order, np.flatnonzero(np.diff(queues[order])) + 1):
            own, lacking = self._queue(pieces)
            calls = np.where(np.isnan(calls), own, calls + np.nan_to_num(own))
            missing |= lacking
            if stop():
                raise Cancelled
        self._report_closed(~np.isnan(calls))
        calls = self._by_interval(calls)
        calls[self._by_interval(missing.astype(float)) > 0] = np.nan
        days = [date.fromordinal(day) for day in self._days.tolist()]
        return Timeline(
            self._grid,
            days,
            calls.round(6),
            self._handle_seconds(),
            self._total(Role.ABANDONED),
            self._total(Role.TOTAL_WAIT),
            self._total(Role.DEVIATION),
            self._absence(),
        )

    def _times_over(self) -> Ints:
        """How often each piece's time of day came round: twice when the clocks go back."""
        entries = self._entries
        slots, which = np.unique(
            entries.queue[self._source] << 31 | self._slot, return_inverse=True
        )
        instant = entries.minute - np.nan_to_num(entries.offset).astype(np.int64)
        distinct = np.unique(which << 31 | instant[self._source]) >> 31
        times = np.bincount(distinct, minlength=len(slots))[which]
        lead = "These times come twice, as when the clocks go back, so their calls were averaged"
        self._report_times(lead, self._marked(np.flatnonzero(times > 1)))
        return times

    def _check_readable(self) -> None:
        entries = self._entries
        bad = np.flatnonzero(entries.calls == UNREADABLE)
        if len(bad) > (entries.calls >= 0).sum() / 3:
            first = next(entries.places(self._tables, bad, quoting=True))
            advice = "Mend them, or choose another column for the calls."
            if UNSAVED in first:
                advice = (
                    "They are formulas with no saved value: open the file in Excel and save it."
                )
            raise InputError(
                f"{len(bad):,} cells hold no number of calls, from {first} on. {advice}"
            )
        if not (entries.calls > 0).any():
            place = self._tables[entries.table[0]].place
            raise InputError(
                f"There are no calls in {place}. Fill in the figures, and save the file."
            )

    def _queue(self, pieces: Ints) -> tuple[Floats, Bools]:
        """One queue's calls, and where they stay unknown."""
        figures = self._entries.calls[self._source[pieces]]
        calls = self._summed(
            np.where(self._entries.calls >= 0, self._entries.calls, np.nan), pieces
        )
        known = ~np.isnan(calls)
        bad = self._marked(pieces[figures == UNREADABLE]) & ~known
        empty = self._marked(pieces[np.isnan(figures)]) & ~known
        holes = gaps.missing_intervals(known, empty, (self._days - 1) % 7 < 5, self._minutes) & ~bad
        absent = ~(known | bad | empty)

        if self._tables[0].lists_calls or gaps.leaves_out_zeros(calls, holes & absent):
            if not self._choices.missing and not self._tables[0].lists_calls:
                self._findings.say(
                    "Quiet intervals have no row in the file, and were taken as no calls."
                )
            if self._choices.missing != "estimate":
                calls[absent & known.any(axis=0) & known.any(axis=1, keepdims=True)] = 0
                holes &= ~absent

        is_zero = self._choices.missing == "zero"
        fate = "taken as no calls" if is_zero else "estimated" if self._one_week else "left out"
        unsaved = self._marked(pieces[self._is_unsaved(pieces)]) & bad
        self._report_cells(
            f"Calls are negative or unreadable, and were {fate}, in", bad & ~unsaved, pieces, True
        )
        self._report_cells(
            f"Calls were {fate} for formulas with no saved value. To have them calculated, open "
            "the file in Excel and save it. They are in",
            unsaved,
            pieces,
        )
        self._report_cells(
            f"Calls are missing, and were {fate}, in the empty cells", holes & empty, pieces
        )
        self._report_times(
            f"There is no row for these times, so their calls were {fate}", holes & absent
        )
        shut = empty & ~holes & gaps.usual_times(known) & known.any(axis=1, keepdims=True)
        self._report_cells("These empty cells were taken as closed", shut, pieces)

        lacking = holes | bad
        if is_zero or self._one_week:
            filled = np.where(lacking, 0, calls) if is_zero else gaps.estimated(calls, lacking)
            return filled, np.zeros_like(lacking)
        return calls, lacking

    def _is_unsaved(self, pieces: Ints) -> Bools:
        entries = self._entries
        found = np.zeros(len(entries), dtype=bool)
        for at in np.flatnonzero(entries.calls == UNREADABLE):
            cells = self._tables[entries.table[at]].view.rows[entries.row[at]]
            found[at] = cells[entries.column[at]] == UNSAVED
        return found[self._source[pieces]]

    def _handle_seconds(self) -> Floats | None:
        entries = self._entries
        if Role.HANDLE not in entries.figures:
            return None
        seconds = entries.figures[Role.HANDLE]
        is_sound = (seconds >= 1) & (seconds <= MAX_HANDLE_SECONDS)
        lacking = ~is_sound & (entries.calls > 0) & (entries.figures[Role.ANSWERED] > 0)
        if not self._tables[0].lists_calls:
            lead = "There is no usable handle time, so the average was used, for the calls in"
            self._findings.point_at(lead, entries.places(self._tables, lacking), int(lacking.sum()))
        weights = np.where(is_sound & (entries.calls > 0), entries.calls, np.nan)
        work, calls = (self._by_interval(self._summed(w)) for w in (weights * seconds, weights))
        return (work / calls).round(3) if (calls > 0).any() else None

    def _absence(self) -> Floats | None:
        shares = self._entries.figures.get(Role.ABSENCE)
        if shares is None or np.isnan(shares).all():
            return None
        shares = shares / (100 if np.nanmax(shares) > 1 else 1)
        shares = np.where(shares <= 1, shares, np.nan)
        sums, counts = (self._by_interval(self._summed(each)) for each in (shares, shares * 0 + 1))
        return (sums / counts).clip(0, 1)

    def _total(self, role: Role) -> Floats | None:
        figures = self._entries.figures.get(role)
        return None if figures is None else self._by_interval(self._summed(figures))

    def _summed(self, figures: Floats, pieces: Ints | slice = slice(None)) -> Floats:
        values = figures[self._source[pieces]] * self._share[pieces]
        slots, size = self._slot[pieces][~np.isnan(values)], self._shape[0] * self._shape[1]
        sums = np.bincount(slots, values[~np.isnan(values)], size)
        return np.where(np.bincount(slots, minlength=size), sums, np.nan).reshape(self._shape)

    def _by_interval(self, slots: Floats) -> Floats:
        grouped = slots.reshape(len(slots), self._grid.per_day, -1)
        return np.where(np.isnan(grouped).all(axis=2), np.nan, np.nansum(grouped, axis=2))

    def _marked(self, pieces: Ints) -> Bools:
        marks = np.zeros(self._shape, dtype=bool)
        marks.flat[self._slot[pieces]] = True
        return marks

    def _report_cells(self, lead: str, where: Bools, pieces: Ints, quoting: bool = False) -> None:
        chosen = np.unique(self._source[pieces[where.flat[self._slot[pieces]]]])
        self._findings.point_at(
            lead, self._entries.places(self._tables, chosen, quoting), len(chosen)
        )

    def _report_times(self, lead: str, where: Bools) -> None:
        days, edges = np.nonzero(np.diff(where, axis=1, prepend=False, append=False))

        def stretches() -> Iterator[str]:
            for day, (start, end) in zip(days[::2], edges.reshape(-1, 2), strict=True):
                times = f"{format_clock(start * self._minutes)}-{format_end(end * self._minutes)}"
                yield f"{self._day_name(self._days[day])} {times}{self._after(day, start)}"

        self._findings.point_at(lead, stretches(), len(days) // 2)

    def _after(self, day: int, slot: int) -> str:
        before = self._source[self._slot == day * self._shape[1] + slot - 1][:1]
        return "".join(f" (after {place})" for place in self._entries.places(self._tables, before))

    def _report_closed(self, known: Bools) -> None:
        is_open = known.sum(axis=1) > 0
        if self._one_week:
            shut = [DAYS[day] for day in np.flatnonzero(~is_open)]
            self._findings.point_at(
                "These days have no figures, and were taken as closed", shut, len(shut)
            )
            lead = "These times have no figures, though other days do, and were taken as closed"
            self._report_times(lead, ~known & gaps.usual_times(known) & is_open[:, None])
            return
        present = self._days[is_open]
        absent = np.setdiff1d(np.arange(present[0], present[-1]), present)
        seen = np.bincount(present % 7, minlength=7)
        absent = absent[seen[absent % 7] > seen.max() / 2]
        lead = "These days have no figures, and were left out of the history"
        self._findings.point_at(lead, map(self._day_name, absent), len(absent))

    def _day_name(self, ordinal: int) -> str:
        return DAYS[(ordinal - 1) % 7] if self._one_week else str(date.fromordinal(ordinal))


def _grid(entries: Entries, choices: Choices, findings: Findings) -> WeekGrid:
    """The shortest intervals that the file's own add up to."""
    lengths = np.unique(entries.length).tolist()
    usual = int(np.bincount(entries.length).argmax())
    fitting = next((minutes for minutes in INTERVAL_CHOICES if minutes % usual == 0), 15)
    grid = WeekGrid(choices.interval_minutes or fitting)
    minutes = grid.interval_minutes
    is_cut = (entries.minute % minutes + entries.length > minutes).any()
    if is_cut or lengths != [minutes]:
        done = "shared out evenly over" if is_cut else "added up into"
        own = " and ".join(map(str, lengths))
        findings.say(f"The file's {own}-minute figures were {done} {minutes}-minute intervals.")
    return grid
