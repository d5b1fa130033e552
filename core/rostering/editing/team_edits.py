"""Changes to people, contracts and time off, carried through everything that names them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.model.contracts import Contract, Terms
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence, AbsenceKind, Activity
from core.rostering.editing.day_text import LEAVE
from core.rostering.editing.edits import with_team
from core.rostering.time_off import with_time_off

Renamed = Mapping[str, str]
"""New names by old."""


def with_people(plan: Plan, team: Sequence[Person], renamed: Renamed | None = None) -> Plan:
    """The plan with this team. Whoever is newly away for a day loses that day's shift."""
    spelt = {person.name.casefold(): person for person in team}
    heirs = {
        old.name: heir
        for old in plan.team
        if (heir := spelt.get(old.name.casefold()))
        or (heir := spelt.get((renamed or {}).get(old.name, "").casefold()))
    }
    names = {old: heir.name for old, heir in heirs.items()}
    teams = _renamed_teams(plan, heirs)
    activities = (_carried(activity, names, teams) for activity in plan.activities)
    changed = replace(
        with_team(plan, team, renamed),
        rules=_with_their_kinds(plan.rules, team),
        activities=tuple(filter(None, activities)),
        published=tuple(_with_names(version, names) for version in plan.published),
    )
    if changed.roster:
        was = {names[each.name]: each for each in plan.team if each.name in names}
        lines = (
            _following(line, plan, changed, was.get(line.name)) for line in changed.roster.lines
        )
        changed = replace(changed, roster=replace(changed.roster, lines=tuple(lines)))
    return with_time_off(changed)


def with_contracts(
    plan: Plan, contracts: Sequence[Contract], renamed: Renamed | None = None
) -> Plan:
    """Where a contract goes, its people keep its terms and its wage as their own."""
    staying = {each.name for each in contracts}
    names = {each.name: each.name for each in plan.rules.contracts if each.name in staying}
    names |= renamed or {}

    def carried(person: Person) -> Person:
        if (contract := plan.rules.contract(person.contract)) is None:
            return person
        if contract.name in names:
            return replace(person, contract=names[contract.name])
        wage = contract.wage if person.wage is None else person.wage
        return replace(person, contract="", terms=plan.terms(person.name), wage=wage)

    def relabelled(line: Line) -> Line:
        is_ours = plan.rules.contract(line.shift_type)
        return replace(line, shift_type=names.get(line.shift_type, "")) if is_ours else line

    open_contract = names.get(plan.rules.open_contract, "")
    return replace(
        plan,
        rules=replace(plan.rules, contracts=tuple(contracts), open_contract=open_contract),
        team=tuple(map(carried, plan.team)),
        roster=plan.roster
        and replace(plan.roster, lines=tuple(map(relabelled, plan.roster.lines))),
    )


def with_shared_contract(plan: Plan, name: str, people: Sequence[str]) -> Plan:
    """The first person's terms become a new contract, which they all then have."""
    contract = Contract(name, plan.terms(people[0]))
    added = with_contracts(plan, [*plan.rules.contracts, contract])

    def signed(person: Person) -> Person:
        old = plan.rules.contract(person.contract)
        wage = old.wage if old and person.wage is None else person.wage
        return replace(person, contract=name, terms=Terms(), shift_types=(), wage=wage)

    return with_people(added, [signed(each) if each.name in people else each for each in plan.team])


def with_absence_kinds(
    plan: Plan, kinds: Sequence[AbsenceKind], renamed: Renamed | None = None
) -> Plan:
    """Absences take their kind's new name."""
    names = renamed or {}

    def carried(person: Person) -> Person:
        if person.leave and names.get(LEAVE, LEAVE) != LEAVE:  # plain leave has no other name
            days = Absence(LEAVE, person.leave)
            person = replace(person, leave=frozenset(), absences=(days, *person.absences))
        own = (replace(each, kind=names.get(each.kind, each.kind)) for each in person.absences)
        return replace(person, absences=tuple(own))

    rules = replace(plan.rules, absence_kinds=tuple(kinds))
    return with_time_off(replace(plan, rules=rules, team=tuple(map(carried, plan.team))))


def with_activities(plan: Plan, activities: Sequence[Activity]) -> Plan:
    return with_time_off(replace(plan, activities=tuple(activities)))


def _with_their_kinds(rules: Rules, team: Sequence[Person]) -> Rules:
    """A kind of absence that is new joins the list, as a paid one."""
    kinds = {kind.name.casefold(): kind for kind in rules.absence_kinds}
    for absence in (absence for person in team for absence in person.absences):
        kinds.setdefault(absence.kind.casefold(), AbsenceKind(absence.kind))
    is_longer = len(kinds) > len(rules.absence_kinds)
    return replace(rules, absence_kinds=tuple(kinds.values())) if is_longer else rules


def _renamed_teams(plan: Plan, heirs: Mapping[str, Person]) -> dict[str, str]:
    """A team is renamed once none is left in it, and all who were have gone to one other."""
    went_to: dict[str, set[str]] = {}
    for person in plan.team:
        if heir := heirs.get(person.name):
            went_to.setdefault(person.team, set()).add(heir.team)
    return {old: min(new) for old, new in went_to.items() if len(new) == 1 and min(new)}


def _carried(activity: Activity, names: Renamed, teams: Renamed) -> Activity | None:
    """None once the last of its people has gone, as it would then be for everyone."""
    people = tuple(names[name] for name in activity.people if name in names)
    if activity.people and not people and not activity.teams:
        return None
    own_teams = dict.fromkeys(teams.get(team, team) for team in activity.teams)
    return replace(activity, people=people, teams=tuple(own_teams))


def _with_names(version: Roster, names: Renamed) -> Roster:
    """A name that the version already has for somebody else is not taken."""
    taken = {line.name.casefold() for line in version.lines}

    def named(line: Line) -> Line:
        new = names.get(line.name, line.name)
        is_free = new.casefold() not in taken - {line.name.casefold()}
        return replace(line, name=new) if new != line.name and is_free else line

    return replace(version, lines=tuple(map(named, version.lines)))


def _following(line: Line, before: Plan, after: Plan, was: Person | None) -> Line:
    person = after.person(line.name)
    if person is None or was is None or person == was:
        return line
    away = after.days_away(person.name) - before.days_away(was.name)
    line = replace(line, shifts=tuple(shift for shift in line.shifts if shift.day not in away))
    if after.terms(person.name).by_hours:
        return replace(line, shift_type=person.contract)
    if after.rules.shift_type(line.shift_type):
        return line
    return replace(line, shift_type=(*person.shift_types, after.rules.shift_types[0].name)[0])
