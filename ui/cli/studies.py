"""What the verbs that ask a manager's question share: their flags, their progress, their answer."""

import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TypeVar

from core.analysis.scoring import score_plan
from core.analysis.studies.basis import with_study
from core.analysis.studies.columns import USUAL_BATCHES
from core.analysis.studies.question import Findings, Question, ask
from core.analysis.studies.rivals import with_rivals
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.study import Cell, Column, Study, Unit
from core.model.text import format_chance
from ui.cli.flags import add_plan_flags, load_plan
from ui.cli.outputs import add_output_flags, check_outputs, write_outputs
from ui.cli.terminal import Answer, stop_on_interrupt, table, tell
from ui.cli.values import whole
from ui.printing.options import Printout

Value = TypeVar("Value")

_LINE = 100
_FORMATS = {Unit.MONEY: "{:z,.0f}", Unit.SHARE: "{:z.1%}", Unit.NUMBER: "{:,g}"}


def add_study_flags(parser: ArgumentParser, building: bool = True) -> None:
    parser.set_defaults(adopt=None)
    if building:
        parser.add_argument(
            "--adopt",
            type=whole,
            metavar="ROW",
            help="save or print with this row's roster, from 1",
        )
    add_output_flags(parser, pages=(Printout.STUDIES,))
    add_plan_flags(parser, building)


def add_batches_flag(parser: ArgumentParser) -> None:
    text = f"times to build, each on possible weeks of its own (default: {USUAL_BATCHES})"
    parser.add_argument("--batches", type=whole, default=USUAL_BATCHES, metavar="N", help=text)


def list_of(parse: Callable[[str], Value]) -> Callable[[str], tuple[Value, ...]]:
    return lambda text: tuple(parse(item.strip()) for item in text.split(","))


def answer(question: Question | Callable[[Plan], Question], arguments: Namespace) -> Answer:
    """Ctrl+C keeps the rows that are done. The question may depend on the plan."""
    plan = load_plan(arguments)
    question = question if isinstance(question, Question) else question(plan)
    check_outputs(plan, arguments)
    if arguments.adopt is not None and not (arguments.out or arguments.pdf):
        raise InputError("--adopt needs --out or --pdf, or the roster would go nowhere.")
    with stop_on_interrupt() as stop:
        findings = ask(question, plan, lambda so_far: tell(_progress(so_far)), stop)
        plan = with_study(plan, findings.study)
        study = with_rivals(plan, findings.study, score_plan(plan) if plan.roster else None)
        if arguments.adopt is not None:
            try:
                plan = findings.adopted(plan, arguments.adopt - 1)
            except InputError as error:  # too late to refuse: the table may have taken minutes
                tell(f"Warning: {error} The plan keeps its own.")
        write_outputs(plan, arguments)
    fields = {
        "question": study.question,
        "answer": study.answer,
        "complete": findings.done == findings.total,
        "rows": list(findings.records),
        **findings.figures,
    }
    parts = [study.question, textwrap.fill(study.answer, _LINE), _table(study.part(False))]
    if study.has_analysts_part:
        parts += ["For analysts:", _table(study.part(True))]
    return Answer(fields, "\n\n".join(parts))


def _progress(findings: Findings) -> str:
    return f"{findings.done} of {findings.total} rosters done"


def _table(study: Study) -> str:
    """Headings take a few lines, so that a dozen columns fit across a terminal."""
    words = [textwrap.wrap(column.heading, 9, break_long_words=False) for column in study.columns]
    depth = max(map(len, words))
    headings = zip(*([""] * (depth - len(lines)) + lines for lines in words), strict=True)
    rows = [list(map(_text, row, study.columns)) for row in study.rows]
    return table([*headings, *rows], left=int(study.columns[0].unit is Unit.TEXT))


def _text(value: Cell, column: Column) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if column.is_chance:
        return format_chance(value)
    return _FORMATS[column.unit].format(round(value, 1) if column.unit is Unit.NUMBER else value)
