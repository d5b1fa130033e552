"""An edit to one week's plan, carried to the centre and to every week that it touches."""

from dataclasses import fields, replace
from datetime import date, timedelta
from typing import Any, TypeVar

from core.arrivals.relearning import followed
from core.arrivals.week_end import history_with
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.rules import Rules
from core.model.team import Person
from core.rostering.editing.edits import with_team
from core.rostering.editing.queue_edits import forecast_without_gone
from core.rostering.time_off import with_time_off
from core.schedule.centre import LASTING, Centre, Earlier, with_what_they_name
from core.schedule.week import Stage, Week

_Part = TypeVar("_Part", Person, Rules)
_SHARED = ("settings", "title", "history", "simulated", "time_zone", "leave_book", "hiring")
_OF_THE_FIRST_WEEK = ("record", "last_shift_end", "rotation_week")


def with_week(centre: Centre, monday: date | None, plan: Plan) -> Centre:
    """`plan` is an edit of `centre.week(monday)`. If it has another date, the week moves there.

    A person's terms change from this week on. The rules change for every week that has not begun.
    Names, leave and dates reach them all. No other week loses a shift: its checks show what breaks.
    """
    if monday is None or (
        len(centre.weeks) == 1 and not centre.earlier and plan.forecast.monday != monday
    ):
        return _with_history(Centre.of(plan), centre.own(monday))
    shown, old = centre.week(monday), centre.own(monday)
    own = replace(
        Week.of(plan),
        averaged_from=old.averaged_from if plan.forecast.monday == monday else None,
        so_far=old.so_far
        if plan.agreement.so_far == shown.agreement.so_far
        else plan.agreement.so_far,
        carried_in=old.carried_in if plan.carried_in == shown.carried_in else plan.carried_in,
    )
    weeks = (own if week is old else _with_weekly_meetings(week, old, own) for week in centre.weeks)
    if not all(plan.rules.queue(queue.name) for queue in shown.rules.queues):
        since = _first_open(centre, monday)
        weeks = (
            replace(w, forecast=forecast_without_gone(centre.alone(w.monday), shown, plan))
            if w is not own and (w.monday or since) >= since
            else w
            for w in weeks
        )
    after = replace(centre, weeks=tuple(weeks))
    after = _with_history(
        _with_people(_with_rules(after, monday, shown, plan), monday, shown, plan), old
    )
    if after.common is centre.common and after.earlier == centre.earlier:
        if own.monday == monday and plan.team is shown.team and plan.agreement is shown.agreement:
            after.plans[monday] = plan  # a hand edit changes nothing that the other weeks tell it
        if own.activities == old.activities:
            return after
    return _followed(centre, after, own)


def change_holds_from(centre: Centre, monday: date) -> date | None:
    """For someone's terms, as edited in that week. None where no earlier week keeps others."""
    return monday if monday != centre.mondays[0] else None


def _with_rules(centre: Centre, monday: date, shown: Plan, plan: Plan) -> Centre:
    """And with all else that the weeks share, but the team."""
    common = centre.common
    changes: dict[str, Any] = {
        name: getattr(plan, name) for name in _SHARED if getattr(plan, name) != getattr(shown, name)
    }
    if plan.unresolved != shown.unresolved:
        of = None if monday == common.forecast.monday else monday
        changes["unresolved"] = (
            *(cell for cell in common.unresolved if cell not in shown.unresolved),
            *(cell if cell.day is None else replace(cell, monday=of) for cell in plan.unresolved),
        )
    for name, own in (("calendar", "usual_hours"), ("rescue", "declined"), ("agreement", "so_far")):
        kept = {own: getattr(getattr(common, name), own)}
        if (new := replace(getattr(plan, name), **kept)) != replace(getattr(shown, name), **kept):
            changes[name] = new
    if agreement := changes.get("agreement"):  # the weeks left are stated for the common Monday
        on = (monday - (common.forecast.monday or monday)).days // 7
        changes["agreement"] = replace(
            agreement, weeks_left=(agreement.weeks_left + on - 1) % agreement.weeks + 1
        )
    before, now, earlier = shown.usual_rules, plan.usual_rules, centre.earlier
    if plan.calendar.usual_hours or shown.calendar.usual_hours:
        now = replace(now, ignore_closed_calls=before.ignore_closed_calls)
    if now != before:
        since = _first_open(centre, monday)
        changes["rules"], earlier = _changed(centre, common.rules, before, now, since)
        changes["team"] = ()  # until they follow, some may name a contract that has gone
        centre = replace(centre, common=replace(common, **changes), earlier=earlier)
        return _with_team(centre, common.team, common.rules)
    return replace(centre, common=replace(common, **changes)) if changes else centre


def _with_people(centre: Centre, monday: date, shown: Plan, plan: Plan) -> Centre:
    if plan.team is shown.team or (plan.team == shown.team):
        return centre
    spelt = {person.name.casefold(): person.identity for person in centre.common.team}
    staying = {person.identity for person in plan.team}
    people = {person.identity: person for person in centre.common.team}
    were, first_open = {p.identity: p for p in shown.team}, _first_open(centre, monday)
    since = first_open if plan.usual_rules != shown.usual_rules else monday
    has_past, team = first_open != centre.mondays[0], {}
    for person in (each.with_dated_leave(monday) for each in plan.team):
        if (
            person.identity not in people
            and (same := spelt.get(person.name.casefold()))
            and same not in staying
        ):
            person = replace(person, identity=same)  # typed again, or read from a newer list
        if not (latest := people.get(person.identity)):
            team[person.identity] = replace(
                person,
                starts=person.starts or (first_open if has_past and not person.leaves else None),
            )
            continue
        was = were.get(person.identity, latest)
        if person != was:
            latest, earlier = _changed(centre, latest, was, person, since)
            centre = replace(centre, earlier=earlier)
            lasting = {
                n: getattr(person, n) for n in LASTING if getattr(person, n) != getattr(was, n)
            }
            latest = replace(latest, **_as_first_stated(centre, monday, plan, person, lasting))
        team[person.identity] = latest
    for identity, person in people.items():
        if identity not in team and identity not in were:
            team[identity] = person  # they left before this week
        elif identity not in team and has_past and (person.starts or date.min) < first_open:
            team[identity] = replace(person, leaves=first_open - timedelta(1))
    earlier = tuple(
        e for e in centre.earlier if isinstance(e.value, Rules) or e.value.identity in team
    )
    return _with_team(
        replace(centre, earlier=earlier), tuple(team.values()), plan.usual_rules, shown.rules
    )


def _with_team(
    centre: Centre, team: tuple[Person, ...], now: Rules, before: Rules | None = None
) -> Centre:
    """The latest rules lose what went between `before` and `now`, unless someone still names it."""
    rules = latest = centre.common.rules
    for part in ("shift_types", "contracts", "named_shifts") if before else ():
        gone = [each for each in getattr(before, part) if each not in getattr(now, part)]
        kept: dict[str, Any] = {part: tuple(k for k in getattr(rules, part) if k not in gone)}
        rules = replace(rules, **kept)
    rules = with_what_they_name(rules, team, now, latest, *(e.value for e in centre.earlier))
    return replace(centre, common=replace(centre.common, rules=rules, team=team))


def _as_first_stated(
    centre: Centre, monday: date, plan: Plan, person: Person, changes: dict[str, Any]
) -> dict[str, Any]:
    """In a later week, the record and the last shift come from the weeks before."""
    if not (weeks_on := (monday - (centre.common.forecast.monday or monday)).days // 7):
        return changes
    kept = {name: value for name, value in changes.items() if name not in _OF_THE_FIRST_WEEK}
    if turns := len(plan.terms(person.name).pattern or ()):
        kept["rotation_week"] = (person.rotation_week - 1 - weeks_on) % turns + 1
    return kept


def _changed(
    centre: Centre, latest: _Part, was: _Part, now: _Part, since: date
) -> tuple[_Part, tuple[Earlier, ...]]:
    """The latest and the earlier versions, once what differs has changed from that Monday on.

    Where a later change had set the same thing, that still holds from its own date.
    """

    def is_ours(each: Earlier) -> bool:
        return getattr(each.value, "identity", None) == getattr(latest, "identity", None)

    def edited(version: Any, old: Any, new: Any) -> Any:
        changes = {}
        for name in (f.name for f in fields(new) if f.compare and f.name not in LASTING):
            own, a, b = (getattr(each, name) for each in (version, old, new))
            if a != b and (own == a or name == "terms"):
                changes[name] = edited(own, a, b) if name == "terms" else b
        return replace(version, **changes)

    ours = [each for each in centre.earlier if is_ours(each)]
    in_force = next((each.value for each in ours if since <= each.until), latest)
    kept = [e for e in centre.earlier if not is_ours(e) or e.until <= since]
    kept += [replace(e, value=edited(e.value, was, now)) for e in ours if e.until > since]
    is_new = since != centre.mondays[0] and all(each.until != since for each in ours)
    if is_new and edited(in_force, was, now) != in_force:
        kept.append(Earlier(since, in_force))
    return edited(latest, was, now), tuple(kept)


def _first_open(centre: Centre, monday: date) -> date:
    """This week, or the first of those before it that no begun week follows."""
    before = [week for week in centre.weeks if week.monday and week.monday < monday]
    begun = max((at for at, week in enumerate(before) if week.has_begun), default=-1)
    return next((week.monday for week in before[begun + 1 :] if week.monday), monday)


def _with_history(centre: Centre, old: Week) -> Centre:
    """A week's actuals join the history once it is finished."""
    week = next((each for each in centre.weeks if each.monday == old.monday), old)
    if week.actuals is old.actuals or not week.actuals or week.stage() is not Stage.FINISHED:
        return centre
    history = history_with(centre.common.history, centre.alone(week.monday))
    return replace(centre, common=replace(centre.common, history=history))


def _with_weekly_meetings(week: Week, old: Week, new: Week) -> Week:
    """One that is weekly is added to, or taken from, the later weeks too."""
    if old.activities == new.activities or str(week.monday) < str(new.monday) or week.has_begun:
        return week
    gone = [each for each in old.activities if each.weekly and each not in new.activities]
    added = [each for each in new.activities if each.weekly and each not in old.activities]
    kept = [each for each in week.activities if each not in (*gone, *added)]
    return replace(week, activities=(*kept, *added))


def _followed(before: Centre, after: Centre, edited: Week) -> Centre:
    """Each other week takes the new names, forecasts and hours away."""
    old, new = before.common, after.common
    now = {person.identity: person for person in new.team}
    names = {
        p.name: now[p.identity].name for p in old.team if now.get(p.identity, p).name != p.name
    }
    relearn = (old.history, old.calendar) != (new.history, new.calendar)
    weeks = []
    for week in after.weeks:
        if week is not edited:
            week = renamed(week, names)
            if not week.has_begun:
                was, plan = (
                    before.alone(week.monday),
                    replace(after, weeks=(week,)).alone(week.monday),
                )
                plan = with_time_off(
                    _without_leavers(was, followed(was, plan) if relearn else plan, names)
                )
                week = replace(Week.of(plan), averaged_from=week.averaged_from)
        weeks.append(week)
    return replace(after, weeks=tuple(weeks))


def _without_leavers(was: Plan, plan: Plan, names: dict[str, str]) -> Plan:
    """The line of someone who is taken off the team opens. A line follows its person's contract."""
    if not plan.roster:
        return plan
    gone = [p for p in was.team if not plan.person(names.get(p.name, p.name))]
    plan = with_team(replace(plan, team=(*plan.team, *(Person(p.name) for p in gone))), plan.team)
    lines = (
        replace(line, shift_type=person.contract)
        if (person := plan.person(line.name))
        and plan.terms(line.name).by_hours
        and line.shift_type != person.contract
        else line
        for line in (plan.roster or Roster()).lines
    )
    return replace(plan, roster=Roster(tuple(lines)))


def renamed(week: Week, names: dict[str, str]) -> Week:
    """With new names, by old, wherever it has a person's."""

    def lines(roster: Roster) -> Roster:
        taken = {line.name for line in roster.lines} - set(names)
        free = {old: new for old, new in names.items() if new not in taken}
        return replace(
            roster,
            lines=tuple(
                replace(k, name=free[k.name]) if k.name in free else k for k in roster.lines
            ),
        )

    if not names:
        return week
    agreed = (
        replace(a, name=names.get(a.name, a.name))
        for a in (week.actuals.agreed if week.actuals else ())
    )
    return replace(
        week,
        roster=week.roster and lines(week.roster),
        published=tuple(map(lines, week.published)),
        activities=tuple(
            replace(a, people=tuple(names.get(n, n) for n in a.people)) for a in week.activities
        ),
        actuals=week.actuals and replace(week.actuals, agreed=tuple(agreed)),
    )
