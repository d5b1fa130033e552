"""Who best covers for someone who is away, and what a day off does to the chance."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.analysis.now import free_from
from core.analysis.rescue.volunteers import off_sick
from core.analysis.scoring import Score, Scorer
from core.model.errors import Cancelled
from core.model.hours import Span
from core.model.jobs import StopCheck, never
from core.model.minimum import hours_under_minimum, missing_staff
from core.model.plan import Plan
from core.model.pools import cover_of, least_by_skill, pools_of
from core.model.roster import Line, Roster
from core.model.week import Floats
from core.rostering.changes import Change, changes_between
from core.rostering.editing import edits, locks
from core.rostering.editing.bookings import set_away
from core.rostering.editing.cover import other_days_for, ways_to_cover
from core.rostering.editing.day_text import LEAVE
from core.solver.pricing import forecast_worth, least_staff

_OFFERS_OF_EACH_KIND = 4  # with extra hours, and without


@dataclass(frozen=True)
class Offer:
    """One person's changed week. `plan` has it, held for the next build."""

    name: str
    changes: tuple[Change, ...]
    extra_minutes: int
    plan: Plan
    score: Score


@dataclass(frozen=True)
class Cover:
    """The week with its gap, and the offers that help it, best first."""

    plan: Plan
    score: Score
    offers: tuple[Offer, ...]


def best_cover(
    plan: Plan, day: int, hours: Span, stop: StopCheck = never, scorer: Scorer | None = None
) -> Cover:
    """For a gap that the plan already has. Each offer is from another person.

    The minimum staff and the floor come first, as in a build. Ways are then ranked by the calls
    saved, and the best few are scored in full. Of those that reach the chance, the cheapest leads.
    """
    scorer = scorer or Scorer()
    score = scorer.score(plan, stop)
    offers = (_offer(plan, week, scorer, stop) for week in _shortlist(plan, day, hours, stop))
    wanted = plan.rules.wanted_chance
    now = _lacking(plan), -score.mean_tsf
    helpful = sorted(
        (each for each in offers if (_lacking(each.plan), -each.score.mean_tsf) < now),
        key=lambda offer: (
            _lacking(offer.plan),
            -round(min(offer.score.confidence, wanted), 2),
            offer.score.expected_cost,
        ),
    )
    return Cover(plan, score, tuple(helpful))


def cover_in_turn(
    plan: Plan, day: int, gaps: Sequence[Span], stop: StopCheck = never
) -> tuple[Score, list[Offer]]:
    """The week's score with several gaps in one day, and the best offer for each that has one.

    Each adds to those before it, so the last one's plan has them all.
    """
    scorer, offers = Scorer(), list[Offer]()
    score = scorer.score(plan, stop)
    for hours in gaps:
        offers += best_cover(offers[-1].plan if offers else plan, day, hours, stop, scorer).offers[
            :1
        ]
    return score, offers


def day_off(plan: Plan, name: str, day: int, stop: StopCheck = never) -> tuple[Score, Cover]:
    """Can they have it off? The score as things stand, and the week with that shift as leave.

    The first offer may be their own, to work another day instead and take no leave.
    """
    scorer, hours = Scorer(), edits.usual_hours(plan, edits.all_lines(plan)[name], day)
    away = locks.held(plan, set_away(plan, [(name, day)], LEAVE))
    before, cover = scorer.score(plan, stop), best_cover(away, day, hours, stop, scorer)
    own = (
        _offer(plan, week, scorer, stop)
        for week in other_days_for(plan, name, day, free_from(plan))
    )
    best = sorted(own, key=lambda offer: (hours_under_minimum(offer.plan), -offer.score.mean_tsf))[
        :1
    ]
    return before, replace(cover, offers=(*best, *cover.offers))


def _offer(plan: Plan, week: Line, scorer: Scorer, stop: StopCheck) -> Offer:
    after = edits.set_lines(plan, [week])
    changes = tuple(changes_between(plan.roster, after.roster))
    after = locks.held(plan, edits.place_breaks_again(after, [(c.name, c.day) for c in changes]))
    extra = week.contract_minutes - edits.all_lines(plan)[week.name].contract_minutes
    return Offer(week.name, changes, extra, after, scorer.score(after, stop))


def _shortlist(plan: Plan, day: int, hours: Span, stop: StopCheck) -> list[Line]:
    grid, lines, worth = plan.grid, edits.all_lines(plan), forecast_worth(plan)
    roster = plan.roster or Roster()

    def by_pool(own: Roster, on_breaks: bool = False) -> Floats:
        if plan.rules.queues:
            return cover_of(plan, own, on_breaks)
        return (own.on_shift if on_breaks else own.on_duty)(grid)[None]

    def missing(on_shift: Floats) -> float:
        by_skill = (least - skilled @ on_shift).clip(0).sum() if plan.rules.queues else 0
        return float(missing_staff(plan, on_shift.sum(axis=0)).sum() + by_skill)

    on_duty, on_shift, skilled = by_pool(roster), by_pool(roster, True), pools_of(plan).levels > 0
    least = least_by_skill(plan).reshape(-1, grid.size, grid.interval_minutes).mean(axis=2)
    now, ranked = worth.total(on_duty), []
    unasked = off_sick(plan) | plan.rescue.unwilling | plan.rescue.declined
    floor = least_staff(plan)
    for week in ways_to_cover(plan, day, hours, free_from(plan)):
        if stop():
            raise Cancelled
        if week.name in unasked:
            continue
        old = lines[week.name]
        new, was = Roster((week,), plan.carried_in), Roster((old,), plan.carried_in)
        saved = worth.total(np.maximum(on_duty + by_pool(new) - by_pool(was), 0)) - now
        present = on_shift + by_pool(new, True) - by_pool(was, True)
        before, after = ((floor - each.sum(axis=0)).clip(0).sum() for each in (on_shift, present))
        gain = tuple(
            round(n, 6) for n in (missing(on_shift) - missing(present), before - after, saved)
        )
        ranked.append((gain, old.contract_minutes - week.contract_minutes, week))
    best: dict[bool, dict[str, Line]] = {False: {}, True: {}}
    for gain, fewer_minutes, week in sorted(ranked, key=lambda way: way[:2], reverse=True):
        if gain > (0, 0, 0) and len(chosen := best[bool(fewer_minutes)]) < _OFFERS_OF_EACH_KIND:
            chosen.setdefault(week.name, week)
    return [week for chosen in best.values() for week in chosen.values()]


def _lacking(plan: Plan) -> tuple[float, float]:
    """The hours of work missing for the minimum staff, and then for the service floor."""
    on_shift = (plan.roster or Roster()).on_shift(plan.grid)
    return hours_under_minimum(plan), round(float((least_staff(plan) - on_shift).clip(0).sum()), 6)
