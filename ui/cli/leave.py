"""`leave`: a verdict for each request, taken alone."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.analysis.leave.drafts import Drafts
from core.analysis.leave.requests import person_of, request_for
from core.analysis.leave.verdicts import Verdict, judge, with_nearest
from core.analysis.leave.words import HEADINGS, days, verdict_lines
from core.model.errors import InputError
from core.model.leave import Request, Status
from core.model.plan import Plan
from core.model.week import DAYS, format_clock
from ui.cli.flags import add_plan_flags, load_centre
from ui.cli.staff_flags import leave_from
from ui.cli.terminal import Answer, stop_on_interrupt, tell


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--requests",
        type=Path,
        metavar="FILE",
        help="read as --leave is: Name, From, To (default: those pending in the plan)",
    )
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    centre, drafts, fields, texts = load_centre(arguments)[0], Drafts(), [], []
    requests = _requests(centre.week(), arguments)
    with stop_on_interrupt() as stop:
        for request in requests:
            verdict = judge(centre, request, drafts, stop)
            verdict = with_nearest(verdict, centre, request, drafts, stop)
            fields.append(_fields(name := person_of(centre.common, request).name, request, verdict))
            texts.append(_text(name, request, verdict))
            tell(f"Judged {len(texts)} of {len(requests)}")
    return Answer({"requests": fields}, "\n\n".join(texts) or "There are no requests.")


def _requests(plan: Plan, arguments: Namespace) -> list[Request]:
    if not arguments.requests:
        team = {person.identity for person in plan.team}
        waiting = [
            r for r in plan.leave_book.requests if r.status is Status.PENDING and r.person in team
        ]
        if not waiting:
            raise InputError("This plan has no pending requests. Give some with --requests.")
        return waiting
    found = leave_from(arguments.requests, plan, arguments, as_requests=True)
    return [
        each for name, absence, _ in found.requests for each in request_for(plan, name, absence)
    ]


def _fields(name: str, request: Request, verdict: Verdict) -> dict[str, object]:
    worst = verdict.worst
    return {
        "name": name,
        "from": str(request.first),
        "to": str(request.last),
        "verdict": verdict.answer,
        "confidence_before": worst and worst.chances.before,
        "confidence_as_rostered": min((w.chances.as_rostered for w in verdict.weeks), default=None),
        "confidence_with_changes": min(
            (w.chances.with_changes for w in verdict.weeks), default=None
        ),
        "changes": [
            {
                "names": ask.names,
                "monday": str(week.monday),
                "day": DAYS[ask.day],
                "ask": ask.words(format_clock, DAYS.__getitem__),
                "hours": ask.minutes / 60,
                "cost": ask.cost,
            }
            for week in verdict.weeks
            for ask in week.asks
        ],
        "days": verdict.days,
        "days_left": verdict.left,
        "nearest": [{"from": str(first), "to": str(last)} for first, last in verdict.nearest],
        "weeks": [
            {"monday": str(week.monday), "built": week.is_built, "verdict": week.answer}
            | vars(week.chances)
            | {"queues": [{"name": name} | vars(own) for name, own in week.queues.items()]}
            for week in verdict.weeks
        ],
    }


def _text(name: str, request: Request, verdict: Verdict) -> str:
    def dates(*ends: object) -> str:
        return " to ".join(map(str, dict.fromkeys(ends)))

    lines = verdict_lines(verdict)
    if verdict.nearest:
        lines.append(f"These would do: {', or '.join(dates(*ends) for ends in verdict.nearest)}.")
    title = f"{name}, {dates(request.first, request.last)} ({days(verdict.days)})"
    return "\n  ".join([f"{title}: {HEADINGS[verdict.answer]}", *lines])
