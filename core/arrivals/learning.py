"""From past weeks to the week wanted: its calls, their uncertainty, and what else they show."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

import numpy as np

from core.arrivals import handling
from core.arrivals.effects import Effects
from core.arrivals.opening_hours import tidy_hours
from core.arrivals.ordinary_week import OrdinaryWeek, errors_of_own_forecasts, fit_ordinary
from core.arrivals.paper_fit import fit_paper
from core.arrivals.past_weeks import ALL_WEEKS, PastWeeks, monday_of
from core.arrivals.this_week import Reason, ThisWeek
from core.arrivals.unusual import Kind, Screening, UnusualDay
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.forecast import Forecast, Uncertainty
from core.model.history import History
from core.model.hours import Span, WeeklyHours
from core.model.limits import MAX_CALLS
from core.model.rules import Rules
from core.model.week import DAY_NAMES, Floats, WeekGrid

_SHORT_HISTORY_WEEKS = 6
_FURTHEST_OWN_WEEKS = 6  # a forecast is seldom older than this, however old the history is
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

    def applied_to(self, rules: Rules) -> Rules:
        """The rules with these hours and this patience. Calls to a closed centre do not count."""
        strays = _calls_while_closed(self.forecast, self.opening_hours)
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
) -> Learned:
    """The week of `monday`, from the weeks before it. By default, the week after the history.

    Of `own_forecast`, only the uncertainty is replaced, and its own date holds.
    """
    whole = history
    if own_forecast:
        monday = own_forecast.monday
    elif monday:
        history = _before(history, monday := monday_of(monday))
    every_day = PastWeeks.of(history, ALL_WEEKS)
    monday = max(monday or date.min, every_day.next_monday)
    ahead = (monday - every_day.mondays[-1]).days // 7

    effects = Effects(every_day.without(history.excluded), calendar, monday + timedelta(6))
    ordinary_days = effects.with_effects_undone(every_day)
    unusual = _as_they_came(Screening(ordinary_days).unusual_days(history), every_day)
    weeks = ordinary_days.without(day.day for day in unusual if not day.included)
    if not np.nansum(weeks.totals):
        raise InputError(
            "The history has no calls to learn from. Include more days, or use a longer history."
        )

    distance = min(ahead, _FURTHEST_OWN_WEEKS) if own_forecast else ahead
    if model == ArrivalModel.PAPER:
        ordinary = OrdinaryWeek(*fit_paper(weeks.latest()), factors={}, tried_ahead=distance)
    else:
        fitted = every_day.mondays[-1] + timedelta(weeks=distance)
        ordinary = fit_ordinary(weeks, fitted)
    week = ThisWeek(ordinary, effects, monday)
    calls, errors, reasons = week.calls, week.widened(ordinary.uncertainty), week.reasons()

    own_calls = own_errors = None
    if model == ArrivalModel.LEARNED:
        own_calls = _own_calls(whole, monday, ordinary.calls)
        if own_forecast or own_calls is not None:
            unforeseen = (d.day for d in unusual if d.kind is not Kind.HOLIDAY and not d.included)
            own_errors = errors_of_own_forecasts(history, every_day.without(unforeseen), calls)
        if own_calls is not None:
            calls, reasons = own_calls, ()
    recent = weeks.latest()
    errors = own_errors or errors
    if model == ArrivalModel.LEARNED:
        errors = replace(
            errors,
            handle_cv=handling.handle_cv(history, recent, distance),
            absence_cv=handling.absence_cv(history, recent),
        )
    forecast = Forecast(
        weeks.grid, _tidied(calls), handling.handle_seconds(history, recent), errors, monday
    )
    usual = np.reshape(_tidied(ordinary.calls), calls.shape)
    hours = tidy_hours(
        weeks.grid, handling.worked_intervals(history, recent, usual), usual
    )
    notes = _notes(weeks, unusual, _calls_while_closed(forecast, hours), calendar)
    if ordinary.tried_ahead < distance and not own_errors:
        notes.append(
            f"The week is {ahead} weeks after the history, which is too short to show how good a "
            "forecast is that far ahead. The uncertainty is widened by a guess."
        )
    if own_forecast:
        forecast = replace(own_forecast, uncertainty=uncertainty_on(own_forecast.grid, forecast))
    return Learned(
        forecast,
        hours,
        handling.patience_seconds(history),
        unusual,
        len(weeks.mondays),
        (*notes, *week.warnings()),
        ahead,
        reasons,
        () if own_forecast or own_calls is not None else week.open_within(weeks.grid),
        from_own_forecasts=own_errors is not None,
        unseen=tuple(week.warnings()),
    )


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


def _tidied(calls: Floats) -> tuple[float, ...]:
    return tuple(np.minimum(calls, MAX_CALLS).round(2).ravel())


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
