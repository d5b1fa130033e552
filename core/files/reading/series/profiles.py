"""Shares each day's calls out over its intervals."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.files.reading.choices import Choices
from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.layout.day_totals import DayTotals
from core.files.reading.series.entries import Entries
from core.files.reading.values.calendar import settle
from core.model.errors import InputError
from core.model.week import DAY_MINUTES, DAY_NAMES


def shared_out(
    shares: Entries, totals: DayTotals, choices: Choices, findings: Findings
) -> tuple[Entries, bool]:
    """The calls, and whether they are dated. A day takes its own shares, or else its weekday's."""
    calendar = settle(list(totals.calls), choices, findings)
    days, parts = shares.minute // DAY_MINUTES, []
    for (day, calls), ordinal in zip(totals.calls.items(), calendar.ordinals, strict=True):
        if not (ordinal and calls > 0):
            continue
        alike = days[(days - ordinal) % 7 == 0]
        own = shares.only(days == (ordinal if ordinal in alike else alike.max(initial=-1)))
        if not (whole := own.calls[own.calls > 0].sum()):
            raise InputError(
                f"{DAY_NAMES[date.fromordinal(ordinal).weekday()]} has {calls:,.0f} calls in the "
                f"totals from {totals.place}, but no shares by interval. Add them, or make it 0."
            )
        figures = own.figures | {
            Role.CALLS: np.where(own.calls > 0, own.calls * calls / whole, own.calls)
        }
        if day in totals.handle_seconds and Role.HANDLE not in figures:
            figures[Role.HANDLE] = np.full(len(own), totals.handle_seconds[day])
        figures[Role.ANSWERED] = figures[Role.CALLS]
        minute = own.minute % DAY_MINUTES + ordinal * DAY_MINUTES
        parts.append(replace(own, minute=minute, figures=figures))
    if not parts:
        raise InputError(f"The daily totals from {totals.place} have no calls. Fill them in.")
    findings.say(
        f"Each day's calls, from {totals.place} on, were shared out by the percentages of the day."
    )
    return Entries.joined(parts), calendar.dated
