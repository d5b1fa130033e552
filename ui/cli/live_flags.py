"""The flags for the agreement's period, its further targets and the week so far."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.files.reading.choices import Choices
from core.model.agreement import MOST_WEEKS, Period, Standing
from core.model.errors import InputError
from core.model.plan import Plan
from ui.cli.terminal import tell, warn
from ui.cli.values import number, or_none, percent, whole

_LIMITS = ("max_abandon_percent", "max_answer_seconds", "max_occupancy_percent", "has_level")


def add_live_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the agreement's period, and the week so far")
    # fmt: off
    for flag, field, parse, unit, text in (
        ("--period", "period", _period, "week|month|N", "what the targets are measured over"),
        ("--weeks-left", "weeks_left", whole, "N", "of the period, this one included"),
        ("--so-far", "so_far", _standing, "CALLS:PERCENT",
         "the period's calls before this week, and their service level"),
        ("--max-abandon", "max_abandon_percent", or_none(percent), "PERCENT",
         "a further target: the period's abandon rate"),
        ("--max-asa", "max_answer_seconds", or_none(number), "SECONDS",
         "a further target: the period's average speed of answer"),
        ("--max-occupancy", "max_occupancy_percent", or_none(percent), "PERCENT",
         "in each interval, at the forecast's volume"),
    ):
        group.add_argument(flag, dest=field, type=parse, metavar=unit, default=SUPPRESS, help=text)
    # fmt: on
    group.add_argument(
        "--no-level",
        dest="has_level",
        action="store_false",
        default=SUPPRESS,
        help="only the further targets count",
    )
    group.add_argument(
        "--actuals",
        type=Path,
        metavar="FILE",
        help="this week so far, by interval or by day; now is the end of the last one",
    )
    group.add_argument(
        "--actuals-column",
        action="append",
        default=[],
        metavar="E=in-time",
        help="what a column of the actuals holds, as for --column",
    )
    group.add_argument(
        "--actuals-queue",
        action="append",
        metavar="NAME",
        help="take only this queue from the actuals, as for --queue",
    )
    group.add_argument(
        "--actuals-answer",
        type=whole,
        action="append",
        default=[],
        metavar="N",
        help="where the actuals raise a question, take the answer with this number",
    )


def with_live_flags(plan: Plan, arguments: Namespace) -> Plan:
    limits = {name: getattr(arguments, name) for name in _LIMITS if name in arguments}
    agreement = replace(plan.agreement, **limits, **_period_given(plan, arguments))
    plan = replace(plan, agreement=agreement)
    if path := getattr(arguments, "actuals", None):
        return _with_actuals(plan, path, arguments)
    return plan


def _with_actuals(plan: Plan, path: Path, arguments: Namespace) -> Plan:
    """Each doubt met uses up one of the answers picked."""
    from core.files.actuals import Answers, Doubt, enter_file

    picks, taken = arguments.actuals_answer, 0
    answers = Answers(Choices(columns=tuple(getattr(arguments, "actuals_column", ()))))
    if queues := getattr(arguments, "actuals_queue", None):
        answers = Answers(replace(answers.choices, queues=tuple(queues)))
    while True:
        try:
            entered = enter_file(plan, path, answers)
            break
        except Doubt as doubt:
            if not (taken < len(picks) and 1 <= picks[taken] <= len(doubt.ways)):
                earlier = "".join(f"--actuals-answer {pick} " for pick in picks[:taken])
                ways = (
                    f"{way}: {earlier}--actuals-answer {n}" for n, way in enumerate(doubt.ways, 1)
                )
                raise InputError(f"{path.name}: {doubt} {'; '.join(ways)}.") from None
            answers, taken = list(doubt.ways.values())[picks[taken] - 1], taken + 1
    warn(arguments, path, entered.warnings)
    if entered.level_from and not any(entered.level_from in each for each in entered.warnings):
        tell(f'{path.name}: the service level is from "{entered.level_from}".')
    return entered.plan


def _period_given(plan: Plan, arguments: Namespace) -> dict[str, Any]:
    """--weeks-left or --so-far alone makes a week one of several."""
    old, chosen = plan.agreement, getattr(arguments, "period", None)
    so_far = getattr(arguments, "so_far", old.so_far)
    if chosen is Period.MONTH and not plan.forecast.monday:
        raise InputError("--period month needs a forecast with dates. Use --weeks-left instead.")
    if isinstance(chosen, Period):
        if "weeks_left" in arguments or (chosen is Period.WEEK and "so_far" in arguments):
            raise InputError("That flag is for a period of several weeks. Leave out --period.")
        return {"period": chosen, "so_far": so_far}
    lengthens = "so_far" in arguments and old.period is Period.WEEK
    if chosen is None and "weeks_left" not in arguments and not lengthens:
        return {"so_far": so_far}
    gone = max(round(so_far.calls / max(plan.calls.sum(), 1)), 1) if so_far else 0
    left = getattr(arguments, "weeks_left", max((chosen or 0) - gone, 1))
    usual = max(left + gone, old.weeks if old.period is Period.WEEKS else 1)
    weeks = min(usual, MOST_WEEKS) if chosen is None else chosen
    return {"period": Period.WEEKS, "weeks": weeks, "weeks_left": left, "so_far": so_far}


def _period(text: str) -> Period | int:
    if text.isdecimal():
        return int(text)
    if text.lower() not in ("week", "month"):
        raise ArgumentTypeError(f'"{text}" is not week, month or a number of weeks')
    return Period[text.upper()]


def _standing(text: str) -> Standing:
    calls, colon, level = text.partition(":")
    if not colon:
        raise ArgumentTypeError(f'"{text}" is not calls and a service level, such as 12000:78.5')
    if 0 < (reached := percent(level)) < 1:
        raise ArgumentTypeError(f"the service level is in percent: write {100 * reached:g}")
    return Standing(number(calls), reached)
