"""The People tab: the team's grid, a few columns at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QMenu

from core.files.team_table import TeamTable
from core.model.plan import Plan
from core.rostering.editing.team_edits import with_people, with_shared_contract
from core.rostering.impossible import impossible_terms
from core.rostering.preferences import preferences_met
from ui.grid.pinned import PinnedColumn
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.form import NumberField
from ui.kit.widgets import PlanView, Switch, button, label, literal, note, row, set_role, yielding
from ui.pages.team.columns import COLUMNS
from ui.pages.team.panel import holds_from, lay_out, offer_over_weeks
from ui.pages.team.sheet import VIEWS, TeamSheet, keys_mending
from ui.state.document import Document

_HINTS = (
    "A name and hours a week are enough. Values in grey italics are assumed: type over them.",
    "When each can work, such as 9-17, off, or 9-12, 16-20. A build keeps to it.",
    "For those who always work the same hours, or who take turns.",
    "A build meets wishes where it can, and always keeps the limits.",
    "When people start and leave, and hours that are averaged over several weeks.",
)


class PeoplePanel(PlanView):
    def __init__(self, document: Document, report: Callable[[TeamTable], None]) -> None:
        super().__init__(document)
        self._sheets = [TeamSheet(report, keys) for keys in VIEWS.values()]
        self._faults: list[tuple[int, str, str]] = []  # whose, in which column, and why
        self.grid = Grid(document, self._sheets[0], "Team")
        self.names = PinnedColumn(self.grid)
        self.views = Switch("Columns to show", list(VIEWS))
        self.hint, self.count, self.summary = note(), label(), label(role="muted")
        self.to_fault = button("Show", self.show_fault)
        self.to_fault.setProperty("role", "link")
        self.hires = NumberField(
            document,
            "rules.max_hires",
            "Extra hires, up to",
            blank="no limit",
            whole=True,
            characters=7,
        )
        self.hires.explained(
            "How many open lines the build may add beside the team, where they pay. "
            "0: only the people listed. Empty: as many as are needed."
        )
        foot = row(self.hint, self.to_fault, self.count, self.summary)
        foot.setStretch(0, 1)
        lay_out(self, row(self.views, None, self.hires.in_a_row()), yielding(self.grid), foot)
        self.views.switched.connect(self._show_view)
        self.grid.menu_opening.connect(self._offer_commands)

    def refresh(self) -> None:
        plan = self.document.plan
        offer_over_weeks(self.views, plan)
        self.count.setText(formats.count(len(plan.team), "person", "people"))
        self.summary.setText(_summary(plan))
        found = (impossible_terms(plan, person.name) for person in plan.team)
        self._faults = [(at, fault.term, fault.reason) for at, fault in enumerate(found) if fault]
        rows = {person.name: at for at, person in enumerate(plan.team)}
        self._faults += [
            (rows[odd.name], keys_mending(odd)[0], odd.advice)
            for odd in plan.unresolved
            if odd.name in rows and keys_mending(odd)[0] in COLUMNS
        ]
        self._faults.sort()
        self._show_hint()

    def show_cell(self, person: int, key: str) -> None:
        view = next(n for n, sheet in enumerate(self._sheets) if key in sheet.keys)
        self.views.choose(view)
        self.grid.setFocus()
        self.grid.select((person, self._sheets[view].keys.index(key)))

    def show_fault(self) -> None:
        """The next after the cursor, and so each in turn."""
        later = (each for each in self._faults if each[0] > self.grid.place()[0])
        person, key, reason = next(later, self._faults[0])
        self.show_cell(person, key)
        self.grid.explain(formats.clocked(reason))

    def _show_hint(self) -> None:
        text = _HINTS[self.views.index]
        if monday := self.document.monday if self.document.has_weeks else None:
            text = f"{holds_from(self.document.centre, monday)} {text}"
        if self._faults:
            (at, _, reason), others = self._faults[0], len(self._faults) - 1
            text = f"{self.document.plan.team[at].name}: {formats.clocked(reason)}"
            text += f" There {'is' if others == 1 else 'are'} {others:,} more to mend." * bool(
                others
            )
        self.hint.setText(text)
        set_role(self.hint, "warning" if self._faults else "muted")
        self.to_fault.setVisible(bool(self._faults))
        self.summary.setVisible(not self._faults)

    def _show_view(self, view: int) -> None:
        person = self.grid.place()[0]
        self.grid.set_sheet(self._sheets[view])
        self.grid.select((person, 0))
        self._show_hint()

    def _offer_commands(self, menu: QMenu) -> None:
        team = self.document.plan.team
        chosen = [
            team[at] for at in sorted({at for at, _ in self.grid.selected()}) if at < len(team)
        ]
        if not chosen:
            return
        if self.document.plan.terms(chosen[0].name).by_hours:
            names = [person.name for person in chosen]
            menu.addAction("Make these terms a contract…", partial(self._share_terms, names))
        if old := chosen[0].team:
            menu.addAction(literal(f"Rename the team {old}…"), partial(self._rename_team, old))

    def _share_terms(self, names: list[str]) -> None:
        if name := self._ask("New contract", "Its name, such as Full time:"):
            self.grid.attempt("Make a contract", lambda p: with_shared_contract(p, name, names))

    def _rename_team(self, old: str) -> None:
        def renamed(plan: Plan) -> Plan:
            return with_people(
                plan, [replace(p, team=new) if p.team == old else p for p in plan.team]
            )

        if new := self._ask("Rename the team", "Its new name:", old):
            self.grid.attempt("Rename a team", renamed)

    def _ask(self, title: str, question: str, text: str = "") -> str:
        answer, agreed = QInputDialog.getText(self, title, question, text=text)
        return " ".join(answer.split()) if agreed else ""


def _summary(plan: Plan) -> str:
    met, asked = preferences_met(plan) if plan.roster else (0, 0)
    return f"·  {formats.number(met)} of {formats.count(asked, 'wish', 'wishes')} met" * bool(asked)
