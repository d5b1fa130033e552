"""From a centre to a hiring plan. `basis_for` is the slow half, and outlasts most edits."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from core.arrivals.past_weeks import as_shares
from core.hiring.futures import Futures, Outcome
from core.hiring.jobs import offers_of
from core.hiring.needs import Needs, needs_of
from core.hiring.result import HiringPlan, PlannedIntake, PlannedWeek
from core.hiring.rule import Classes, Rule, cheapest
from core.hiring.supply import FLEXIBLE, HEADS, HOURS, OVERTIME, PAY, TRAINEES, supply_of
from core.hiring.weeks import Weeks, weeks_of
from core.model.agreement import Period
from core.model.hiring import TRAINING, Hiring, Offer
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.week import Bools, Floats
from core.schedule.centre import Centre

_RANGE = 0.1, 0.9
_FREE_ROUNDS, _MOST_ROUNDS, _TOLERANCE = 5, 12, 0.002
_STEPS = np.array([-0.03, -0.015, -0.007, 0, 0.004, 0.01, 0.02, 0.04, 0.08, 0.16, 0.32])


@dataclass(frozen=True, eq=False)
class Basis:
    weeks: Weeks
    offers: tuple[Offer, ...]
    needs: Needs


def plan_hiring(
    centre: Centre,
    monday: date | None = None,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
) -> HiringPlan:
    """From that week of the centre, by its `hiring`. Raises Cancelled once `stop` is true."""
    basis = basis_for(centre, monday, lambda share: progress(0.9 * share), stop)
    found = plan_on(basis, centre, monday, stop)
    progress(1)
    return found


def basis_for(
    centre: Centre,
    monday: date | None = None,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
) -> Basis:
    shown = centre.week(monday)
    offers, weeks = offers_of(shown), weeks_of(centre, shown, stop)
    progress(0.1)
    needs = needs_of(centre, shown, weeks, offers, lambda share: progress(0.1 + 0.9 * share), stop)
    return Basis(weeks, offers, needs)


def inputs_of_basis(centre: Centre, monday: date | None) -> object:
    """Equal for as long as a basis holds. People may come and go, if their terms do not."""
    shown = centre.week(monday)
    own, rules = shown.hiring, replace(shown.rules, absence_kinds=())
    trained = (p for p in shown.team if all(each.kind != TRAINING for each in p.absences))
    return (
        [(week.forecast, week.opening) for week in centre.weeks],
        (monday, rules, shown.history, shown.calendar, shown.agreement, shown.simulated),
        (shown.activities, shown.settings.seed),
        {(person.contract, person.terms, person.skills) for person in trained},
        (own.months, own.offers, own.growth_percent, own.drift_percent, own.volumes),
    )


def plan_on(
    basis: Basis, centre: Centre, monday: date | None = None, stop: StopCheck = never
) -> HiringPlan:
    shown, weeks = centre.week(monday), basis.weeks
    hiring, wanted = shown.hiring, shown.rules.wanted_chance
    supply = supply_of(centre, shown, weeks, basis.offers)
    supply.offers[..., HOURS:PAY] *= basis.needs.worth[:, None, None]
    classes = Classes.of(hiring, basis.offers, weeks.mondays, supply.offers)
    futures = Futures(supply, basis.needs, weeks.variances, shown.settings.seed)
    prices = supply.wage, supply.wage * (1 + shown.rules.premiums.overtime_percent / 100)
    team = np.einsum("pw,pwk->wk", supply.staying.cumprod(axis=1), supply.team)
    trained = classes.at_speed[classes.is_free] - hiring.ramp_weeks
    reached = np.arange(len(team)) >= trained.min(initial=len(team))

    # What each week is asked to have is moved until the futures pass as often as is wanted.
    aims = np.array([basis.needs.hours_for(at, wanted) for at in range(len(team))]) * reached
    tried: list[tuple[float, float, Rule, Outcome]] = []
    for turn in range(_MOST_ROUNDS):
        rule = cheapest(classes, team, aims, hiring, basis.offers, prices, stop)
        outcome = futures.under(classes, rule, hiring, wanted)
        possible = reached & ~rule.is_short
        missing = (wanted - _TOLERANCE - outcome.chances.mean(axis=0)).clip(0)
        cost = _costs(outcome, prices).sum() + hiring.cost_per_hire * outcome.people.mean(0).sum()
        tried.append((missing @ reached, cost, rule, outcome))
        if turn >= _FREE_ROUNDS and not missing[possible].any():
            break
        aims = _moved(futures, rule, outcome, wanted, possible, turn < _FREE_ROUNDS - 1)
    *_, rule, outcome = min(tried, key=lambda each: each[:2])
    return HiringPlan(
        _intakes(basis, classes, outcome, hiring),
        _weeks(basis, futures, outcome, wanted, prices, reached),
        wanted,
        hiring.cost_per_hire,
        (*weeks.notes, *_notes(shown)),
        rule,
    )


def _moved(
    futures: Futures, rule: Rule, outcome: Outcome, wanted: float, possible: Bools, may_fall: bool
) -> Floats:
    """The aims, by as much as each week's hours would have to change to give the chance."""
    scales = np.exp(_STEPS)[:, None] ** np.isin(range(6), (HOURS, FLEXIBLE, OVERTIME))
    chances = np.array(
        [futures.worked(outcome.gives * scale, wanted)[1].mean(axis=0) for scale in scales]
    )
    rising = np.maximum.accumulate(chances) + 1e-9 * np.arange(len(_STEPS))[:, None]
    steps = np.array([np.interp(wanted + _TOLERANCE / 2, each, _STEPS) for each in rising.T])
    planned = np.minimum(outcome.gives[..., HOURS].mean(axis=0), 1.05 * rule.aims)
    raised = np.maximum(rule.aims, planned) * np.exp(steps)
    lowered = rule.aims * np.exp(steps * (rule.is_tight & may_fall))
    return np.where(possible, np.where(steps > 0, raised, lowered), rule.aims)


def _costs(outcome: Outcome, prices: tuple[float, float]) -> Floats:
    """By week, the wages expected."""
    overtime = np.maximum(outcome.extra - outcome.gives[..., FLEXIBLE], 0)
    further = prices[0] * (outcome.extra - overtime) + prices[1] * overtime
    return (outcome.gives[..., PAY] + further).mean(axis=0)


def _intakes(
    basis: Basis, classes: Classes, outcome: Outcome, hiring: Hiring
) -> tuple[PlannedIntake, ...]:
    means = outcome.people.mean(axis=0)
    low, high = np.quantile(outcome.people.sum(axis=2), _RANGE, axis=0, method="nearest")
    return tuple(
        PlannedIntake(
            day,
            {offer.name: float(n) for offer, n in zip(basis.offers, means[at], strict=True)},
            int(low[at]),
            int(high[at]),
            day - timedelta(weeks=hiring.recruit_weeks),
            not classes.is_free[at],
        )
        for at, day in enumerate(classes.days)
    )


def _weeks(
    basis: Basis,
    futures: Futures,
    outcome: Outcome,
    wanted: float,
    prices: tuple[float, float],
    reached: Bools,
) -> tuple[PlannedWeek, ...]:
    needs, gives, costs = basis.needs, outcome.gives.mean(axis=0), _costs(outcome, prices)
    alone, found = futures.worked(futures.team, wanted)[1].mean(axis=0), []
    overtime = np.maximum(outcome.extra - outcome.gives[..., FLEXIBLE], 0).mean(axis=0)
    there = gives[:, HOURS] + gives[:, FLEXIBLE]
    usual = there.sum() / gives[:, HEADS].sum() if there.any() else 37.5
    for at, (monday, plan) in enumerate(zip(basis.weeks.mondays, basis.weeks.plans, strict=True)):
        each = there[at] / gives[at, HEADS] if there[at] and gives[at, HEADS] else usual
        hours = needs.hours_for(at, wanted, np.quantile(futures.busier[:, at], (0.5, *_RANGE)))
        found.append(
            PlannedWeek(
                monday=monday,
                calls=float(plan.calls.sum()),
                hours_needed=float(hours[0]),
                people=float(gives[at, HEADS]),
                confidence=float(outcome.chances[:, at].mean()),
                people_without_hires=float(futures.team[:, at, HEADS].mean()),
                confidence_without_hires=float(alone[at]),
                people_needed=float(hours[0] / each),
                needed_range=tuple((hours[1:] / each).tolist()),
                people_range=tuple(np.quantile(outcome.gives[:, at, HEADS], _RANGE).tolist()),
                in_training=float(gives[at, TRAINEES]),
                hours=float(gives[at, HOURS] + outcome.extra[:, at].mean()),
                overtime_hours=float(overtime[at]),
                wages=float(costs[at]),
                can_be_reached=bool(reached[at]),
                day_shares=tuple(as_shares(plan.calls.reshape(7, -1).sum(axis=1) + 1e-9).tolist()),
            )
        )
    return tuple(found)


def _notes(plan: Plan) -> list[str]:
    notes = []
    if not plan.team:
        notes.append("There is no team yet, so the plan starts from nobody. Add your staff list.")
    if not plan.forecast.monday:
        notes.append("The forecast has no date, so the plan starts next Monday.")
    if plan.agreement.period is not Period.WEEK:
        notes.append("Each week is judged by itself here, though the agreement's period is longer.")
    if plan.team and not (plan.leave_book.entitlements or plan.rules.shrinkage_percent):
        notes.append("Only booked leave is allowed for. Give entitlements or a shrinkage for more.")
    return notes
