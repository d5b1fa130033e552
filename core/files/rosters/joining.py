"""Makes one person's shifts of the pieces that their entries give."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from core.files.reading.findings import Findings
from core.files.rosters.duties import Duty, Piece
from core.files.rosters.layouts.entries import Who
from core.model.errors import InputError
from core.model.roster import Break, Pause, Shift
from core.model.week import DAY_MINUTES, DAY_NAMES, WEEK_MINUTES
from core.rostering.breaks import around

_LONGEST_LUNCH = 60  # minutes: a longer gap makes a split shift
_LONGEST_BREAK = 240


@dataclass(frozen=True)
class Worked:
    """One person's week as the roster has it. A pause for an absence is named for its kind."""

    who: Who
    shifts: tuple[Shift, ...] = ()
    away: Mapping[int, str] = field(default_factory=dict)  # by day, the kind of absence
    unpaid: Mapping[int, int] = field(default_factory=dict)  # by day: breaks that have no times


class Fault(NamedTuple):
    who: Who
    day: int
    error: InputError


class DayDuty(NamedTuple):
    day: int  # -1 is the Sunday before, and 7 the Monday after
    duty: Duty
    place: str
    is_piece: bool


@dataclass
class _Run:
    """Pieces that belong together, in minutes from Monday 00:00."""

    pieces: list[Piece]
    place: str
    is_piece: bool

    @property
    def start(self) -> int:
        return min(piece.start for piece in self.pieces)

    @property
    def end(self) -> int:
        return max(piece.end for piece in self.pieces)

    def continues(self, earlier: "_Run") -> bool:
        is_near = self.start - earlier.end <= _LONGEST_LUNCH
        fits = self.end - earlier.start <= DAY_MINUTES
        is_cut_at_midnight = self.start == earlier.end and not self.start % DAY_MINUTES
        return fits and (is_cut_at_midnight or (self.is_piece and earlier.is_piece and is_near))


def join(
    who: Who,
    duties: list[DayDuty],
    is_circle: bool,
    findings: Findings,
    faults: list[Fault] | None = None,
) -> Worked:
    """With `is_circle`, what is marked from Monday 00:00 may continue this Sunday's night.

    A day that makes no shift is refused, unless there are `faults` to add it to.
    """
    by_day: dict[int, list[_Run]] = defaultdict(list)
    for run in _runs(duties, is_circle):
        by_day[run.start // DAY_MINUTES].append(run)
    away = {each.day: each.duty.absence for each in duties if each.duty.absence}
    shifts = []
    for day in range(7):
        if not (runs := by_day[day]):
            continue
        if kind := away.get(day) or _absence_throughout(runs):
            away[day] = kind
            if any(piece.kind is None for run in runs for piece in run.pieces):
                lead = "These days have both hours and an absence, and were taken as away"
                findings.point_at(lead, [runs[0].place])
        else:
            try:
                shifts.append(_shift(who, day, runs, findings))
            except InputError as error:
                if faults is None:
                    raise
                faults.append(Fault(who, day, error))
    unpaid: dict[int, int] = {}
    for day, duty, _, _ in duties:
        if duty.unpaid_minutes is not None:
            unpaid[day] = max(unpaid.get(day, 0), duty.unpaid_minutes)
    return Worked(who, tuple(shifts), {d: k for d, k in away.items() if 0 <= d < 7}, unpaid)


def _runs(duties: list[DayDuty], is_circle: bool) -> list[_Run]:
    runs: list[_Run] = []
    for run in sorted(_on_one_clock(duties), key=lambda run: run.start):
        last = runs[-1] if runs else None
        if last and run.continues(last):
            last.pieces += run.pieces
        else:
            runs.append(run)
    if is_circle and len(runs) > 1:
        first, last = runs[0], runs[-1]
        is_short = first.end + WEEK_MINUTES - last.start <= DAY_MINUTES
        if first.start == 0 and last.end == WEEK_MINUTES and is_short:
            last.pieces += _later(runs.pop(0).pieces, WEEK_MINUTES)
    return runs


def _on_one_clock(duties: list[DayDuty]) -> Iterator[_Run]:
    """A piece that follows the evening's on the same date is in the small hours after it."""
    reach: dict[int, tuple[int, int]] = {}
    for day, duty, place, is_piece in duties:
        for pieces in _nights_apart(duty.pieces):
            run = _Run(_later(pieces, day * DAY_MINUTES), place, is_piece)
            start, end = reach.get(day, (run.start, run.end))
            if is_piece and run.start < start and run.start + DAY_MINUTES <= end:
                run.pieces = _later(run.pieces, DAY_MINUTES)
            reach[day] = min(start, run.start), max(end, run.end)
            yield run


def _nights_apart(pieces: list[Piece]) -> list[list[Piece]]:
    """ "00:00-06:00, 22:00-24:00" ends one night and begins another."""
    if len(pieces) == 2 and pieces[0].start == 0 and pieces[1].start - pieces[0].end >= 8 * 60:
        return [pieces[:1], pieces[1:]]
    return [pieces] if pieces else []


def _later(pieces: list[Piece], minutes: int) -> list[Piece]:
    return [p._replace(start=p.start + minutes, end=p.end + minutes) for p in pieces]


def _absence_throughout(runs: list[_Run]) -> str | None:
    pieces = [piece for run in runs for piece in run.pieces]
    absent = [piece for piece in pieces if piece.kind is Pause.ABSENCE]
    present = [piece for piece in pieces if piece.kind in (None, Pause.ACTIVITY)]
    if absent and all(any(a.start <= p.start and p.end <= a.end for a in absent) for p in present):
        return absent[0].name
    return None


def _shift(who: Who, day: int, runs: list[_Run], findings: Findings) -> Shift:
    midnight = day * DAY_MINUTES
    if runs[1:] and runs[0].is_piece and runs[0].start == 0 and runs[-1].end >= DAY_MINUTES:
        lead = "These hours end a shift of the week before, and were left out"
        findings.point_at(lead, [runs.pop(0).place])
    for one, other in pairwise(runs):
        hours = [[p[:2] for p in run.pieces if p.kind is None] for run in (one, other)]
        is_clash = all(hours) and other.start < one.end and hours[0] != hours[1]
        if is_clash or other.end - runs[0].start > DAY_MINUTES:
            raise InputError(
                f"{who.name} has two shifts on {DAY_NAMES[day]}, in {one.place} and {other.place}. "
                "Remove one. If these are two people, give each a name of their own."
            )
    pieces = sorted({piece for run in runs for piece in run.pieces}, key=lambda p: p[:2])
    start, end = pieces[0].start, max(piece.end for piece in pieces)
    pauses: list[Break] = []
    for piece in [*(piece for piece in pieces if piece.kind), *_gaps(pieces)]:
        pauses += around([_pause(piece, start)], pauses)
    try:
        return Shift(day, start - midnight, end - start, tuple(pauses))
    except InputError as error:
        raise InputError(f"{runs[0].place} ({who.name}, {DAY_NAMES[day]}): {error}") from None


def _gaps(pieces: list[Piece]) -> Iterator[Piece]:
    reach = pieces[0].end
    for piece in pieces:
        if piece.start - reach > _LONGEST_LUNCH:
            yield Piece(reach, piece.start, Pause.SPLIT, "Split", paid=False)
        elif piece.start > reach:
            yield Piece(reach, piece.start, Pause.BREAK, "Break", paid=False)
        reach = max(reach, piece.end)


def _pause(piece: Piece, shift_start: int) -> Break:
    minutes, kind = piece.end - piece.start, piece.kind or Pause.BREAK
    if kind is Pause.BREAK and minutes > _LONGEST_BREAK:
        return Break("Split", piece.start - shift_start, minutes, False, Pause.SPLIT)
    return Break(piece.name or "Break", piece.start - shift_start, minutes, piece.paid, kind)
