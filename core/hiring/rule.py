"""The cheapest intakes if all goes as expected, and the rule that mends each one when it is due.

An intake is decided `recruit_weeks` before it starts. By then some have left, and more is known of
the calls. It grows or shrinks by the hours that those have moved, in the weeks that depend on it.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy import sparse

from core.hiring.supply import FLEXIBLE, HOURS, OVERTIME, PAY, as_new, staying_of
from core.model.errors import SolverError
from core.model.hiring import Hiring, Offer
from core.model.jobs import StopCheck
from core.model.limits import MAX_PEOPLE
from core.model.week import Bools, Floats, Ints
from core.solver.cbc import NONSENSE, solve
from core.solver.program import Program

_SHORT_HOUR = 10_000  # in wages: what an hour that is missing costs the program
_NEAR_ENOUGH = 1e-3  # of the wages


@dataclass(frozen=True, eq=False)
class Classes:
    """The days on which people can start, and what one who does is expected to give."""

    days: list[date]
    decided: Ints  # the week of each decision. Those of week 0 are taken now
    settled: Floats  # (days, offers): the people whom the user has set, and else NaN
    gives: Floats  # (days, offers, weeks, 6), while they stay
    staying: Floats  # (days, weeks), as in Supply
    at_speed: Ints  # the week from which each is trained and up to speed

    @classmethod
    def of(
        cls, hiring: Hiring, offers: tuple[Offer, ...], mondays: list[date], gives: Floats
    ) -> "Classes":
        def week_of(day: date) -> int:
            return -((mondays[0] - day).days // 7)  # a start in mid-week counts from the next

        names, count = [offer.name for offer in offers], len(mondays)
        own = [i for i in hiring.intakes if i.offer in names and 0 <= week_of(i.day) < count]
        possible = hiring.start_dates or mondays[hiring.recruit_weeks :: hiring.every_weeks]
        useful = range(hiring.recruit_weeks, count - hiring.training_weeks - hiring.ramp_weeks)
        days = sorted({*(d for d in possible if week_of(d) in useful), *(i.day for i in own)})
        settled = np.full((len(days), len(offers)), np.nan)
        for intake in own:
            row = settled[days.index(intake.day)]
            row[:] = np.nan_to_num(row)
            row[names.index(intake.offer)] = intake.people
        starts = np.array([week_of(day) for day in days], int)
        since = np.arange(count) - starts[:, None]
        new = [[as_new(each, weeks, hiring) for each in gives] for weeks in since]
        return cls(
            days,
            np.maximum(starts - hiring.recruit_weeks, 0),
            settled,
            np.reshape(new, (len(days), *gives.shape)),
            staying_of(since, hiring),
            starts + hiring.training_weeks + hiring.ramp_weeks,
        )

    @property
    def is_free(self) -> Bools:
        return np.isnan(self.settled[:, 0])

    @property
    def expected(self) -> Floats:
        """As `gives`, allowing for those who leave."""
        return self.gives * self.staying.cumprod(axis=1)[:, None, :, None]


@dataclass(frozen=True, eq=False)
class Rule:
    people: Floats  # (days, offers), if all goes as expected
    hours: Floats  # (days, weeks): those of the team and of the intakes before each, as expected
    spare: Floats  # (days, weeks): those to spare with that one too; infinite where it has no say
    aims: Floats  # by week, the hours that were asked for
    is_tight: Bools  # by week: nothing is to spare, or overtime fills the gap
    is_short: Bools  # by week: no lawful intakes give them
    mix: Floats  # (days, offers): the shares in which each intake is filled
    each: Floats  # by day: the hours that one more person gives

    def intake(self, at: int, hiring: Hiring, hours: Floats, busier: Floats) -> Ints:
        """By offer, for each of some cases. `hours` are those now expected without this intake,
        and `busier` the logarithm by which the forecast has moved, each as (cases, weeks)."""
        moved = self.aims * np.expm1(_ELASTICITY * busier) + self.hours[at] - hours
        people = self.people[at].sum() + (moved - self.spare[at]).max(axis=1) / self.each[at]
        people = np.round(np.maximum(people, 0))
        people = np.clip(people, hiring.least_class * (people > 0), hiring.most_class or MAX_PEOPLE)
        shared = np.round(people[:, None] * self.mix[at].cumsum())
        return np.diff(shared, prepend=0).astype(int)


_ELASTICITY = 0.92  # of hours to calls: a larger queue needs less slack


def cheapest(
    classes: Classes,
    team: Floats,
    aims: Floats,
    hiring: Hiring,
    offers: tuple[Offer, ...],
    prices: tuple[float, float],
    stop: StopCheck,
) -> Rule:
    """`team` is (weeks, 6), as expected. `prices` are of a flexible hour and of one of overtime."""
    gives, (days, kinds, weeks, _) = classes.expected, classes.gives.shape
    given = team + np.einsum("do,dowk->wk", np.nan_to_num(classes.settled), gives)
    free = gives * classes.is_free[:, None, None, None]
    program = _program(classes, free, given, aims, hiring, offers, prices)
    allowance = _NEAR_ENOUGH * prices[0] * aims.sum()
    values = solve(program, stop, allowance=allowance, options=("-maxNodes", "200")).values
    if values is None:
        raise SolverError(NONSENSE)
    people = values[: days * kinds].reshape(days, kinds).round(6) + np.nan_to_num(classes.settled)
    *extra, short = values[days * kinds + days :].reshape(3, weeks)

    added = np.einsum("do,dow->dw", people, gives[..., HOURS])
    own = added * classes.is_free[:, None]
    before = given[:, HOURS] + own.cumsum(axis=0) - own
    over = given[:, HOURS] + own.sum(axis=0) + sum(extra) + short - aims
    is_tight = (over < 1e-3 * aims) & (aims > 0)
    spare = np.maximum(before + own + sum(extra) + short - aims, 0)
    for at, first in enumerate(classes.at_speed.clip(0, weeks - 1)):
        later = classes.at_speed[at + 1 :][classes.is_free[at + 1 :]]
        tight = np.flatnonzero(is_tight[first:]) + first
        last = max([*later[:1], first + 1]) if len(later) else weeks
        last = max(last, tight[0] + 1) if own[at].any() and len(tight) else last
        spare[at, :first] = spare[at, last:] = np.inf

    usual = np.array([offer.most_percent for offer in offers]) * 1e-9 + people.sum(axis=0) * 1e-6
    mix = (people + usual) / (people + usual).sum(axis=1, keepdims=True)
    each = np.einsum("do,dow->dw", mix, gives[..., HOURS]).max(axis=1, initial=1e-9)
    return Rule(people, before, spare, aims, is_tight, short > 1e-3 * aims + 1e-6, mix, each)


def _program(
    classes: Classes,
    gives: Floats,
    given: Floats,
    aims: Floats,
    hiring: Hiring,
    offers: tuple[Offer, ...],
    prices: tuple[float, float],
) -> Program:
    """Columns: people by day and offer, whether each day has a class, and then by week the
    flexible hours, the overtime and the hours missing."""
    days, kinds, weeks, _ = gives.shape
    by_week = gives.reshape(days * kinds, weeks, 6).T
    one, none, no_class = np.eye(weeks), np.zeros((weeks, weeks)), np.zeros((weeks, days))
    size = np.kron(np.eye(days), np.ones(kinds))
    shares = np.eye(kinds) - np.array([[offer.most_percent / 100] for offer in offers])
    enough = 3 * aims.max() / max(gives[..., HOURS].max(axis=2).min(initial=40), 4)
    most = hiring.most_class or max(min(enough, MAX_PEOPLE), hiring.least_class)
    rows = [
        ([-by_week[HOURS], no_class, -one, -one, -one], given[:, HOURS] - aims),
        ([-by_week[FLEXIBLE], no_class, one, none, none], given[:, FLEXIBLE]),
        ([-by_week[OVERTIME], no_class, none, one, none], given[:, OVERTIME]),
        ([size, -most * np.eye(days), np.zeros((days, 3 * weeks))], np.zeros(days)),
        ([-size, hiring.least_class * np.eye(days), np.zeros((days, 3 * weeks))], np.zeros(days)),
        (
            [np.kron(np.eye(days), shares), np.zeros((days * kinds, days + 3 * weeks))],
            np.zeros(days * kinds),
        ),
    ]
    limit = np.concatenate([limits for _, limits in rows])
    wages = by_week[PAY].sum(axis=0) + hiring.cost_per_hire + 1e-3
    by_hour = np.repeat([*prices, _SHORT_HOUR * prices[1]], weeks)
    is_now, has_least = np.repeat(classes.decided == 0, kinds), hiring.least_class > 1
    return Program(
        np.concatenate([wages, np.zeros(days), by_hour]),
        sparse.csr_array(np.vstack([np.hstack(parts) for parts, _ in rows])),
        limit,
        np.zeros(len(limit), bool),
        np.concatenate(
            [np.full(days * kinds, np.inf), classes.is_free, np.full(3 * weeks, np.inf)]
        ),
        np.concatenate([is_now, np.full(days, has_least), np.zeros(3 * weeks, bool)]),
    )
