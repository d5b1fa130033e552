"""The days of leave that people have, have taken and have left. Only plain leave counts."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from core.analysis.leave.days import days_counted, usual_days
from core.analysis.leave.drafts import with_any_week
from core.analysis.leave.requests import decided, person_of
from core.arrivals.past_weeks import monday_of
from core.arrivals.public_holidays import holidays_of
from core.arrivals.week_hours import with_week_hours
from core.model.leave import Entitlement, Request, Status
from core.model.plan import Plan
from core.model.team import Person
from core.rostering.editing.day_text import LEAVE
from core.schedule.centre import Centre
from core.schedule.week import Week


@dataclass(frozen=True)
class Balance:
    """In days, for one leave year."""

    yearly: float | None  # None: nobody has said
    extra: float | None  # in this year alone
    taken: float  # approved, whether past or to come

    @property
    def left(self) -> float | None:
        is_known = self.yearly is not None or self.extra is not None
        return (self.yearly or 0) + (self.extra or 0) - self.taken if is_known else None


def balances(centre: Centre, year: int, people: Iterable[Person] = ()) -> dict[str, Balance]:
    """By identity, of these people or else of everyone."""
    book, weeks, found = centre.common.leave_book, _Weeks(centre), {}
    days = {(each.person, each.year): each.days for each in book.entitlements}
    for person in people or centre.common.team:
        taken = weeks.days(person, LEAVE, *book.dates_of(year))
        own = (days.get((person.identity, when)) for when in (None, year))
        found[person.identity] = Balance(*own, taken)  # type: ignore[call-arg,arg-type]
    return found


def days_asked(centre: Centre, request: Request) -> float:
    """The working days that it takes, or would."""
    after = decided(centre, request, Status.APPROVED)
    now, before = (
        _Weeks(each).days(
            person_of(each.common, request), request.kind, request.first, request.last
        )
        for each in (after, centre)
    )
    return now if after is centre else now - before


def with_entitlements(plan: Plan, entitlements: dict[tuple[str, int | None], float | None]) -> Plan:
    """The days by (identity, year). None takes a figure away."""
    had = {(each.person, each.year): each.days for each in plan.leave_book.entitlements}
    every = (had | entitlements).items()
    own = tuple(Entitlement(who, days, year) for (who, year), days in every if days is not None)
    return replace(plan, leave_book=replace(plan.leave_book, entitlements=own))


class _Weeks:
    """The rules of any week, with no forecast unless it takes one to know a holiday's hours."""

    def __init__(self, centre: Centre) -> None:
        self._centre, self._found = centre, dict[date, Centre]()

    def days(self, person: Person, kind: str, first: date, last: date) -> float:
        own = (a for a in person.absences if a.kind == kind and a.first and a.last)
        ends = ((max(a.first or first, first), min(a.last or last, last)) for a in own)
        dates = {a + timedelta(n) for a, b in ends for n in range((b - a).days + 1)}
        total = 0.0
        for monday in set(map(monday_of, dates)):
            centre = self._with(monday)
            turns = len(centre.alone(monday).terms(person.name).pattern or ()) > 1
            plan = centre.week(monday) if turns else centre.alone(monday)
            if then := plan.person(person.name):
                total += sum(
                    share
                    for day, share in _shares(plan, then, kind).items()
                    if monday + timedelta(day) in dates
                )
        return total

    def _with(self, monday: date) -> Centre:
        centre, common = self._centre, self._centre.common
        if monday in centre.mondays:
            return centre
        if monday not in self._found:
            holidays = holidays_of(common.calendar.region, monday.year, monday.year + 1)
            if common.history and monday in map(monday_of, holidays):
                self._found[monday] = with_any_week(centre, monday)
            else:
                bare = replace(common, forecast=replace(common.forecast, monday=monday))
                self._found[monday] = replace(centre, weeks=(Week.of(with_week_hours(bare)),))
        return self._found[monday]


def _shares(plan: Plan, person: Person, kind: str) -> dict[int, float]:
    """By day. Hours away are their share of a usual day, to the nearest quarter."""
    whole, usual = days_counted(plan, person), usual_days(plan, person)[0]
    shares = {day: float(away.kind == kind) for day, away in whole.items()}
    for absence in (each for each in person.absences if each.kind == kind):
        for day in absence.days_in(plan.forecast.monday) - whole.keys():
            if absence.hours and usual[day]:
                part = round(4 * absence.hours.minutes / usual[day]) / 4
                shares[day] = min(shares.get(day, 0) + part, 1)
    return shares
