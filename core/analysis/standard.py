"""What a week must keep when someone drops out of it: its chance, and each day's floor."""

import numpy as np

from core.analysis.now import now_of
from core.analysis.rescue import Ask, Rescue
from core.analysis.rescue.prices import Aim
from core.analysis.rescue.search import changes_for
from core.model.jobs import StopCheck, never
from core.model.minimum import missing_by_minute
from core.model.plan import Plan
from core.model.pools import missing_by_skill
from core.model.roster import Roster
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats, describe_minutes
from core.solver.pricing import fresh_service, least_staff
from core.solver.service import margin_missing
from core.solver.skills import SkillService

_UNFELT = 0.0005  # of margin: a twentieth of a point
_NIGHT_ENDS, _MORE_HEADS = 7 * 60, 10


class Standard:
    """That of the rules, or else the plan's own wherever it already falls short of them.

    With a `day`, only that day is changed, and it is held to the rules however it stood before.
    """

    def __init__(self, plan: Plan, stop: StopCheck = never, day: int | None = None) -> None:
        self.plan, self._stop, self._day = plan, stop, day
        roster = plan.roster or Roster()
        self._service = fresh_service(plan, roster.on_duty(plan.grid).max() + _MORE_HEADS)
        self._service.refine(self._service.cover_of(roster), stop)
        self._allowed = max(self._missing(plan), 0)

    def insist(self) -> None:
        """On the chance wanted from now on, however the plan itself stood."""
        self._allowed = 0

    def chances(self, plan: Plan) -> dict[str, float]:
        """Of an edit of the plan: that all pass under "", and each queue's own by its name."""
        service = self._service
        cover = service.cover_of(plan.roster or Roster())
        each = service.queues.outcomes(cover) if isinstance(service, SkillService) else {}
        return {"": service.chance(cover)} | {
            n: own.chance for n, own in each.items() if own.checks
        }

    def fault(self, plan: Plan) -> str:
        """Why this edit of the plan is not good enough. Empty if it is."""
        if thin := thin_hours(plan, self._day, self.plan if self._day is None else None):
            return thin
        wanted = plan.rules.wanted_chance
        if self._missing(plan) <= self._allowed + _UNFELT:
            return ""
        if self._allowed > _UNFELT:
            return f"The week is already under the {100 * wanted:g}% wanted, and would lose more."
        return f"That is under the {100 * wanted:g}% wanted."

    def changes(self, plan: Plan, keep: tuple[Ask, ...] = ()) -> Rescue:
        """The cheapest that would make it good enough, or as near as can be."""
        during = _during(plan, self._day)[:: plan.grid.interval_minutes]
        like = self.plan.roster if self._day is None else None
        aim = Aim(self._allowed + _UNFELT / 2, during, like, self._day, self._service)
        return changes_for(plan, aim, self._stop, keep)

    def _missing(self, plan: Plan) -> float:
        margins = self._service.margins(self._service.cover_of(plan.roster or Roster()))
        return margin_missing(margins, plan.rules.wanted_chance)


def thin_hours(plan: Plan, day: int | None = None, before: Plan | None = None) -> str:
    """A sentence on the hours to come that have too few people, or more too few than `before`."""
    had = _lacking(before) if before else {}
    for what, missing in _lacking(plan).items():
        if (thin := (missing > had.get(what, 0) + 1e-6) & _during(plan, day)).any():
            return f"{describe_minutes(thin)} is {what}."
    return ""


def _lacking(plan: Plan) -> dict[str, Floats]:
    """The people missing in each minute, by what that is called. Those on a break count."""
    rules, on_shift = plan.rules, (plan.roster or Roster()).on_shift(plan.grid)
    floor = (least_staff(plan) - on_shift).clip(0).repeat(plan.grid.interval_minutes)
    return {
        f"under the minimum staff of {rules.min_agents}": missing_by_minute(plan),
        **{f"short of people who take {name}": n for name, n in missing_by_skill(plan).items()},
        f"under the service floor of {rules.min_level_percent:g}%": floor,
    }


def _during(plan: Plan, day: int | None) -> Bools:
    """The minutes to come. A day has the small hours of the next, where it works into them."""
    minutes = np.arange(WEEK_MINUTES)
    if day is None:
        return minutes >= now_of(plan)
    hours, first = plan.rules.opening_hours.spans(day), day * DAY_MINUTES
    night = _NIGHT_ENDS * any(span.end >= DAY_MINUTES for span in hours)
    return (minutes >= max(first, now_of(plan))) & (minutes < first + DAY_MINUTES + night)
