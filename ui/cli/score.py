"""`score`: what a saved roster costs, and how likely it is to pass."""

from argparse import ArgumentParser, Namespace

from core.analysis.scoring import score_plan
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.text import format_days
from core.model.week import DAYS, format_clock
from core.rostering.checks import BrokenRule, broken_rules
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.terminal import Answer, table, tell

_MOST_WARNINGS = 10


def add_arguments(parser: ArgumentParser) -> None:
    add_output_flags(parser)
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    plan = load_plan(arguments)
    check_outputs(plan, arguments)
    if plan.roster is None:
        raise InputError(
            f"{arguments.file} has no roster to score. Build and save one with solve --out."
        )
    broken = broken_rules(plan)
    answer = scored(plan, broken)
    _warn_of(broken)
    write_outputs(plan, arguments)
    return answer


def _warn_of(broken: tuple[BrokenRule, ...]) -> None:
    """A roster that was changed in Excel, or is scored under other flags, may break rules."""
    for each in broken[:_MOST_WARNINGS]:
        tell(f"Warning: {each.name}: {each.reason}")
    if len(broken) > _MOST_WARNINGS:
        tell(f"Warning: {len(broken):,} rules are broken in all. --json lists them.")


def scored(plan: Plan, broken: tuple[BrokenRule, ...]) -> Answer:
    """The roster's tours, and its figures on fresh weeks."""
    score = score_plan(plan)
    tours = plan.roster.tour_counts() if plan.roster else {}
    fields = {
        "tours": [
            {
                "days": [DAYS[day] for day in days],
                "start": format_clock(span.start),
                "hours": span.minutes / 60 if span.minutes % 60 else span.minutes // 60,
                "agents": agents,
            }
            for (span, days), agents in tours.items()
        ],
        "shifts": [
            {
                "name": line.name,
                "day": DAYS[shift.day],
                "start": format_clock(shift.start),
                "hours": shift.minutes / 60 if shift.minutes % 60 else shift.minutes // 60,
            }
            for line in (plan.roster.lines if plan.roster else ())
            for shift in line.shifts
        ],
        **score.figures(),
        "confidence_margin": score.confidence_margin,
        "broken_rules": [
            {"name": each.name, "rule": each.rule, "reason": each.reason} for each in broken
        ],
    }
    rows = [(str(span), format_days(days), str(agents)) for (span, days), agents in tours.items()]
    chance = f"{score.confidence:.1%} +/- {100 * score.confidence_margin:.1f}"
    figures = [
        (f"Chance of meeting {plan.rules.target}", chance),
        ("Average service level", f"{score.mean_tsf:.1%}"),
        ("People", f"{score.people:,}"),
        ("Paid hours", f"{score.paid_hours:,.10g}"),
        ("Wages", f"{score.labor_cost:,.0f}"),
        ("Expected penalty", f"{score.expected_penalty:,.0f}"),
        ("Expected cost", f"{score.expected_cost:,.0f}"),
    ]
    tour_table = table([("Hours", "Days", "People"), *rows], left=2)
    return Answer(fields, f"{tour_table}\n\n{table(figures)}")
