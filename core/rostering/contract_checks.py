"""Where a week departs from a contract by hours. A term that was only assumed is no rule."""

from collections.abc import Iterator

from core.model.contract_text import format_days_range
from core.model.contracts import Range, Terms
from core.model.edges import CIRCLE, Edges
from core.model.owed import Owed
from core.model.roster import Line, Shift
from core.model.text import duration, format_spans
from core.model.week import DAY_MINUTES, DAY_NAMES

Departures = Iterator[tuple[int | None, str]]
"""Each is the day at fault, or None for the week, and the reason."""


def hours_departures(line: Line, owed: Owed) -> Departures:
    worked, (low, high) = line.contract_minutes, owed.minutes
    if owed.pattern:
        return
    due = duration(low) if low == high else f"{duration(low)} to {duration(high)}"
    if worked < low:
        yield None, f"{duration(low - worked)} under contract: {duration(worked)} of {due}."
    elif worked > high + (owed.terms.overtime_minutes or 0):
        yield None, f"{duration(worked - high)} over contract: {duration(worked)} for {due}."


def shape_departures(
    line: Line, stated: Terms, owed: Owed, away: frozenset[int], edges: Edges = CIRCLE
) -> Departures:
    if owed.pattern:
        for day in sorted(set(range(7)) - away):
            due, shift = owed.pattern.spans(day), line.on(day)
            if (shift.parts if shift else ()) != due:
                yield day, f"Their pattern has {DAY_NAMES[day]} {format_spans(due) or 'off'}."
        return
    days = {shift.day for shift in line.shifts}
    if stated.days and not owed.days.holds(len(days)):
        yield None, f"Works {len(days)} days; the contract has {format_days_range(owed.days)}."
    for shift in line.shifts:
        yield from _of_shift(shift, stated.shift_minutes, bool(stated.split_shifts))
    spread = start_spread([shift.start for shift in line.shifts])
    if stated.start_spread is not None and spread > stated.start_spread:
        most = duration(stated.start_spread)
        yield None, f"Starts vary by {duration(spread)}; the contract allows {most}."
    if stated.days_off_together and not edges.has_days_off_together(days):
        yield None, "Their days off are apart; the contract has two together."


def start_spread(starts: list[int]) -> int:
    """Round the clock, so that 23:30 and 00:30 are an hour apart."""
    ordered = sorted(set(starts))
    gaps = [(later - ordered[at - 1]) % DAY_MINUTES for at, later in enumerate(ordered)]
    return DAY_MINUTES - max(gaps) if len(ordered) > 1 else 0


def _of_shift(shift: Shift, lengths: Range | None, may_split: bool) -> Departures:
    the = f"{DAY_NAMES[shift.day]}'s shift"
    if lengths and not lengths.holds(shift.contract_minutes):
        under = shift.contract_minutes < lengths.low
        limit = (
            f"least is {duration(lengths.low)}" if under else f"most is {duration(lengths.high)}"
        )
        yield shift.day, f"{the} has {duration(shift.contract_minutes)} paid; their {limit}."
    if len(shift.stretches) > 1 and not may_split:
        yield shift.day, f"{the} is split, which their contract does not allow."
