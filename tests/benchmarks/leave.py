"""How long a verdict on leave takes, and a year's allowances.

python -m tests.benchmarks.leave [PEOPLE or PLAN.xlsx] [WEEKS OF ALLOWANCES]
"""

import sys
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from core.analysis.leave.allowances import allowances
from core.analysis.leave.drafts import Drafts
from core.analysis.leave.verdicts import judge
from core.analysis.payroll import payroll
from core.files.workbook import load_plan
from core.model.leave import Request
from core.schedule.centre import Centre
from tests.benchmarks.live import invented, timed
from tests.plans import MONDAY
from ui.cli.terminal import table


def main(source=120, weeks=4):
    plan = (
        load_plan(Path(source))
        if (source := str(source)).endswith(".xlsx")
        else invented(int(source))
    )
    centre = Centre.of(replace(plan, forecast=replace(plan.forecast, monday=MONDAY)))
    drafts, rows = Drafts(), [("Job", "Result", "Seconds (processor)")]

    def verdict(person, first, days):
        first = MONDAY + timedelta(first)
        request = Request(plan.team[person].identity, first, first + timedelta(days - 1))
        found = judge(centre, request, drafts)
        return f"{found.answer}, {sum(len(week.asks) for week in found.weeks)} people"

    def year():
        return max(
            max(allowances(centre, MONDAY + timedelta(weeks=9 + n), drafts)) for n in range(weeks)
        )

    for name, work in {
        "A day in a built week": lambda: verdict(0, plan.roster.lines[0].shifts[1].day, 1),
        "A whole built week": lambda: verdict(3, 0, 7),
        "A whole unbuilt week": lambda: verdict(0, 28, 7),
        "Another request in it": lambda: verdict(3, 28, 7),
        f"{weeks} weeks of allowances": lambda: f"up to {year()}",
        "A week's payroll": lambda: f"{len(payroll(centre).days)} days",
    }.items():
        rows.append((name, *timed(work)))
    print(table(rows, left=2))


if __name__ == "__main__":
    main(*sys.argv[1:2], *map(int, sys.argv[2:]))
