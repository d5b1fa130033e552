"""The call-by-call simulation against the formula, and how fast it plays.

python -m tests.benchmarks.simulation
"""

import time
from dataclasses import replace

import numpy as np

from core.analysis.simulation import simulate
from core.files.workbook import load_plan
from core.model.forecast import Forecast, Uncertainty
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.week import WeekGrid
from core.queueing.simulation import Centre
from core.rostering.build import build_roster
from resources import FOLDER
from tests.plans import staffed_office
from ui.cli.terminal import table

WEEKS = 200


def steady(calls, agents, handle_seconds):
    """The same calls and staff all week, which is what Erlang A assumes. The agents' days start
    at different hours, so that few of them hand over at once."""
    lines = tuple(
        Line(f"Sample {n}", "5x8", tuple(Shift(day, 60 * (n % 24), 1440) for day in range(7)))
        for n in range(agents)
    )
    flat = Forecast(WeekGrid(), (calls,) * 336, uncertainty=Uncertainty(0, 0, 0))
    return Plan(flat, Rules(handle_seconds=handle_seconds), roster=Roster(lines))


def built(sample, handle_seconds):
    """A sample desk's roster. With the handle time, the calls change to keep the workload."""
    plan = load_plan(FOLDER / "samples" / f"{sample}.xlsx")
    calls = np.array(plan.forecast.calls) * plan.handle_seconds / handle_seconds
    forecast = replace(plan.forecast, calls=tuple(calls), handle_seconds=())
    rules = replace(plan.rules, handle_seconds=handle_seconds)
    plan = replace(plan, forecast=forecast, rules=rules)
    return build_roster(plan)


def row(name, plan):
    played = simulate(plan, WEEKS)
    return (
        name,
        f"{plan.calls.sum():,.0f}",
        f"{np.average(plan.handle_seconds, weights=plan.calls):.0f}",
        f"{played.formula_levels.mean():.1%}",
        f"{100 * played.difference:+.2f} +/- {100 * played.difference_margin:.2f}",
        f"{played.formula_confidence:.0%}",
        f"{played.confidence:.0%}",
    )


def speed():
    plan = staffed_office(630)
    centre, started = Centre.of(plan), time.process_time()
    calls = centre.play(plan.calls, np.random.default_rng(0)).offered
    print(f"One week of {calls:,} calls: {time.process_time() - started:.2f} s of CPU")
    started = time.perf_counter()
    weeks = len(simulate(plan).levels)
    print(f"The default {weeks} weeks of it: {time.perf_counter() - started:.1f} s")


if __name__ == "__main__":
    rows = [("Desk", "Calls", "AHT", "Formula", "Difference", "Chance by formula", "Simulated")]
    rows += [row("steady", steady(*queue)) for queue in [(60, 12, 300), (46, 22, 780)]]
    for sample in ("help-desk", "office", "large-centre"):
        rows += [row(sample, built(sample, seconds)) for seconds in (300, 780)]
    print(table(rows))
    speed()
