"""The call-by-call simulation against the formula, and how fast it plays.

python -m tests.benchmarks.simulation [SAMPLE ... | --speed]
"""

import sys
import time
from dataclasses import replace

import numpy as np

from core.analysis.adopting import with_verdict
from core.analysis.scoring import score_plan
from core.analysis.simulation import simulate
from core.files.workbook import load_plan
from core.model.week import WEEK_MINUTES, WeekGrid
from core.queueing.erlang import erlang_a
from core.queueing.simulation import Centre
from core.rostering.build import build_roster
from resources import FOLDER
from tests.plans import staffed_office
from ui.cli.terminal import table

WEEKS, CHECKING_WEEKS = 200, 600


def steady_state(calls, agents, handle_seconds):
    """The same calls each half hour, and agents who never go home: what Erlang A assumes."""
    grid, rng = WeekGrid(), np.random.default_rng(0)
    all_week = ((0.0, 60.0 * WEEK_MINUTES),)
    centre = Centre(grid, (all_week,) * agents, 1, np.full(grid.size, handle_seconds), 300, 20)
    tallies = [centre.play(np.full(grid.size, calls), rng) for _ in range(WEEKS)]
    in_time, offered = np.array([(t.answered_in_time, t.offered) for t in tallies]).T
    level = in_time.sum() / offered.sum()
    margin = 1.96 * np.std(in_time - level * offered) / offered.mean() / np.sqrt(WEEKS)
    exact = erlang_a(calls * handle_seconds / 1800, agents, handle_seconds, 300, 20)
    print(
        f"{calls} calls, {agents} agents, AHT {handle_seconds}: Erlang A "
        f"{exact.answered_in_time:.2%}, simulated {level:.2%} +/- {100 * margin:.2f}"
    )


def built(sample, handle_seconds):
    """A sample desk's roster. With the handle time, the calls change to keep the workload."""
    plan = load_plan(FOLDER / "samples" / f"{sample}.xlsx")
    calls = np.array(plan.forecast.calls) * plan.handle_seconds / handle_seconds
    forecast = replace(plan.forecast, calls=tuple(calls), handle_seconds=())
    rules = replace(plan.rules, handle_seconds=handle_seconds)
    plan = replace(plan, forecast=forecast, rules=rules)
    return build_roster(plan)


def row(name, plan):
    """The simulation is adopted and the roster built again. Another seed then simulates that."""
    played, before = simulate(plan), score_plan(plan)
    rebuilt = build_roster(with_verdict(plan, played.verdict))
    after = score_plan(rebuilt)
    saved = before.labor_cost - after.labor_cost
    reseeded = replace(rebuilt, settings=replace(plan.settings, seed=plan.settings.seed + 1))
    return (
        name,
        f"{np.average(plan.handle_seconds, weights=plan.calls):.0f}",
        f"{100 * played.difference:+.2f} +/- {100 * played.difference_margin:.2f}",
        f"{before.confidence:.1%}",
        f"{played.confidence:.1%}",
        f"{after.confidence:.1%}",
        f"{simulate(reseeded, CHECKING_WEEKS).confidence:.1%}",
        f"{saved:,.0f} ({saved / before.labor_cost:.1%})",
    )


def speed():
    plan = staffed_office(630)
    centre, started = Centre.of(plan), time.process_time()
    calls = centre.play(plan.calls, np.random.default_rng(0)).offered
    print(f"One week of {calls:,} calls: {time.process_time() - started:.2f} s of CPU")
    started = time.perf_counter()
    weeks = len(simulate(plan).levels)
    print(f"The default {weeks} weeks of it: {time.perf_counter() - started:.1f} s")


def against_the_formula(samples):
    for queue in [(12, 3, 300), (60, 12, 300), (46, 22, 780)]:
        steady_state(*queue)
    rows = [
        ("Desk", "AHT", "Difference", "Formula", "Simulated", "Rebuilt", "Fresh", "Wages saved")
    ]
    for sample in samples or ("help-desk", "office", "large-centre"):
        rows += [row(sample, built(sample, seconds)) for seconds in (300, 780)]
    print(table(rows))


if __name__ == "__main__":
    if "--speed" in sys.argv:
        speed()
    else:
        against_the_formula(sys.argv[1:])
