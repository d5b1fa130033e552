"""`score`: what a saved roster costs, and how likely it is to pass."""

from argparse import ArgumentParser, Namespace

from core.analysis.scoring import Score, score_plan
from core.analysis.verdict import agreement_name, standing_words
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Line
from core.model.text import format_days, format_spans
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


def scored(plan: Plan, broken: tuple[BrokenRule, ...], score: Score | None = None) -> Answer:
    """The roster's tours, and its figures on fresh weeks."""
    score = score or score_plan(plan)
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
        (f"Chance of meeting {agreement_name(plan)}", chance),
        ("Average service level", f"{score.mean_tsf:.1%}"),
        ("People", f"{score.people:,}"),
        ("Paid hours", f"{score.paid_hours:,.10g}"),
        ("Wages", f"{score.labor_cost:,.0f}"),
        ("Expected penalty", f"{score.expected_penalty:,.0f}"),
        ("Expected cost", f"{score.expected_cost:,.0f}"),
    ]
    lines = plan.roster.lines if plan.roster else ()
    if any(len({shift.span for shift in line.shifts}) > 1 for line in lines):
        roster = table([("Name", *DAYS, "Paid"), *map(_week, lines)], left=8)
    else:
        roster = table([("Hours", "Days", "People"), *rows], left=2)
    return Answer(fields, "\n\n".join([roster, table(figures), *standing_words(plan, score)]))


def _week(line: Line) -> tuple[str, ...]:
    days = (format_spans(shift.parts) if (shift := line.on(day)) else "-" for day in range(7))
    return line.name, *days, f"{line.paid_hours:.4g}"
