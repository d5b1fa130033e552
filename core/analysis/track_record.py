"""What the finished weeks say together, and the settings that they would change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.analysis.review import Review, is_finished, review
from core.analysis.verdict import PLAIN, Style
from core.model.actuals import INVENTED
from core.model.by_queue import with_each_queue
from core.model.digest import inputs_of
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.weeks import add_week

_LEAST_POINTS, _LEAST_ERROR = 2, 0.03  # any less is not worth a change of setting
_WEEKS_FOR_ERRORS, _MOST_SHRINKAGE, _MOST_WEEKS = 3, 90, 53
_KNOWN: dict[str, Review] = {}


@dataclass(frozen=True)
class Lesson:
    """A setting to offer. `change` makes it in one week."""

    words: str
    change: Callable[[Plan], Plan]

    def applied_to(self, centre: Centre) -> Centre:
        """In the weeks after the last with actuals. Where there is none, the next is added."""
        if centre.mondays[-1] and centre.weeks[-1].actuals:
            centre = add_week(centre)
        for monday in _ahead(centre):
            centre = with_week(centre, monday, self.change(centre.week(monday)))
        return centre


@dataclass(frozen=True)
class TrackRecord:
    reviews: Sequence[Review]

    @property
    def passed(self) -> int:
        return sum(each.result.passed for each in self.reviews)

    @property
    def promised(self) -> float:
        """The mean of the chances given."""
        return float(np.mean([each.promised for each in self.reviews]))

    @property
    def daily_miss(self) -> float:
        """The forecast's error in a day's calls, either way, as a share of those forecast."""
        planned, actual = np.array([d.calls for r in self.reviews for d in r.rows()[:-1]]).T
        return float(np.abs(actual - planned).sum() / max(planned.sum(), 1e-9))

    @property
    def calls_error(self) -> float:
        planned, actual = np.sum([each.week.calls for each in self.reviews], axis=0)
        return float(actual / planned - 1) if planned else 0

    @property
    def handle_seconds(self) -> float | None:
        timed = [r.week for r in self.reviews if np.isfinite(r.week.handle_seconds.actual)]
        calls = [week.calls.actual for week in timed]
        seconds = [week.handle_seconds.actual for week in timed]
        return float(np.average(seconds, weights=calls)) if sum(calls) else None

    @property
    def shrinkage(self) -> float:
        return float(np.mean([each.shrinkage for each in self.reviews]))

    def words(self, style: Style = PLAIN) -> list[str]:
        count, planned = len(self.reviews), self.reviews[-1].plan.rules.shrinkage_percent / 100
        way = "over" if self.calls_error > 0 else "under"
        chance = style.chance(self.promised)
        return [
            f"{self.passed} of {count} finished weeks passed, which is "
            f"{style.percent(self.passed / count, 0)}. They were promised {chance} on average."
            if count > 1
            else "This is the only finished week, which is too few to test the chance promised.",
            f"The forecast missed a day's calls by {style.percent(self.daily_miss)}. In all, calls "
            f"were {style.percent(abs(self.calls_error))} {way} it.",
            f"Real shrinkage was {style.percent(self.shrinkage, 0)}, against "
            f"{style.percent(planned, 0)} planned.",
        ]

    def lessons(self, centre: Centre, style: Style = PLAIN) -> list[Lesson]:
        """For the weeks to come. A history learns calls and handle times by itself."""
        plan, found = centre.alone((*_ahead(centre), centre.mondays[-1])[0]), []
        percent = min(round(100 * self.shrinkage), _MOST_SHRINKAGE)
        if abs(percent - plan.rules.shrinkage_percent) >= _LEAST_POINTS:
            words = f"Use {style.percent(percent / 100, 0)} shrinkage"
            found.append(Lesson(words, partial(_with_shrinkage, percent)))
        if plan.history or not plan.calls.any():
            return found
        planned = float(np.average(plan.handle_seconds, weights=plan.calls))
        if (seconds := self.handle_seconds) and abs(seconds / planned - 1) >= _LEAST_ERROR:
            words = f"Use a handle time of {style.number(seconds, 0)} s"
            found.append(Lesson(words, partial(_with_handle_time, seconds)))
        if len(self.reviews) >= _WEEKS_FOR_ERRORS:
            sizes, errors = self._errors(), plan.forecast.uncertainty
            if max(abs(size - getattr(errors, n)) for n, size in sizes.items()) >= _LEAST_ERROR:
                week, day = (style.percent(size, 0) for size in sizes.values())
                words = f"Use errors of {week} a week and {day} a day"
                found.append(Lesson(words, partial(_with_errors, sizes)))
        return found

    def _errors(self) -> dict[str, float]:
        """The sizes of the forecast's, without the luck of single calls."""
        weeks = [
            each for each in self.reviews if each.week.calls.planned and each.week.calls.actual
        ]
        days = [
            [
                ((1 + d.calls.error) / (1 + r.week.calls.error) - 1) ** 2 - 1 / d.calls.planned
                for d in r.rows()[:-1]
                if d.calls.planned >= 1
            ]
            for r in weeks
        ]
        count = max(sum(map(len, days)) / max(len(weeks), 1), 2)
        day = max(sum(map(sum, days)) / max(len(weeks) * (count - 1), 1), 0)
        week = sum(r.week.calls.error**2 for r in weeks) / max(len(weeks), 1) - day / count
        return {
            "week_cv": round(min(max(week, 0) ** 0.5, 1), 2),
            "day_cv": round(min(day**0.5, 1), 2),
        }


def track_record(centre: Centre, until: Plan, stop: StopCheck = never) -> TrackRecord:
    """Of that finished week, and of up to a year of those before it."""
    before = (w for w in centre.weeks if w.actuals and str(w.monday) < str(until.forecast.monday))
    real = (centre.alone(w.monday) for w in before if w.actuals and w.actuals.source != INVENTED)
    plans = [*filter(is_finished, real), until][-_MOST_WEEKS:]
    return TrackRecord([_reviewed(plan, stop) for plan in plans])


def _reviewed(plan: Plan, stop: StopCheck) -> Review:
    """A finished week seldom changes, and a year of them takes some time."""
    known = _KNOWN.get(plan.identity)
    if not known or (inputs_of(known.plan), known.plan.roster, known.plan.published) != (
        inputs_of(plan),
        plan.roster,
        plan.published,
    ):
        if len(_KNOWN) > 2 * _MOST_WEEKS:
            _KNOWN.clear()
        known = _KNOWN[plan.identity] = review(plan, stop)
    return known


def _ahead(centre: Centre) -> list:
    last = max((at for at, week in enumerate(centre.weeks) if week.actuals), default=-1)
    return centre.mondays[last + 1 :] if centre.mondays[0] else [None]


def _with_shrinkage(percent: float, plan: Plan) -> Plan:
    return replace(plan, rules=replace(plan.rules, shrinkage_percent=percent))


def _with_handle_time(seconds: float, plan: Plan) -> Plan:
    """Each queue and interval keeps its proportion."""
    factor = seconds / np.average(plan.handle_seconds, weights=plan.calls + 1e-12)
    if not (plan.forecast.handle_seconds or plan.rules.queues):
        return replace(plan, rules=replace(plan.rules, handle_seconds=round(seconds)))

    def longer(own: Plan) -> Plan:
        each = np.clip(own.handle_seconds * factor, 1, MAX_HANDLE_SECONDS).round(1)
        return replace(own, forecast=replace(own.forecast, handle_seconds=tuple(each)))

    return with_each_queue(plan, longer)


def _with_errors(sizes: dict, plan: Plan) -> Plan:
    errors = replace(plan.forecast.uncertainty, by_day=(), **sizes)
    return replace(plan, forecast=replace(plan.forecast, uncertainty=errors))
