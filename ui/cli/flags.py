"""The flags that override what a file holds. One that is not given leaves its setting alone."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from dataclasses import fields, replace
from datetime import date
from typing import Any

from core.arrivals.relearning import under_calendar
from core.files.opening import HANDLE_TIME_ASSUMED, Opened
from core.files.reading.findings import listed
from core.model.break_table import BREAK_PRESETS
from core.model.by_queue import with_each_queue
from core.model.errors import InputError, check_range
from core.model.forecast import Forecast, Spread, Uncertainty
from core.model.plan import Plan
from core.model.rules import Formula, Rules
from core.model.shift_types import PRESETS
from core.model.solving import Method, SolverSettings
from core.rostering.defaults import usual_penalty, with_jobs_that_fit
from core.rostering.open_contract import without_open_contract
from core.schedule.build import MOST_TOGETHER
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.weeks import with_weeks
from ui.cli.calendar_flags import add_calendar_flags, with_calendar_flags
from ui.cli.live_flags import add_live_flags, with_live_flags
from ui.cli.queue_flags import add_queue_flags, with_queue_flags
from ui.cli.reading_flags import add_reading_flags, open_from
from ui.cli.roster_flags import add_roster_flags, with_roster_flags, with_roster_weeks
from ui.cli.staff_flags import add_staff_flags, with_leave_flags, with_staff_flags
from ui.cli.terminal import tell
from ui.cli.values import (
    by_name,
    named_shift,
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
        ("--breaks", "break_preset", one_of({name: name for name in BREAK_PRESETS}), "NAME",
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
        if heading == "the centre":
            group.add_argument(
                "--named-shift",
                type=named_shift,
                action="append",
                default=[],
                metavar="Early=8-16",
                help="one of the centre's own shifts; give it again for each",
            )
    add_queue_flags(parser)
    add_staff_flags(parser)
    add_roster_flags(parser)
    add_live_flags(parser)
    add_calendar_flags(parser)
    add_reading_flags(parser)


def add_weeks_flag(parser: ArgumentParser) -> None:
    """For a verb that calls `load_centre`, and works on all the weeks that it gives."""
    parser.add_argument(
        "--plan-weeks",
        type=whole,
        metavar="N",
        help=f"so many weeks together, up to {MOST_TOGETHER}: from the first, or from --for-week",
    )


def load_plan(arguments: Namespace) -> Plan:
    """The plan in FILE, under the flags. Of several weeks, the one that --for-week chooses."""
    opened = _opened(arguments)
    plan = _with_defaults(with_flags(opened.plan, arguments), opened, arguments)
    if (centre := opened.centre) and (len(centre.weeks) > 1 or centre.earlier):
        monday = opened.plan.forecast.monday
        arguments.centre = with_week(centre, monday, plan)  # for --out
        return arguments.centre.week(monday)
    return plan


def load_centre(arguments: Namespace, from_first: bool = False) -> tuple[Centre, list[date]]:
    """Every week in FILE, under the flags, and the Mondays of the --plan-weeks to work on.

    Those that it lacks are added. They run from --for-week, or else from the first week that is
    not finished or, with `from_first`, the very first. A week with no date has no Monday here.
    """
    check_range("--plan-weeks", count := getattr(arguments, "plan_weeks", None), 1, MOST_TOGETHER)
    opened = _opened(arguments)
    centre, first = opened.centre or Centre.of(opened.plan), opened.plan.forecast.monday
    if first not in centre.mondays:  # a plan of one week, which --for-week has moved
        centre = Centre.of(opened.plan)
    plan = opened.plan
    if from_first and not arguments.for_week and first != centre.mondays[0]:
        plan = under_calendar(centre.week(first := centre.mondays[0]), plan.calendar)
    if not first and (count or 1) > 1:
        raise InputError("Several weeks need dates. Give the first one's with --for-week.")
    plan = _with_defaults(_with_settings(plan, arguments), opened, arguments)
    if not first:
        return Centre.of(_with_the_week(with_roster_flags(plan, arguments), arguments)), []
    had = centre.mondays
    centre, mondays = with_weeks(with_week(centre, first, plan), first, count or 1)
    if not plan.history and (added := [str(m) for m in mondays if m not in had]):
        tell(f"Warning: There is no forecast for {listed(added)}, so the week before's was used.")
    weeks = (
        replace(w, forecast=_with_forecast(Plan(w.forecast, plan.rules), arguments).forecast)
        if w.monday in mondays
        else w
        for w in centre.weeks
    )
    centre = replace(centre, weeks=tuple(weeks))
    if arguments.roster and len(mondays) > 1:
        plan = (centre := with_roster_weeks(centre, mondays, arguments)).week(first)
    else:
        plan = with_roster_flags(centre.week(first), arguments)
    return with_week(centre, first, _with_the_week(plan, arguments)), mondays


def _opened(arguments: Namespace) -> Opened:
    opened = open_from(arguments)
    arguments.warnings = opened.warnings
    for warning in opened.warnings:
        if warning.startswith(HANDLE_TIME_ASSUMED):  # it matters only once there is an answer
            arguments.afterwords = [f"Warning: {warning}"]
        else:
            tell(f"Warning: {warning}")
    return opened


def _with_defaults(plan: Plan, opened: Opened, arguments: Namespace) -> Plan:
    if 0 < (shrinkage := getattr(arguments, "shrinkage_percent", 0)) < 1:
        tell(f"Warning: --shrinkage is in percent, so {shrinkage:g} is not {shrinkage:.0%}.")
    if not opened.saved and "shift_types" not in arguments:
        plan = with_jobs_that_fit(plan)
    if opened.saved or "penalty_per_point" in arguments:
        return plan
    return replace(plan, rules=replace(plan.rules, penalty_per_point=usual_penalty(plan)))


def with_flags(plan: Plan, arguments: Namespace) -> Plan:
    return _with_the_week(with_roster_flags(_with_settings(plan, arguments), arguments), arguments)


def _with_settings(plan: Plan, arguments: Namespace) -> Plan:
    """All that a roster is read under."""
    if "shift_types" in arguments:
        plan = _freed_of_shift_types(
            without_open_contract(plan), {kind.name for kind in arguments.shift_types}
        )
    plan = replace(
        plan,
        rules=_rules(plan.rules, arguments),
        settings=replace(plan.settings, **_given(arguments, SolverSettings)),
        title=getattr(arguments, "title", plan.title),
    )
    plan = _with_forecast(with_queue_flags(plan, arguments), arguments)
    return with_staff_flags(with_calendar_flags(plan, arguments), arguments)


def _with_the_week(plan: Plan, arguments: Namespace) -> Plan:
    return with_live_flags(with_leave_flags(plan, arguments), arguments)


def _with_forecast(plan: Plan, arguments: Namespace) -> Plan:
    """The whole forecast, and each queue's."""

    def changed(one: Plan) -> Plan:
        return replace(one, forecast=_forecast(one.forecast, arguments))

    if not ("handle_seconds" in arguments or _given(arguments, Uncertainty)):
        return plan
    return with_each_queue(changed(plan), changed) if plan.rules.queues else changed(plan)


def _forecast(forecast: Forecast, arguments: Namespace) -> Forecast:
    return replace(
        forecast,
        handle_seconds=() if "handle_seconds" in arguments else forecast.handle_seconds,
        uncertainty=_uncertainty(forecast.uncertainty, _given(arguments, Uncertainty)),
    )


def _given(arguments: Namespace, part: Any) -> dict[str, Any]:
    return {f.name: getattr(arguments, f.name) for f in fields(part) if f.name in arguments}


def _rules(rules: Rules, arguments: Namespace) -> Rules:
    given = _given(arguments, Rules)
    if "target" in arguments:
        given["target_percent"], given["target_seconds"] = arguments.target
    if "penalty_per_point" in given:
        given.setdefault("confidence_percent", None)
    if "break_preset" in arguments:
        rules = rules.with_break_preset(arguments.break_preset)
    named = (*rules.named_shifts, *getattr(arguments, "named_shift", ()))
    return replace(
        rules, **given, named_shifts=tuple({s.name.casefold(): s for s in named}.values())
    )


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
