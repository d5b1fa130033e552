"""The flags for the week to plan, its holidays and events, and what else is uncertain."""

import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from datetime import date

from core.arrivals.public_holidays import other_days, region_named
from core.arrivals.relearning import followed
from core.model.calendar import CLOSED, Calendar, Event
from core.model.errors import InputError
from core.model.plan import Plan
from ui.cli.values import or_none, percent, share

_EVENT = re.compile(r"(?P<name>.+):(?P<first>[\d-]+)(\.\.(?P<last>[\d-]+))?(=(?P<effect>.+))?")


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a date. Write it like 2026-03-02') from None


def _region(text: str) -> str:
    try:
        return "" if text.lower() == "none" else region_named(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _event(text: str) -> Event:
    if not (parts := _EVENT.fullmatch(text.strip())):
        raise ArgumentTypeError(
            f'"{text}" is not an event. Write it like "Bill run:2026-03-02", '
            '"Sale:2026-03-02..2026-03-06=+20%" or "Move:2026-03-02=closed"'
        )
    first, last = iso_date(parts["first"]), iso_date(parts["last"] or parts["first"])
    typed = parts["effect"]
    effect = None if not typed else CLOSED if typed.lower() == "closed" else percent(typed) / 100
    try:
        return Event(parts["name"].strip(), first, (last - first).days + 1, effect)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def add_calendar_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the week, and what else is uncertain").add_argument
    add("--for-week", type=iso_date, metavar="DATE", help="plan the week with this date")
    add(
        "--holidays",
        type=_region,
        metavar="CC",
        help="whose public holidays to learn and allow for, as FR or DE-BY, or none",
    )
    add(
        "--other-holiday",
        action="append",
        metavar="NAME",
        help="count this optional or customary day of that country too, such as Carnival",
    )
    add(
        "--event",
        type=_event,
        action="append",
        metavar="NAME:DATE[..DATE][=+20%|closed]",
        help="past or coming; with no effect given, it is learned from those of the same name",
    )
    for flag, parse, text in (
        ("--handle-cv", share, "the uncertainty of the week's mean handle time"),
        ("--absence-cv", share, "of the people who turn up on a day"),
        ("--call-spread", or_none(share), "of simulated calls' lengths; none for exponential"),
    ):
        add(flag, type=parse, default=SUPPRESS, metavar="CV", help=text)
    add(
        "--formula-alone",
        action="store_true",
        default=SUPPRESS,
        help="no correction by simulation, adopted or for several queues",
    )


def calendar_from(arguments: Namespace, calendar: Calendar) -> Calendar:
    """`calendar`, with the flags' holidays in place of its own and their events added."""
    region = getattr(arguments, "holidays", None)
    added = [e for e in getattr(arguments, "event", None) or () if e not in calendar.events]
    region = calendar.region if region is None else region
    others = list(calendar.other_holidays)
    for name in getattr(arguments, "other_holiday", None) or ():
        known = {each.casefold(): each for each in other_days(region, date.today().year)}
        if name.casefold() not in known:
            choices = ", ".join(known.values()) or "none; give a country with --holidays"
            raise InputError(f'--other-holiday knows no "{name}". The days on offer: {choices}.')
        others.append(known[name.casefold()])
    events = (*calendar.events, *added)
    return replace(calendar, region=region, events=events, other_holidays=(*dict.fromkeys(others),))


def with_calendar_flags(plan: Plan, arguments: Namespace) -> Plan:
    """The week and the calendar are applied as the file is opened. This is the rest."""
    simulated = plan.simulated
    simulated = replace(
        simulated,
        call_spread=getattr(arguments, "call_spread", simulated.call_spread),
        adopted=None if getattr(arguments, "formula_alone", False) else simulated.adopted,
    )
    alone = plan.settings.formula_alone and bool(plan.rules.queues)
    plan = replace(plan, simulated=simulated, settings=replace(plan.settings, formula_alone=alone))
    if "opening_hours" in arguments and plan.calendar.usual_hours:  # --open gave the usual ones
        return followed(plan, replace(plan, calendar=replace(plan.calendar, usual_hours=())))
    return plan
