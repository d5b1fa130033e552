"""From past weeks to next week: its calls, their uncertainty, and what else the history shows."""

from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum

import numpy as np

from core.arrivals import handling
from core.arrivals.paper_fit import fit_paper
from core.arrivals.past_errors import uncertainty_from
from core.arrivals.past_weeks import PastWeeks
from core.arrivals.shapes import forecast_shapes
from core.arrivals.unusual import Screening, UnusualDay
from core.arrivals.volumes import forecast_totals
from core.model.errors import InputError
from core.model.forecast import Forecast, Uncertainty
from core.model.history import History
from core.model.hours import WeeklyHours
from core.model.limits import MAX_CALLS
from core.model.rules import Rules
from core.model.week import DAY_NAMES, Floats, WeekGrid

_SHORT_HISTORY_WEEKS = 6


class ArrivalModel(StrEnum):
    LEARNED = "learned"  # sized by its own past errors
    PAPER = "paper"  # Fig. A.1


@dataclass(frozen=True)
class Learned:
    forecast: Forecast
    opening_hours: WeeklyHours
    patience_seconds: float | None  # None: the history does not tell
    unusual: tuple[UnusualDay, ...]
    weeks: int  # that it was learned from
    notes: tuple[str, ...]  # sentences for the scheduler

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
) -> Learned:
    """The week after the history. Of `own_forecast`, only the uncertainty is replaced."""
    every_day = PastWeeks.of(history)
    screening = Screening(every_day)
    unusual = screening.unusual_days(history)
    weeks = every_day.without(day.day for day in unusual if not day.included)
    if not np.nansum(weeks.totals):
        raise InputError(
            "The history has no calls to learn from. Include more days, or use a longer history."
        )

    if model == ArrivalModel.PAPER:
        calls, uncertainty = fit_paper(weeks)
    else:
        calls, uncertainty = _fit(weeks, screening.tempered_totals())
    calls = np.minimum(calls, MAX_CALLS).round(2)
    hours = WeeklyHours.covering(weeks.grid, handling.worked_intervals(history, weeks, calls))

    handle_seconds = handling.handle_seconds(history, weeks)
    forecast = Forecast(
        weeks.grid, tuple(calls.ravel()), handle_seconds, uncertainty, weeks.next_monday
    )
    notes = _notes(weeks, unusual, _calls_while_closed(forecast, hours))
    if own_forecast:
        forecast = replace(own_forecast, uncertainty=uncertainty_on(own_forecast.grid, forecast))
    patience = handling.patience_seconds(history)
    return Learned(forecast, hours, patience, unusual, len(weeks.mondays), notes)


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


def _fit(weeks: PastWeeks, tempered_totals: Floats) -> tuple[Floats, Uncertainty]:
    tempered_totals = np.where(np.isnan(weeks.totals), np.nan, tempered_totals)
    next_week = [weeks.next_monday + timedelta(day) for day in range(7)]
    totals = forecast_totals(tempered_totals, weeks.days + next_week)
    shapes = forecast_shapes(weeks, tempered_totals)
    calls = np.nan_to_num(totals[-1])[:, None] * shapes[-1]
    return calls, uncertainty_from(weeks, totals[:-1], shapes[:-1])


def _calls_while_closed(forecast: Forecast, hours: WeeklyHours) -> float:
    return float(np.dot(hours.share(forecast.grid) == 0, forecast.calls))


def _notes(weeks: PastWeeks, unusual: tuple[UnusualDay, ...], strays: float) -> tuple[str, ...]:
    notes = []
    if left_out := [day for day in unusual if not day.included]:
        days = "1 unusual day was" if len(left_out) == 1 else f"{len(left_out)} unusual days were"
        notes.append(f"{days} left out of the history. The forecast is for an ordinary week.")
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
    return tuple(notes)
