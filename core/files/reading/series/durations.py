"""Makes one handle time and one total wait of the averages, totals and parts that a file gives."""

from collections.abc import Collection

import numpy as np

from core.files.reading.choices import Question
from core.files.reading.findings import Findings
from core.files.reading.language.roles import AVERAGES, COUNTS, TOTALS, Role
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.week import Floats

_PARTS = (Role.TALK, Role.HOLD, Role.WRAP)
# A bare number is in the unit in which the typical call has a likely length.
_UNITS_UP_TO = (
    (0.045, 86_400, "parts of a day, as Excel keeps times"),
    (0.5, 3600, "hours"),
    (20, 60, "minutes"),
    (45, None, ""),
    (MAX_HANDLE_SECONDS, 1, "seconds"),
    (np.inf, 0.001, "milliseconds"),
)


def combined(
    figures: dict[Role, Floats],
    without_unit: Collection[Role],
    maybe_totals: Collection[Role],
    findings: Findings,
) -> dict[Role, Floats]:
    """Calls offered, and where they are known the abandons, mean handle time and total wait."""
    offered = np.where(figures[Role.CALLS] >= 0, figures[Role.CALLS], np.nan)
    answered = figures.get(Role.ANSWERED, offered - np.nan_to_num(figures.get(Role.ABANDONED, 0)))
    answered = np.where(np.isnan(answered), offered, answered)
    main = Role.HANDLE if _has(figures, Role.HANDLE) else Role.TALK
    are_totals = main in maybe_totals and main in figures and _grows_with(figures[main], answered)
    if are_totals:
        findings.say(f"The {main.label[8:]} grows with the calls, so it was read as a total.")

    means: dict[Role, Floats] = {}
    bare = {AVERAGES.get(role, role) for role in without_unit}
    for role, total in TOTALS.items():
        calls = offered if role is Role.WAIT else answered
        if role in figures and not (are_totals and role in maybe_totals):
            means[role] = figures[role]
            bare -= set() if role in without_unit else {role}
        elif _has(figures, role):
            means[role] = figures.get(total, figures.get(role)) / np.where(calls > 0, calls, np.nan)

    kept: dict[Role, Floats] = {role: figures[role] for role in COUNTS if role in figures}
    if Role.WAIT in means:
        kept[Role.TOTAL_WAIT] = np.where(offered == 0, 0, means[Role.WAIT] * offered)
    if main in means and (means[main] > 0).any():
        scale = _scale(means[main], main in bare, findings)
        rest = [role for role in _PARTS[1:] if role in means and main is Role.TALK]
        handle = scale * means[main]
        for role in rest:
            handle = handle + np.nan_to_num(means[role]) * (
                scale if (role in bare) == (main in bare) else 1
            )
        if main is Role.TALK and Role.WRAP not in rest:
            findings.say("The file gives talk time but no wrap-up, so handle times may be too low.")
        kept[Role.HANDLE] = np.where(answered > 0, handle, np.nan)
        kept[Role.ANSWERED] = answered
    return kept


def _has(figures: dict[Role, Floats], role: Role) -> bool:
    return role in figures or TOTALS[role] in figures


def _grows_with(seconds: Floats, calls: Floats) -> bool:
    """A total doubles when the calls do. An average hardly moves."""
    known = (seconds > 0) & (calls > 0)
    if known.sum() < 6:
        return False
    spread = np.cov(np.log(calls[known]), np.log(seconds[known]))
    return bool(spread[0, 1] > 0.7 * max(spread[0, 0], np.sqrt(spread[0, 0] * spread[1, 1]), 1e-9))


def _scale(means: Floats, is_bare: bool, findings: Findings) -> float:
    known = means[means > 0]
    typical = float(np.median(known))
    if not is_bare:
        if typical < 3600 or (known % 60).any():
            return 1
        findings.say("Handle times such as 4:05 were read as minutes and seconds, not as hours.")
        return 1 / 60
    scale, name = next((scale, name) for most, scale, name in _UNITS_UP_TO if typical <= most)
    if scale is None:
        answers = {f"{typical:.3g} {unit}": unit for unit in ("seconds", "minutes")}
        raise Question("How long does a typical call take?", "handle_unit", answers)
    if scale != 1:
        findings.say(
            f"Handle times have no unit and were read as {name}: "
            f"{typical:.6g} is {typical * scale:.0f} seconds."
        )
    return scale
