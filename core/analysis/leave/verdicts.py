"""Can they have it off? Yes; yes with these few changes; or no, with the dates that would do."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum
from itertools import accumulate

from core.analysis.leave.balances import balances, days_asked
from core.analysis.leave.drafts import Drafts, with_any_week
from core.analysis.leave.requests import decided, person_of, without_shifts
from core.analysis.rescue import Ask
from core.analysis.rescue.asks import with_asks
from core.analysis.review import is_finished
from core.analysis.standard import Standard
from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.leave import Request, Status
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from core.rostering.changes import changes_between
from core.rostering.obstacles import NoRoster
from core.schedule.centre import Centre
from core.schedule.editing import with_week

_DAYS_FOR_A_SHIFT, _MOST_PEOPLE = 4, 6  # that may change, in a week
_MOST_TRIED, _DATES_OFFERED, _FURTHEST_WEEKS = 10, 2, 8


class Answer(StrEnum):
    YES = "yes"
    CHANGES = "yes with changes"
    NO = "no"


@dataclass(frozen=True)
class Chances:
    before: float
    as_rostered: float  # with nothing else changed
    with_changes: float


@dataclass(frozen=True)
class WeekVerdict:
    """A week that is not built is judged on a draft, and its changes only say what it will take."""

    monday: date
    is_built: bool
    answer: Answer
    chances: Chances
    queues: dict[str, Chances]  # those whose chance moves
    asks: tuple[Ask, ...] = ()
    why_not: str = ""


@dataclass(frozen=True)
class Verdict:
    weeks: tuple[WeekVerdict, ...]
    centre: Centre  # once it is approved, with the changes made
    days: float = 0  # the working days that it takes
    left: float | None = None  # of their entitlement, after it
    nearest: tuple[tuple[date, date], ...] = ()  # first and last days that would do instead
    broken: tuple[str, ...] = ()  # the working rules that a swap would break

    @property
    def answer(self) -> Answer:
        answers = [Answer.NO if self.broken else Answer.YES, *(w.answer for w in self.weeks)]
        return max(answers, key=[*Answer].index)

    @property
    def worst(self) -> WeekVerdict | None:
        """Of the weeks with the worst answer, the least likely. None where all are past."""
        return max(
            self.weeks,
            key=lambda week: ([*Answer].index(week.answer), -week.chances.as_rostered),
            default=None,
        )


def judge(
    centre: Centre, request: Request, drafts: Drafts | None = None, stop: StopCheck = never
) -> Verdict:
    """Beside the leave that is approved, and no other request."""
    drafts, name, weeks = drafts or Drafts(), person_of(centre.common, request).name, []
    after = decided(centre, request, Status.APPROVED)
    for monday in request.mondays:
        if monday in centre.mondays and centre.own(monday).roster:
            after, week = in_built_week(centre, after, monday, stop)
            weeks += [week] if week else []
        else:
            added = with_any_week(centre, monday)
            both = replace(
                after, weeks=tuple({w.monday: w for w in (*added.weeks, *after.weeks)}.values())
            )
            weeks.append(
                _in_draft(added.week(monday), both.week(monday), name, request, drafts, stop)
            )
    person, year = person_of(after.common, request), after.common.leave_book.year_of(request.first)
    left = balances(after, year, [person])[person.identity].left
    return Verdict(tuple(weeks), after, days_asked(centre, request), left)


def with_nearest(
    verdict: Verdict,
    centre: Centre,
    request: Request,
    drafts: Drafts | None = None,
    stop: StopCheck = never,
) -> Verdict:
    """A no, with other dates for as many working days. It takes a verdict on each that is tried."""
    if verdict.answer is not Answer.NO:
        return verdict
    drafts, found = drafts or Drafts(), list[tuple[date, date]]()
    full = {w.monday for w in verdict.weeks if w.answer is Answer.NO and not w.is_built}
    others = (
        each
        for each in _shifted(centre, request)
        if full.isdisjoint(each.mondays) and days_asked(centre, each) >= verdict.days
    )
    for _, other in zip(range(_MOST_TRIED), others, strict=False):
        if stop():
            raise Cancelled
        tried = judge(centre, other, drafts, stop)
        full |= {w.monday for w in tried.weeks if w.answer is Answer.NO}
        found += [(other.first, other.last)] * (tried.answer is not Answer.NO)
        if len(found) == _DATES_OFFERED:
            break
    return replace(verdict, nearest=tuple(found))


def in_built_week(
    centre: Centre, after: Centre, monday: date, stop: StopCheck = never
) -> tuple[Centre, WeekVerdict | None]:
    """`after` with any changes that the week then needs. A finished week has no verdict."""
    if is_finished(before := centre.week(monday)):
        return after, None
    standard, plan = Standard(before, stop), after.week(monday)
    week, changed = _verdict(standard, plan, plan, True)
    return (with_week(after, monday, changed) if week.asks else after), week


def _in_draft(
    before: Plan, after: Plan, name: str, request: Request, drafts: Drafts, stop: StopCheck
) -> WeekVerdict:
    monday, chances = before.forecast.monday or date.min, Chances(0, 0, 0)
    try:
        standard = Standard(draft := drafts.rostered(before, stop), stop)
        gap = without_shifts(replace(after, roster=draft.roster), name, request)
        chances = Chances(*(standard.chances(each)[""] for each in (draft, gap, gap)))
        rebuilt = drafts.rostered(after, stop, gap.roster) if standard.fault(gap) else gap
    except NoRoster as obstacle:
        return WeekVerdict(monday, False, Answer.NO, chances, {}, why_not=str(obstacle))
    return _verdict(standard, gap, rebuilt, False)[0]


def _verdict(
    standard: Standard, gap: Plan, start: Plan, is_built: bool
) -> tuple[WeekVerdict, Plan]:
    """`gap` is the week with nothing else changed, and changes are sought from `start`."""
    monday = gap.forecast.monday or date.min
    plan, asks, answer = start, tuple[Ask, ...](), Answer.YES
    if why_not := standard.fault(start):
        lost = max(len(changes_between(standard.plan.roster, gap.roster)), 1)
        if not is_built:  # nothing is kept of its changes, so they must make up for all its leave
            standard.insist()
        asks = _few(
            standard.changes(start).asks, _DAYS_FOR_A_SHIFT * lost if is_built else 7 * _MOST_PEOPLE
        )
        why_not = standard.fault(plan := with_asks(start, asks))
        answer = Answer.NO if why_not else Answer.CHANGES
    stages = [standard.chances(each) for each in (standard.plan, gap, plan)]
    queues = {name: Chances(*(each[name] for each in stages)) for name in stages[0]}
    chances = queues.pop("")
    moved = {name: own for name, own in queues.items() if own.before - own.as_rostered >= 0.005}
    asks = asks if answer is Answer.CHANGES else ()
    return WeekVerdict(monday, is_built, answer, chances, moved, asks, why_not), plan


def _few(asks: tuple[Ask, ...], most_days: int) -> tuple[Ask, ...]:
    days = accumulate(len(ask.changes) for ask in asks[:_MOST_PEOPLE])
    return asks[: sum(count <= most_days for count in days)]


def _shifted(centre: Centre, request: Request) -> Iterator[Request]:
    """The nearest first. Up to three days may move by days, and anything longer by weeks."""
    person, earliest = person_of(centre.common, request), centre.mondays[0] or request.first
    for week in centre.weeks:
        if week.monday and (actuals := actuals_of(centre.alone(week.monday))):
            earliest = week.monday + timedelta(minutes=actuals.now, days=1)
    earliest = max(earliest, date.today()) if request.first >= date.today() else earliest
    by_days = range(1, 7) if (request.last - request.first).days < 3 else ()
    for days in (*by_days, *range(7, 7 * _FURTHEST_WEEKS + 1, 7)):
        for step in (timedelta(days), timedelta(-days)):
            first, last = request.first + step, request.last + step
            if max(earliest, person.starts or earliest) <= first and last <= (
                person.leaves or last
            ):
                yield replace(request, first=first, last=last)
