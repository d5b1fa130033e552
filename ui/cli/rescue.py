"""`rescue`: the cheapest changes from now on that restore the chance wanted."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from dataclasses import fields, replace

from core.analysis.rescue import Ask, Rescue, agree, ease, rescue
from core.analysis.rescue.words import summary
from core.analysis.review import is_finished, result_of
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.rescue import RescueTerms
from core.model.week import DAYS, format_clock
from core.rostering.checks import broken_rules
from core.rostering.editing.edits import all_lines
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.score import scored
from ui.cli.terminal import Answer, stop_on_interrupt, table
from ui.cli.values import number, percent, whole


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("what a rescue may ask")
    # fmt: off
    for flag, field, parse, unit, text in (
        ("--notice", "notice_minutes", whole, "MINUTES", "before anything can change"),
        ("--overtime-premium", "premium", percent, "PERCENT", "on top of the wage"),
        ("--max-extra", "most_extra_minutes", _minutes, "HOURS", "added to one shift"),
        ("--max-overtime", "most_weekly_minutes", _minutes, "HOURS", "added to one person's week"),
        ("--min-call-in", "least_call_in_minutes", _minutes, "HOURS", "on a day off"),
    ):
        group.add_argument(flag, dest=field, type=parse, metavar=unit, default=SUPPRESS, help=text)
    for flag, field, action, text in (
        ("--no-moves", "may_move_shifts", "store_false", "shifts may grow, but not move"),
        ("--cut-hours", "may_cut_hours", "store_true", "with --ease: even contracted hours"),
        ("--ask-sick", "may_ask_sick", "store_true", "also those who are back from sickness"),
    ):
        group.add_argument(flag, dest=field, action=action, default=SUPPRESS, help=text)
    # fmt: on
    group.add_argument(
        "--said-no", action="append", default=[], metavar="NAME", help="plan round this person"
    )
    group.add_argument(
        "--ease", action="store_true", help="the reverse: who can go home or train instead"
    )
    add_output_flags(parser)
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    plan = _with_terms(load_plan(arguments), arguments)
    check_outputs(plan, arguments)
    with stop_on_interrupt() as stop:
        found = (ease if arguments.ease else rescue)(plan, stop)
    after = agree(plan, found.asks)
    score = scored(after, broken_rules(after))
    write_outputs(after, arguments)
    more = {
        "confidence_before": found.chance_before,
        "reached": found.reached,
        "added_hours": found.minutes / 60,
        "added_cost": found.cost,
        "changes": [_fields(ask) for ask in found.asks],
    }
    text = "\n\n".join(filter(None, (summary(found, arguments.ease), _table(found))))
    if is_finished(plan):
        text = f"The week is over, and nothing can change it. {result_of(plan).words()}."
    return Answer({**score.fields, **more}, text)


def _with_terms(plan: Plan, arguments: Namespace) -> Plan:
    given = {f.name: getattr(arguments, f.name) for f in fields(RescueTerms) if f.name in arguments}
    names = {name.casefold(): name for name in all_lines(plan)}
    for name in arguments.said_no:
        if name.casefold() not in names:
            raise InputError(f'--said-no names "{name}", who is not on the roster.')
    declined = plan.rescue.declined | {names[name.casefold()] for name in arguments.said_no}
    premium = getattr(arguments, "premium", plan.rules.premiums.overtime_percent)
    rules = replace(plan.rules, premiums=replace(plan.rules.premiums, overtime_percent=premium))
    return replace(plan, rules=rules, rescue=replace(plan.rescue, **given, declined=declined))


def _minutes(hours: str) -> int:
    return round(60 * number(hours))


def _fields(ask: Ask) -> dict[str, object]:
    return {
        "names": ask.names,
        "day": DAYS[ask.day],
        "kind": ask.kind,
        "ask": ask.words(format_clock, DAYS.__getitem__),
        "hours": ask.minutes / 60,
        "cost": ask.cost,
        "confidence": ask.chance,
        "days": [DAYS[each.day] for each in ask.by_day],
    }


def _table(found: Rescue) -> str:
    rows = [
        (
            ask.names[0] if len(ask.names) == 1 else f"{len(ask.names)} people",
            DAYS[ask.day],
            ask.words(format_clock, DAYS.__getitem__),
            f"{ask.cost:,.0f}",
            f"{ask.chance:.1%}",
        )
        for ask in found.asks
    ]
    return table([("Who", "Day", "Ask", "Wages", "Chance after"), *rows], left=3) if rows else ""
