"""What a holiday or an event does to a day's calls, learned from the earlier ones like it.

An effect is calls ÷ the calls of an ordinary day at that time. A holiday that has been seen leans
on its own past and on all holidays; one that has not leans on all holidays alone.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from core.arrivals.past_weeks import PastWeeks, as_shares, monday_of, ratio
from core.arrivals.shapes import special_shape
from core.arrivals.special_days import Mark, Occasion, marks_of
from core.arrivals.unusual import nearby_median
from core.model.calendar import MAX_EFFECT, Calendar
from core.model.week import Floats

CLOSED_BELOW = 0.04  # of an ordinary day's calls: what is left are callers to a closed centre
_WORKING_SHARE = 0.75  # of the third busiest weekday
_NEAR_DAYS, _NEAR_PRIOR_DAYS = 5, 1.0
_HALF_LIFE_DAYS = 540
_LEAST_FACTOR_TO_UNDO = 0.6  # a day that was quieter than this says little of an ordinary one
_CLOSURES_FOR_A_RULE = 4  # other holidays, all closed, before an unseen one is taken to be too
_UNSEEN_CV, _SEEN_CV, _SMALL_DAY_CALLS = 0.3, 0.15, 5
_CV_PRIOR_DAYS = 2
_KIND_PRIOR_DAYS = {Occasion.HOLIDAY: 0.1, Occasion.EVENT: 0.2, Occasion.DAY_OFF_HOLIDAY: 1.0}
_NEARBY_PRIOR_DAYS = 2.0  # towards no effect, for the days round a holiday
_NAME_PRIOR_DAYS = 0.7  # towards the effect of all holidays


@dataclass(frozen=True, eq=False)
class Effect:
    mark: Mark
    factor: float
    cv: float  # beyond an ordinary day's
    seen: int  # past days of the same name
    alike: int  # past days of the same kind, those included
    closures: int  # of those alike


@dataclass(frozen=True, eq=False)
class _Case:
    day: date
    name: str
    due: float  # on an ordinary day
    came: float
    calls: Floats  # by interval

    @property
    def closed(self) -> bool:
        return self.came < CLOSED_BELOW * self.due


class Effects:
    """The calendar as this history has met it. `until` is the last day that will be asked about."""

    def __init__(self, weeks: PastWeeks, calendar: Calendar, until: date) -> None:
        self._weeks = weeks
        self._marks = marks_of(calendar, weeks.days[0], until, _working_days(weeks))
        self._cases: dict[object, list[_Case]] = defaultdict(list)
        marked = np.reshape([day in self._marks for day in weeks.days], (-1, 7))
        if marked.any():
            self._gather(_ordinary_totals(np.where(marked, np.nan, weeks.totals)).ravel())

    def on(self, day: date) -> list[Effect]:
        """Each from the weeks other than the day's own, so that past errors are honest."""
        monday, effects = monday_of(day), []
        for mark in self._marks.get(day, ()):
            cases = self._cases[_kind(mark)]
            others = [case for case in cases if monday_of(case.day) != monday]
            effects.append(_effect(mark, others or cases, day))
        return effects

    def with_effects_undone(self, weeks: PastWeeks) -> PastWeeks:
        """As if every day had been ordinary. Holidays and closures become unknown."""
        factors = np.ones(len(weeks.days))
        for at, day in enumerate(weeks.days):
            marks = self._marks.get(day, ())
            if any(mark.is_holiday for mark in marks):
                factors[at] = np.nan
            elif marks:
                factor = np.prod([effect.factor for effect in self.on(day)])
                factors[at] = factor if factor >= _LEAST_FACTOR_TO_UNDO else np.nan
        return replace(weeks, calls=weeks.calls / factors.reshape(-1, 7, 1))

    def shape(self, day: date, ordinary: Floats) -> Floats:
        """The day's calls as shares by interval, given an ordinary day's."""
        shape = as_shares(ordinary)
        for mark in self._marks.get(day, ()):
            cases = [case for case in self._cases[_kind(mark)] if not case.closed]
            if mark.is_named and cases:
                shape = special_shape(np.array([case.calls for case in cases]), shape)
        return shape

    def _gather(self, ordinary: Floats) -> None:
        weeks = self._weeks
        totals, calls = weeks.totals.ravel(), weeks.calls.reshape(len(weeks.days), -1)
        for at, day in enumerate(weeks.days):
            marks = self._marks.get(day, ())
            named = [mark for mark in marks if mark.is_named] or marks
            unknown = [mark for mark in named if mark.effect is None] or named
            if len(unknown) != 1:
                continue
            (mark,) = unknown
            due = ordinary[at] * np.prod([1 + (m.effect or 0) for m in named if m is not mark])
            came = 0.0 if mark.is_holiday and _is_skipped(totals, at) else totals[at]
            if due >= _SMALL_DAY_CALLS and not np.isnan(came):
                self._cases[_kind(mark)].append(_Case(day, _name(mark), due, came, calls[at]))


def _name(mark: Mark) -> str:
    """A holiday that is observed on another day is still that holiday."""
    return mark.name.partition(" (")[0].casefold() if mark.is_holiday else mark.name.casefold()


def _kind(mark: Mark) -> object:
    return _name(mark) if mark.occasion is Occasion.EVENT else mark.occasion.name


def _effect(mark: Mark, cases: list[_Case], day: date) -> Effect:
    same = [case for case in cases if case.name == _name(mark)]
    closures = {case.name for case in cases if case.closed}
    counts = len(same), len(cases), sum(case.closed for case in cases)
    if mark.effect is not None:
        return Effect(mark, 1 + mark.effect, min(abs(mark.effect), 1 + mark.effect) / 4, *counts)
    opened = [case for case in cases if not case.closed]
    always_closed = not opened and len(closures) >= _CLOSURES_FOR_A_RULE
    if mark.is_named and (same[-1].closed if same else always_closed):
        return Effect(mark, 0, 0, *counts)

    prior = _KIND_PRIOR_DAYS.get(mark.occasion, _NEARBY_PRIOR_DAYS)
    factor = of_kind = _mean(opened, day, 1, prior)
    if mark.is_holiday:
        factor = _mean([case for case in same if not case.closed], day, of_kind, _NAME_PRIOR_DAYS)
    cv = _spread(opened, of_kind, seen=bool(same)) if mark.is_named else 0.0
    return Effect(mark, min(factor, 1 + MAX_EFFECT), cv, *counts)


def _mean(cases: list[_Case], day: date, prior: float, prior_days: float) -> float:
    weights = [0.5 ** (abs((day - case.day).days) / _HALF_LIFE_DAYS) for case in cases]
    total = sum(weight * c.came / c.due for weight, c in zip(weights, cases, strict=True))
    return float((total + prior_days * prior) / (sum(weights) + prior_days))


def _spread(cases: list[_Case], factor: float, seen: bool) -> float:
    """How much such days have differed from one another, beyond counting noise."""
    scatter = sum((c.came / (factor * c.due) - 1) ** 2 - 1 / (factor * c.due) for c in cases)
    prior = _CV_PRIOR_DAYS * (_SEEN_CV if seen else _UNSEEN_CV) ** 2
    variance = (max(scatter, 0) + prior) / (max(len(cases) - 1, 0) + _CV_PRIOR_DAYS)
    return float(np.sqrt(variance if seen else max(variance, _SEEN_CV**2) + _SEEN_CV**2))


def _working_days(weeks: PastWeeks) -> frozenset[int]:
    usual = ratio(np.nansum(weeks.totals, axis=0), (~np.isnan(weeks.totals)).sum(axis=0))
    return frozenset(np.flatnonzero(usual >= _WORKING_SHARE * np.sort(usual)[-3]).tolist())


def _ordinary_totals(unmarked: Floats) -> Floats:
    """For each day, its weekday in the weeks around, at the level of the days around."""
    usual = nearby_median(unmarked)
    both = ~np.isnan(unmarked + usual)
    came, due = (
        np.convolve(np.where(both, values, 0).ravel(), np.ones(2 * _NEAR_DAYS + 1))
        for values in (unmarked, usual)
    )
    near, prior = slice(_NEAR_DAYS, -_NEAR_DAYS), _NEAR_PRIOR_DAYS * np.nan_to_num(usual).ravel()
    return usual * ratio(came[near] + prior, due[near] + prior, 1).reshape(-1, 7)


def _is_skipped(totals: Floats, at: int) -> bool:
    """Exports leave out the days on which the centre was closed. A longer gap is only a gap."""
    missing = np.isnan(totals)
    before, after = missing[max(at - 2, 0) : at], missing[at + 1 : at + 3]
    return bool(missing[at] and not before.all() and not after.all())
