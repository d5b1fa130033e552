"""How long a new chance and a rescue take, part-way through a busy week.

    python -m tests.benchmarks.live [PLAN.xlsx ...]

By default, on invented teams of 120 and 560 people with contracts by hours. A chance is the report
read and the week scored afresh. Targets: a chance 1 s; a rescue 3 s for 120 people, 10 s for 560.
"""

import sys
from dataclasses import replace
from pathlib import Path
from time import perf_counter, process_time

from core.analysis.rehearsal import with_actuals_like
from core.analysis.rescue import rescue
from core.analysis.scoring import score_plan
from core.files.actuals import enter_text
from core.files.workbook import load_plan
from core.model.agreement import Agreement, Period
from core.model.contracts import Range, Terms
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.team import Person
from core.rostering.build import build_roster
from tests.plans import forecast
from ui.cli.terminal import table

CONTRACTS = (
    Terms(Range(2250, 2250), Range(5, 5), Range(300, 540), 120, True),
    Terms(Range(1800, 1800), Range(4, 5), Range(300, 480), 180, False),
    Terms(Range(720, 1200), Range(2, 4), Range(240, 360), 180, False),
)
MONTH = Agreement(Period.WEEKS, 4, 3, max_abandon_percent=6, max_answer_seconds=20)


def invented(people):
    """Open all week, with about as many calls as the team can take."""
    team = tuple(Person(f"Sample {n + 1:03d}", terms=CONTRACTS[n % 3]) for n in range(people))
    calls = forecast(peak=(2.36 if people > 200 else 2.2) * people, hours=WeeklyHours())
    return build_roster(Plan(calls, Rules(), team))


def timed(work):
    began, used = perf_counter(), process_time()
    result = work()
    return result, f"{perf_counter() - began:.2f} ({process_time() - used:.2f})"


def rows(plan):
    for busier, agreement in ((1.1, Agreement()), (1.15, Agreement()), (1.25, MONTH)):
        week = replace(plan, agreement=agreement)
        lines = (
            f"{each.label.replace(' ', ',')},{each.calls:.0f},{each.level_percent}\n"
            for each in with_actuals_like(week, busier).actuals.reports
        )
        report = "Day,Time,Calls offered,Service level\n" + "".join(lines)
        score, scoring = timed(lambda w=week, r=report: score_plan(enter_text(w, r).plan))
        found, rescuing = timed(lambda w=week, r=report: rescue(enter_text(w, r).plan))
        case = f"{busier - 1:.0%} over" + ", month, 3 targets" * (agreement is MONTH)
        chances = f"{score.confidence:.0%} to {found.chance:.0%}"
        yield str(score.people), case, chances, str(len(found.asks)), scoring, rescuing


if __name__ == "__main__":
    plans = [load_plan(Path(name)) for name in sys.argv[1:]] or map(invented, (120, 560))
    headings = "People", "Calls", "Chance", "Changes", "Chance, s (CPU)", "Rescue, s (CPU)"
    print(table([headings, *(row for plan in plans for row in rows(plan))], left=2))
