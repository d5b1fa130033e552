"""Adding weeks to a centre, taking them away, and publishing a range of them."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from core.arrivals.left_over import with_backlogs
from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import followed
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.rostering.editing.publishing import publish
from core.rostering.repeating import repeated
from core.rostering.time_off import with_time_off
from core.schedule.centre import WEEK, Centre, with_what_they_name
from core.schedule.editing import renamed, with_week
from core.schedule.week import Week


def add_week(
    centre: Centre,
    day: date | None = None,
    forecast: Forecast | None = None,
    keep_roster: bool = False,
) -> Centre:
    """The week with that day, or else the one after the last.

    Without `forecast`, its calls come as those of the nearest week did: from the history, or as
    they are. It has that week's weekly meetings, and with `keep_roster` its shifts.
    """
    if not (last := centre.mondays[-1]):
        raise InputError("Several weeks need dates. Give this one its date first.")
    monday = monday_of(day) if day else last + WEEK
    near = centre.alone(
        min(filter(None, centre.mondays), key=lambda m: (m > monday, abs(m - monday)))
    )
    weekly = tuple(each for each in near.activities if each.weekly)
    week = Week(
        replace(forecast or with_backlogs(near.forecast, {}), monday=monday), activities=weekly
    )
    plan = replace(centre, weeks=(*centre.weeks, week)).alone(monday)
    plan = followed(near, plan, keep_calls=bool(forecast), as_given=bool(forecast))
    centre = replace(centre, weeks=(*centre.weeks, Week.of(plan)))
    if keep_roster and near.roster:
        plan = centre.week(monday)
        plan = with_time_off(
            replace(plan, roster=repeated(centre.week(near.forecast.monday), plan))
        )
        return with_week(centre, monday, plan)
    return centre


def with_weeks(centre: Centre, first: date, count: int) -> tuple[Centre, list[date]]:
    """With so many in a row from the week with that day, and their Mondays."""
    mondays = [monday_of(first) + n * WEEK for n in range(count)]
    for monday in mondays:
        centre = centre if monday in centre.mondays else add_week(centre, monday)
    return centre, mondays


def remove_week(centre: Centre, monday: date) -> Centre:
    if len(centre.weeks) == 1:
        raise InputError("A plan needs at least one week. Add another first.")
    gone = centre.own(monday)
    return replace(centre, weeks=tuple(week for week in centre.weeks if week is not gone))


def add_plan(centre: Centre, plan: Plan) -> tuple[Centre, list[str]]:
    """A weekly file's own week, its leave and its people. Says what differed from the centre."""
    if not (monday := plan.forecast.monday):
        raise InputError(
            "That plan has no date. Open it, give it one on the Forecast page, and save it."
        )
    after = replace(centre, weeks=(*centre.weeks, Week.of(plan)))
    team, notes = {person.name.casefold(): person for person in centre.common.team}, []
    spelt = {}
    for person in (each.with_dated_leave(monday) for each in plan.team):
        if known := team.get(person.name.casefold()):
            spelt[person.name] = known.name
            away = dict.fromkeys((*known.absences, *person.absences))
            team[person.name.casefold()] = replace(known, absences=tuple(away))
            continue
        if monday == after.mondays[-1]:
            person, when = replace(person, starts=person.starts or monday), "starts in"
        else:
            person, when = (
                replace(person, leaves=person.leaves or monday + timedelta(6)),
                "leaves after",
            )
        team[person.name.casefold()] = person
        notes.append(f"{person.name} is new to this plan, and {when} the week of {monday}.")
    rules = with_what_they_name(centre.common.rules, [*team.values()], plan.usual_rules)
    if plan.usual_rules != centre.common.rules:
        notes.append(f"The week of {monday} had rules of its own, and now has the centre's.")
    week = renamed(Week.of(plan), {old: new for old, new in spelt.items() if old != new})
    common = replace(
        centre.common,
        rules=rules,
        team=tuple(team.values()),
        history=centre.common.history or plan.history,
    )
    return replace(centre, common=common, weeks=(*centre.weeks, week)), notes


def publish_weeks(centre: Centre, mondays: Iterable[date]) -> Centre:
    """All of them, or InputError for one that has no roster."""
    published = {}
    for monday in mondays:
        if not centre.own(monday).roster:
            raise InputError(f"The week of {monday} has no roster to publish yet. Build it first.")
        published[monday] = publish(centre.alone(monday)).published
    weeks = (
        replace(w, published=published[w.monday]) if w.monday in published else w
        for w in centre.weeks
    )
    return replace(centre, weeks=tuple(weeks))


def gaps_in(centre: Centre) -> list[date]:
    """The Mondays of the weeks that are missing between its first and its last."""
    first, last = centre.mondays[0], centre.mondays[-1]
    every = (first + n * WEEK for n in range((last - first).days // 7)) if first and last else ()
    return [monday for monday in every if monday not in centre.mondays]
