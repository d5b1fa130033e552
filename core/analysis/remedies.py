"""What would lift a team that falls short: more hours for its own people first, and then hires."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.analysis.rescue.asks import wanted_chance
from core.analysis.scoring import Score, Scorer
from core.model.errors import InputError
from core.model.hours import Span
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Method
from core.model.team import Person
from core.model.text import format_chance
from core.model.week import DAY_MINUTES
from core.rostering.build import build_roster
from core.rostering.more_shifts import with_more_shifts
from core.rostering.obstacles import needs_other_shifts
from core.rostering.open_contract import with_open_contract
from core.solver.guess import worst_weeks
from core.solver.table import ServiceTable, read_off

EXTRA_MINUTES = 4 * 60  # a week, for each person
EVEN_CHANCE = 0.5
_QUICK_WEEKS, _MOST_ROUNDS = 400, 60

Money = Callable[[float], str]


@dataclass(frozen=True, eq=False)
class Remedy:
    """`plan` has the changed contracts or rules, and the roster built under them."""

    label: str  # for a button
    plan: Plan
    score: Score
    before: Score

    @property
    def hires(self) -> int:
        return self.score.people - self.before.people

    @property
    def hours(self) -> float:
        return self.score.paid_hours - self.before.paid_hours

    @property
    def is_enough(self) -> bool:
        return not self.score.is_clearly_below(wanted_chance(self.plan))

    def words(self, money: Money = "{:,.0f}".format) -> str:
        """What it takes, and what that buys."""
        hours = f"{self.hours:,.0f} more hours a week"
        what = f"{hours} from the present team"
        if self.hires > 0:
            what = f"{self.hires:,} more {'people' if self.hires > 1 else 'person'} ({hours})"
            if skills := hires_skills(self.plan):
                what += f", taking {skills},"
        return (
            f"{what} would take the chance from {format_chance(self.before.confidence)} to "
            f"{format_chance(self.score.confidence)}, for "
            f"{money(self.score.labor_cost - self.before.labor_cost)} more in wages."
        )


def remedies(
    plan: Plan, progress: Callable[[Remedy], None] = ignore, stop: StopCheck = never
) -> list[Remedy]:
    """For a plan with a roster. Each takes a build. One that buys nothing is left out."""
    scorer = Scorer()
    before, found = scorer.score(plan, stop), []
    for label, changed in _ways(plan, before):
        settings = replace(plan.settings, method=Method.FAST, max_changes=None)
        try:
            built = build_roster(replace(changed, settings=settings), stop=stop)
        except InputError:
            continue
        if stop():
            break
        remedy = Remedy(label, built, scorer.score(built, stop), before)
        if remedy.hours >= 0.5 and remedy.score.mean_tsf > before.mean_tsf:
            found.append(remedy)
            progress(remedy)
    return found


def with_extra_hours(plan: Plan, minutes: int = EXTRA_MINUTES) -> Plan:
    """Everyone whose hours are free to be laid out may work so much overtime.

    Someone who keeps to the centre's own shifts may stay an hour longer, or come an hour sooner.
    """

    def longer(own: Span) -> Iterator[Span]:
        hours = plan.usual_rules.opening_hours
        for start in (own.start, own.start - 60) if own.minutes <= DAY_MINUTES - 60 else ():
            days = (day * DAY_MINUTES + start for day in range(7))
            if start >= 0 and any(hours.contain(first, own.minutes + 60) for first in days):
                yield Span(start, start + own.minutes + 60)
                return

    def willing(person: Person) -> Person:
        terms = plan.terms(person.name)
        if not terms.by_hours or terms.pattern or (terms.overtime_minutes or 0) >= minutes:
            return person
        return replace(person, terms=replace(person.terms, overtime_minutes=minutes))

    team = tuple(map(willing, plan.team))
    return plan if team == plan.team else with_more_shifts(replace(plan, team=team), longer)


def with_hires(plan: Plan) -> Plan:
    """As many as it takes, on jobs that fit the opening hours."""
    if not plan.rules.open_contract and needs_other_shifts(plan):
        plan = with_open_contract(plan)
    return replace(plan, rules=replace(plan.rules, max_hires=None))


def hires_skills(plan: Plan) -> str:
    """The queues that open lines take, in words. Empty with one queue."""
    *others, last = plan.rules.open_skills or ["every queue" * bool(plan.rules.queues)]
    return f"{', '.join(others)} and {last}" if others else last


def quick_remedy(plan: Plan, score: Score) -> str:
    """An estimate that takes no build: the hours missing, were they put just where they are needed.

    Empty where the chance wanted is met.
    """
    wanted = wanted_chance(plan)
    if not score.is_clearly_below(wanted):
        return ""
    if plan.rules.queues:  # added together, they would seem to need far fewer
        return f"More hours would help most on {' and '.join(_short_queues(plan, score)[:2])}."
    table = ServiceTable(plan, score.weeks[:_QUICK_WEEKS])
    on_duty, is_open = score.on_duty.copy(), plan.rules.opening_hours.share(plan.grid) > 0
    for _ in range(_MOST_ROUNDS):
        margins = table.margins(on_duty)
        if (margins >= 0).mean() >= wanted:
            break
        curves = table.curves(worst_weeks(margins, 2 * (1 - wanted) * table.count), on_duty)
        step = np.maximum(np.floor(on_duty / 40), 1)
        gains = (read_off(curves, on_duty + step) - read_off(curves, on_duty)) / step * is_open
        if gains.max() <= 0:
            return "No number of people would reach that chance any more."
        on_duty += step * (gains >= np.quantile(gains[gains > 0], 0.8))
    added = on_duty - score.on_duty
    hours = added.sum() * plan.grid.interval_minutes / 60
    if not hours:
        return ""
    return f"About {hours:,.0f} more hours on the phones would give a {100 * wanted:g}% chance."


def _short_queues(plan: Plan, score: Score) -> list[str]:
    """Those that miss the chance wanted by themselves, or else the weakest. It comes first."""
    wanted, found = wanted_chance(plan), dict[str, None]()
    every = [queue.name for queue in plan.rules.queues]
    members = {group.name: group.queues or every for group in plan.rules.queue_groups}
    judged = (name for name, own in score.queues.items() if own.outcome and own.outcome.checks)
    for name in (score.weakest_queue, *(n for n in judged if score.queues[n].confidence < wanted)):
        found |= dict.fromkeys(members.get(name, [name]))
    return list(found)


def _ways(plan: Plan, score: Score) -> Iterator[tuple[str, Plan]]:
    if (longer := with_extra_hours(plan)).team != plan.team:
        yield "Add extra hours", longer
    if plan.team and plan.rules.max_hires is not None:
        rules, lines = plan.rules, (plan.roster or Roster()).lines
        if rules.queues and not rules.open_skills and all(plan.person(k.name) for k in lines):
            rules = replace(rules, open_skills=tuple(_short_queues(plan, score)))
        yield "Add hires", with_hires(replace(plan, rules=rules))
