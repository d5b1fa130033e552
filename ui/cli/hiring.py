"""`hiring`: how many to hire and when, for the chance wanted in every week."""

import textwrap
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import asdict, fields, replace
from datetime import date
from pathlib import Path

from core.files.volumes import read_volumes
from core.hiring.editing import with_intake
from core.hiring.jobs import offers_of
from core.hiring.planning import plan_hiring
from core.hiring.result import HiringPlan
from core.hiring.weeks import first_monday, mondays_of
from core.model.errors import InputError
from core.model.hiring import Hiring, Offer
from core.model.plan import Plan
from core.model.text import format_chance
from core.schedule.editing import with_week
from ui.cli.calendar_flags import iso_date
from ui.cli.flags import add_plan_flags, load_centre
from ui.cli.outputs import check_outputs
from ui.cli.progress import tenths_told
from ui.cli.studies import list_of
from ui.cli.terminal import Answer, stop_on_interrupt, table, tell
from ui.cli.values import number, or_none, percent, whole

# fmt: off
_FLAGS = (
    ("--months", "months", whole, "N", "up to 18 (default: 12)"),
    ("--attrition", "attrition_percent", percent, "PERCENT", "who leave in a month (default: 2)"),
    ("--recruit-weeks", "recruit_weeks", whole, "N", "from the decision to the first day"),
    ("--training-weeks", "training_weeks", whole, "N", "before they take calls"),
    ("--drop-out", "drop_out_percent", percent, "PERCENT", "of a class, in training"),
    ("--ramp-weeks", "ramp_weeks", whole, "N", "from the end of training to full speed"),
    ("--ramp-from", "ramp_percent", percent, "PERCENT", "their speed at first (default: 60)"),
    ("--min-class", "least_class", whole, "N", "the smallest intake"),
    ("--max-class", "most_class", or_none(whole), "N", "the largest"),
    ("--start-every", "every_weeks", whole, "WEEKS", "between intakes (default: 4)"),
    ("--start-dates", "start_dates", list_of(iso_date), "DATES", "or else only on these"),
    ("--hire-cost", "cost_per_hire", number, "MONEY", "for each, beside wages"),
    ("--overtime", "overtime_hours", number, "HOURS", "a week that each person may work"),
    ("--growth", "growth_percent", percent, "PERCENT", "a year, for a forecast that is repeated"),
    ("--drift", "drift_percent", percent, "PERCENT",
     "how far off it may be in a year (default: 10, or 0 if you give the uncertainty)"),
)
# fmt: on


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("hiring").add_argument
    for flag, field, parse, unit, text in _FLAGS:
        add(flag, dest=field, type=parse, metavar=unit, default=SUPPRESS, help=text)
    text = "a job for new people, with the most of an intake; give it again for each"
    add("--offer", action="append", type=_offer, metavar="CONTRACT[:SKILLS][=30%]", help=text)
    text = "settle an intake; with several offers, give a number for each"
    add("--intake", action="append", type=_intake, default=[], metavar="DATE=N[,N]", help=text)
    add("--volumes", dest="volumes_file", type=Path, metavar="FILE", help="calls by month")
    add("--out", type=Path, metavar="HIRING.xlsx", help="export the intakes, months and weeks")
    add("--pdf", type=Path, metavar="HIRING.pdf", help="print a page for a manager")
    add_plan_flags(parser)
    parser.set_defaults(team=None)


def run(arguments: Namespace) -> Answer:
    centre, mondays = load_centre(arguments)
    monday = mondays[0] if mondays else None
    plan = _with_hiring(centre.week(monday), arguments)
    check_outputs(plan, Namespace(**vars(arguments) | {"pages": ()}))
    with stop_on_interrupt() as stop:
        found = plan_hiring(with_week(centre, monday, plan), monday, tenths_told("Planning"), stop)
    if arguments.out:
        from core.files.exports.hiring import export_hiring

        export_hiring(found, arguments.out)
        tell(f"Saved {arguments.out}")
    if arguments.pdf:
        from ui.printing.hiring import hiring_booklet
        from ui.printing.pdf import save_booklet, start_qt

        start_qt()
        save_booklet(hiring_booklet(plan, found), arguments.pdf)
        tell(f"Saved {arguments.pdf}")
    return Answer(_fields(found), _text(found))


def _offer(text: str) -> Offer:
    rest, _, most = text.partition("=")
    contract, _, skills = rest.partition(":")
    names = tuple(filter(None, map(str.strip, skills.split(","))))
    try:
        return Offer(contract.strip(), names, percent(most) if most else 100)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _intake(text: str) -> tuple[date, tuple[int, ...]]:
    day, _, people = text.partition("=")
    return iso_date(day), list_of(whole)(people)


def _with_hiring(plan: Plan, arguments: Namespace) -> Plan:
    given = {f.name: getattr(arguments, f.name) for f in fields(Hiring) if f.name in arguments}
    if "week_cv" in arguments or "day_cv" in arguments:
        given.setdefault("drift_percent", 0)
    if 0 < (share := given.get("attrition_percent", 0)) < 0.2:
        tell(f"Warning: --attrition is in percent, so {share:g} is not {share:.0%}.")
    if arguments.offer:
        given["offers"] = tuple(arguments.offer)
    if arguments.volumes_file:
        given["volumes"] = read_volumes(arguments.volumes_file)
    plan = replace(plan, hiring=replace(plan.hiring, **given))
    names = [offer.name for offer in offers_of(plan)]
    mondays = mondays_of(first_monday(plan), plan.hiring.months)
    for day, people in arguments.intake:
        if len(people) != len(names):
            raise InputError(f"--intake {day} needs a number for each of: {', '.join(names)}.")
        if not mondays[0] <= day <= mondays[-1]:
            raise InputError(f"--intake {day} is outside the plan: {mondays[0]} to {mondays[-1]}.")
        plan = with_intake(plan, day, dict(zip(names, people, strict=True)))
    return plan


def _fields(found: HiringPlan) -> dict[str, object]:
    hires = [
        {
            "date": str(intake.day),
            "people": int(people) if people.is_integer() else round(people, 2),
            "contract": name,
            "decide_by": str(intake.decide_by),
            "intake_range": (intake.low, intake.high),
        }
        for intake in found.intakes
        for name, people in intake.offers.items()
        if people >= 0.005
    ]
    return {
        "answer": found.answer(),
        "cost": found.cost,
        "hires": hires,
        "months": [asdict(each) | {"month": f"{each.month:%Y-%m}"} for each in found.months],
        "weeks": [asdict(each) | {"monday": str(each.monday)} for each in found.weeks],
        "notes": [*found.warnings(), *found.notes],
    }


def _text(found: HiringPlan) -> str:
    intakes = [f"  {each.words()}" for each in found.intakes if each.people >= 0.5]
    headings = "Month", "Calls", "Hours needed", "There", "Overtime", "People", "Hires", "Cost"
    rows = [
        (
            f"{each.month:%b %Y}{each.part}",
            *(f"{n:,.0f}" for n in (each.calls, each.hours_needed, each.hours)),
            *(f"{n:,.0f}" for n in (each.overtime_hours, each.people, each.hires, each.cost)),
            *map(format_chance, (each.confidence, each.lowest_confidence)),
        )
        for each in found.months
    ]
    said = (textwrap.fill(each, 100) for each in (found.answer(), *found.warnings(), *found.notes))
    months = table([(*headings, "Chance", "Worst week"), *rows])
    return "\n\n".join(filter(None, ("\n".join(said), "\n".join(intakes), months)))
