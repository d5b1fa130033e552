"""From a file's rows to reports on the plan's week, refusing what cannot be so."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
from scipy.special import betainc

from core.files.actuals.doubts import Answers, Doubt
from core.files.actuals.rows import Rows
from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.model.actuals import Reported, moment
from core.model.errors import InputError
from core.model.forecast import filled
from core.model.plan import Plan
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Floats
from core.queueing.banked import calls_by_minute

_SURELY_SOME_CALLS = 8  # where so many are due, none at all means that the time has not come
_SURELY_CUT, _PERHAPS_CUT = 1e-3, 0.03  # the chance of so few calls in a whole interval


class WrongWeek(InputError):
    """The report is of some other week than the plan."""


def reports_of(rows: Rows, plan: Plan, answers: Answers, findings: Findings) -> list[Reported]:
    """In order, with the queues added together."""
    calls = rows.figures[Role.CALLS]
    if (calls < 0).any():
        place = rows.places[calls < 0][0]
        raise InputError(f"The calls in {place} are negative or unreadable. Mend that cell.")
    rows = _in_week(rows.only(~np.isnan(calls)), plan.forecast.monday, findings)
    rows = _without_future(_added_up(_with_percents(rows)), plan, findings)
    rows = _without_unfinished(rows, plan, answers, findings)
    return _reports(rows, answers)


def reports_by_queue(
    rows: Rows, into: Sequence[str], whole: Sequence[Reported], plan: Plan, answers: Answers
) -> dict[str, list[Reported]]:
    """`into` names each row's queue. Each has the times of `whole`, with no calls where no row."""
    rows = replace(_with_percents(rows), queues=tuple(into))
    rows = rows.only((rows.figures[Role.CALLS] >= 0) & (np.array(into) != ""))
    rows, found = _in_week(rows, plan.forecast.monday, Findings()), {}
    for name in dict.fromkeys(rows.queues):
        own = rows.only((np.array(rows.queues) == name) & (rows.minute < whole[-1].end))
        reports = _reports(_added_up(own), answers) if len(own.minute) else []
        found[name] = reports + [
            Reported(each.first_minute, each.minutes, 0)
            for each in whole
            if not any(r.first_minute < each.end and each.first_minute < r.end for r in reports)
        ]
    return found


def _reports(rows: Rows, answers: Answers) -> list[Reported]:
    figures = {role: rows.figures.get(role, np.full(len(rows.minute), np.nan)) for role in Role}
    figures |= _within_offered(rows, answers)
    calls, handle = figures[Role.CALLS], figures[Role.HANDLE]
    columns = (
        figures[Role.IN_TIME],
        figures[Role.LEVEL],
        np.where(
            np.isnan(figures[Role.ABANDONED]), np.nan, np.minimum(figures[Role.ABANDONED], calls)
        ),
        np.where(handle >= 1, handle, np.nan),
        figures[Role.TOTAL_WAIT] / np.where(calls > 0, calls, np.nan),
    )
    reports = []
    for at, (first, minutes) in enumerate(zip(rows.minute, rows.minutes, strict=True)):
        given = (None if np.isnan(column[at]) else float(column[at]) for column in columns)
        try:
            length = int(min(minutes, WEEK_MINUTES - first))
            reports.append(Reported(int(first), length, float(calls[at]), *given))
        except InputError as error:
            raise InputError(f"Beside {rows.places[at]}: {error}") from None
    return reports


def _in_week(rows: Rows, monday: date | None, findings: Findings) -> Rows:
    """With minutes from the plan's Monday. A report of the month so far has earlier days too."""
    if not len(rows.minute):
        raise InputError("The report has times, and no calls beside them yet.")
    has_calls = rows.figures[Role.CALLS] > 0
    days = rows.minute // DAY_MINUTES
    last = days[has_calls].max() if has_calls.any() else days.max()
    first = monday.toordinal() if monday and rows.dated else last - (last - 1) % 7
    if not first <= last < first + 7:
        wrong = np.flatnonzero(days == last)[0]
        raise WrongWeek(
            f"{rows.places[wrong]} is of {date.fromordinal(last)}, and this plan is for the week "
            f"of {monday}. Open that week's plan, or export this week's report."
        )
    earlier = [str(date.fromordinal(day)) for day in np.unique(days[days < first])]
    findings.point_at("Days before this week were left out", earlier, len(earlier))
    rows = rows.only((days >= first) & (days < first + 7))
    return replace(rows, minute=rows.minute - first * DAY_MINUTES)


def _with_percents(rows: Rows) -> Rows:
    """A column of service levels that never passes 1 holds shares."""
    if (levels := rows.figures.get(Role.LEVEL)) is None:
        return rows
    if (levels > 100).any():
        raise InputError(
            f"The service level beside {rows.places[levels > 100][0]} is over 100%. "
            "Check which column is which."
        )
    scale = 1 if (levels > 1).any() else 100
    return replace(rows, figures=rows.figures | {Role.LEVEL: np.round(scale * levels, 9)})


def _added_up(rows: Rows) -> Rows:
    minute, firsts, which = np.unique(rows.minute, return_index=True, return_inverse=True)
    calls, figures = rows.figures[Role.CALLS], dict[Role, Floats]()
    for role, values in rows.figures.items():
        if role in (Role.LEVEL, Role.HANDLE):
            weights = np.where(np.isnan(values), 0, calls)
            total = np.bincount(which, weights)
            sums = np.bincount(which, weights * np.nan_to_num(values))
            figures[role] = np.round(sums / np.where(total > 0, total, np.nan), 9)
        else:
            counts = np.where(np.isnan(values) & (calls == 0), 0, values)
            figures[role] = np.bincount(which, counts).astype(float)
    minutes = np.minimum(rows.minutes[firsts], np.diff(minute, append=2 * WEEK_MINUTES))
    return Rows(minute, minutes, figures, rows.places[firsts], rows.dated)


def _due(rows: Rows, plan: Plan) -> Floats:
    running = np.append(0, np.cumsum(calls_by_minute(plan)))
    return running[np.minimum(rows.minute + rows.minutes, WEEK_MINUTES)] - running[rows.minute]


def _without_future(rows: Rows, plan: Plan, findings: Findings) -> Rows:
    """A report of the whole week has zeros where the time has not yet come."""
    is_after = np.cumsum(rows.figures[Role.CALLS][::-1])[::-1] == 0
    if _due(rows, plan)[is_after].sum() < _SURELY_SOME_CALLS:
        return rows
    if is_after.all():
        raise InputError("Every interval of the report has no calls. Export it again.")
    place = rows.places[is_after][0]
    findings.say(f"From {place} on there are no calls, so that was taken for time still to come.")
    return rows.only(~is_after)


def _without_unfinished(rows: Rows, plan: Plan, answers: Answers, findings: Findings) -> Rows:
    """A report that is run mid-interval would read as a sudden lull, and end too late."""
    chance, expected = _chance_of_so_few(rows, plan)
    calls, start = rows.figures[Role.CALLS][-1], int(rows.minute[-1])
    name = Reported(start, int(min(rows.minutes[-1], WEEK_MINUTES - start)), 0).label
    outcomes = [rows.figures[r] for r in (Role.IN_TIME, Role.LEVEL) if r in rows.figures]
    is_blank = calls > 0 and any(np.isnan(o[-1]) and not np.isnan(o[:-1]).all() for o in outcomes)
    if len(rows.minute) < 2 or answers.last == "keep" or not (chance < _PERHAPS_CUT or is_blank):
        return rows
    if answers.last == "drop":
        findings.say(f"{name} was left out as half finished, so now is {moment(start)}.")
        return rows.only(rows.minute < start)
    sign = f"has {calls:,.0f} calls where about {expected:,.0f} were due"
    text = f"{name}, in {rows.places[-1]}, {'has no service yet' if is_blank else sign}"
    if chance >= _SURELY_CUT and not is_blank:
        findings.say(f"{text}. If it was not over yet, load the report again once it is.")
        return rows
    ways = {
        "Leave it out": replace(answers, last="drop"),
        "It is complete": replace(answers, last="keep"),
    }
    raise Doubt(f"{text}, so it looks half finished.", ways)


def _chance_of_so_few(rows: Rows, plan: Plan) -> tuple[float, float]:
    """Of the last row's calls, and how many were due at the pace of the few rows before it."""
    calls, due, errors = rows.figures[Role.CALLS], _due(rows, plan), plan.forecast.uncertainty
    expected = due[-1] * (calls[-7:-1].sum() + 1) / (due[-7:-1].sum() + 1)
    if calls[-1] >= 0.7 * expected:
        return 1, expected
    interval = rows.minute[-1] // plan.grid.interval_minutes
    cv = filled(errors.by_interval, errors.interval_cv, plan.grid.size)[interval]
    if (
        rows.minutes[-1] > 60
        or rows.minute[-1] // DAY_MINUTES != rows.minute[-7:][0] // DAY_MINUTES
    ):
        cv = max(cv, errors.day_cv)
    size = 1 / max(cv, 0.05) ** 2  # of a negative binomial
    return float(betainc(size, calls[-1] + 1, size / (size + expected))), expected


def _within_offered(rows: Rows, answers: Answers) -> dict[Role, Floats]:
    """Some systems count a call where it is answered, which may be an interval after it came."""
    calls, mended = rows.figures[Role.CALLS], dict[Role, Floats]()
    for role in (
        role for role in (Role.ANSWERED, Role.IN_TIME, Role.ABANDONED) if role in rows.figures
    ):
        counts = rows.figures[role].copy()
        if not len(over := np.flatnonzero(counts > calls + 1e-9)):
            continue
        start, minutes = int(rows.minute[over[0]]), int(rows.minutes[over[0]])
        name = Reported(start, min(minutes, WEEK_MINUTES - start), 0).label
        text = (
            f"{name}, in {rows.places[over[0]]}, has more {role.label.lower()} "
            f"({counts[over[0]]:,.10g}) than offered ({calls[over[0]]:,.10g})."
        )
        for at in range(len(counts) - 1, 0, -1):
            if (spill := counts[at] - calls[at]) > 0:
                counts[at - 1 : at + 1] += spill, -spill
        if counts[0] > calls[0] or len(over) > len(calls) / 3:
            raise InputError(f"{text} Check which column is which.")
        if not answers.carry_back:
            raise Doubt(
                text, {"They came in the interval before": replace(answers, carry_back=True)}
            )
        mended[role] = counts
    return mended
