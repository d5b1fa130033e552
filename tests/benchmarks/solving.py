"""The solver's speed and quality on the four reference desks, as whole processes.

    python -m tests.benchmarks.solving [PART ...] [--peer-python PYTHON]

It needs the reference desks and their independent referee in ../shared, and for the `rivals` part
pyworkforce 0.5.1. All the parts together take about twenty minutes.
"""

import json
import subprocess
import sys
from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from tests.benchmarks.processes import ROOT, measure
from ui.launch import tune_process

SHARED = ROOT.parent / "shared"
DESKS = ("small-steady", "small-volatile", "medium-volatile", "large")
PEER_SECONDS, L_SHAPED_SECONDS = 40, 60


def heading(*names):
    row(*names, prefix="\n")
    row(*["---"] * len(names))


def row(*cells, prefix=""):
    print(f"{prefix}| {' | '.join(cells)} |", flush=True)


class Bench:
    def __init__(self, referee, folder, peer_python):
        self.referee, self.folder, self.peer_python = referee, folder, peer_python

    def solve(self, name, letter, *flags, file=None):
        given, *settings = self.referee.flags(self.referee.load_desk(name))
        verb = ["main.py", "solve", str(file or given), *settings, "--shifts", letter, "--json"]
        return measure([sys.executable, *verb, *flags])

    def judge(self, name, letter, run):
        scored = self.referee.score(self.referee.load_desk(name), run.answer["tours"], letter)
        if scored["broken_rules"]:
            print(f"{name} {letter} BREAKS {scored['broken_rules']} RULES")
        return scored

    def versus_best(self, name, letter, run):
        best = self.referee.load_desk(name)["best_known"][letter]
        return f"{self.judge(name, letter, run)['expected_cost'] / best - 1:+.2%}"

    def desks(self, *flags):
        heading("Desk", "Set", "Time, s", "First roster, s", "MB", "Gap", "Cost", "On best known")
        for name in DESKS:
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
        for name in DESKS:
            desk = json.dumps(self.referee.load_desk(name), default=_plain)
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
        for name in DESKS:
            for letter in "ABE":
                runs = [self.solve(name, letter, "--method", each) for each in ("fast", *others)]
                own, *costs = (self.judge(name, letter, run)["expected_cost"] for run in runs)
                row(name, letter, *(f"{cost / own - 1:+.1%}" for cost in costs))

    def chance(self):
        heading("Desk, set E", "Plain, s", "--confidence 90, s", "Chance by the referee")
        for name in DESKS:
            plain, run = self.solve(name, "E"), self.solve(name, "E", "--confidence", "90")
            chance = self.judge(name, "E", run)["confidence"]
            row(name, f"{plain.seconds:.1f}", f"{run.seconds:.1f}", f"{chance:.1%}")

    def scenarios(self):
        heading("Desk, set B", "500 weeks, s", "5,000 weeks, s", "MB", "On best known")
        for name in DESKS:
            few, run = self.solve(name, "B"), self.solve(name, "B", "--scenarios", "5000")
            cells = f"{few.seconds:.1f}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"
            row(name, *cells, self.versus_best(name, "B", run))

    def scale(self):
        heading("large", "Set", "Time, s", "MB", "Gap")
        desk = self.referee.load_desk("large")
        cases = (
            ("ten times the calls", 10 * desk["calls"], 10),
            ("15-minute intervals", desk["calls"].repeat(2) / 2, 1),
        )
        for case, calls, times in cases:
            file, minutes = self.folder / "calls.csv", 7 * 1440 // len(calls)
            starts = (divmod(n * minutes, 1440) for n in range(len(calls)))
            labels = (f"{self.referee.DAYS[d]},{m // 60:02d}:{m % 60:02d}" for d, m in starts)
            lines = (f"{label},{count}\n" for label, count in zip(labels, calls, strict=True))
            file.write_text("".join(["Day,Time,Calls\n", *lines]))
            for letter in "ABE":
                penalty = ("--penalty", str(times * desk["penalty_per_point"]))
                run = self.solve("large", letter, *penalty, file=file)
                cells = f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{run.answer['gap']:.2%}"
                row(case, letter, *cells)

    def rebuild(self):
        """In one process, as in the window: Tuesday's calls rise by 3%."""
        from core.files.workbook import load_plan

        heading("Desk", "Set", "Cold build, s", "Rebuild, s", "Rebuild's cost on cold")
        for name in DESKS:
            for letter in "ABE":
                file = self.folder / f"{name}-{letter}.xlsx"
                self.solve(name, letter, "--out", str(file))
                plan = load_plan(file)
                calls = [
                    c * (1.03 if n // 48 == 1 else 1) for n, c in enumerate(plan.forecast.calls)
                ]
                plan = replace(plan, forecast=replace(plan.forecast, calls=tuple(calls)))
                (cold, slow), (warm, quick) = _timed(replace(plan, roster=None)), _timed(plan)
                change = warm.report.bounds.upper / cold.report.bounds.upper - 1
                row(name, letter, f"{slow:.2f}", f"{quick:.2f}", f"{change:+.2%}")

    def team(self):
        """500 named people with mixed availability, leave, wages and breaks, asked for 90%."""
        from core.files.opening import open_file
        from core.files.workbook import save_plan
        from tests.plans import FULL_TIME, PART_TIME
        from tests.teams import mixed_team

        heading("500 people", "Time, s", "First roster, s", "MB", "Gap", "Chance", "Stopped")
        plan = open_file(self.referee.load_desk("large")["file"]).plan
        kinds = (FULL_TIME, replace(FULL_TIME, name="Long", days=4, minutes=630), PART_TIME)
        team = mixed_team(500, [FULL_TIME] * 3 + list(kinds))
        for case, share, hires in (("enough", 0.75, 0), ("too few", 1, 0), ("with hires", 1, None)):
            calls = replace(plan.forecast, calls=tuple(share * c for c in plan.forecast.calls))
            rules = replace(plan.rules, shift_types=kinds, max_hires=hires)
            file = self.folder / f"{case}.xlsx"
            save_plan(replace(plan, forecast=calls, rules=rules, team=team), file)
            run = measure([sys.executable, "main.py", "solve", str(file), "--json"])
            row(
                *(case, f"{run.seconds:.1f}", f"{run.first_roster:.1f}", f"{run.megabytes:.0f}"),
                *(f"{run.answer['gap']:.2%}", f"{run.answer['confidence']:.1%}"),
                run.answer["stopped"],
            )


def _timed(plan):
    from core.rostering.build import build_roster

    began = perf_counter()
    return build_roster(plan), perf_counter() - began


def _plain(value):
    return value.tolist() if hasattr(value, "tolist") else str(value)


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
    arguments = parser.parse_args()
    parts = arguments.parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    if not SHARED.is_dir():
        raise SystemExit("Skipped: this benchmark needs the reference desks in ../shared.")
    probe = [arguments.peer_python, "-c", "import pyworkforce"]
    if "rivals" in parts and subprocess.run(probe, capture_output=True).returncode:
        raise SystemExit("The rivals part needs pyworkforce: pip install pyworkforce==0.5.1")
    tune_process()
    sys.dont_write_bytecode = True
    sys.path.append(str(SHARED))
    import referee

    with TemporaryDirectory() as folder:
        for part in parts:
            getattr(Bench(referee, Path(folder), arguments.peer_python), part)()


if __name__ == "__main__":
    main()
