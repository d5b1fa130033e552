"""`simulate`: a saved roster played call by call, beside the formula's figures."""

from argparse import ArgumentParser, Namespace

import numpy as np

from core.analysis.adopting import FEWEST_WEEKS, with_verdict
from core.analysis.scoring import score_plan
from core.analysis.simulation import Simulation, simulate
from core.model.errors import InputError
from core.model.plan import Plan
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.progress import tenths_told
from ui.cli.terminal import Answer, stop_on_interrupt, table
from ui.cli.values import whole


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--weeks", type=whole, metavar="N", help="to play; by default 100 to 1,000, by volume"
    )
    parser.add_argument(
        "--adopt",
        action="store_true",
        help="take the measured difference into scoring and building; --out saves it",
    )
    add_plan_flags(parser, building=False)
    add_output_flags(parser)


def run(arguments: Namespace) -> Answer:
    plan = load_plan(arguments)
    if plan.roster is None:
        raise InputError(
            f"{arguments.file} has no roster to simulate. Build and save one with solve --out."
        )
    check_outputs(plan, arguments)
    with stop_on_interrupt() as stop:
        played = simulate(plan, arguments.weeks, tenths_told("Simulating"), stop)
    further, by_formula = played.further, played.formula_further
    assert further
    assert by_formula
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
        "formula_abandon_rate": by_formula.abandon_rate,
        "asa_seconds": further.answer_seconds,
        "formula_asa_seconds": by_formula.answer_seconds,
        "occupancy": further.occupancy,
        "formula_occupancy": by_formula.occupancy,
        "levels": played.levels,
        "formula_levels": played.formula_levels,
    }
    met = plan.rules.target if len(plan.agreement.targets) == 1 else "every target"
    figures = {
        f"Weeks that met {met}": (played.confidence, played.formula_confidence),
        "Average service level": [levels.mean() for levels in both],
        "1 week in 20 is below": [np.percentile(levels, 5) for levels in both],
        "Abandoned": (further.abandon_rate, by_formula.abandon_rate),
        "Occupancy": (further.occupancy, by_formula.occupancy),
    }
    rows = [(name, *(f"{share:.1%}" for share in shares)) for name, shares in figures.items()]
    waits = (f"{each.answer_seconds:.1f} s" for each in (further, by_formula))
    rows.append(("Speed of answer", *waits))
    summary = (
        f"{len(played.levels):,} weeks and {played.calls:,} calls were played"
        f"{'' if played.complete else ' before the stop'}. Simulation less formula: "
        f"{100 * played.difference:+.2f} +/- {100 * played.difference_margin:.2f} points."
    )
    headings = "", "Simulation", "Corrected formula" if plan.simulated.adopted else "Formula"
    if arguments.adopt:
        plan = _adopted(plan, played)
        assert played.verdict
        fields["adopted_confidence"] = chance = score_plan(plan).confidence
        summary += (
            f"\nAdopted: {100 * played.verdict.difference:+.1f} points on the formula alone. "
            f"The chance is now {chance:.0%}.{'' if arguments.out else ' --out would save that.'}"
        )
    write_outputs(plan, arguments)
    return Answer(fields, f"{table([headings, *rows])}\n\n{summary}")


def _adopted(plan: Plan, played: Simulation) -> Plan:
    if played.verdict is None:
        raise InputError(
            f"There is nothing to adopt. That takes at least {FEWEST_WEEKS} simulated weeks, of a "
            "roster under which some callers wait and some do not."
        )
    return with_verdict(plan, played.verdict)
