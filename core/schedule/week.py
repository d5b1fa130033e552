"""What is one week's own, and how far on it is."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from enum import StrEnum
from functools import cached_property
from uuid import uuid4

import numpy as np

from core.model.actuals import INVENTED, Actuals
from core.model.agreement import Standing
from core.model.edges import Worked
from core.model.forecast import Forecast
from core.model.hours import Span
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.solving import BuildReport
from core.model.study import Study
from core.model.time_off import Activity

_AS_IN_A_PLAN = ("forecast", "roster", "report", "published", "actuals", "activities", "studies")


class Stage(StrEnum):
    DRAFT = "draft"
    PUBLISHED = "published"
    UNDER_WAY = "under way"
    FINISHED = "finished"


@dataclass(frozen=True)
class Week:
    forecast: Forecast
    roster: Roster | None = None
    report: BuildReport | None = None
    published: tuple[Roster, ...] = ()
    actuals: Actuals | None = None
    activities: tuple[Activity, ...] = ()
    studies: tuple[Study, ...] = ()
    opening: tuple[tuple[int, tuple[Span, ...]], ...] = ()  # (day, hours), where a holiday cut them
    ignores_lost_calls: bool = False  # those that come in the hours cut
    so_far: Standing | None = None  # the period's calls before the centre's first week of it
    declined: frozenset[str] = frozenset()  # in a rescue
    carried_in: tuple[Shift, ...] | None = None  # counts only where the week before has no roster
    averaged_from: date | None = None  # the first of the weeks that it was built with
    identity: str = field(default_factory=lambda: uuid4().hex, compare=False, repr=False)

    @classmethod
    def of(cls, plan: Plan) -> "Week":
        opening = tuple(
            (d, plan.rules.opening_hours.spans(d)) for d, _ in plan.calendar.usual_hours
        )
        return cls(
            **{name: getattr(plan, name) for name in _AS_IN_A_PLAN},
            opening=opening,
            ignores_lost_calls=bool(opening) and plan.rules.ignore_closed_calls,
            so_far=plan.agreement.so_far,
            declined=plan.rescue.declined,
            carried_in=plan.carried_in,
            identity=plan.identity,
        )

    def within(self, common: Plan) -> Plan:
        """The week under these rules and with this team, as if there were no other."""
        rules, usual = common.rules, common.rules.opening_hours
        for day, spans in self.opening:
            rules = replace(
                rules,
                opening_hours=rules.opening_hours.with_day(day, spans),
                ignore_closed_calls=self.ignores_lost_calls,
            )
        changed = tuple((day, usual.spans(day)) for day, _ in self.opening)
        return replace(
            common,
            **{name: getattr(self, name) for name in _AS_IN_A_PLAN},
            rules=rules,
            calendar=replace(common.calendar, usual_hours=changed),
            agreement=replace(common.agreement, so_far=self.so_far),
            rescue=replace(common.rescue, declined=self.declined),
            carried_in=self.carried_in,
            identity=self.identity,
            unresolved=tuple(cell for cell in common.unresolved if self.shows(cell, common)),
        )

    def shows(self, cell: OddCell, common: Plan) -> bool:
        """A cell of a roster belongs to one week."""
        return cell.day is None or (cell.monday or common.forecast.monday) == self.monday

    @property
    def monday(self) -> date | None:
        return self.forecast.monday

    def stage(self, today: date | None = None) -> Stage:
        """By its actuals, or else by the date. A week that was never published stays a draft."""
        actuals, today = self.actuals, today or date.today()
        if actuals and actuals.source != INVENTED and actuals.monday in (None, self.monday):
            ahead = np.array(self.forecast.calls)[
                actuals.now // self.forecast.grid.interval_minutes :
            ]
            return Stage.UNDER_WAY if ahead.sum() >= 0.5 else Stage.FINISHED
        if not self.published:
            return Stage.DRAFT
        if not self.monday or today < self.monday:
            return Stage.PUBLISHED
        return Stage.UNDER_WAY if today < self.monday + timedelta(7) else Stage.FINISHED

    @property
    def has_begun(self) -> bool:
        return self.stage() in (Stage.UNDER_WAY, Stage.FINISHED)

    @cached_property
    def lines(self) -> dict[str, Line]:
        return {line.name: line for line in (self.roster or Roster()).lines}

    def worked(self, name: str) -> Worked | None:
        """None while there is no roster."""
        return Worked.of(self.lines.get(name) or Line(name, "")) if self.roster else None
