"""From past weeks to the week wanted: its calls, their uncertainty, and what else they show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

import numpy as np

from core.arrivals import handling
from core.arrivals.correlation import PastDays, queue_correlation
from core.arrivals.effects import Effects
from core.arrivals.opening_hours import tidy_hours
from core.arrivals.ordinary_week import OrdinaryWeek, errors_of_own_forecasts, fit_ordinary
from core.arrivals.paper_fit import fit_paper
from core.arrivals.past_weeks import ALL_WEEKS, PastWeeks, monday_of
from core.arrivals.public_holidays import holiday_doubts
from core.arrivals.this_week import Reason, ThisWeek
from core.arrivals.unusual import Kind, Screening, UnusualDay
from core.model.by_queue import with_parts
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.forecast import Forecast, QueueCalls, Uncertainty
from core.model.history import History
from core.model.hours import Span, WeeklyHours
from core.model.limits import MAX_CALLS
from core.model.plan import Plan
from core.model.queues import CallQueue
from core.model.rules import Rules
from core.model.week import DAY_NAMES, Floats, WeekGrid

_SHORT_HISTORY_WEEKS = 6
_FURTHEST_OWN_WEEKS = 6  # a forecast is seldom older than this, however old the history is
_FURTHEST = timedelta(days=200 * 365)
_NO_CALENDAR = Calendar()


class ArrivalModel(StrEnum):
    LEARNED = "learned"  # sized by its own past errors
    PAPER = "paper"  # Fig. A.1


@dataclass(frozen=True)
class Learned:
    forecast: Forecast
    opening_hours: WeeklyHours  # in an ordinary week
    patience_seconds: float | None  # None: the history does not tell
    unusual: tuple[UnusualDay, ...]
    weeks: int  # that it was learned from
    notes: tuple[str, ...]  # sentences for the scheduler
    weeks_ahead: int = 1  # 1 is the week straight after the history
    reasons: tuple[Reason, ...] = ()
    open_within: tuple[tuple[int, Span | None], ...] = ()  # the days with shorter hours, or none
    from_own_forecasts: bool = False  # whether the errors are those of the user's past forecasts
    unseen: tuple[str, ...] = ()  # the notes that warn of a holiday or event never seen before
    queue_correlation: float | None = None  # None: there is one queue

    def applied_to(self, rules: Rules) -> Rules:
        """The rules with these hours and this patience. Calls to a closed centre do not count."""
        strays = _calls_while_closed(self.forecast, self.opening_hours)
        if self.queue_correlation is not None:
            rules = replace(rules, queue_correlation=self.queue_correlation)
        return replace(
            rules,
            opening_hours=self.opening_hours,
            ignore_closed_calls=rules.ignore_closed_calls or strays > 0,
            patience_seconds=self.patience_seconds or rules.patience_seconds,
        )


def learn(
    history: History,
    model: ArrivalModel = ArrivalModel.LEARNED,
    own_forecast: Forecast | None = None,
    calendar: Calendar = _NO_CALENDAR,
    monday: date | None = None,
    queues: Sequence[CallQueue] = (),
) -> Learned:
    """The week of `monday`, from the weeks before it. By default, the week after the history.

    Of `own_forecast`, only the uncertainty is replaced, and its own date holds. Each of the
    history's queues is learned apart. `queues` says which are email; without it, none is.
    """
    whole, _ = _one_queue(history, model, own_forecast, calendar, monday)
    if not history.parts:
        return whole
    forecast, parts, past = whole.forecast, [], []
    blank = own_forecast and Forecast(forecast.grid, forecast.calls, monday=forecast.monday)
    for name, part in history.parts:
        chosen = {"excluded": history.excluded, "included": history.included}
        part = replace(part, **{key: days | getattr(part, key) for key, days in chosen.items()})
        try:
            learned, days = _one_queue(part, model, blank, calendar, forecast.monday)
        except InputError:  # it had no calls before that week
            parts.append(QueueCalls(name, (0.0,) * forecast.grid.size))
            continue
        own = learned.forecast
        parts.append(QueueCalls(name, own.calls, own.handle_seconds, own.uncertainty))
        past.append(days)
    if own_forecast:
        errors = {part.queue: part.uncertainty for part in parts}
        kept = (replace(p, uncertainty=errors.get(p.queue, p.uncertainty)) for p in forecast.parts)
        forecast = replace(forecast, parts=tuple(kept))
    else:
        rules = Rules(queues=tuple(queues or (CallQueue(part.queue) for part in parts)))
        summed = with_parts(Plan(forecast, rules), parts).forecast
        forecast = summed if queues else replace(summed, handle_seconds=forecast.handle_seconds)
    return replace(whole, forecast=forecast, queue_correlation=queue_correlation(past))


def _one_queue(
    history: History,
    model: ArrivalModel,
    own_forecast: Forecast | None,
    calendar: Calendar,
    monday: date | None,
) -> tuple[Learned, PastDays]:
    monday = own_forecast.monday if own_forecast else monday and monday_of(monday)
    known = _before(history, monday) if monday and not own_forecast else history
    past = SortedHistory.of(known, calendar, monday)
    ahead = min(past.ahead, _FURTHEST_OWN_WEEKS) if own_forecast else past.ahead
    recent, grid = past.ordinary.latest(), history.grid
    if model == ArrivalModel.PAPER:
        ordinary = OrdinaryWeek(*fit_paper(recent), factors={}, tried_ahead=ahead)
    else:
        ordinary = fit_ordinary(past.ordinary, recent.mondays[-1] + timedelta(weeks=ahead))
    week = ThisWeek(ordinary, past.effects, past.monday)

    errors = week.widened(ordinary.uncertainty)
    own_calls = own_errors = None
    if model == ArrivalModel.LEARNED:
        own_calls = _own_calls(history, past.monday, week.calls)
        if own_forecast or own_calls is not None:
            own_errors = errors_of_own_forecasts(known, past.foreseeable(), ordinary.calls)
        errors = replace(
            own_errors or errors,
            handle_cv=handling.handle_cv(known, recent, ahead),
            absence_cv=handling.absence_cv(known, recent),
        )
    calls = _tidied(week.calls if own_calls is None else own_calls)
    seconds = handling.handle_seconds(known, recent)
    forecast = Forecast(grid, tuple(calls.ravel()), seconds, errors, past.monday)
    # The usual hours go by the week after the history, so that they are the same for any week.
    is_later = ahead > 1 and model == ArrivalModel.LEARNED
    soonest = recent.mondays[-1] + timedelta(weeks=1)
    usual = _tidied((fit_ordinary(past.ordinary, soonest) if is_later else ordinary).calls)
    hours = tidy_hours(grid, handling.worked_intervals(known, recent, usual), usual)

    notes = _notes(past.ordinary, past.unusual, _calls_while_closed(forecast, hours), calendar)
    if ordinary.tried_ahead < ahead and not own_errors:
        notes.append(
            f"The week is {past.ahead} weeks after the history, which is too short to show how "
            "good a forecast is that far ahead. The uncertainty is widened by a guess."
        )
    notes += holiday_doubts(calendar, history.days[0], past.monday + timedelta(6))
    if own_forecast:
        forecast = replace(own_forecast, uncertainty=uncertainty_on(own_forecast.grid, forecast))
    is_ours = not own_forecast and own_calls is None
    unseen = tuple(week.warnings()) if is_ours else ()
    learned = Learned(
        forecast,
        hours,
        handling.patience_seconds(known),
        past.unusual,
        weeks=len(past.ordinary.mondays),
        notes=(*notes, *unseen),
        weeks_ahead=past.ahead,
        reasons=week.reasons() if is_ours else (),
        open_within=week.open_within(grid) if is_ours else (),
        from_own_forecasts=own_errors is not None,
        unseen=unseen,
    )
    return learned, ordinary.past_days


@dataclass(frozen=True, eq=False)
class SortedHistory:
    """A history, sorted into what the calendar explains, what is unusual, and the rest."""

    monday: date  # of the week wanted
    every_day: PastWeeks
    effects: Effects
    unusual: tuple[UnusualDay, ...]
    ordinary: PastWeeks

    @classmethod
    def of(cls, history: History, calendar: Calendar, monday: date | None) -> "SortedHistory":
        weeks = PastWeeks.of(history, ALL_WEEKS)
        monday = max(monday or date.min, weeks.next_monday)
        if monday - weeks.next_monday > _FURTHEST or monday.year == date.max.year:
            raise InputError(f"The week of {monday} is too far ahead. Check the year.")
        effects = Effects(weeks.without(history.excluded), calendar, monday + timedelta(6))
        undone = effects.with_effects_undone(weeks)
        unusual = _as_they_came(Screening(undone).unusual_days(history), weeks)
        ordinary = undone.without(day.day for day in unusual if not day.included)
        if not np.nansum(ordinary.totals):
            raise InputError(
                "The history has no calls to learn from. Include more days, or use a longer "
                "history."
            )
        return cls(monday, weeks, effects, unusual, ordinary)

    @property
    def ahead(self) -> int:
        return (self.monday - self.every_day.mondays[-1]).days // 7

    def foreseeable(self) -> PastWeeks:
        """The days that a person's forecast is judged on, which include the holidays."""
        unforeseen = (d for d in self.unusual if d.kind is not Kind.HOLIDAY and not d.included)
        return self.every_day.without(day.day for day in unforeseen)


def uncertainty_on(grid: WeekGrid, learned: Forecast) -> Uncertainty:
    """The learned uncertainty, for a forecast whose intervals may be longer or shorter."""
    uncertainty = learned.uncertainty
    stretch = grid.interval_minutes / learned.grid.interval_minutes
    starts = (np.arange(grid.size) * stretch).astype(int) if uncertainty.by_interval else ()
    return replace(
        uncertainty,
        by_interval=tuple(uncertainty.by_interval[start] for start in starts),
        carry_over=round(uncertainty.carry_over**stretch, 2),
    )


def _before(history: History, monday: date) -> History:
    if monday <= (history.days_with_calls or history.days)[0]:
        raise InputError(
            f"The history starts on {history.days[0]}, so the week of {monday} cannot be forecast "
            "from it. Choose a later week."
        )
    return history.before(monday)


def _as_they_came(unusual: tuple[UnusualDay, ...], weeks: PastWeeks) -> tuple[UnusualDay, ...]:
    """With their real calls, from which no effect has been taken out."""
    calls = dict(zip(weeks.days, np.nansum(weeks.calls, axis=2).ravel().tolist(), strict=True))
    return tuple(replace(day, calls=calls[day.day]) for day in unusual)


def _own_calls(history: History, monday: date, ordinary: Floats) -> Floats | None:
    """The user's forecast for the week, where the history runs on to hold all of it."""
    if history.forecasts is None:
        return None
    own = PastWeeks(history.grid, (monday,), ordinary).laid_out(history, history.forecasts)[0]
    covered = ordinary[~np.isnan(own)].sum() >= 0.95 * ordinary.sum()
    return np.nan_to_num(own) if covered and np.nansum(own) else None


def _tidied(calls: Floats) -> Floats:
    return np.minimum(calls, MAX_CALLS).round(2)


def _calls_while_closed(forecast: Forecast, hours: WeeklyHours) -> float:
    return float(np.dot(hours.share(forecast.grid) == 0, forecast.calls))


def _notes(
    weeks: PastWeeks, unusual: tuple[UnusualDay, ...], strays: float, calendar: Calendar
) -> list[str]:
    notes = []
    if left_out := [day for day in unusual if not day.included]:
        days = "1 unusual day was" if len(left_out) == 1 else f"{len(left_out)} unusual days were"
        ordinary = "" if calendar.region else " The forecast allows for no public holiday."
        notes.append(f"{days} left out of the history.{ordinary}")
    if unseen := [DAY_NAMES[day] for day in np.flatnonzero(np.isnan(weeks.totals).all(axis=0))]:
        notes.append(f"No {' or '.join(unseen)} is left to learn from, so no calls are forecast.")
    if round(strays) > 1:
        notes.append(
            f"About {strays:,.0f} calls a week come when the centre seems to be closed. If they "
            "are answered, widen the opening hours."
        )
    if len(weeks.mondays) < _SHORT_HISTORY_WEEKS:
        notes.append(
            f"With under {_SHORT_HISTORY_WEEKS} weeks of history, the uncertainty is a rough guess."
        )
    return notes
