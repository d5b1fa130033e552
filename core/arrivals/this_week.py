"""The holidays and events of the week wanted, laid on its ordinary calls, hours and errors."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from core.arrivals.effects import Effect, Effects
from core.arrivals.ordinary_week import OrdinaryWeek
from core.model.forecast import MAX_CV, Uncertainty, filled
from core.model.hours import Span
from core.model.week import DAY_NAMES, WeekGrid

_LEAST_REASON = 0.015  # of some day's calls; what is less counts as ordinary


@dataclass(frozen=True)
class Reason:
    """Why the forecast differs from an ordinary week at the recent level."""

    name: str
    calls: tuple[float, ...]  # that it adds on each day, or takes away
    basis: str = ""  # what a holiday's or an event's effect rests on
    days: tuple[int, ...] = ()  # on which that falls


class ThisWeek:
    def __init__(self, ordinary: OrdinaryWeek, effects: Effects, monday: date) -> None:
        self._ordinary = ordinary
        days = [monday + timedelta(day) for day in range(7)]
        self._effects = [effects.on(day) for day in days]
        self._factors = np.array([np.prod([e.factor for e in each]) for each in self._effects])
        self.calls = ordinary.calls.copy()
        for at, day in enumerate(days):
            if self._effects[at]:
                usual = ordinary.calls[at]
                self.calls[at] = self._factors[at] * usual.sum() * effects.shape(day, usual)

    def widened(self, errors: Uncertainty) -> Uncertainty:
        """A holiday or an event is less sure than an ordinary day."""
        usual, by_day = filled(errors.by_day, errors.day_cv, 7), list(errors.by_day or [None] * 7)
        for day, effects in enumerate(self._effects):
            if extra := sum(effect.cv**2 for effect in effects):
                by_day[day] = round(min(float(np.sqrt(usual[day] ** 2 + extra)), MAX_CV), 3)
        return replace(errors, by_day=tuple(by_day))

    def reasons(self) -> tuple[Reason, ...]:
        """Each is counted on top of those before it, so that they add up to the forecast."""
        factors, reasons = self._ordinary.factors, []
        totals = self._ordinary.calls.sum(axis=1) / np.prod([np.ones(7), *factors.values()], axis=0)
        for name, factor in factors.items():
            if np.abs(factor - 1).max() >= _LEAST_REASON:
                reasons.append(Reason(name, tuple((totals * (factor - 1)).tolist())))
            totals = totals * factor
        named: dict[str, Reason] = {}
        for day, effects in enumerate(self._effects):
            for effect in effects:
                if effect.mark.is_named or abs(effect.factor - 1) >= _LEAST_REASON:
                    name, calls = effect.mark.title, totals * (effect.factor - 1) * np.eye(7)[day]
                    so_far = named.get(name, Reason(name, (0.0,) * 7, _basis(effect)))
                    added = tuple((calls + so_far.calls).tolist())
                    named[name] = replace(so_far, calls=added, days=(*so_far.days, day))
                    totals = totals + calls
        return (*reasons, *named.values())

    def open_within(self, grid: WeekGrid) -> tuple[tuple[int, Span | None], ...]:
        """The days that close early, open late or do not open, each with the hours left to it."""
        found = []
        for day, (calls, usual) in enumerate(zip(self.calls, self._ordinary.calls, strict=True)):
            if ((calls == 0) & (usual > 0)).any():
                busy = np.flatnonzero(calls) * grid.interval_minutes
                span = (
                    Span(int(busy[0]), int(busy[-1]) + grid.interval_minutes) if len(busy) else None
                )
                found.append((day, span))
        return tuple(found)

    def warnings(self) -> list[str]:
        """Of what the history has never seen. Each is named once, by its first day."""
        found: dict[str, str] = {}
        for day, effects in enumerate(self._effects):
            for effect in effects:
                unseen = effect.mark.is_named and effect.mark.effect is None and not effect.seen
                if unseen and self._ordinary.calls[day].any():
                    found.setdefault(effect.mark.name, _warning(effect, DAY_NAMES[day]))
        return list(found.values())


def _basis(effect: Effect) -> str:
    def days(count: int, one: str) -> str:
        return f"{count} {one}{'s' * (count != 1)}"

    if effect.mark.effect is not None:
        return "As you typed"
    if effect.mark.is_named and effect.seen:
        return "Closed last time" if not effect.factor else f"From {days(effect.seen, 'past day')}"
    if effect.mark.is_holiday and effect.alike > effect.closures * bool(effect.factor):
        return f"Never seen; from {days(effect.alike, 'other holiday')}"
    return "Never seen" if effect.mark.is_named else f"From {days(effect.alike, 'such day')}"


def _warning(effect: Effect, day: str) -> str:
    opening = f"{day} is {effect.mark.name}, which the history has never seen."
    if not effect.factor:
        return f"{opening} It is taken to be closed, as every other holiday was."
    like = "the other holidays" if effect.alike > effect.closures else "an ordinary day"
    closing = " If you close that day, mark it as closed." if effect.mark.is_holiday else ""
    return f"{opening} It is forecast like {like}, with a wider spread.{closing}"
