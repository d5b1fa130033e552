"""Turns a forecast's standard deviations into its uncertainty."""

from dataclasses import replace

import numpy as np

from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.series.entries import Entries
from core.model.forecast import MAX_CV, Uncertainty
from core.model.week import Floats


def without_counting_noise(entries: Entries, findings: Findings) -> Entries:
    """Counts vary by the root of their mean even at a known rate, and the queue model has that.

    Deviations that are smaller still cannot be those of counts, so they are the rate's.
    """
    deviations = entries.figures.get(Role.DEVIATION)
    if deviations is None or not (known := (deviations >= 0) & (entries.calls > 0)).any():
        return entries
    said = "The standard deviations set the forecast's uncertainty"
    if (deviations[known] ** 2).sum() <= entries.calls[known].sum():
        findings.say(f"{said}. The random arrival of calls comes on top.")
        return entries
    findings.say(f"{said}, less the part that is only the random arrival of calls.")
    of_rate = np.sqrt(np.maximum(deviations**2 - entries.calls.clip(0), 0))
    return replace(entries, figures=entries.figures | {Role.DEVIATION: of_rate})


def uncertainty_of(calls: Floats, deviations: Floats | None) -> Uncertainty:
    """The file does not say how far intervals move together, so the usual proportions are kept.

    With the week's and the day's errors, each interval has the deviation that the file gives it,
    or theirs alone where that is less.
    """
    usual = Uncertainty()
    if deviations is None or not (known := (deviations >= 0) & (calls > 0)).any():
        return usual
    cv = np.where(known, deviations / np.where(known, calls, 1), np.nan)
    typical = float(deviations[known].sum() / calls[known].sum())
    sizes = np.array([usual.week_cv, usual.day_cv, usual.interval_cv])
    week, day, interval = (sizes * min(typical, MAX_CV) / np.linalg.norm(sizes)).round(4).tolist()
    own = np.sqrt(np.maximum((1 + cv**2) / ((1 + week**2) * (1 + day**2)) - 1, 0))
    by_interval = tuple(None if np.isnan(v) else round(min(v, MAX_CV), 4) for v in own.tolist())
    return Uncertainty(week, day, interval, by_interval=by_interval)
