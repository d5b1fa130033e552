"""The roster as it stands, in a week that goes differently."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.analysis.prices import Prices
from core.analysis.studies.columns import CHANCE, PENALTY, SERVICE
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, with_rules
from core.analysis.studies.words import joined
from core.analysis.verdict import agreement_name
from core.model.actuals import moment
from core.model.by_queue import with_each_queue
from core.model.errors import InputError, check_range
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.study import Chart, Column, Unit
from core.model.text import format_chance
from core.model.week import Floats
from core.queueing.banked import actuals_of
from core.queueing.service import Queue
from core.queueing.staffing import offered_load

_BASE, _TOGETHER = "As planned", "All of these at once"
_MOST_NAMES = 5
_POINTS = Column("confidence_points", "Change in chance, points", Unit.NUMBER)
_SHOWN = (
    Column("case", "Case", Unit.TEXT),
    *(CHANCE, _POINTS, SERVICE, PENALTY),
    Column("penalty_change", "Change in expected penalty", Unit.MONEY),
)


@dataclass(frozen=True)
class WhatIf(Question):
    """A change of zero is left out. The sick are away all week, and nobody covers for them.

    In a week that has begun, each change runs from now on.
    """

    calls_percent: float = 10
    handle_seconds: float = 30
    sick: int = 2

    key = "what-if"
    text = "What if calls, AHT or sickness rise?"
    columns = (*_SHOWN, Column("confidence_change", "Change in chance", Unit.SHARE))  # for JSON
    chart = Chart("case", (CHANCE.key, SERVICE.key))
    has_rosters = False

    def __post_init__(self) -> None:
        check_range("The change in calls", self.calls_percent, -99, 1000, "%")
        check_range("The change in handle time", self.handle_seconds, -3600, 3600, " s")
        if not (self.calls_percent or self.handle_seconds or self.sick):
            raise InputError("Give a change in calls or handle time, or a number of people sick.")

    def trials(self, plan: Plan) -> list[Trial]:
        if plan.roster is None:
            raise InputError("This question is about the roster as it stands. Build one first.")
        working = [line for line in plan.roster.lines if _shifts_to_come(plan, line).shifts]
        check_range("The number of people sick", self.sick, 0, len(working))
        cases, together = {_BASE: plan}, plan
        if self.calls_percent:
            label = f"Calls {_up_or_down(self.calls_percent)}%"
            cases[label] = together = self._busier(plan)
        if self.handle_seconds:
            cases[f"Handle time {_up_or_down(self.handle_seconds)} s"] = self._slower(plan)
            together = self._slower(together)
        if self.sick:
            typical, hardest = _sick_lists(plan, working, self.sick)
            cases[f"{self.sick:,} sick, typical"] = _without(plan, typical)
            cases[f"{self.sick:,} sick, hardest to spare"] = _without(plan, hardest)
            together = _without(together, typical)
        if together not in cases.values():
            cases[_TOGETHER] = together
        return [Trial(label, case, build=False) for label, case in cases.items()]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        base, rows = results[0] if results[0].trial.label == _BASE else None, []
        for result in results:
            cells = dict(result.figures)
            if base and result is not base:
                cells["confidence_change"] = result[CHANCE.key] - base[CHANCE.key]
                cells[_POINTS.key] = round(100 * result[CHANCE.key]) - round(100 * base[CHANCE.key])
                cells["penalty_change"] = result[PENALTY.key] - base[PENALTY.key]
            rows.append(Row({**cells, "case": result.trial.label}))
        answer = " ".join(self._sentences(plan, base, results[1:], money)) if base else ""
        return Reply(answer, rows, columns=_SHOWN)

    def _sentences(
        self, plan: Plan, base: Result, cases: list[Result], money: Money
    ) -> Iterator[str]:
        if not cases:
            return
        alone = [result for result in cases if result.trial.label != _TOGETHER]
        worst = min(alone or cases, key=lambda result: (result[CHANCE.key], result[SERVICE.key]))
        yield (
            f"As planned, the chance of meeting {agreement_name(plan)} is "
            f"{format_chance(base[CHANCE.key])}. "
            f'With "{worst.trial.label}"{", which hurts most," * (len(alone) > 1)} it is '
            f"{format_chance(worst[CHANCE.key])}, and the expected penalty goes from "
            f"{money(base[PENALTY.key])} to {money(worst[PENALTY.key])}."
        )
        hardest = next((r for r in alone if "hardest" in r.trial.label), None)
        if hardest and self.sick <= _MOST_NAMES:
            away = [ln.name for ln in base.roster.lines if hardest.roster.line(ln.name) != ln]
            yield f"The hardest to spare {'are' if len(away) > 1 else 'is'} {joined(away)}."
        if now := _now(plan):
            yield f"Each change runs from {moment(now)}."
        if plan.agreement.periods(plan.forecast.monday)[-1].later_days:
            yield "The period's later weeks are taken to go the same way."

    def _busier(self, plan: Plan) -> Plan:
        factors = 1 + self.calls_percent / 100 * _to_come(plan)

        def busier(own: Plan) -> Plan:
            calls = tuple((np.array(own.forecast.calls) * factors).tolist())
            return replace(own, forecast=replace(own.forecast, calls=calls))

        return with_each_queue(plan, busier)

    def _slower(self, plan: Plan) -> Plan:
        def longer(own: Plan) -> Plan:
            seconds = tuple((own.handle_seconds + self.handle_seconds * _to_come(plan)).tolist())
            return replace(own, forecast=replace(own.forecast, handle_seconds=seconds))

        if plan.rules.queues:
            return with_each_queue(plan, longer)
        slower = with_rules(plan, handle_seconds=plan.rules.handle_seconds + self.handle_seconds)
        own = tuple(s and s + self.handle_seconds for s in plan.forecast.handle_seconds)
        own = longer(plan).forecast.handle_seconds if _now(plan) else own
        return replace(slower, forecast=replace(plan.forecast, handle_seconds=own))


def _now(plan: Plan) -> int:
    actuals = actuals_of(plan)
    return actuals.now if actuals else 0


def _to_come(plan: Plan) -> Floats:
    """By interval, 1 where it has not begun."""
    return (np.arange(plan.grid.size) * plan.grid.interval_minutes >= _now(plan)).astype(float)


def _shifts_to_come(plan: Plan, line: Line) -> Line:
    now = _now(plan)
    return replace(line, shifts=tuple(shift for shift in line.shifts if shift.first_minute >= now))


def _sick_lists(plan: Plan, lines: list[Line], count: int) -> tuple[set[str], set[str]]:
    """People spread evenly from the least missed to the most, and then those most missed."""
    duties = np.array([Roster((_shifts_to_come(plan, ln),)).on_duty(plan.grid) for ln in lines])
    on_duty = (plan.roster or Roster()).on_duty(plan.grid)
    if plan.rules.queues:  # where it matters whose skills are lost
        prices = Prices(plan)
        missed = -(duties * [prices.of(line.name, -1) for line in lines]).sum(axis=1)
    else:
        missed = duties @ _calls_lost(plan, on_duty)
    ranked = np.argsort(missed, kind="stable")
    typical = ranked[((np.arange(count) + 0.5) * len(lines) / count).astype(int)]
    hardest: list[int] = ranked[-count:].tolist() if plan.rules.queues else []
    while len(hardest) < count:
        missed = duties @ _calls_lost(plan, on_duty)
        missed[hardest] = -np.inf
        hardest.append(int(missed.argmax()))
        on_duty = on_duty - duties[hardest[-1]]
    return {lines[index].name for index in typical}, {lines[index].name for index in hardest}


def _calls_lost(plan: Plan, on_duty: Floats) -> Floats:
    """By interval, the forecast's calls that one person fewer would no longer answer in time."""
    agents = np.stack([on_duty, on_duty - 1]) * plan.rules.productive_share
    good, _ = Queue.of(plan).shares(offered_load(plan, plan.calls), agents, plan.handle_seconds)
    return plan.calls * (good[0] - good[1])


def _without(plan: Plan, names: set[str]) -> Plan:
    now = _now(plan)
    lines = (
        replace(line, shifts=tuple(shift for shift in line.shifts if shift.first_minute < now))
        if line.name in names
        else line
        for line in (plan.roster or Roster()).lines
    )
    return replace(plan, roster=Roster(tuple(lines)))


def _up_or_down(change: float) -> str:
    return f"{'up' if change > 0 else 'down'} {abs(change):g}"
