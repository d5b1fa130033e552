"""Replays real weeks: does the chance at Wednesday noon come true, and what does a rescue buy?

    python -m tests.benchmarks.midweek [--every N] [--rescue-every N] [HISTORY.csv[:COUNTRY] ...]

Each whole week after the eighth is forecast from the weeks before it. Its real calls are then
played one by one, with 300 s of handle time and of patience against 80/20, and the product is told
what happened up to Wednesday noon. With no file, two invented histories stand in.
"""

from argparse import ArgumentParser
from bisect import bisect_left
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from core.analysis.processes import in_processes
from core.analysis.rehearsal import WEDNESDAY_NOON
from core.analysis.rescue import agree, rescue
from core.arrivals.learning import learn
from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.files.opening import open_file
from core.model.actuals import Actuals, Reported
from core.model.calendar import Calendar
from core.model.jobs import never
from core.model.rules import Rules
from core.model.solving import SolverSettings
from core.queueing.simulation import reach_calls
from core.queueing.staffing import offered_load
from core.rostering.build import build_roster
from core.rostering.defaults import new_plan
from core.solver.table import ServiceTable
from tests.histories import invented_history, usual_week
from ui.cli.terminal import table

PROMISES = (0.5, 0.75, 0.9)  # the staffings of each week, which spread Wednesday's chances out
BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.0001)
WEEKS, SECONDS = 400, 300


@cache
def history_of(source):
    if source.isdecimal():
        return invented_history(30, usual_week(int(source)), week_cv=0.08, day_cv=0.1, seed=1)
    return open_file(Path(source)).plan.history


def whole_weeks(history):
    """The calls of each week that has all of the desk's usual days, by its Monday."""
    weeks = {}
    for day, calls in zip(history.days, np.nan_to_num(history.calls), strict=True):
        monday = day - timedelta(day.weekday())
        weeks.setdefault(monday, np.zeros((7, len(calls))))[day.weekday()] = calls
    days = {monday: calls.any(axis=1).sum() for monday, calls in weeks.items()}
    return {m: calls.ravel() for m, calls in weeks.items() if days[m] == max(days.values())}


def in_time(plan, came, on_duty):
    """By interval, with the same callers whoever is on duty."""
    rng, length = np.random.default_rng(int(came.sum())), plan.grid.interval_seconds
    intervals = np.repeat(np.arange(len(came)), came.round().astype(int))
    arrivals = np.sort(intervals + rng.random(len(intervals))) * length
    handles, patience = rng.exponential(SECONDS, (2, len(arrivals)))
    layers = np.round(on_duty) > np.arange(on_duty.max())[:, None]
    edges = np.nonzero(np.diff(layers, prepend=False, append=False))[1].reshape(-1, 2) * length
    stints = [((float(start), float(end)),) for start, end in edges]
    waits = reach_calls(arrivals, arrivals + patience, handles, stints) - arrivals
    good = waits <= np.minimum(patience, plan.rules.target_seconds)
    return np.bincount(intervals, good, len(came))


def at_noon(plan, came, good):
    step = plan.grid.interval_minutes
    reports = [Reported(step * i, step, came[i], good[i]) for i in range(WEDNESDAY_NOON // step)]
    return replace(plan, actuals=Actuals(tuple(reports)))


def staffings(plan):
    """Square-root staffing, with just enough slack for each promise."""
    service, load = ServiceTable(plan, fresh_weeks(plan, WEEKS)), offered_load(plan, plan.calls)
    slacks = np.arange(-1, 12, 0.05)[:, None]
    each = np.maximum(np.round(load + slacks * np.sqrt(load)), load > 0)
    for promise in PROMISES:
        at = bisect_left(each, promise, key=lambda n: (service.margins(n) >= 0).mean())
        yield each[min(at, len(each) - 1)]


def replay(task):
    source, country, monday, rescues = task
    history = history_of(source)
    learned = learn(history, calendar=Calendar(country), monday=monday)
    plan = new_plan(
        learned.forecast, replace(learned.applied_to(Rules()), patience_seconds=SECONDS)
    )
    came = whole_weeks(history)[monday].round() * plan.counted

    def passes(good):
        return good.sum() >= plan.rules.goal * came.sum()

    chances, weeks = [], None
    for on_duty in staffings(plan):
        live = at_noon(plan, came, good := in_time(plan, came, on_duty))
        weeks = fresh_weeks(live, WEEKS) if weeks is None else weeks
        chances.append((PeriodService(live, weeks).outcome(on_duty).chance, passes(good)))
    if not rescues:
        return chances, None
    plan = build_roster(replace(plan, settings=SolverSettings(scenarios=200, gap_percent=3)))
    live = at_noon(plan, came, good := in_time(plan, came, plan.roster.on_duty(plan.grid)))
    found = rescue(live)
    after = in_time(plan, came, agree(live, found.asks).roster.on_duty(plan.grid))
    wages = sum(map(plan.wages, plan.roster.lines))
    return chances, (passes(good), passes(after), bool(found.asks), found.cost / wages)


def chance_rows(results):
    said, passed = np.array([pair for chances, _ in results for pair in chances]).T
    for low, high in pairwise(BANDS):
        if (own := (low <= said) & (said < high)).any():
            figures = f"{said[own].mean():.0%}", f"{passed[own].mean():.0%}"
            yield f"{low:.0%} to {min(high, 1):.0%}", str(own.sum()), *figures


def queue_row(name, results):
    said, passed = np.array([pair for chances, _ in results for pair in chances]).T
    rescues = np.array([each for _, each in results if each], float).reshape(-1, 4)
    *shares, cost = rescues.mean(axis=0) if len(rescues) else [np.nan] * 4
    chances = str(len(results)), f"{said.mean():.0%}", f"{passed.mean():.0%}"
    return name, *chances, str(len(rescues)), *(f"{share:.0%}" for share in shares), f"{cost:.1%}"


def main():
    parser = ArgumentParser(usage=__doc__)
    parser.add_argument("sources", nargs="*", default=["600", "6000"])
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--rescue-every", type=int, default=4)
    options = parser.parse_args()
    by_queue = {}
    for each in options.sources:
        source, country = (each[:-3], each[-2:]) if each[-3:-2] == ":" else (each, "")
        mondays = sorted(whole_weeks(history_of(source)))[8 :: options.every]
        tasks = [(source, country, m, n % options.rescue_every == 0) for n, m in enumerate(mondays)]
        by_queue[Path(source).stem] = list(in_processes(replay, tasks, never))
    by_queue["All"] = [result for results in by_queue.values() for result in results]
    print(table([("Chance given", "Cases", "Mean", "Passed"), *chance_rows(by_queue["All"])]))
    headings = "Weeks", "Said", "Passed", "Built", "Passed", "With rescue", "Rescued", "Wages added"
    print("\n" + table([("Queue", *headings), *(queue_row(*pair) for pair in by_queue.items())]))


if __name__ == "__main__":
    main()
