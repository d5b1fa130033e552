"""Possible futures, each with its own leavers and its own news of the calls, under a rule.

Each week brings news that moves the forecast of every later one. It moves that of a week so far
ahead by as much as errors at that distance exceed those made a week nearer.
"""

from dataclasses import dataclass

import numpy as np

from core.hiring.needs import Needs
from core.hiring.rule import Classes, Rule
from core.hiring.supply import FLEXIBLE, HOURS, OVERTIME, Supply
from core.model.hiring import Hiring
from core.model.week import Floats, Ints

COUNT = 1000
_STREAM = 2**31 + 3
_CUSHION = 0.004  # a build that buys its chance with more hours ends just above it


@dataclass(frozen=True, eq=False)
class Outcome:
    people: Ints  # (futures, days, offers)
    gives: Floats  # (futures, weeks, 6)
    extra: Floats  # (futures, weeks): the flexible hours and overtime that are worked
    chances: Floats  # (futures, weeks)


class Futures:
    def __init__(self, supply: Supply, needs: Needs, variances: Floats, seed: int) -> None:
        self._needs, self._seed, self._supply = needs, seed, supply
        rng, (people, weeks) = np.random.default_rng([seed, _STREAM]), supply.staying.shape
        news = rng.standard_normal((COUNT // 2, weeks))
        self._news = np.vstack([news, -news])
        sizes = np.sqrt(np.maximum(np.diff(variances, append=variances[-1]), 0))
        ahead = np.arange(weeks) - np.arange(weeks)[:, None]
        self._moves = np.where(ahead >= 0, sizes[ahead], 0)  # by (week of the news, week it is of)
        self._moves[0] = 0
        self.busier = self._news @ self._moves  # (futures, weeks), as it turns out
        self._luck, self._lasting = rng.random((COUNT, people)), supply.staying.cumprod(axis=1)
        there = (self._there(week) @ supply.team[:, week] for week in range(weeks))
        self.team = np.stack([*there], axis=1)  # (futures, weeks, 6)

    def under(self, classes: Classes, rule: Rule, hiring: Hiring, wanted: float) -> Outcome:
        rng, gives = np.random.default_rng([self._seed, _STREAM, 1]), self.team.copy()
        settled = np.nan_to_num(classes.settled).astype(int)
        people, lasting = np.tile(settled, (COUNT, 1, 1)), classes.staying.cumprod(axis=1)
        there = people.copy()
        for week in range(gives.shape[1]):
            begun = np.flatnonzero((classes.staying[:, week] < 1) & (classes.decided < week))
            there[:, begun] -= rng.binomial(there[:, begun], 1 - classes.staying[begun, week, None])
            for at in np.flatnonzero((classes.decided == week) & classes.is_free):
                if week:
                    ahead = classes.gives[..., HOURS] * (lasting / lasting[:, [week]])[:, None]
                    hours = self._team_hours(week) + np.tensordot(there, ahead, 2)
                    busier = self._news[:, : week + 1] @ self._moves[: week + 1]
                    people[:, at] = rule.intake(int(at), hiring, hours, busier)
                else:
                    people[:, at] = rule.people[at].round()
                there[:, at] = people[:, at]
            for at in np.flatnonzero((classes.decided == week) & (classes.staying[:, week] < 1)):
                there[:, at] = rng.binomial(there[:, at], classes.staying[at, week])
            gives[:, week] += np.tensordot(there, classes.gives[:, :, week], 2)
        return Outcome(people, gives, *self.worked(gives, wanted))

    def worked(self, gives: Floats, wanted: float) -> tuple[Floats, Floats]:
        """The further hours and the chances. Those hours are worked only as far as they must be."""
        extra, chances = np.zeros((2, *gives.shape[:2]))
        for week, (own, busier) in enumerate(
            zip(gives.transpose(1, 2, 0), self.busier.T, strict=True)
        ):
            needed = self._needs.hours_for(week, min(wanted + _CUSHION, 1), busier)
            extra[:, week] = np.clip(needed - own[HOURS], 0, own[FLEXIBLE] + own[OVERTIME])
            chances[:, week] = self._needs.chance(week, own[HOURS] + extra[:, week], busier)
        return extra, chances

    def _there(self, week: int) -> Floats:
        return (self._luck < self._lasting[:, week]).astype(float)

    def _team_hours(self, week: int) -> Floats:
        """Of every week, as expected from who is there in this one."""
        staying = self._lasting / np.maximum(self._lasting[:, [week]], 1e-12)
        return self._there(week) @ (self._supply.team[..., HOURS] * staying)
