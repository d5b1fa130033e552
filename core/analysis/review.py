"""A finished week against its plan: what came, what was worked, and why the level differed."""

from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from core.analysis.scoring import Score, Scorer
from core.analysis.verdict import PLAIN, Style
from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.actuals import moment
from core.model.agreement import Agreement, Period, Target
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import pools_of
from core.model.roster import Pause, Roster, Shift
from core.model.week import Floats
from core.queueing.banked import Past, actuals_of
from core.queueing.service import Queue
from core.queueing.totals import Totals, per_call
from core.rostering.editing.day_text import SICK
from core.rostering.editing.edits import all_lines, usual_hours, with_lines, with_shift

CAUSES = ("calls", "handle_time", "staffing", "unexplained")
_HALVINGS, _POOLED_WEEKS = 12, 500


class Pair(NamedTuple):
    """NaN where it is not known."""

    planned: float
    actual: float

    @property
    def error(self) -> float:
        """As a share of what was planned."""
        return self.actual / self.planned - 1 if self.planned else float("nan")


@dataclass(frozen=True)
class Figures:
    """Of one day or the whole week, in one queue or in all."""

    day: int | None
    queue: str
    calls: Pair
    handle_seconds: Pair
    hours: Pair  # on the phones, of those who take these calls, before shrinkage
    level: Pair


@dataclass(frozen=True)
class Result:
    """Whether the week, taken by itself, met its targets."""

    level: float
    missed: tuple[str, ...]  # queues, groups of them or further targets; "" is the one level
    is_estimated: bool

    @property
    def passed(self) -> bool:
        return not self.missed

    def words(self, style: Style = PLAIN) -> str:
        """Such as "Missed: 74.7%"."""
        level = "about " * self.is_estimated + style.percent(self.level)
        named = ", ".join(filter(None, self.missed))
        return f"{'Passed' if self.passed else 'Missed'}: {named or level}"


@dataclass(frozen=True)
class Review:
    plan: Plan
    result: Result
    promised: float  # the chance that the week had, by itself, before it began
    figures: tuple[Figures, ...]  # for all the queues and then for each: its days, then its week
    causes: dict[str, float]  # by CAUSES. They add up to the level less the planned level
    shrinkage: float  # the share of the planned hours that service showed no sign of

    def rows(self, queue: str = "") -> list[Figures]:
        return [each for each in self.figures if each.queue == queue]

    @property
    def week(self) -> Figures:
        return self.rows()[-1]

    def points(self) -> dict[str, float]:
        """The causes to a tenth of a point. They add up to the levels as those are shown."""
        planned, actual = (round(100 * level, 1) for level in self.week.level)
        named = {cause: round(100 * self.causes[cause], 1) for cause in CAUSES[:-1]}
        return named | {CAUSES[-1]: round(actual - planned - sum(named.values()), 1) + 0.0}

    def sentence(self, style: Style = PLAIN) -> str:
        (planned, actual), week = self.week.level, self.week
        text = (
            f"{style.percent(planned)} was planned, with a chance of {style.chance(self.promised)} "
            f"of passing."
        )
        sign = np.sign(actual - planned)
        main = max(CAUSES, key=lambda cause: sign * self.causes[cause])
        pair = dict(zip(CAUSES, (week.calls, week.handle_seconds, week.hours), strict=False))
        if abs(actual - planned) < 0.005:
            text += " The week went much as planned."
        elif main not in pair:
            text += " Calls, handle time and the roster explain little of the difference."
        else:
            error, subject = pair[main].error, ("calls were", "handle time was", "hours were")
            off = f"{style.percent(abs(error), 0)} {'over' if error > 0 else 'under'} plan"
            off = off if abs(error) >= 0.005 else "spread differently over the week"
            text += f" It did {'better' if sign > 0 else 'worse'} mostly because "
            text += f"{subject[CAUSES.index(main)]} {off}."
        if self.result.is_estimated:
            text += " The report gave no service level, so it is estimated."
        if self.plan.agreement.period is not Period.WEEK:
            text += " This is the week by itself, and not its whole period."
        return text


def is_finished(plan: Plan) -> bool:
    """Whether it has a roster, and actuals that reach the last of its calls."""
    if not (plan.roster and (actuals := actuals_of(plan))):
        return False
    return bool(plan.calls[actuals.now // plan.grid.interval_minutes :].sum() < 0.5)


def result_of(plan: Plan) -> Result:
    """Of a week that `is_finished`. It is quick."""
    assert plan.roster and plan.actuals  # noqa: PT018
    on_duty, rules = plan.roster.on_duty(plan.grid), plan.rules
    whole = Totals(*_Week(plan, on_duty).totals.sum(axis=1))
    missed = [
        "" if target is Target.LEVEL else str(target)
        for target in plan.agreement.targets
        if whole.margin(plan, target) < -1e-9 and not (rules.queues and target is Target.LEVEL)
    ]
    own = {name: (w.plan, w.totals.sum(axis=1)) for name, w in _queues(plan, plan.roster).items()}
    for queue in rules.queues:
        if queue.has_target and queue.name in own:
            its, totals = own[queue.name]
            missed += [queue.name] * bool(Totals(*totals).level < its.rules.goal - 1e-9)
    for group in rules.queue_groups:
        if parts := [t for name, (_, t) in own.items() if name in (group.queues or own)]:
            level = Totals(*np.sum(parts, axis=0)).level
            missed += [group.name] * bool(level < group.target_percent / 100 - 1e-9)
    return Result(float(whole.level), tuple(missed), plan.actuals.is_estimated)


def review(plan: Plan, stop: StopCheck = never) -> Review:
    if plan.roster is None:
        raise InputError("This plan has no roster to look back on. Open or build one first.")
    if not (actuals := actuals_of(plan)):
        raise InputError("A review needs the week's actuals. Enter the phone system's report.")
    if not is_finished(plan):
        raise InputError(
            f"The actuals end at {moment(actuals.now)}, so the week is not finished. Enter the "
            "rest of it, with a 0 for any day that had no calls."
        )
    before = as_planned(plan)
    assert before.roster
    score, week = Scorer().score(before, stop), _Week(plan, plan.roster.on_duty(plan.grid))
    figures = week.figures("", score, score.on_duty)
    for name, own in _queues(plan, plan.roster).items():
        planned = _with_skill(before, before.roster, name).on_duty(plan.grid)
        figures += own.figures(name, score.queues.get(name), planned)
    planned_level, level = next(each.level for each in figures if each.day is None)
    causes = week.causes(
        score.on_duty, _pooled_level(before) if plan.rules.queues else planned_level
    )
    causes.append(level - planned_level - sum(causes))
    there = np.minimum(week.on_duty, score.on_duty).sum() / max(score.on_duty.sum(), 1e-9)
    present = 1 if actuals.is_estimated or plan.rules.queues else week.present(level)
    shrinkage = max(1 - float(there) * present * plan.rules.productive_share, 0)
    named = dict(zip(CAUSES, causes, strict=True))
    return Review(plan, result_of(plan), score.confidence, tuple(figures), named, shrinkage)


def as_planned(plan: Plan) -> Plan:
    """The week by itself, before any actuals, sickness or rescue.

    That is the last published roster that shows none of them, or else the roster with them undone.
    """
    agreed = actuals.agreed if (actuals := actuals_of(plan)) else ()
    ill = [
        (person.name, day, absence)
        for person in plan.team
        for absence in person.absences
        if absence.kind == SICK
        for day in absence.days_in(plan.forecast.monday)
    ]
    sick = {(name, day): each.counts_minutes for name, day, each in ill if each.counts_minutes}
    went_home = [(name, day) for name, day, each in ill if each.hours]

    def undone(roster: Roster) -> Plan:
        week = replace(plan, roster=roster)
        lines, changed = all_lines(week), {}
        hours = {(a.name, a.day): (a.start_before, a.minutes_before) for a in agreed}
        for (name, day), minutes in sick.items():
            if name in lines and not lines[name].on(day):
                usual = usual_hours(plan, lines[name], day)
                like = any(
                    s.span == usual and s.paid_minutes == minutes for s in lines[name].shifts
                )
                hours.setdefault((name, day), (usual.start, usual.minutes if like else minutes))
        for (name, day), (start, minutes) in hours.items():
            now = lines[name].on(day) if name in lines else None
            if name in lines and ((now.start, now.minutes) if now else (0, 0)) != (start, minutes):
                same = (s for s in lines[name].shifts if s.minutes == minutes)
                was = next(same, None) or (Shift(day, start, minutes) if minutes else None)
                lines[name] = changed[name] = with_shift(
                    lines[name], day, was and replace(was, start=start)
                )
        for name, day in went_home:
            if name in lines and (shift := lines[name].on(day)):
                pauses = tuple(each for each in shift.pauses if each.kind is not Pause.ABSENCE)
                lines[name] = changed[name] = with_shift(
                    lines[name], day, replace(shift, pauses=pauses)
                )
        return with_lines(week, changed.values()) if changed else week

    given = (each for each in reversed(plan.published) if undone(each).roster == each)
    roster = next(given, None) or undone((*plan.published, plan.roster or Roster())[0]).roster
    alone = replace(plan.agreement, period=Agreement.period, so_far=None)
    return replace(plan, roster=roster, actuals=None, agreement=alone, other_weeks=())


class _Week:
    """One queue's, or all as one. Time that no report covers counts as it was forecast."""

    def __init__(self, plan: Plan, on_duty: Floats) -> None:
        self.plan, self.on_duty, past = plan, on_duty, Past.of(plan)
        unknown = (1 - past.known) * plan.calls
        self._calls, seconds = past.calls + unknown, _handle_seconds(past)
        self._is_timed = ~np.isnan(seconds)
        self._seconds = np.where(self._is_timed, seconds, plan.handle_seconds)
        rest = unknown * self._per_call(self._calls, self._seconds, on_duty)
        self.totals = past.totals(on_duty) + rest

    def figures(self, queue: str, score: Score | None, planned: Floats) -> list[Figures]:
        plan, per_day, found = self.plan, self.plan.grid.per_day, []
        outcome = score.outcome if score else None
        levels = np.append(outcome.day_levels if outcome else [np.nan] * 7, np.nan)
        levels[7] = score.mean_tsf if score else np.nan
        for day in (*range(7), None):
            at = slice(None) if day is None else slice(day * per_day, (day + 1) * per_day)
            due, came, timed = plan.calls[at], self._calls[at], (self._calls * self._is_timed)[at]
            if day is None or due.any() or came.any():
                hours = (
                    float(n[at].sum()) * plan.grid.interval_minutes / 60
                    for n in (planned, self.on_duty)
                )
                level = Totals(*self.totals[:, at].sum(axis=1)).level
                pairs = (
                    Pair(float(due.sum()), float(came.sum())),
                    Pair(_mean(plan.handle_seconds[at], due), _mean(self._seconds[at], timed)),
                    Pair(*hours),
                    Pair(float(levels[-1 if day is None else day]), float(level)),
                )
                found.append(Figures(day, queue, *pairs))
        return found

    def causes(self, planned: Floats, planned_level: float) -> list[float]:
        """Each one's effect, averaged over the orders in which the three could be told (Shapley).

        The planned level allows for forecast errors, so the calls get back what it set aside.
        """
        plan = self.plan
        ways = (
            (plan.calls, self._calls),
            (plan.handle_seconds, self._seconds),
            (planned, self.on_duty),
        )
        levels = {
            told: self._level(*(way[is_told] for way, is_told in zip(ways, told, strict=True)))
            for told in np.ndindex(2, 2, 2)
        }
        effects = [levels[0, 0, 0] - planned_level, 0.0, 0.0]
        for order in permutations(range(3)):
            steps = [tuple(int(c in order[:n]) for c in range(3)) for n in range(4)]
            for cause, before, after in zip(order, steps, steps[1:], strict=False):
                effects[cause] += (levels[after] - levels[before]) / 6
        return effects

    def present(self, level: float) -> float:
        """The share of the people expected who would have given that level."""
        low, high = 0.0, 2.0
        for _ in range(_HALVINGS):
            share = (low + high) / 2
            is_short = self._level(self._calls, self._seconds, share * self.on_duty) < level
            low, high = (share, high) if is_short else (low, share)
        return (low + high) / 2

    def _level(self, calls: Floats, seconds: Floats, on_duty: Floats) -> float:
        return float(Totals(*self._per_call(calls, seconds, on_duty) @ calls).level)

    def _per_call(self, calls: Floats, seconds: Floats, on_duty: Floats) -> Floats:
        load, plan = calls * seconds / self.plan.grid.interval_seconds, self.plan
        return per_call(Queue.of(plan), load, on_duty * plan.rules.productive_share, seconds)


def _queues(plan: Plan, roster: Roster) -> dict[str, _Week]:
    """Those that have figures. Email's level cannot be estimated, so it must be reported."""
    weeks = {}
    for queue in plan.rules.queues:
        own = for_queue(plan, queue.name)
        if own.actuals and (queue.is_live or not own.actuals.is_estimated):
            weeks[queue.name] = _Week(own, _with_skill(plan, roster, queue.name).on_duty(plan.grid))
    return weeks


def _with_skill(plan: Plan, roster: Roster, queue: str) -> Roster:
    pools, at = pools_of(plan), [each.name for each in plan.rules.queues].index(queue)
    return replace(
        roster, lines=tuple(k for k in roster.lines if pools.levels[at, pools.of(k.name)])
    )


def _pooled_level(plan: Plan) -> float:
    """What the formula plans for all the queues as one, which is how their causes are weighed."""
    assert plan.roster
    service = PeriodService(plan, fresh_weeks(plan, _POOLED_WEEKS), exact=False)
    return service.outcome(plan.roster.on_duty(plan.grid)).week_level


def _handle_seconds(past: Past) -> Floats:
    """By interval; NaN where no report gives it. One for a whole day keeps the plan's shape."""
    given = np.array([each.handle_seconds for each in past.reports], float)[past.report]
    calls, usual = past.piece_calls + 1e-12, past.plan.handle_seconds[past.interval]
    mean = np.bincount(past.report, calls * usual) / np.bincount(past.report, calls)
    calls, size = np.where(np.isnan(given), 0, calls), past.plan.grid.size
    work = np.bincount(
        past.interval, calls * np.nan_to_num(given) * usual / mean[past.report], size
    )
    timed = np.bincount(past.interval, calls, size)
    return work / np.where(timed > 0, timed, np.nan)


def _mean(values: Floats, weights: Floats) -> float:
    return float(values @ weights / weights.sum()) if weights.any() else float("nan")
