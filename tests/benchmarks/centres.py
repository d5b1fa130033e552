"""Building a whole centre: several weeks, several queues, and what blending email saves.

    python -m tests.benchmarks.centres [PART ...]

The teams are those of `contracts`, with their calls and skills shared out among the queues.
"""

from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from sys import executable
from tempfile import TemporaryDirectory
from time import perf_counter

from tests.benchmarks.contracts import TEAMS, invented

# isort: split
import numpy as np

from core.analysis.scoring import score_plan
from core.files.workbook import load_plan, write_plan
from core.model.by_queue import with_parts
from core.model.forecast import QueueCalls
from core.model.queues import CallQueue, Channel, Skill
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.schedule.build import build_weeks, total_bounds
from core.schedule.centre import Centre
from core.schedule.weeks import with_weeks
from tests.benchmarks.processes import ROOT, heading, measure, row
from tests.plans import MONDAY


def with_queues(plan, count):
    """Each queue is smaller than the last. A person has one main skill, and most have a backup."""
    rng, shares = np.random.default_rng(1), 1 / np.arange(1, count + 1)
    shares, names = shares / shares.sum(), [f"Queue {n + 1}" for n in range(count)]
    mains = shares.cumsum().searchsorted((np.arange(len(plan.team)) + 0.5) / len(plan.team))
    team = []
    for person, main in zip(plan.team, rng.permutation(mains), strict=True):
        backups = {*rng.choice(count, rng.integers(3))} - {main}
        skills = Skill(names[main]), *(Skill(names[at], is_backup=True) for at in sorted(backups))
        team.append(replace(person, skills=skills))
    plan = replace(
        plan, rules=replace(plan.rules, queues=tuple(map(CallQueue, names))), team=tuple(team)
    )
    return with_parts(
        plan, [QueueCalls(n, tuple(s * plan.calls)) for n, s in zip(names, shares, strict=True)]
    )


def weeks():
    heading("People", "One week, s", "Four together, s", "Times as long", "Gap", "Broken")
    for name in ("120 people", "560 people"):
        plan = invented(*TEAMS[name])
        plan = replace(plan, forecast=replace(plan.forecast, monday=MONDAY))
        centre, mondays = with_weeks(Centre.of(plan), MONDAY, 4)
        began = perf_counter()
        build_roster(plan)
        one, built = perf_counter() - began, build_weeks(centre, mondays)
        four = perf_counter() - began - one
        broken = sum(len(broken_rules(built.week(monday))) for monday in mondays)
        gap = total_bounds(built, mondays).gap
        row(name, f"{one:.1f}", f"{four:.1f}", f"{four / one:.1f}", f"{gap:.2%}", str(broken))


def queues():
    heading("People", "Queues", "Time, s", "First roster, s", "MB", "Chance of all", "Broken")
    for sample, size, count in (
        ("customer-care", 60, 2),
        ("customer-care", 120, 4),
        ("large-centre", 400, 12),
    ):
        with TemporaryDirectory() as folder:
            write_plan(
                with_queues(invented(sample, size, 0.7), count), file := Path(folder) / "a.xlsx"
            )
            run = measure([executable, "main.py", "solve", str(file), "--json", "--no-remedies"])
        row(
            *(str(size), str(count), f"{run.seconds:.1f}", f"{run.first_roster:.1f}"),
            *(f"{run.megabytes:.0f}", f"{run.answer['confidence']:.0%}"),
            str(len(run.answer["broken_rules"])),
        )


def blending():
    """The paid hours for a 90% chance that both pass, with anyone for hire."""
    heading("Email is done", "Paid hours", "Chance of both")
    plan = replace(load_plan(ROOT / "resources/samples/office.xlsx"), roster=None)
    phone, email = CallQueue("Phone"), CallQueue("Email", Channel.EMAIL, 90, 8 * 3600)
    calls = {phone: tuple(plan.calls), email: tuple(0.3 * plan.calls)}

    def score(queues, wanted=90, **rules):
        rules = replace(plan.rules, queues=queues, confidence_percent=wanted, **rules)
        parts = [QueueCalls(queue.name, calls[queue]) for queue in queues]
        return score_plan(build_roster(with_parts(replace(plan, rules=rules, team=()), parts)))

    # Their weeks are busy together, so a chance of 90% for each flatters the separate teams.
    apart = score((phone,)), score((email,), min_agents=0)
    row(
        "By a team of its own",
        f"{sum(each.paid_hours for each in apart):,.0f}",
        f"at most {min(each.confidence for each in apart):.0%}",
    )
    for name, in_blocks in (("In blocks", True), ("Between calls", False)):
        both = score((phone, email), email_in_blocks=in_blocks)
        row(name, f"{both.paid_hours:,.0f}", f"{both.confidence:.0%}")


PARTS = {part.__name__: part for part in (weeks, queues, blending)}

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    for part in parser.parse_args().parts or PARTS:
        PARTS[part]()
