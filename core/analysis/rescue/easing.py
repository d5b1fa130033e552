"""The reverse of a rescue: who can go home or train, while the chance wanted still holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from heapq import heapify, heappop, heappush

import numpy as np

from core.analysis.rescue.asks import Ask, Kind, Rescue, begun, wanted_chance
from core.analysis.rescue.listing import listed
from core.analysis.rescue.prices import Prices
from core.analysis.rescue.volunteers import STEP, askable, can_change, first_free_minute, new_faults
from core.model.errors import Cancelled
from core.model.hours import Span
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Shift
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES
from core.rostering.changes import Change
from core.rostering.editing.edits import blocks_at, with_shift

_TRAINING = "Training"
_LENGTHS = (60, 90, 120, 180, 240)
_SHORTEST_LEFT = 3 * 60  # nobody comes in for less
_ASKING = 30  # minutes that are not worth a call
_REPRICE_EVERY = 25


def ease(plan: Plan, stop: StopCheck = never) -> Rescue:
    """Hours that a contract guarantees are offered for training, unless they may be cut."""
    begun(plan)
    wanted = wanted_chance(plan)
    prices = Prices(plan, wanted)
    before, asks = prices.chance(), list[Ask]()
    people = [_Person(plan, line, _minutes_to_spare(plan, line)) for line in askable(plan)]
    days = [(p, s) for p in people for s in p.line.shifts if can_change(s, first_free_minute(plan))]
    queue = [(0.0, at) for at in range(len(days))]  # the least loss an hour that each may have
    heapify(queue)
    spare = -prices.margin_missing()
    while queue and spare > 0:
        if stop():
            raise Cancelled
        _, at = heappop(queue)
        person, shift = days[at]
        if not (found := person.best(shift, prices, spare)):
            continue
        if queue and found[0] > 1.05 * queue[0][0]:
            heappush(queue, (found[0], at))
        elif (ask := person.ask(shift, *found[1:])) and (
            worth := prices.worth(ask.changes)
        ) > -spare:
            prices.make(ask.changes)
            person.take(ask)
            asks.append(ask)
            spare += worth
            if len(asks) % _REPRICE_EVERY == 0 or spare < -4 * worth:
                prices.reprice()
                spare = -prices.margin_missing()
    while asks and prices.margin_missing() > 0:
        prices.make(asks.pop().changes, -1)
    return Rescue(tuple(listed(plan, prices, asks, stop)), before, wanted)


def _minutes_to_spare(plan: Plan, line: Line) -> int:
    """Of their pay. An open line has no contract to keep."""
    if plan.rescue.may_cut_hours or not plan.person(line.name):
        return line.contract_minutes
    owed = plan.owed(line.name, line.shift_type)
    return line.contract_minutes - owed.minutes.low if owed else line.agreed_overtime or 0


@dataclass
class _Person:
    plan: Plan
    line: Line
    to_spare: int

    def best(
        self, shift: Shift, prices: Prices, most: float
    ) -> tuple[float, int, int, bool] | None:
        """The loss an hour, the first and last minute off the phones, and whether they go home."""
        for is_home, spans in ((True, self._cuts(shift)), (False, self._gaps(shift))):
            first, end = shift.first_minute + np.array(list(spans), int).reshape(-1, 2).T
            loss = np.where(
                first >= first_free_minute(self.plan),
                prices.loss(first, end, name=self.line.name),
                np.inf,
            )
            ratios = np.where(loss < most, 60 * loss / (end - first - _ASKING), np.inf)
            if np.isfinite(ratios).any():
                at = int(ratios.argmin())
                # Going home saves money, so it goes before training that loses half as much.
                return float(ratios[at]) * (2 - is_home), int(first[at]), int(end[at]), is_home
        return None

    def ask(self, shift: Shift, first: int, end: int, is_home: bool) -> Ask | None:
        name, offset = self.line.name, first - shift.first_minute
        if is_home:
            after = _without(shift, offset, end - first)
            is_sound = not new_faults(self.plan, self.line, with_shift(self.line, shift.day, after))
            return Ask(Kind.HOME, (Change(name, shift.day, shift, after),)) if is_sound else None
        day, start = divmod(first, DAY_MINUTES)
        pause = Break(_TRAINING, offset, end - first, True, Pause.ACTIVITY)
        window = Span(start, start + pause.minutes)
        training = Activity(_TRAINING, pause.minutes, frozenset({day}), window, (name,))
        after = replace(shift, pauses=(*shift.pauses, pause))
        return Ask(Kind.TRAIN, (Change(name, shift.day, shift, after),), training)

    def take(self, ask: Ask) -> None:
        self.line = with_shift(self.line, ask.changes[0].day, ask.changes[0].after)
        self.to_spare += ask.minutes if ask.kind is Kind.HOME else 0

    def _cuts(self, shift: Shift) -> Iterator[tuple[int, int]]:
        """From either end, or the whole shift. A meeting is not cut into."""
        others = [pause for pause in shift.pauses if pause.kind is not Pause.BREAK]
        for minutes in (
            n for n in _LENGTHS if n <= min(shift.minutes - _SHORTEST_LEFT, self.to_spare)
        ):
            if shift.start + minutes < DAY_MINUTES and _is_clear(others, 0, minutes):
                yield 0, minutes
            if _is_clear(others, shift.minutes - minutes, shift.minutes):
                yield shift.minutes - minutes, shift.minutes
        if not others and _ASKING < shift.paid_minutes <= self.to_spare:
            yield 0, shift.minutes

    def _gaps(self, shift: Shift) -> Iterator[tuple[int, int]]:
        for minutes in _LENGTHS if self.plan.person(self.line.name) else ():
            for offset in range(0, shift.minutes - minutes + 1, STEP):
                if _is_clear(shift.pauses, offset, offset + minutes):
                    yield offset, offset + minutes


def _is_clear(pauses: list[Break] | tuple[Break, ...], first: int, end: int) -> bool:
    return all(end <= pause.offset or pause.offset + pause.minutes <= first for pause in pauses)


def _without(shift: Shift, offset: int, minutes: int) -> Shift | None:
    """The pauses that are left keep their times."""
    if minutes == shift.minutes:
        return None
    later = 0 if offset else minutes
    kept = (pause for pause in shift.pauses if _is_clear([pause], offset, offset + minutes))
    pauses = tuple(replace(pause, offset=pause.offset - later) for pause in kept)
    return replace(
        shift,
        start=shift.start + later,
        minutes=shift.minutes - minutes,
        pauses=pauses,
        blocks=blocks_at(shift, shift.first_minute + later),
    )
