"""What becomes of a shift when part of it is dragged."""

from dataclasses import replace
from typing import Literal, NamedTuple

from core.model.roster import Pause, Shift
from core.model.week import DAY_MINUTES
from core.rostering.breaks import around
from core.rostering.editing.edits import blocks_at, with_break_at


class BlockPart(NamedTuple):
    """Time on one channel, by its number in the shift."""

    number: int
    edge: Literal["whole", "start", "end"] = "whole"


Part = Literal["shift", "start", "end"] | int | BlockPart
"""The whole, one end, a break by its number, or a block."""

STEP_MINUTES, FINE_STEP_MINUTES = 15, 5
_SHORTEST = 15
_OWN = (Pause.BREAK, Pause.SPLIT)


def parts(shift: Shift) -> list[Part]:
    """Meetings and hours away have times of their own, and are not among them."""
    own = (index for index, pause in enumerate(shift.pauses) if pause.kind in _OWN)
    blocks = (
        part
        for at in range(len(shift.blocks))
        for part in (BlockPart(at), BlockPart(at, "start"), BlockPart(at, "end"))
    )
    return ["shift", "start", *own, "end", *blocks]


def dragged(shift: Shift, part: Part, minutes: float, step: int) -> Shift:
    """The part lands on a multiple of `step` by the clock, and goes no further than it can."""
    start, end = shift.start, shift.span.end

    def landing(minute: int, low: int, high: int) -> int:
        return min(max(round((minute + minutes) / step) * step, low), high)

    if isinstance(part, BlockPart):
        block = shift.blocks[part.number]
        first, last = start + block.offset, start + block.offset + block.minutes
        if part.edge == "start":
            first = landing(first, start, max(last - _SHORTEST, first))
        elif part.edge == "end":
            last = landing(last, min(first + _SHORTEST, last), end)
        else:
            first = landing(first, start, end - block.minutes)
            last = first + block.minutes
        moved = replace(block, offset=first - start, minutes=last - first)
        return replace(shift, blocks=(*(b for b in shift.blocks if b is not block), moved))
    latest = max(DAY_MINUTES - step, start)
    first_ends, last_starts = start + shift.stretches[0][1], start + shift.stretches[-1][0]
    match part:
        case "shift":
            return _moved(shift, landing(start, 0, latest))
        case "start":
            earliest = max(end - DAY_MINUTES, 0)
            return _resized(
                shift, landing(start, earliest, min(first_ends - _SHORTEST, latest)), end
            )
        case "end":
            return _resized(
                shift, start, landing(end, last_starts + _SHORTEST, start + DAY_MINUTES)
            )
    pause = shift.pauses[part]
    free_from = sum((b.offset + b.minutes for b in shift.pauses[:part][-1:]), start)
    free_until = min([end, *(start + b.offset for b in shift.pauses[part + 1 :])])
    if pause.kind is Pause.SPLIT:
        free_from, free_until = max(free_from, start + _SHORTEST), min(free_until, end - _SHORTEST)
    at = landing(start + pause.offset, free_from, free_until - pause.minutes)
    return with_break_at(shift, part, at - start)


def _moved(shift: Shift, start: int) -> Shift:
    """Its breaks and blocks go with it, while meetings and hours away stay at their times."""
    own = [pause for pause in shift.pauses if pause.kind in _OWN]
    timed = replace(shift, pauses=tuple(b for b in shift.pauses if b.kind not in _OWN))
    staying = _resized(timed, start, start + shift.minutes)
    return replace(staying, pauses=(*own, *around(staying.pauses, own)), blocks=shift.blocks)


def _resized(shift: Shift, start: int, end: int) -> Shift:
    """Breaks and blocks stay at their times, as long as they are inside."""
    breaks = (replace(b, offset=shift.start + b.offset - start) for b in shift.pauses)
    inside = tuple(b for b in breaks if 0 <= b.offset <= end - start - b.minutes)
    blocks = blocks_at(shift, shift.first_minute + start - shift.start)
    return replace(shift, start=start, minutes=end - start, pauses=inside, blocks=blocks)
