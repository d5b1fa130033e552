"""The solver's speed and quality on shift types, as whole processes.

    python -m tests.benchmarks.solving [PART ...] [--peer-python PYTHON] [--shared]

It builds the two 24x7 sample desks for the least cost. --shared takes the four reference desks in
../shared in their place, and adds their referee's verdict. `rivals` needs pyworkforce 0.5.1.
"""
# ruff: noqa: E402  the process is tuned before NumPy is loaded

import json
import subprocess
import sys
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from ui.launch import tune_process

tune_process()

from core.analysis.scoring import score_plan
from core.files.workbook import load_plan, write_plan
from core.model.intervals import with_interval_minutes
from core.model.roster import Line, Roster, Shift
from core.model.text import parse_clock
from core.model.week import DAYS
from core.rostering.build import build_roster
from tests.benchmarks.processes import ROOT, SHARED, heading, measure, row
from tests.plans import FULL_TIME, PART_TIME
from tests.teams import mixed_team

PEER_SECONDS, L_SHAPED_SECONDS = 40, 60


def sample_desks():
    folder = ROOT / "resources" / "samples"
    plans = {name: load_plan(folder / f"{name}.xlsx") for name in ("help-desk", "large-centre")}
    return {
        n: replace(p, rules=replace(p.rules, confidence_percent=None)) for n, p in plans.items()
    }


def reference_desks(referee, folder):
    plans = {}
    for name in ("small-steady", "small-volatile", "medium-volatile", "large"):
        flags, file = referee.flags(referee.load_desk(name)), folder / f"{name}.xlsx"
        measure([sys.executable, "main.py", "solve", *flags, "--json", "--out", str(file)])
        plans[name] = replace(load_plan(file), roster=None, report=None)
    return plans


class Bench:
    """The last of `plans` is the largest."""

    def __init__(self, plans, referee, folder, peer_python):
        self.plans, self.referee, self.folder, self.peer_python = (
            plans,
            referee,
            folder,
            peer_python,
        )
        self.large = list(plans.values())[-1]

    def run(self, plan, *flags):
        write_plan(plan, file := self.folder / "desk.xlsx")
        return measure([sys.executable, "main.py", "solve", str(file), "--json", *flags])

    def solve(self, name, letter, *flags):
        return self.run(self.plans[name], "--shifts", letter, *flags)

    def judge(self, name, letter, run):
        """On fresh weeks: the referee's where there is one."""
        if not self.referee:
            return score_plan(_with_tours(self.plans[name], run.answer["tours"])).figures()
        scored = self.referee.score(self.referee.load_desk(name), run.answer["tours"], letter)
        if scored["broken_rules"]:
            print(f"{name} {letter} BREAKS {scored['broken_rules']} RULES")
        return scored

    def versus_best(self, name, letter, run):
        if not self.referee:
            return ""
        best = self.referee.load_desk(name)["best_known"][letter]
        return f"{self.judge(name, letter, run)['expected_cost'] / best - 1:+.2%}"

    def desks(self, *flags):
        heading("Desk", "Set", "Time, s", "First roster, s", "MB", "Gap", "Cost", "On best known")
        for name in self.plans:
            for letter in "ABE":
                run = self.solve(name, letter, *flags)
                row(
                    *(name, letter, f"{run.seconds:.1f}", f"{run.first_roster:.1f}"),
                    *(f"{run.megabytes:.0f}", f"{run.answer['gap']:.2%}"),
                    f"{self.judge(name, letter, run)['expected_cost']:,.0f}",
                    self.versus_best(name, letter, run),
                )

    def thorough(self):
        self.desks("--thorough")

    def rivals(self):
        heading("Desk", "Method", "Time, s", "Last gain, s", "MB", "Gap", "Cost")
        for name in self.plans:
            desk = _for_peer(self.plans[name])
            peer = [self.peer_python, str(Path(__file__).with_name("peer.py")), str(PEER_SECONDS)]
            limit = ("--time-limit", str(L_SHAPED_SECONDS))
            runs = {
                "fast": self.solve(name, "B"),
                "fast, first roster only": self.solve(name, "B", "--gap", "100"),
                "l-shaped": self.solve(name, "B", "--method", "l-shaped", *limit),
                "pyworkforce": measure(peer, desk),
            }
            for method, run in runs.items():
                known = "gap" in run.answer
                row(
                    *(name, method, f"{run.seconds:.1f}", f"{run.last_gain:.1f}" if known else ""),
                    *(f"{run.megabytes:.0f}", f"{run.answer['gap']:.2%}" if known else ""),
                    f"{self.judge(name, 'B', run)['expected_cost']:,.0f}",
                )

    def methods(self):
        """How much dearer than `fast` each deterministic method's roster is."""
        others = ("mean-value", "local-erlang-c", "global-erlang-c")
        heading("Desk", "Set", *others)
        for name in self.plans:
            for letter in "ABE":
                runs = [self.solve(name, letter, "--method", each) for each in ("fast", *others)]
                own, *costs = (self.judge(name, letter, run)["expected_cost"] for run in runs)
                row(name, letter, *(f"{cost / own - 1:+.1%}" for cost in costs))

    def chance(self):
        heading("Desk, set E", "Plain, s", "--confidence 90, s", "Chance")
        for name in self.plans:
            plain, run = self.solve(name, "E"), self.solve(name, "E", "--confidence", "90")
            chance = self.judge(name, "E", run)["confidence"]
            row(name, f"{plain.seconds:.1f}", f"{run.seconds:.1f}", f"{chance:.1%}")

    def scenarios(self):
        heading("Desk, set B", "500 weeks, s", "5,000 weeks, s", "MB", "On best known")
        for name in self.plans:
            few, run = self.solve(name, "B"), self.solve(name, "B", "--scenarios", "5000")
            cells = f"{few.seconds:.1f}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"
            row(name, *cells, self.versus_best(name, "B", run))

    def scale(self):
        heading("The largest desk", "Set", "Time, s", "MB", "Gap")
        plan, penalty = self.large, 10 * self.large.rules.penalty_per_point
        tenfold = replace(
            _with_calls(plan, 10), rules=replace(plan.rules, penalty_per_point=penalty)
        )
        cases = {
            "ten times the calls": tenfold,
            "15-minute intervals": with_interval_minutes(plan, 15),
        }
        for case, changed in cases.items():
            for letter in "ABE":
                run = self.run(changed, "--shifts", letter)
                cells = f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{run.answer['gap']:.2%}"
                row(case, letter, *cells)

    def rebuild(self):
        """In one process, as in the window: Tuesday's calls rise by 3%."""
        heading("Desk", "Set", "Cold build, s", "Rebuild, s", "Rebuild's cost on cold")
        for name in self.plans:
            for letter in "ABE":
                file = self.folder / f"{name}-{letter}.xlsx"
                self.solve(name, letter, "--out", str(file))
                plan = _with_calls(
                    load_plan(file), [1.03 if n // 48 == 1 else 1 for n in range(336)]
                )
                (cold, slow), (warm, quick) = _timed(replace(plan, roster=None)), _timed(plan)
                change = warm.report.bounds.upper / cold.report.bounds.upper - 1
                row(name, letter, f"{slow:.2f}", f"{quick:.2f}", f"{change:+.2%}")

    def team(self):
        """500 named people with mixed availability, leave, wages and breaks, asked for 90%."""
        heading("500 people", "Time, s", "First roster, s", "MB", "Gap", "Chance", "Stopped")
        kinds = (FULL_TIME, replace(FULL_TIME, name="Long", days=4, minutes=630), PART_TIME)
        team = mixed_team(500, [FULL_TIME] * 3 + list(kinds))
        on_phones = 1 - self.large.rules.shrinkage_percent / 100
        talk_hours = self.large.calls @ self.large.handle_seconds / 3600 / on_phones
        for case, busy, hires in (("enough", 22, 0), ("too few", 29, 0), ("with hires", 29, None)):
            plan = _with_calls(self.large, busy * len(team) / talk_hours)
            rules = replace(plan.rules, shift_types=kinds, max_hires=hires, confidence_percent=90)
            run = self.run(replace(plan, rules=rules, team=team), "--no-remedies")
            row(
                *(case, f"{run.seconds:.1f}", f"{run.first_roster:.1f}", f"{run.megabytes:.0f}"),
                *(f"{run.answer['gap']:.2%}", f"{run.answer['confidence']:.1%}"),
                run.answer["stopped"],
            )


def _with_calls(plan, times):
    return replace(plan, forecast=replace(plan.forecast, calls=tuple(plan.calls * times)))


def _with_tours(plan, tours):
    weeks = [
        tuple(Shift(DAYS.index(d), parse_clock(t["start"]), 60 * t["hours"]) for d in t["days"])
        for t in tours
        for _ in range(t["agents"])
    ]
    lines = (Line(f"Open {number}", "", week) for number, week in enumerate(weeks, 1))
    return replace(plan, roster=Roster(tuple(lines)))


def _for_peer(plan):
    rules, seconds = plan.rules, plan.calls @ plan.handle_seconds / plan.calls.sum()
    target = {"target_percent": rules.target_percent, "target_s": rules.target_seconds}
    shrinkage = rules.shrinkage_percent / 100
    return json.dumps(
        {"calls": plan.calls.tolist(), "aht_s": seconds, "shrinkage": shrinkage, **target}
    )


def _timed(plan):
    began = perf_counter()
    return build_roster(plan), perf_counter() - began


PARTS = (
    "desks",
    "rivals",
    "methods",
    "chance",
    "scenarios",
    "scale",
    "rebuild",
    "team",
    "thorough",
)


def main():
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--peer-python", default=sys.executable, help="where pyworkforce is")
    parser.add_argument("--shared", action="store_true", help="use the desks in ../shared")
    arguments = parser.parse_args()
    parts = arguments.parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    if arguments.shared and not SHARED.is_dir():
        raise SystemExit("Skipped: there is no ../shared.")
    probe = [arguments.peer_python, "-c", "import pyworkforce"]
    if "rivals" in parts and subprocess.run(probe, capture_output=True).returncode:
        raise SystemExit("The rivals part needs pyworkforce: pip install pyworkforce==0.5.1")
    referee = None
    if arguments.shared:
        sys.dont_write_bytecode = True
        sys.path.append(str(SHARED))
        import referee
    with TemporaryDirectory() as name:
        plans = reference_desks(referee, Path(name)) if referee else sample_desks()
        for part in parts:
            getattr(Bench(plans, referee, Path(name), arguments.peer_python), part)()


if __name__ == "__main__":
    main()
