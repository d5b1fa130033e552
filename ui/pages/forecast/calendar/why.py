"""Why this week's forecast differs from an ordinary week's, in rows and in a line."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from core.arrivals.far_ahead import unknown_season
from core.arrivals.public_holidays import holiday_doubts
from core.arrivals.relearning import Basis, basis_of
from core.arrivals.special_days import marks_of
from core.arrivals.this_week import Reason
from core.model.calendar import CLOSED
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.week import Floats
from ui.kit import formats
from ui.pages.forecast.history.table import days_text

HEADINGS = ("Why", "When", "Rests on", "Calls", "On those days")
_WORTH_A_LINE = 0.02  # of the week's calls


@dataclass(frozen=True)
class Why:
    rows: Sequence[tuple[str, ...]] = ()
    line: str = ""  # empty for an ordinary week
    warnings: Sequence[str] = ()
    note: str = ""
    doubts: Sequence[str] = ()  # of the calendar and the season, whatever the week


def why_of(plan: Plan) -> Why:
    try:
        basis = None
        with suppress(InputError):  # the History tab says what is wrong
            basis = basis_of(plan)
        if basis and not basis.own_calls and not basis.learned.from_own_forecasts:
            return replace(_learned(basis), doubts=_doubts(plan, basis))
        return replace(_own(plan), doubts=_doubts(plan, None))
    except InputError as error:  # a saved plan may name a region that is not known
        return Why(warnings=[str(error)])


def _doubts(plan: Plan, basis: Basis | None) -> list[str]:
    last = (plan.forecast.monday or date.today()) + timedelta(6)
    doubts = holiday_doubts(plan.calendar, basis.history.days[0] if basis else last, last)
    season = unknown_season(basis.history, last) if basis else ""
    return [*doubts, season] if season else doubts


def _learned(basis: Basis) -> Why:
    learned = basis.learned
    total = sum(learned.forecast.calls)
    days = np.reshape(learned.forecast.calls, (7, -1)).sum(axis=1)
    days -= np.sum([reason.calls for reason in learned.reasons], axis=0)
    ordinary = days.sum()
    rows: list[tuple[str, ...]] = [
        ("An ordinary week", "", "The latest weeks", formats.number(ordinary), "")
    ]
    for reason in learned.reasons:
        rows.append(_row(reason, days))
        days = days + reason.calls
    rows.append(("This week's forecast", "", "", formats.number(total), ""))
    change, line = f"{formats.signed(100 * (total / max(ordinary, 1) - 1))}%", ""
    main = max(learned.reasons, key=lambda reason: abs(sum(reason.calls)), default=None)
    if main and (main.days or abs(sum(main.calls)) > _WORTH_A_LINE * total):
        mainly = "mainly " * (len(learned.reasons) > 1)
        line = f"{change} calls against an ordinary week, {mainly}for {main.name}"
    ahead = formats.count(learned.weeks_ahead, "week")
    return Why(rows, line, learned.unseen, f"Forecast {ahead} on from the end of the history.")


def _row(reason: Reason, before: Floats) -> tuple[str, ...]:
    days = list(reason.days or range(7))
    change = sum(reason.calls) / max(before[days].sum(), 1e-9)
    return (
        reason.name,
        days_text(days),
        reason.basis or "The history",
        formats.signed(sum(reason.calls)),
        "closed" if change < -0.9999 else f"{formats.signed(100 * change)}%",
    )


def _own(plan: Plan) -> Why:
    if not (monday := plan.forecast.monday):
        return Why(note="Give the week a date, and its holidays and events show here.")
    days: dict[tuple[str, float | None], list[int]] = {}
    for day, marks in marks_of(plan.calendar, monday, monday + timedelta(6)).items():
        for mark in (mark for mark in marks if mark.is_named):
            days.setdefault((mark.name, mark.effect), []).append(day.weekday())
    rows = [
        (name, days_text(when), "Your own calls", "", "")
        if effect is None
        else (name, days_text(when), "As you typed", "", _typed(effect))
        for (name, effect), when in days.items()
    ]
    note = "The calls are your own, so only an effect that you type changes them."
    return Why(
        rows,
        ", ".join(f"{name} ({when})" for name, when, *_ in rows),
        note=note if rows else "No holiday or event falls in this week.",
    )


def _typed(effect: float) -> str:
    return "closed" if effect == CLOSED else f"{formats.signed(100 * effect)}%"
