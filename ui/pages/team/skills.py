"""The Skills tab: a row for each person, and a column for each queue."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from core.files.queue_text import format_skill
from core.files.staff.skills import read_mark
from core.files.team_table import TeamTable
from core.model.plan import Plan
from core.model.queues import Skill
from core.model.team import Person
from core.rostering.editing.team_edits import with_people
from ui.grid.delegate import faded
from ui.grid.pinned import PinnedColumn
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit import formats, theme
from ui.kit.widgets import PlanView, label, note, row, set_role, yielding
from ui.pages.team.columns import COLUMNS
from ui.pages.team.panel import lay_out
from ui.pages.team.sheet import TeamSheet
from ui.state.document import Document

_HINT = (
    "Type x for a main skill, b for a backup, and 20% if they are that much slower. Or paste from "
    "Excel, with the headings. Someone with no skills takes every queue."
)
_TIP = "A backup takes a call only when nobody with it as a main skill is free."


class SkillsPanel(PlanView):
    def __init__(self, document: Document, report: Callable[[TeamTable], None]) -> None:
        super().__init__(document)
        self.grid = Grid(document, SkillsSheet(report), "Skills")
        self.names, self.problem = PinnedColumn(self.grid), label(wrap=True)
        set_role(self.problem, "warning")
        lay_out(self, row(self.problem), yielding(self.grid), note(_HINT))

    def refresh(self) -> None:
        plan = self.document.plan
        problems = [
            f'{person.name} has the skill "{skill.queue}", which is not a queue.'
            for person in plan.team
            for skill in person.skills
            if not plan.rules.queue(skill.queue)
        ]
        more = f" And {len(problems) - 1:,} more." * (len(problems) > 1)
        self.problem.setText(f"{problems[0]}{more} See the last column." if problems else "")
        self.problem.setVisible(bool(problems))


class SkillsSheet(Sheet):
    """A last column has each person's list, while one of them has a skill that is no queue."""

    subject = "the skills"

    def __init__(self, report: Callable[[TeamTable], None]) -> None:
        self._lists = TeamSheet(report, ("name", "skills"))

    def columns(self, plan: Plan) -> Sequence[Column]:
        columns = [replace(COLUMNS["name"], tip="", editable=False)]
        for name in (queue.name for queue in plan.rules.queues):
            able = sum(not each.skills or bool(_held(plan, each, name)) for each in plan.team)
            heading = f"{name}\n{formats.count(able, 'person', 'people')}"
            columns.append(Column(heading, _TIP, 12, ("main", "backup", "no")))
        is_odd = not all(plan.rules.queue(s.queue) for each in plan.team for s in each.skills)
        return columns + [COLUMNS["skills"]] * is_odd

    def rows(self, plan: Plan) -> Sequence[str]:
        return self._lists.rows(plan)

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        person, queues = plan.team[row], plan.rules.queues
        if not 0 < column <= len(queues):
            return self._lists.cell(plan, row, 1) if column else Cell(person.name)
        if not person.skills:
            tip = "With no skills given, they take every queue."
            return Cell("main", "", tip=tip, muted=True, assumed=True)
        if not (skill := _held(plan, person, queues[column - 1].name)):
            return Cell()
        remarks = format_skill(replace(skill, queue="x"))[3:-1]
        text = remarks if skill.is_backup else ", ".join(filter(None, ("main", remarks)))
        tint = faded(theme.colours().accent, 0.07 if skill.is_backup else 0.2)
        return Cell(text, tip=text, tint=tint)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        names = [queue.name for queue in plan.rules.queues]
        if lists := {
            (at, 1): text for (at, column), text in entries.items() if column > len(names)
        }:
            plan = self._lists.write(plan, lists)
        rows: dict[int, dict[str, str]] = {}
        for (at, column), text in entries.items():
            if 0 < column <= len(names):
                rows.setdefault(at, {})[names[column - 1]] = text
        team = (_marked(plan, p, rows[at]) if at in rows else p for at, p in enumerate(plan.team))
        return with_people(plan, list(team))

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """The headings may be this grid's own, with a count under each."""
        headings = [text.partition("\n")[0] for text in block[0]]
        return self._lists.paste(plan, [headings, *block[1:]], (-1, -1))


def _held(plan: Plan, person: Person, name: str) -> Skill | None:
    """Of two that are mapped into one queue, a main skill counts."""
    own = (s for s in person.skills if (queue := plan.rules.queue(s.queue)) and queue.name == name)
    return min(own, key=lambda skill: skill.is_backup, default=None)


def _marked(plan: Plan, person: Person, cells: Mapping[str, str]) -> Person:
    """A "no" alone, for someone who took every queue, leaves them all the others."""
    marked = [skill for name, text in cells.items() for skill in read_mark(name, text)]
    had = person.skills
    if not (had or marked) and any(cells.values()):
        had = tuple(Skill(queue.name) for queue in plan.rules.queues)
    kept = (s for s in had if not ((queue := plan.rules.queue(s.queue)) and queue.name in cells))
    return replace(person, skills=(*kept, *marked))
