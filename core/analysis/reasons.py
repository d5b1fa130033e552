"""Why the chance has moved: the week is scored again with one more kind of news each time."""

from dataclasses import dataclass, replace

import numpy as np

from core.analysis.verdict import PLAIN, Style
from core.arrivals.periods import Outcome, PeriodService, usual_on_duty
from core.arrivals.sampling import fresh_weeks
from core.model.actuals import Actuals
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import Floats
from core.queueing.banked import Past, actuals_of

_WEEKS = 400
_NO_MOVE = 0.02  # of chance
_MINOR = 0.3  # of the main cause's effect
_HALVINGS = 10


@dataclass(frozen=True)
class Reasons:
    """An effect is on the mean margin, and a ratio is of the week so far to what was planned."""

    chance_before: float  # with no actuals, and the roster that staff were given
    effects: dict[str, float]  # by "calls", "handle", "absence", "roster" and "rescue"
    calls_ratio: float
    handle_ratio: float | None
    present_ratio: float  # the people who would have given the service reported, to those rostered
    hours_since_published: float

    def sentence(self, chance: float, style: Style = PLAIN) -> str:
        before, now = style.chance(self.chance_before), style.chance(chance)
        sign = 1 if chance > self.chance_before else -1
        causes = sorted(self.effects, key=lambda cause: -sign * self.effects[cause])
        if abs(chance - self.chance_before) < _NO_MOVE or before == now:
            text = f"The chance is about where it began, at {now}"
            if self.effects["rescue"] > 0:
                setback = self._words(min(self.effects, key=self.effects.__getitem__), style)
                return f"{text}: {setback}, and the changes agreed make up for it."
            return f"{text}: {self._words('calls', style)}."
        text = f"The chance has {'risen' if sign > 0 else 'fallen'} from {before} to {now}"
        if (main := sign * self.effects[causes[0]]) <= 0:
            return f"{text}, as less of the week is left to chance."
        first, second, against = (self._words(causes[at], style) for at in (0, 1, -1))
        is_offset = -sign * self.effects[causes[-1]] > _MINOR * main
        although = f", although {against}" * is_offset
        if sign * self.effects[causes[1]] > _MINOR * main:
            return f"{text}, mostly because {first}, and partly because {second}{although}."
        return f"{text} because {first}{although}."

    def _words(self, cause: str, style: Style) -> str:
        def off(ratio: float, more: str, less: str) -> str:
            return f"{style.percent(abs(ratio - 1), 0)} {more if ratio > 1 else less}"

        if cause == "calls":
            is_level = abs(self.calls_ratio - 1) < 0.005
            against = "as" if is_level else off(self.calls_ratio, "over", "under")
            return f"calls so far are {against} forecast"
        if cause == "handle":
            return f"handle time is {off(self.handle_ratio or 1, 'over', 'under')} plan"
        if cause == "absence":
            people = off(self.present_ratio, "more", "fewer")
            length = "shorter" if self.present_ratio > 1 else "longer"
            other = f", or calls were {length}" if self.handle_ratio is None else ""
            return f"service has been as if {people} people were on the phones{other}"
        if cause == "roster":
            hours = style.number(abs(self.hours_since_published), 0)
            change = "gained" if self.hours_since_published > 0 else "lost"
            return f"the roster has {change} {hours} hours since it was published"
        return "changes have been agreed" if self.effects[cause] > 0 else "hours were given back"


def reasons(plan: Plan, stop: StopCheck = never) -> Reasons:
    actuals, grid = actuals_of(plan), plan.grid
    assert actuals
    assert plan.roster
    on_duty = plan.roster.on_duty(grid)
    usual = usual_on_duty(plan, on_duty)
    given = next((each for each in reversed(plan.published) if _predates(each, actuals)), None)
    planned = replace(given, carried_in=plan.carried_in).on_duty(grid) if given else usual

    def knowing(*figures: str) -> Plan:
        hidden = {"in_time", "level_percent", "abandoned", "answer_seconds", "handle_seconds"}
        blanks: dict = dict.fromkeys(hidden - set(figures))
        reports = tuple(replace(report, **blanks) for report in actuals.reports)
        return replace(plan, actuals=replace(actuals, reports=reports))

    def outcome(step: Plan, people: Floats, count: int | None = _WEEKS) -> Outcome:
        return PeriodService(step, fresh_weeks(step, count)).outcome(people, stop)

    start, estimated = (
        outcome(replace(plan, actuals=None), planned, None),
        knowing("handle_seconds"),
    )
    steps = {
        "calls": (knowing(), planned),
        "handle": (estimated, planned),
        "roster": (estimated, usual),
        "absence": (plan, usual),
        "rescue": (plan, on_duty),
    }
    margins = [each.margins.mean() for each in (start, *(outcome(*s) for s in steps.values()))]
    past = Past.of(plan)
    return Reasons(
        chance_before=start.chance,
        effects=dict(zip(steps, np.diff(margins).tolist(), strict=True)),
        calls_ratio=float(past.calls.sum() / max(plan.calls @ past.known, 1e-9)),
        handle_ratio=past.handle_ratio,
        present_ratio=_present(Past.of(estimated), on_duty, past.totals(on_duty)[1].sum()),
        hours_since_published=float((usual - planned).sum() * grid.interval_minutes / 60),
    )


def _predates(published: Roster, actuals: Actuals) -> bool:
    """Whether it has none of the changes agreed in a rescue."""

    def hours(name: str, day: int) -> tuple[int, int]:
        shift = (line := published.line(name)) and line.on(day)
        return (shift.start, shift.minutes) if shift else (0, 0)

    return all(hours(a.name, a.day) == (a.start_before, a.minutes_before) for a in actuals.agreed)


def _present(past: Past, on_duty: Floats, good: float) -> float:
    """The share of these people who would have answered so many calls in time."""
    low, high = 0.0, 2.0
    for _ in range(_HALVINGS):
        share = (low + high) / 2
        low, high = (share, high) if past.totals(share * on_duty)[1].sum() < good else (low, share)
    return (low + high) / 2
