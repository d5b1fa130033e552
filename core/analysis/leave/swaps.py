"""Two people trade their shifts of some dates, which may lie in different weeks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from core.analysis.leave.verdicts import Verdict, in_built_week
from core.arrivals.past_weeks import monday_of
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.rostering.checks import broken_by
from core.rostering.editing.edits import all_lines, swap_shifts, with_lines
from core.rostering.editing.locks import CONTRACT_RULES, held
from core.schedule.centre import WEEK, Centre
from core.schedule.editing import with_week

_DATES_OFFERED, _MOST_TRIED = 2, 20


def judge_swap(
    centre: Centre, names: tuple[str, str], dates: Sequence[date], stop: StopCheck = never
) -> Verdict:
    """The first gives up the first date. A no offers other dates for the shift given in return.

    Both agree to it, so their contracts give way, and the hours that move are not overtime.
    """
    after = _swapped(centre, names, dates)
    if broken := _newly_broken(centre, after, names, dates):
        return Verdict((), after, broken=broken, nearest=_nearest(centre, names, dates))
    weeks = []
    for monday in sorted(set(map(monday_of, dates))):
        after, week = in_built_week(centre, after, monday, stop)
        weeks += [week] if week else []
    return Verdict(tuple(weeks), after)


def _swapped(centre: Centre, names: tuple[str, str], dates: Sequence[date]) -> Centre:
    if names[0] == names[1]:
        raise InputError("A swap needs two different people.")
    for monday in sorted(set(map(monday_of, dates))):
        if monday not in centre.mondays or not centre.own(monday).roster:
            raise InputError(f"The week of {monday} has no shifts to swap yet. Build it first.")
        plan, days = centre.week(monday), {d.weekday() for d in dates if monday_of(d) == monday}
        before = all_lines(plan)
        for name in (name for name in names if name not in before):
            raise InputError(f"{name} is not on the roster of the week of {monday}.")
        for day in (day for day in days if not any(before[name].on(day) for name in names)):
            raise InputError(f"Neither has a shift on {monday + timedelta(day)}.")
        pairs = (((names[0], day), (names[1], day)) for day in days)
        traded = held(plan, swap_shifts(plan, pairs))
        agreed = (
            replace(line, agreed_overtime=plan.overtime_minutes(before[line.name]))
            for line in map(all_lines(traded).__getitem__, names)
            if line.contract_minutes != before[line.name].contract_minutes
            or any(each.rule in CONTRACT_RULES for each in broken_by(traded, line))
        )
        centre = with_week(centre, monday, with_lines(traded, agreed))
    return centre


def _newly_broken(
    before: Centre, after: Centre, names: tuple[str, str], dates: Sequence[date]
) -> tuple[str, ...]:
    found = []
    for monday in sorted(set(map(monday_of, dates))):
        for name in names:
            old, new = (broken_by(p := c.week(monday), all_lines(p)[name]) for c in (before, after))
            found += [
                f"{name}, in the week of {monday}: {each.reason}"
                for each in new
                if each.rule not in CONTRACT_RULES
                and all((each.rule, each.day) != (o.rule, o.day) for o in old)
            ]
    return tuple(found)


def _nearest(
    centre: Centre, names: tuple[str, str], dates: Sequence[date]
) -> tuple[tuple[date, date], ...]:
    theirs = [
        week.monday + timedelta(shift.day)
        for week in centre.weeks
        if week.monday and names[1] in week.lines and abs(week.monday - dates[-1]) <= 3 * WEEK
        if not week.actuals
        for shift in week.lines[names[1]].shifts
    ]
    found: list[tuple[date, date]] = []
    for day in sorted(set(theirs) - set(dates), key=lambda d: (abs(d - dates[-1]), d))[
        :_MOST_TRIED
    ]:
        other = dates[0], day
        if not _newly_broken(centre, _swapped(centre, names, other), names, other):
            found.append((day, day))
            if len(found) == _DATES_OFFERED:
                break
    return tuple(found)
