"""The roster as it stands, in a week that goes differently."""

from dataclasses import dataclass, replace

import numpy as np

from core.analysis.studies.columns import CHANCE, PENALTY, SERVICE
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, with_rules
from core.model.errors import InputError, check_range
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.study import Chart, Column, Unit
from core.model.text import format_chance
from core.model.week import Floats
from core.queueing.service import Queue
from core.queueing.staffing import offered_load

_BASE, _TOGETHER = "As planned", "All of these at once"
_MOST_NAMES = 5


@dataclass(frozen=True)
class WhatIf(Question):
    """A change of zero is left out. The sick are away all week, and nobody covers for them."""

    calls_percent: float = 10
    handle_seconds: float = 30
    sick: int = 2

    key = "what-if"
    text = "What if calls, AHT or sickness rise?"
    columns = (
        Column("case", "Case", Unit.TEXT),
        *(CHANCE, SERVICE, PENALTY),
        Column("confidence_change", "Change in chance", Unit.SHARE),
        Column("penalty_change", "Change in penalty", Unit.MONEY),
    )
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
        working = [line for line in plan.roster.lines if line.shifts]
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
                cells["penalty_change"] = result[PENALTY.key] - base[PENALTY.key]
            rows.append(Row({**cells, "case": result.trial.label}))
        if base is None or len(results) < 2:
            return Reply("", rows)
        alone = [result for result in results[1:] if result.trial.label != _TOGETHER]
        worst = min(alone or results, key=lambda result: result[SERVICE.key])
        answer = (
            f"As planned, the chance of meeting {plan.rules.target} is "
            f"{format_chance(base[CHANCE.key])}. "
            f'With "{worst.trial.label}"{", which hurts most," * (len(alone) > 1)} it is '
            f"{format_chance(worst[CHANCE.key])}, and the expected penalty goes from "
            f"{money(base[PENALTY.key])} to {money(worst[PENALTY.key])}."
        )
        if self.sick <= _MOST_NAMES and (
            hardest := [r for r in alone if "hardest" in r.trial.label]
        ):
            away = [
                line.name for line in base.roster.lines if not hardest[0].roster.line(line.name)
            ]
            answer += f" Hardest to spare: {', '.join(away)}."
        return Reply(answer, rows)

    def _busier(self, plan: Plan) -> Plan:
        calls = tuple(calls * (1 + self.calls_percent / 100) for calls in plan.forecast.calls)
        return replace(plan, forecast=replace(plan.forecast, calls=calls))

    def _slower(self, plan: Plan) -> Plan:
        own = tuple(s and s + self.handle_seconds for s in plan.forecast.handle_seconds)
        plan = replace(plan, forecast=replace(plan.forecast, handle_seconds=own))
        return with_rules(plan, handle_seconds=plan.rules.handle_seconds + self.handle_seconds)


def _sick_lists(plan: Plan, lines: list[Line], count: int) -> tuple[set[str], set[str]]:
    """People spread evenly from the least missed to the most, and then those most missed."""
    duties = np.array([Roster((line,)).on_duty(plan.grid) for line in lines])
    on_duty = duties.sum(axis=0)
    ranked = np.argsort(duties @ _calls_lost(plan, on_duty), kind="stable")
    typical = ranked[((np.arange(count) + 0.5) * len(lines) / count).astype(int)]
    hardest: list[int] = []
    for _ in range(count):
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
    lines = (plan.roster or Roster()).lines
    return replace(plan, roster=Roster(tuple(line for line in lines if line.name not in names)))


def _up_or_down(change: float) -> str:
    return f"{'up' if change > 0 else 'down'} {abs(change):g}"
