"""Rewrites the table of measured savings in docs/method.md: python -m tests.benchmarks.savings"""

import os
import re
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from core.analysis.studies.question import ask
from core.analysis.studies.savings import BASELINES, OURS, Savings
from core.analysis.studies.trials import least_cost, with_rules, with_settings
from core.files.workbook import load_plan
from core.model.shift_types import PRESETS
from core.model.solving import Method
from ui.pages.start.samples import SAMPLES

PAGE = Path(__file__).parents[2] / "docs" / "method.md"
BLOCK = re.compile(r"(?<=<!-- measured -->\n).*(?=<!-- end of measured -->)", re.DOTALL)
SETS = "ABE"
IN_THE_PAPER = {
    Method.MEAN_VALUE: "12 to 22%",
    Method.LOCAL_ERLANG_C: "2 to 27%",
    Method.GLOBAL_ERLANG_C: "1 to 17%",
}


def desks():
    """The sample desks on the paper's terms: a penalty, anyone for hire, and its shift sets."""
    for sample in (each for each in SAMPLES if each in SAMPLES[:3]):
        plan = least_cost(replace(load_plan(sample.path), team=()))
        plan = with_settings(plan, time_limit_seconds=3600)  # so that any machine gives the same
        for letter in SETS:
            yield sample.title, letter, with_rules(plan, shift_types=PRESETS[letter])


def measure(plan):
    """The fast method's total cost, and the share that it saves over each baseline."""
    study = ask(Savings(), plan).study
    names = study.values("method")
    saved = dict(zip(names, study.values("saved_share"), strict=True))
    cost = study.values("expected_cost")[names.index(OURS)]
    return cost, [100 * saved[BASELINES[method]] for method in IN_THE_PAPER]


def main():
    rows = [
        ["Desk", "Set", "Expected cost", "Mean value (VSS)", "Local Erlang C", "Global Erlang C"],
        ["---", "---", *["---:"] * 4],
    ]
    savings = []
    for title, letter, plan in desks():
        cost, saved = measure(plan)
        savings.append(saved)
        rows.append([title, letter, f"{cost:,.0f}", *(f"{share:z.1f}%" for share in saved)])
        print(*rows[-1], sep="  ", flush=True)
    ranges = (f"**{min(by):z.1f} to {max(by):z.1f}%**" for by in zip(*savings, strict=True))
    rows.append(["**These desks**", "", "", *ranges])
    rows.append(["**The paper's desks**", "", "", *(f"**{r}**" for r in IN_THE_PAPER.values())])
    table = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    PAGE.write_text(BLOCK.sub(table, PAGE.read_text("utf-8")), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
