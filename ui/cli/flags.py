"""The flags that override what a file holds. One that is not given leaves its setting alone."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from dataclasses import fields, replace
from typing import Any

from core.files.opening import HANDLE_TIME_ASSUMED
from core.model.break_table import BREAK_PRESETS
from core.model.forecast import Spread, Uncertainty
from core.model.plan import Plan
from core.model.rules import Formula, Rules
from core.model.shift_types import PRESETS
from core.model.solving import Method, SolverSettings
from core.rostering.defaults import usual_penalty, with_jobs_that_fit
from core.rostering.open_contract import without_open_contract
from ui.cli.calendar_flags import add_calendar_flags, with_calendar_flags
from ui.cli.live_flags import add_live_flags, with_live_flags
from ui.cli.reading_flags import add_reading_flags, open_from
from ui.cli.roster_flags import add_roster_flags, with_roster_flags
from ui.cli.staff_flags import add_staff_flags, with_leave_flags, with_staff_flags
from ui.cli.terminal import tell
from ui.cli.values import (
    by_name,
    number,
    one_of,
    or_none,
    percent,
    share,
    target,
    weekly_hours,
    whole,
)

_FORMULAS, _METHODS = by_name(Formula), by_name(Method)

# Each is (flag, the field it sets, its parser, its unit, its help). No parser makes it a switch.
# fmt: off
_SCORING_FLAGS: dict[str, list[tuple[str, str, Any, str, str]]] = {
    "the contract and its costs": [
        ("--target", "target", target, "80/20", "percent answered within so many seconds"),
        ("--formula", "formula", one_of(_FORMULAS), "NAME",
         f"how abandons count: {', '.join(_FORMULAS)}"),
        ("--confidence", "confidence_percent", percent, "PERCENT",
         "the chance of meeting the target to build for"),
        ("--penalty", "penalty_per_point", number, "MONEY",
         "for each point of weekly shortfall; without --confidence, build for the least cost"),
        ("--wage", "wage", number, "MONEY", "an hour, for those with no wage of their own"),
    ],
    "the calls": [
        ("--aht", "handle_seconds", number, "SECONDS", "handle time, in every interval"),
        ("--patience", "patience_seconds", or_none(number), "SECONDS",
         "how long callers wait on average; none if nobody hangs up"),
        ("--week-cv", "week_cv", share, "CV",
         "the whole week's uncertainty, as standard deviation / mean"),
        ("--day-cv", "day_cv", share, "CV", "each day's"),
        ("--interval-cv", "interval_cv", share, "CV", "each interval's"),
        ("--seed", "seed", whole, "N", "the same seed gives the same possible weeks"),
    ],
    "the centre": [
        ("--shrinkage", "shrinkage_percent", percent, "PERCENT", "paid time off the phones"),
        ("--open", "opening_hours", weekly_hours, "HOURS", '24x7, or "Mon-Fri=8-18;Sat=9-13"'),
        ("--ignore-closed-calls", "ignore_closed_calls", None, "",
         "leave out calls that come outside opening hours"),
        ("--breaks", "break_table", one_of(BREAK_PRESETS), "NAME",
         f"breaks by shift length: {', '.join(BREAK_PRESETS)}; a starting point, not legal advice"),
        ("--title", "title", str, "TEXT", "the plan's name, as printed"),
    ],
}
_BUILDING_FLAGS: dict[str, list[tuple[str, str, Any, str, str]]] = {
    "the roster": [
        ("--shifts", "shift_types", one_of(PRESETS), "A..E",
         "days x hours: A is 5x8, B adds 4x10, C 4x8, D 5x6 and E 5x4; no breaks"),
        ("--min-agents", "min_agents", whole, "N", "on shift whenever the centre is open"),
        ("--min-level", "min_level_percent", percent, "PERCENT",
         "the lowest service level in any interval, at the forecast's volume"),
        ("--max-per-tour", "max_per_tour", or_none(whole), "N", "people on any one tour, or none"),
        ("--max-hires", "max_hires", or_none(whole), "N",
         "open lines beside a named team; none for no limit"),
        ("--max-changes", "max_changes", or_none(whole), "N",
         "person-days that may differ from the roster given or saved"),
        ("--fairness", "fairness_percent", percent, "PERCENT",
         "the most that evening out unpopular shifts may add to the cost"),
        ("--min-rest", "min_rest_hours", number, "HOURS", "between one shift and the next"),
        ("--max-days-in-row", "max_days_in_row", whole, "N", "without a day off"),
        ("--max-weekly-hours", "max_weekly_hours", number, "HOURS", "paid, for one person"),
    ],
    "the solver": [
        ("--method", "method", one_of(_METHODS), "NAME", ", ".join(_METHODS)),
        ("--thorough", "thorough", None, "", "search for longer, to save a little more"),
        ("--scenarios", "scenarios", whole, "N", "possible weeks to optimise over"),
        ("--gap", "gap_percent", percent, "PERCENT", "stop this close to the best possible"),
        ("--time-limit", "time_limit_seconds", number, "SECONDS", "stop with the best so far"),
    ],
}
# fmt: on


def add_plan_flags(parser: ArgumentParser, building: bool = True) -> None:
    """For a verb that calls `load_plan`. One that builds no roster can do without those flags."""
    for heading, flags in (_SCORING_FLAGS | _BUILDING_FLAGS).items():
        shown = building or heading in _SCORING_FLAGS
        group = parser.add_argument_group(heading)
        for flag, field, parse, unit, text in flags:
            kind: Any = {"type": parse, "metavar": unit} if parse else {"action": "store_true"}
            group.add_argument(
                flag, dest=field, default=SUPPRESS, help=text if shown else SUPPRESS, **kind
            )
    add_staff_flags(parser)
    add_roster_flags(parser)
    add_live_flags(parser)
    add_calendar_flags(parser)
    add_reading_flags(parser)


def load_plan(arguments: Namespace) -> Plan:
    """The plan in FILE, under the flags."""
    opened = open_from(arguments)
    arguments.warnings = opened.warnings
    for warning in opened.warnings:
        if warning.startswith(HANDLE_TIME_ASSUMED):  # it matters only once there is an answer
            arguments.afterwords = [f"Warning: {warning}"]
        else:
            tell(f"Warning: {warning}")
    plan = with_flags(opened.plan, arguments)
    if 0 < (shrinkage := getattr(arguments, "shrinkage_percent", 0)) < 1:
        tell(f"Warning: --shrinkage is in percent, so {shrinkage:g} is not {shrinkage:.0%}.")
    if not opened.saved and "shift_types" not in arguments:
        plan = with_jobs_that_fit(plan)
    if opened.saved or "penalty_per_point" in arguments:
        return plan
    return replace(plan, rules=replace(plan.rules, penalty_per_point=usual_penalty(plan)))


def with_flags(plan: Plan, arguments: Namespace) -> Plan:
    forecast = replace(
        plan.forecast,
        handle_seconds=() if "handle_seconds" in arguments else plan.forecast.handle_seconds,
        uncertainty=_uncertainty(plan.forecast.uncertainty, _given(arguments, Uncertainty)),
    )
    if "shift_types" in arguments:
        plan = _freed_of_shift_types(
            without_open_contract(plan), {kind.name for kind in arguments.shift_types}
        )
    plan = replace(
        plan,
        forecast=forecast,
        rules=_rules(plan.rules, arguments),
        settings=replace(plan.settings, **_given(arguments, SolverSettings)),
        title=getattr(arguments, "title", plan.title),
    )
    of_people = (with_staff_flags, with_roster_flags, with_leave_flags)
    for with_more in (with_calendar_flags, *of_people, with_live_flags):
        plan = with_more(plan, arguments)
    return plan


def _given(arguments: Namespace, part: Any) -> dict[str, Any]:
    return {f.name: getattr(arguments, f.name) for f in fields(part) if f.name in arguments}


def _rules(rules: Rules, arguments: Namespace) -> Rules:
    given = _given(arguments, Rules)
    if "target" in arguments:
        given["target_percent"], given["target_seconds"] = arguments.target
    if "penalty_per_point" in given:
        given.setdefault("confidence_percent", None)
    return replace(rules, **given)


def _uncertainty(errors: Uncertainty, given: dict[str, Any]) -> Uncertainty:
    if "day_cv" in given:
        given["by_day"] = ()
    if "interval_cv" in given:
        given["by_interval"] = ()
    if given.get("week_cv") == 0:  # Fig. A.1 exactly, whatever shape was learned from history
        given |= {"spread": Spread.NORMAL, "tail_degrees": None, "carry_over": 0.0}
    return replace(errors, **given)


def _freed_of_shift_types(plan: Plan, kept: set[str]) -> Plan:
    """The plan without the contracts and caps that name a shift type about to go."""
    team = tuple(
        replace(person, shift_types=tuple(name for name in person.shift_types if name in kept))
        for person in plan.team
    )
    caps = tuple(cap for cap in plan.rules.tour_caps if cap.tour.shift_type in kept)
    if (team, caps) != (plan.team, plan.rules.tour_caps):
        tell("Warning: --shifts sets aside the contracts and caps that name other shift types.")
    return replace(plan, team=team, rules=replace(plan.rules, tour_caps=caps))
