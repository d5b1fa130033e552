"""`score`: what a saved roster costs, and how likely it is to pass."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from core.analysis.payroll import paid_absence
from core.analysis.scoring import Score, score_plan
from core.analysis.verdict import agreement_name, standing_words
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Line, Shift
from core.model.text import format_days, format_spans
from core.model.week import DAYS, format_clock
from core.rostering.checks import BrokenRule, broken_rules
from ui.cli.flags import add_plan_flags, add_weeks_flag, load_centre, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.queue_flags import queue_fields, queue_scores
from ui.cli.terminal import Answer, table, tell

_MOST_WARNINGS = 10
_OF_A_WEEK = ("confidence", "mean_tsf", "labor_cost", "expected_cost")
_ADDED_UP = (
    "paid_absence_hours",
    "paid_absence_cost",
    "paid_hours",
    "labor_cost",
    "expected_penalty",
    "expected_cost",
)


def add_arguments(parser: ArgumentParser) -> None:
    add_weeks_flag(parser)
    add_output_flags(parser)
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    if arguments.plan_weeks in (None, 1):
        plans = [load_plan(arguments)]
    else:
        arguments.centre, mondays = load_centre(arguments, from_first=True)
        plans = [arguments.centre.week(monday) for monday in mondays]
    check_outputs(plans[0], arguments)
    for plan in (plan for plan in plans if plan.roster is None):
        week = f" in the week of {plan.forecast.monday}" * ("centre" in arguments)
        raise InputError(
            f"{arguments.file} has no roster to score{week}. Build and save one with solve --out."
        )
    broken = [broken_rules(plan) for plan in plans]
    answer = of_weeks(plans, [*map(scored, plans, broken)])
    _warn_of(tuple(each for week in broken for each in week))
    write_outputs(plans[0], arguments, later=plans[1:])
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
    monday, figures_by_key = plan.forecast.monday, score.figures()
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
                **({"date": str(monday + timedelta(shift.day))} if monday else {}),
                **({"blocks": _blocks(shift)} if shift.blocks else {}),
            }
            for line in (plan.roster.lines if plan.roster else ())
            for shift in line.shifts
        ],
        **figures_by_key,
        **queue_fields(score),
        "weeks": [
            {"monday": monday and str(monday)}
            | {k: figures_by_key[k] for k in _OF_A_WEEK}
            | queue_fields(score)
        ],
        "paid_absence_hours": (absence := paid_absence(plan)).minutes / 60,
        "paid_absence_cost": absence.pay,
        "confidence_margin": score.confidence_margin,
        "broken_rules": [
            {"name": each.name, "rule": each.rule, "reason": each.reason} for each in broken
        ],
    }
    rows = [(str(span), format_days(days), str(agents)) for (span, days), agents in tours.items()]
    chance = f"{score.confidence:.1%} +/- {100 * score.confidence_margin:.1f}"
    figures = [
        (
            "Chance that all pass" if score.queues else f"Chance of meeting {agreement_name(plan)}",
            chance,
        ),
        ("Average service level", f"{score.mean_tsf:.1%}"),
        ("People", f"{score.people:,}"),
        ("Paid hours", f"{score.paid_hours:,.10g}"),
        ("Wages", f"{score.labor_cost:,.0f}"),
        *[("Paid absence", f"{absence.pay:,.0f}")] * bool(absence.pay),
        ("Expected penalty", f"{score.expected_penalty:,.0f}"),
        ("Expected cost", f"{score.expected_cost:,.0f}"),
    ]
    lines = plan.roster.lines if plan.roster else ()
    if any(len({shift.span for shift in line.shifts}) > 1 for line in lines):
        roster = table([("Name", *DAYS, "Paid"), *map(_week, lines)], left=8)
    else:
        roster = table([("Hours", "Days", "People"), *rows], left=2)
    return Answer(
        fields,
        "\n\n".join(
            [roster, table(figures), *queue_scores(plan, score), *standing_words(plan, score)]
        ),
    )


def _blocks(shift: Shift) -> list[dict[str, object]]:
    return [
        {
            "channel": b.channel,
            "start": format_clock(shift.start + b.offset),
            "hours": b.minutes / 60,
        }
        for b in shift.blocks
    ]


def of_weeks(plans: Sequence[Plan], answers: Sequence[Answer]) -> Answer:
    """What is `scored` for each, as one. Costs add up, and the chance is the weakest week's."""
    if len(plans) == 1:
        return answers[0]
    each: list[dict[str, Any]] = [dict(answer.fields) for answer in answers]
    mondays = [str(plan.forecast.monday) for plan in plans]
    fields = min(each, key=lambda week: week["confidence"]) | {
        **{key: sum(week[key] for week in each) for key in _ADDED_UP},
        **{key: [row for week in each for row in week[key]] for key in ("shifts", "weeks")},
        **{
            key: [row | {"monday": m} for m, w in zip(mondays, each, strict=True) for row in w[key]]
            for key in ("tours", "broken_rules")
        },
        "people": max(week["people"] for week in each),
    }
    rows = [("Week of", "Chance", "Service level", "Paid hours", "Wages", "Expected cost")]
    for name, week in zip([*mondays, "All"], [*each, fields], strict=True):
        shares = [f"{week[key]:.1%}" * (week is not fields) for key in _OF_A_WEEK[:2]]
        money = [f"{week[key]:,.0f}" for key in _OF_A_WEEK[2:]]
        rows.append((name, shares[0], shares[1], f"{week['paid_hours']:,.10g}", money[0], money[1]))
    weeks = (f"Week of {m}\n\n{answer.text}" for m, answer in zip(mondays, answers, strict=True))
    return Answer(fields, "\n\n".join([*weeks, table(rows)]))


def _week(line: Line) -> tuple[str, ...]:
    days = (format_spans(shift.parts) if (shift := line.on(day)) else "-" for day in range(7))
    return line.name, *days, f"{line.paid_hours:.4g}"
