"""`review`: a finished week against its plan."""

from argparse import ArgumentParser, Namespace
from datetime import timedelta

from core.analysis.review import Figures, Review
from core.analysis.review_words import CAUSE_NAMES, figures_table
from core.analysis.track_record import track_record
from core.model.week import DAYS
from core.schedule.centre import Centre
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.terminal import Answer, table
from ui.printing.options import Printout


def add_arguments(parser: ArgumentParser) -> None:
    add_output_flags(parser, (Printout.REVIEW,))
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    check_outputs(plan := load_plan(arguments), arguments)
    record = track_record(centre := getattr(arguments, "centre", None) or Centre.of(plan), plan)
    found = record.reviews[-1]
    write_outputs(plan, arguments)
    lessons = [each.words for each in record.lessons(centre)]
    queues = dict.fromkeys(each.queue for each in found.figures if each.queue)
    fields = {
        "passed": found.result.passed,
        "service_level": found.week.level.actual,
        "planned_level": found.week.level.planned,
        "planned_confidence": found.promised,
        "estimated": found.result.is_estimated,
        "causes": found.causes,
        "days": [_fields(found, each) for each in found.rows()[:-1]],
        "queues": [
            {"name": name, "passed": name not in found.result.missed}
            | _fields(found, found.rows(name)[-1])
            | {"days": [_fields(found, each) for each in found.rows(name)[:-1]]}
            for name in queues
        ],
        "record": {
            "weeks": len(record.reviews),
            "passed": record.passed,
            "promised": record.promised,
            "daily_miss": record.daily_miss,
            "shrinkage": record.shrinkage,
        },
        "lessons": lessons,
    }
    points = [(CAUSE_NAMES[cause], f"{n:+.1f}") for cause, n in found.points().items()]
    parts = (
        f"{found.result.words()}. {found.sentence()}",
        *(table(figures_table(found, name)) for name in ("", *queues)),
        table([("Cause", "Points"), *points]),
        "\n".join([*record.words(), *(f"For later weeks: {each}." for each in lessons)]),
    )
    return Answer(fields, "\n\n".join(parts))


def _fields(found: Review, own: Figures) -> dict[str, object]:
    fields: dict[str, object] = {}
    if own.day is not None:
        monday = found.plan.forecast.monday
        fields = {"day": DAYS[own.day], "date": monday and str(monday + timedelta(own.day))}
    for planned, actual, pair in (
        ("forecast_calls", "calls", own.calls),
        ("planned_handle_seconds", "handle_seconds", own.handle_seconds),
        ("planned_hours", "hours", own.hours),
        ("planned_level", "service_level", own.level),
    ):
        fields[planned], fields[actual] = pair
    return fields
