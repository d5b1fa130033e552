"""One team, rule book, leave book, history and calendar, and any number of weeks.

Each week's plan is worked out from these when it is asked for, so no two can drift apart.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

from core.arrivals.left_over import left_over
from core.model.agreement import Agreement, Period
from core.model.contracts import RECORD_WEEKS, Range
from core.model.edges import Edges
from core.model.errors import InputError, check_range
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.team import PastWeek, Person
from core.model.week import WEEK_MINUTES
from core.rostering.fairness import past_week
from core.rostering.next_week import past_midnight
from core.schedule.week import Week

MAX_WEEKS = 530
WEEK = timedelta(7)
_WEEKS_OF_BACKLOG = 4
# What stays a person's through every change of their terms.
LASTING = (
    "name",
    "number",
    "absences",
    "starts",
    "leaves",
    "record",
    "last_shift_end",
    "rotation_week",
)


@dataclass(frozen=True)
class Earlier:
    """Someone's terms, or the rules, as they were in the weeks before the Monday `until`."""

    until: date
    value: Person | Rules


@dataclass(frozen=True)
class Centre:
    """`common` has what the weeks share, as it is from the last change on, and no calls or roster.

    Its Monday is that at which people's records and rotations, and the period's weeks, are stated.
    """

    common: Plan
    weeks: tuple[Week, ...]
    earlier: tuple[Earlier, ...] = ()

    def __post_init__(self) -> None:
        check_range("The number of weeks", len(self.weeks), 1, MAX_WEEKS)
        object.__setattr__(self, "earlier", tuple(sorted(self.earlier, key=lambda e: e.until)))
        if len(self.weeks) > 1:
            if not all(self.mondays):
                raise InputError("Several weeks need dates. Give this one its date first.")
            object.__setattr__(
                self, "weeks", tuple(sorted(self.weeks, key=lambda w: str(w.monday)))
            )
        for monday, count in Counter(self.mondays).items():
            if count > 1:
                raise InputError(
                    f"There is a week of {monday} already. Choose another, or remove it."
                )

    @classmethod
    def of(cls, plan: Plan) -> "Centre":
        """With that one week. Leave in a dated plan takes dates."""
        monday, week = plan.forecast.monday, Week.of(plan)
        team = tuple(each.with_dated_leave(monday) for each in plan.team) if monday else plan.team
        odd = tuple(replace(cell, monday=None) for cell in plan.unresolved)
        plan = replace(plan, unresolved=odd)
        bare = replace(
            plan, rules=plan.usual_rules, team=team, known_edges={}, other_weeks=(), backlogs_in={}
        )
        return cls(
            Week(replace(_BLANK, monday=monday), identity=plan.identity).within(bare), (week,)
        )

    @property
    def mondays(self) -> list[date | None]:
        return [week.monday for week in self.weeks]

    def own(self, monday: date | None) -> Week:
        if monday not in self._weeks:
            known = f"Its weeks run from {self.mondays[0]} to {self.mondays[-1]}."
            raise InputError(f"This plan has no week of {monday}. {known}")
        return self._weeks[monday]

    def week(self, monday: date | None = None) -> Plan:
        """With all that the other weeks mean for it. By default, the `current` one."""
        monday = monday or self.current()
        if monday not in self.plans:
            self.plans[monday] = self._among_others(monday) if monday else self.alone(monday)
        return self.plans[monday]

    def current(self, today: date | None = None) -> date | None:
        """The first week that is not finished, or else the last."""
        return next(
            (w.monday for w in self.weeks if w.stage(today) != "finished"), self.mondays[-1]
        )

    def alone(self, monday: date | None) -> Plan:
        """The week with the terms and rules of its time, and knowing nothing of the others."""
        if monday not in self._alone:
            self._alone[monday] = self.own(monday).within(self._common_at(monday))
        return self._alone[monday]

    def averaged_with(self, person: Person, monday: date) -> list[date]:
        """The Mondays of the weeks over which their hours add up. Some may not be there yet."""
        if weeks := self.alone(monday).terms(person.name).averaged_weeks:
            first = monday - self._weeks_on(monday) % weeks * WEEK
            return [first + n * WEEK for n in range(weeks)]
        first = self.own(monday).averaged_from or date.min
        return [w.monday for w in self.weeks if w.monday and w.averaged_from == first] or [monday]

    def balance(self, person: Person, mondays: list[date]) -> Range:
        """The least and the most minutes still owed for those of these weeks that have a roster."""
        low = high = 0
        for week in (self._weeks[monday] for monday in mondays if monday in self._weeks):
            if (worked := week.worked(person.name)) and (
                owed := self.alone(week.monday).owed(person.name)
            ):
                low, high = (
                    low + owed.minutes.low - worked.minutes,
                    high + owed.minutes.high - worked.minutes,
                )
        return Range(low, high)

    def due(self, person: Person, others: list[date], after: date, give: int) -> Range:
        """What those other weeks leave to be made up, where each may vary by `give`.

        One with no roster yet is counted on for half of that, and only if it comes `after`.
        """
        low, high = self.balance(person, others)
        unbuilt = (
            m for m in others if m > after and not (m in self._weeks and self._weeks[m].roster)
        )
        slack = len([*unbuilt]) * (give // 60 * 30)
        return Range(low - slack, high + slack)

    @cached_property
    def plans(self) -> dict[date | None, Plan]:
        """Those that have been worked out."""
        return {}

    @cached_property
    def _alone(self) -> dict[date | None, Plan]:
        return {}

    @cached_property
    def _weeks(self) -> dict[date | None, Week]:
        return {week.monday: week for week in self.weeks}

    def _weeks_on(self, monday: date) -> int:
        return (monday - (self.common.forecast.monday or monday)).days // 7

    def _common_at(self, monday: date | None) -> Plan:
        if monday is None:
            return self.common
        then = [each.value for each in reversed(self.earlier) if monday < each.until]
        rules = next(
            (each for each in reversed(then) if isinstance(each, Rules)), self.common.rules
        )
        were = {each.identity: each for each in then if isinstance(each, Person)}
        weeks_on, lines, team = self._weeks_on(monday), self.own(monday).lines, []
        for person in self.common.team:
            if person.identity in were:
                person = replace(were[person.identity], **{n: getattr(person, n) for n in LASTING})
            if (
                (person.leaves or date.max) >= monday
                or person.name in lines
                or len(self.weeks) == 1
            ):
                team.append(person)
        rules = with_what_they_name(
            rules, team, self.common.rules, *(e.value for e in self.earlier)
        )
        agreement = self.common.agreement
        if agreement.period is Period.WEEKS:
            left = (agreement.weeks_left - weeks_on - 1) % agreement.weeks + 1
            agreement = replace(agreement, weeks_left=left)
        return replace(self.common, rules=rules, team=tuple(team), agreement=agreement)

    def _among_others(self, monday: date) -> Plan:
        plan = self.alone(monday)
        if len(self.weeks) == 1 and not any(plan.terms(p.name).averaged_weeks for p in plan.team):
            return plan
        last = self._weeks.get(monday - WEEK)
        team = tuple(self._moved_on(plan, person, monday) for person in plan.team)
        agreement, others = self._sharing(plan, monday)
        return replace(
            plan,
            team=team,
            carried_in=past_midnight(last.roster) if last and last.roster else plan.carried_in,
            agreement=agreement,
            known_edges={person.identity: self._edges(plan, person, monday) for person in team},
            other_weeks=others,
            backlogs_in=self._backlogs_in(monday, _WEEKS_OF_BACKLOG),
        )

    def _backlogs_in(self, monday: date, weeks: int) -> Mapping[str, float]:
        """What the week before leaves, as it follows on from so many before it."""
        if not weeks or (last := monday - WEEK) not in self._weeks or not self.common.rules.queues:
            return {}
        return left_over(replace(self.alone(last), backlogs_in=self._backlogs_in(last, weeks - 1)))

    def _moved_on(self, plan: Plan, person: Person, monday: date) -> Person:
        """With their record, their rotation and their last shift as they are on that Monday."""
        weeks_on, last = self._weeks_on(monday), self._weeks.get(monday - WEEK)
        past = [self._weeks.get(monday - n * WEEK) for n in range(RECORD_WEEKS, 0, -1)]
        stated = [None] * RECORD_WEEKS + [*person.record] * (weeks_on >= 0) + [None] * weeks_on
        record = [
            past_week(plan.rules, person, week.lines.get(person.name))
            if week and week.roster
            else own
            for week, own in zip(past, stated[-RECORD_WEEKS:], strict=True)
        ]
        known = next((at for at, week in enumerate(record) if week), RECORD_WEEKS)
        ended = None if weeks_on else person.last_shift_end
        if last and (worked := last.worked(person.name)):
            ended = worked.end and worked.end - WEEK_MINUTES
        turns = len(plan.terms(person.name).pattern or ())
        return replace(
            person,
            record=tuple(week or PastWeek() for week in record[known:]),
            last_shift_end=ended,
            rotation_week=(person.rotation_week - 1 + weeks_on) % turns + 1
            if turns and weeks_on
            else person.rotation_week,
        )

    def _edges(self, plan: Plan, person: Person, monday: date) -> Edges:
        name, terms, owed = person.name, plan.terms(person.name), plan.owed(person.name)
        limit = terms.weekends or plan.rules.max_weekends
        reach = range(1, max(limit.weeks if limit else 0, 3))
        sides = [[self._weeks.get(monday + way * n * WEEK) for n in reach] for way in (-1, 1)]
        before, after = ([week.worked(name) if week else None for week in side] for side in sides)
        edges = person.edges.between(before, after, bool(owed and owed.terms.days_off_together))
        lines = (week.lines.get(name) for side in sides for week in side[:2] if week)
        shifts = Counter((s.start, s.minutes) for line in lines if line for s in line.shifts)
        edges = replace(
            edges,
            weekends_before=person.edges.weekends_before,
            usual=max(shifts, key=shifts.__getitem__, default=None),
        )
        if not (give := terms.week_varies_by):
            return edges
        others = [each for each in self.averaged_with(person, monday) if each != monday]
        is_last = not any(each > monday for each in others)
        return replace(
            edges, minutes_due=self.due(person, others, monday, give), ends_averaging=is_last
        )

    def _sharing(self, plan: Plan, monday: date) -> tuple[Agreement, tuple[Plan, ...]]:
        """With the standing of the period's first week, and the other weeks that have a roster."""
        agreement = plan.agreement
        if agreement.period is Period.WEEK:
            return agreement, ()
        spans = [agreement.dates_of(period, monday) for period in agreement.periods(monday)]
        weeks = [w for w in self.weeks if w.monday and spans[0][0] - WEEK < w.monday < spans[-1][1]]
        so_far = weeks[0].so_far if str(weeks[0].monday) >= str(spans[0][0]) else None
        others = (
            self.alone(week.monday) for week in weeks if week.roster and week.monday != monday
        )
        return replace(agreement, so_far=so_far), tuple(others)


_BLANK = Forecast.blank(60)


def with_what_they_name(rules: Rules, team: Sequence[Person], *others: Person | Rules) -> Rules:
    """Someone's terms may name a contract or a shift that the rules of their time lack."""
    wanted = {
        "contracts": {person.contract for person in team},
        "shift_types": {name for person in team for name in person.shift_types},
        "named_shifts": {name for person in team for name in person.terms.allowed_shifts or ()},
    }
    for part, names in reversed(wanted.items()):
        missing = names - {each.name for each in getattr(rules, part)}
        known = (each for r in others if isinstance(r, Rules) for each in getattr(r, part))
        if lent := {each.name: each for each in known if each.name in missing}:
            rules = replace(rules, **{part: (*getattr(rules, part), *lent.values())})  # type: ignore[arg-type]
    return rules
