"""Building to contracts by hours: speed, a rival, changing little and fairness.

    python -m tests.benchmarks.contracts [PART ...] [--peer-python PYTHON] [--shared]

The teams are invented here, for the calls of the sample desks. --shared takes the reference teams
in ../shared in their place. The `rival` part needs OR-Tools.
"""
# ruff: noqa: E402  the process is tuned before NumPy is loaded

import json
import sys
from argparse import ArgumentParser
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from ui.launch import tune_process

tune_process()

import numpy as np

from core.analysis.scoring import score_plan
from core.files.workbook import load_plan, write_plan
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.text import parse_clock
from core.model.week import DAYS
from core.queueing.staffing import minimum_staff, offered_load
from core.rostering.build import build_roster
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from core.rostering.defaults import usual_penalty
from core.rostering.fairness import standings
from core.rostering.next_week import next_week
from core.solver.paper.deterministic import erlang_c_staff
from tests.benchmarks.processes import ROOT, SHARED, heading, measure, row
from tests.teams import team_by_hours

PEER_SECONDS = 60
# The sample whose calls each invented team takes, its size, and how busy it is kept.
TEAMS = {
    "28 people": ("customer-care", 28, 0.66),
    "120 people": ("customer-care", 120, 0.78),
    "560 people": ("large-centre", 560, 0.82),
    "2,000 people": ("large-centre", 2000, 0.84),
}


def invented(sample, size, occupancy):
    """For the least cost, with no breaks, and with the calls scaled to the team."""
    plan = load_plan(ROOT / "resources" / "samples" / f"{sample}.xlsx")
    usual = Rules(opening_hours=plan.rules.opening_hours, confidence_percent=None)
    plan = Plan(plan.forecast, usual, team_by_hours(size))
    hours = sum(sum(plan.owed(each.name).minutes) / 120 for each in plan.team)
    scale = occupancy * hours / (offered_load(plan, plan.calls).sum() / 2)
    plan = replace(plan, forecast=replace(plan.forecast, calls=tuple(scale * plan.calls)))
    return replace(plan, rules=replace(usual, penalty_per_point=usual_penalty(plan)))


def reference_teams(folder):
    """The large team is also taken 3.6 times over, for 2,000 people."""
    sys.path.append(str(SHARED))
    import team_referee

    plans = {}
    for name in ("office", "retail", "large"):
        flags, file = team_referee.flags(team_referee.load_team(name)), folder / f"{name}.xlsx"
        measure([sys.executable, "main.py", "solve", *flags, "--json", "--out", str(file)])
        plans[name] = replace(load_plan(file), roster=None, report=None)
    large, times = plans["large"], 2000 / len(plans["large"].team)
    team = (replace(large.team[n % len(large.team)], name=f"Sample {n}") for n in range(2000))
    plans["large, 2,000 people"] = replace(
        large,
        team=tuple(team),
        forecast=replace(large.forecast, calls=tuple(times * large.calls)),
        rules=replace(large.rules, penalty_per_point=times * large.rules.penalty_per_point),
    )
    return plans


class Bench:
    def __init__(self, plans, folder, peer_python):
        self.plans, self.folder, self.peer_python = plans, folder, peer_python
        self.small, self.medium = list(plans.values())[:2]

    def solve(self, plan, *flags):
        write_plan(plan, file := self.folder / "team.xlsx")
        return measure(
            [sys.executable, "main.py", "solve", str(file), "--json", "--no-remedies", *flags]
        )

    def speed(self):
        heading("Team", "Breaks", "Time, s", "First roster, s", "MB", "Gap", "Chance", "Broken")
        for name, plan in self.plans.items():
            for breaks in ("none", "ordinary"):
                run = self.solve(plan, "--breaks", breaks)
                answer = run.answer
                row(
                    *(name, breaks, f"{run.seconds:.1f}", f"{run.first_roster:.1f}"),
                    *(f"{run.megabytes:.0f}", f"{answer['gap']:.2%}"),
                    *(f"{answer['confidence']:.0%}", str(len(answer["broken_rules"]))),
                )

    def rival(self):
        heading("Team", "Solver", "Time, s", "MB", "Expected cost", "Chance", "Thin half hours")
        peer = [self.peer_python, str(Path(__file__).with_name("cp_sat.py")), str(PEER_SECONDS)]
        for name, plan in list(self.plans.items())[:3]:
            runs = {"CallRoster": self.solve(plan), "CP-SAT": measure(peer, _for_peer(plan))}
            for solver, run in runs.items():
                cells = ["no roster", "", ""]
                if run.answer["shifts"]:
                    built = _with_shifts(plan, run.answer["shifts"])
                    score = score_plan(built)
                    thin = (built.roster.on_shift(plan.grid) < minimum_staff(plan)).sum()
                    cells = [f"{score.expected_cost:,.0f}", f"{score.confidence:.0%}", str(thin)]
                row(name, solver, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", *cells)

    def changes(self):
        """Handle time rises by 8% after the roster of the second team is built."""
        heading("Most changes", "Made", "Time, s", "Expected cost", "Chance", "Share of the gain")
        built = build_roster(self.medium)
        seconds = tuple(1.08 * built.handle_seconds)
        plan = replace(built, forecast=replace(built.forecast, handle_seconds=seconds))
        results = {}
        for limit in (None, 0, 5, 20, 50):
            began = perf_counter()
            changed = build_roster(
                replace(plan, settings=replace(plan.settings, max_changes=limit))
            )
            results[limit] = changed, perf_counter() - began, score_plan(changed)
            assert not broken_rules(changed)
        before, after = (results[limit][2].expected_cost for limit in (0, None))
        for limit, (changed, seconds, score) in results.items():
            row(
                *(str(limit), str(len(changes_between(plan.roster, changed.roster)))),
                *(f"{seconds:.1f}", f"{score.expected_cost:,.0f}", f"{score.confidence:.0%}"),
                f"{(before - score.expected_cost) / (before - after):.0%}",
            )

    def fairness(self):
        """Eight weeks in a row of the first team."""
        heading("Fairness", "Expected cost", "Saturdays between like people", "Most Saturdays")
        for percent in (0, 1):
            plan, cost = (
                replace(self.small, rules=replace(self.small.rules, fairness_percent=percent)),
                0,
            )
            for _ in range(8):
                built = build_roster(plan)
                cost, plan = cost + score_plan(built).expected_cost, next_week(built)
            alike = defaultdict(list)
            for person, standing in zip(built.team, standings(built), strict=True):
                alike[person.terms, person.availability].append(standing.saturdays)
            spread = max(max(own) - min(own) for own in alike.values())
            row(f"{percent}%", f"{cost:,.0f}", str(spread), str(max(map(max, alike.values()))))


def _for_peer(plan):
    def person(each):
        owed, can = plan.owed(each.name), each.availability.share(plan.grid) * is_open
        can.reshape(7, -1)[sorted(each.leave)] = 0
        return {
            "name": each.name,
            "hours": [round(minutes / 30) for minutes in owed.minutes],
            "days": [owed.days.low, min(owed.days.high, plan.rules.max_days_in_row)],
            "length": [minutes // 30 for minutes in owed.terms.shift_minutes],
            "spread": owed.terms.start_spread // 30,
            "together": owed.terms.days_off_together,
            "can": (can == 1).tolist(),
        }

    is_open = plan.rules.opening_hours.share(plan.grid)
    needs = {"required": erlang_c_staff(plan, plan.rules.goal), "minimum": minimum_staff(plan)}
    team = {"people": [*map(person, plan.team)], "rest": round(2 * plan.rules.min_rest_hours)}
    return json.dumps(team | {key: np.ceil(n).astype(int).tolist() for key, n in needs.items()})


def _with_shifts(plan, shifts):
    weeks = defaultdict(list)
    for each in shifts:
        start, minutes = parse_clock(each["start"]), round(60 * each["hours"])
        weeks[each["name"]].append(Shift(DAYS.index(each["day"]), start, minutes))
    return replace(plan, roster=Roster(tuple(Line(n, "", tuple(own)) for n, own in weeks.items())))


PARTS = ("speed", "rival", "changes", "fairness")


def main():
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--peer-python", default=sys.executable, help="where OR-Tools is")
    parser.add_argument("--shared", action="store_true", help="use the teams in ../shared")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    if arguments.shared and not SHARED.is_dir():
        raise SystemExit("Skipped: there is no ../shared.")
    with TemporaryDirectory() as name:
        folder = Path(name)
        plans = (
            reference_teams(folder)
            if arguments.shared
            else {k: invented(*v) for k, v in TEAMS.items()}
        )
        for part in arguments.parts or PARTS:
            getattr(Bench(plans, folder, arguments.peer_python), part)()


if __name__ == "__main__":
    main()
