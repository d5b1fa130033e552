"""`simulate`: a saved roster played call by call, beside the formula's figures."""

from argparse import ArgumentParser, Namespace

import numpy as np

from core.analysis.simulation import simulate
from core.model.errors import InputError
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.progress import tenths_told
from ui.cli.terminal import Answer, stop_on_interrupt, table
from ui.cli.values import whole


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--weeks", type=whole, metavar="N", help="to play; by default 100 to 1,000, by volume"
    )
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    plan = load_plan(arguments)
    if plan.roster is None:
        raise InputError(
            f"{arguments.file} has no roster to simulate. Build and save one with solve --out."
        )
    with stop_on_interrupt() as stop:
        played = simulate(plan, arguments.weeks, tenths_told("Simulating"), stop)
    both = played.levels, played.formula_levels
    fields = {
        "weeks": len(played.levels),
        "calls": played.calls,
        "complete": played.complete,
        "confidence": played.confidence,
        "formula_confidence": played.formula_confidence,
        "mean_tsf": played.levels.mean(),
        "formula_mean_tsf": played.formula_levels.mean(),
        "difference": played.difference,
        "difference_margin": played.difference_margin,
        "abandon_rate": played.abandon_rate,
        "levels": played.levels,
        "formula_levels": played.formula_levels,
    }
    figures = {
        f"Weeks that met {plan.rules.target}": (played.confidence, played.formula_confidence),
        "Average service level": [levels.mean() for levels in both],
        "1 week in 20 is below": [np.percentile(levels, 5) for levels in both],
    }
    rows = [(name, *(f"{share:.1%}" for share in shares)) for name, shares in figures.items()]
    summary = (
        f"{len(played.levels):,} weeks and {played.calls:,} calls were played"
        f"{'' if played.complete else ' before the stop'}. Simulation less formula: "
        f"{100 * played.difference:+.2f} +/- {100 * played.difference_margin:.2f} points."
    )
    return Answer(fields, f"{table([('', 'Simulation', 'Formula'), *rows])}\n\n{summary}")
