"""What becomes of a shift when part of it is dragged."""

from dataclasses import replace
from typing import Literal

from core.model.roster import Shift
from core.model.week import DAY_MINUTES
from core.rostering.edits import with_break_at

Part = Literal["shift", "start", "end"] | int
"""The whole, one end, or a break by its number."""

STEP_MINUTES, FINE_STEP_MINUTES = 15, 5
_SHORTEST = 15


def parts(shift: Shift) -> list[Part]:
    return ["shift", "start", *range(len(shift.breaks)), "end"]


def dragged(shift: Shift, part: Part, minutes: float, step: int) -> Shift:
    """The part lands on a multiple of `step` by the clock, and goes no further than it can."""
    start, end = shift.start, shift.span.end

    def landing(minute: int, low: int, high: int) -> int:
        return min(max(round((minute + minutes) / step) * step, low), high)

    latest = max(DAY_MINUTES - step, start)
    match part:
        case "shift":
            return replace(shift, start=landing(start, 0, latest))
        case "start":
            earliest = max(end - DAY_MINUTES, 0)
            return _resized(shift, landing(start, earliest, min(end - _SHORTEST, latest)), end)
        case "end":
            return _resized(shift, start, landing(end, start + _SHORTEST, start + DAY_MINUTES))
    pause = shift.breaks[part]
    free_from = sum((b.offset + b.minutes for b in shift.breaks[:part][-1:]), start)
    free_until = min([end, *(start + b.offset for b in shift.breaks[part + 1 :])])
    at = landing(start + pause.offset, free_from, free_until - pause.minutes)
    return with_break_at(shift, part, at - start)


def _resized(shift: Shift, start: int, end: int) -> Shift:
    """Breaks stay at their times, as long as they are inside."""
    breaks = (replace(b, offset=shift.start + b.offset - start) for b in shift.breaks)
    inside = tuple(b for b in breaks if 0 <= b.offset <= end - start - b.minutes)
    return replace(shift, start=start, minutes=end - start, breaks=inside)
