"""A hiring plan, by intake, week and month, and in words."""

from calendar import monthrange
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby

import numpy as np

from core.hiring.rule import Rule
from core.model.text import format_chance

DateText = Callable[[date], str]
_CLEARLY_UNDER = 0.02


def plain_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


@dataclass(frozen=True)
class PlannedIntake:
    day: date
    offers: dict[str, float]  # the people expected on each
    low: int  # it lies between these four times in five
    high: int
    decide_by: date
    is_settled: bool  # by the user

    @property
    def people(self) -> float:
        return sum(self.offers.values())

    @property
    def whole(self) -> dict[str, int]:
        """Whole people by offer, who add up to the nearest whole number."""
        counts = np.diff(np.round(np.cumsum([*self.offers.values()])), prepend=0)
        return {name: int(count) for name, count in zip(self.offers, counts, strict=True)}

    @property
    def span(self) -> str:
        return f"{self.low}–{self.high}" if self.low < self.high else str(self.low)

    @property
    def mix(self) -> str:
        """Such as ", of whom 2 on Part time": all but those on the first offer."""
        others = " and ".join(f"{n} on {name}" for name, n in [*self.whole.items()][1:] if n)
        return f", of whom {others}" * bool(others)

    def words(self, dated: DateText = plain_date) -> str:
        count = sum(self.whole.values())
        text = f"{count}" if self.low == self.high == count else f"about {count} ({self.span})"
        text += f" on {dated(self.day)}{self.mix}"
        return text + f"; decide by {dated(self.decide_by)}" * (self.decide_by < self.day)


@dataclass(frozen=True)
class PlannedWeek:
    """Figures are means over the possible futures. A range holds four in five of them."""

    monday: date
    calls: float
    hours_needed: float  # paid, for the chance wanted, if the forecast stays as it is
    people: float  # who are trained
    confidence: float
    people_without_hires: float
    confidence_without_hires: float
    people_needed: float
    needed_range: tuple[float, ...]
    people_range: tuple[float, ...]
    in_training: float
    hours: float  # worked, with overtime. Those of new people count by their speed
    overtime_hours: float
    wages: float  # with leave and training
    can_be_reached: bool  # whether anyone who is still to be hired can be trained by then
    day_shares: tuple[float, ...]  # of its calls


@dataclass(frozen=True)
class PlannedMonth:
    month: date
    days: int  # of it that are in the plan
    calls: float
    hours_needed: float
    hours: float
    overtime_hours: float
    people: float
    hires: float
    cost: float
    confidence: float  # the mean of its weeks
    lowest_confidence: float

    @property
    def part(self) -> str:
        """Such as " (4 days)", where the plan starts or ends within it."""
        is_whole = self.days == monthrange(self.month.year, self.month.month)[1]
        return "" if is_whole else f" ({self.days} day{'s' * (self.days > 1)})"


@dataclass(frozen=True)
class HiringPlan:
    intakes: tuple[PlannedIntake, ...]  # one for each day on which people could start
    weeks: tuple[PlannedWeek, ...]
    wanted: float
    cost_per_hire: float
    notes: tuple[str, ...]
    rule: Rule = field(compare=False, repr=False)

    @property
    def hires(self) -> float:
        return sum(intake.people for intake in self.intakes)

    @property
    def cost(self) -> float:
        return sum(week.wages for week in self.weeks) + self.cost_per_hire * self.hires

    @property
    def months(self) -> list[PlannedMonth]:
        """A week that lies in two is shared out: its wages by days, and the rest by calls."""
        days = [(w, at, w.monday + timedelta(at)) for w in self.weeks for at in range(7)]
        months = []
        for month, group in groupby(days, lambda each: each[2].replace(day=1)):
            weeks, places, _ = zip(*group, strict=True)
            shares = [week.day_shares[at] for week, at in zip(weeks, places, strict=True)]
            sums = (
                np.dot(shares, [getattr(week, name) for week in weeks])
                for name in ("calls", "hours_needed", "hours", "overtime_hours")
            )
            hires = sum(each.people for each in self.intakes if each.day.replace(day=1) == month)
            cost = sum(week.wages for week in weeks) / 7 + self.cost_per_hire * hires
            people, chances = [week.people for week in weeks], [week.confidence for week in weeks]
            figures = *sums, np.mean(people), hires, cost, np.mean(chances), min(chances)
            months.append(PlannedMonth(month, len(weeks), *map(float, figures)))
        return months

    def is_under(self, chance: float) -> bool:
        """Whether it is clearly less than is wanted."""
        return chance < self.wanted - _CLEARLY_UNDER

    def answer(self, dated: DateText = plain_date) -> str:
        coming = [intake for intake in self.intakes if intake.people >= 0.5]
        if not coming:
            needed = any(self.is_under(week.confidence) for week in self.weeks)
            return "Nobody is hired in this plan." if needed else "Nobody needs to be hired."
        later, text = self.hires - coming[0].people, f"Hire {coming[0].words(dated)}."
        if later >= 0.5:
            text += f" Expect about {later:,.0f} more by {dated(self.intakes[-1].day)}."
        return text

    def warnings(self, dated: DateText = plain_date) -> list[str]:
        """Of the weeks that stay under the chance wanted."""
        under = [week for week in self.weeks if self.is_under(week.confidence)]
        first = next((week.monday for week in self.weeks if week.can_be_reached), None)
        soonest = f"before {dated(first)}" if first else "within this plan"
        limits = "Allow larger or more classes or some overtime, or free an intake that you set."
        found = []
        for is_early in (True, False):
            if not (weeks := [week for week in under if week.can_be_reached != is_early]):
                continue
            days = [dated(week.monday) for week in (weeks[0], weeks[-1])]
            which = f"{len(weeks)} weeks, the first from {days[0]} and the last from {days[1]}"
            which = which if len(weeks) > 1 else f"the week of {days[0]}"
            lowest = f"The chance falls to {format_chance(min(w.confidence for w in weeks))}."
            found.append(
                f"No hiring can reach {which}: nobody new is trained {soonest}. {lowest}"
                if is_early
                else f"The plan stays under {self.wanted:.0%} in {which}. {lowest} {limits}"
            )
        return found
