"""The Team page: who can be rostered, on what terms, and when they are off the phones."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QStackedLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.files.team_table import TeamTable
from core.model.plan import Plan
from core.model.time_off import Activity
from ui.grid.clipboard import copy_sheet
from ui.kit import formats, widgets
from ui.kit.banner import Banner
from ui.kit.places import tables_filter
from ui.kit.widgets import Card, PlanView, button, heading, label, note, row
from ui.pages.team.absence_panel import AbsencePanel
from ui.pages.team.columns import COLUMNS
from ui.pages.team.contracts import ContractsPanel
from ui.pages.team.fairness import FairnessPanel
from ui.pages.team.importing import import_leave, import_staff
from ui.pages.team.meetings import MeetingsPanel
from ui.pages.team.people import PeoplePanel
from ui.pages.team.sheet import TeamSheet
from ui.pages.team.skills import SkillsPanel
from ui.state.document import Document

_MOST_LETTERS, _MOST_NOTES = 170, 20  # in the banner, which has two lines; in the box behind it


class TeamPage(PlanView):
    build_requested = Signal()
    other_kind_chosen = Signal(Path, object)  # a file that the user says is of another FileKind

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._wanted = False  # the tabs are, although the team is empty
        self.people, self.contracts = PeoplePanel(document, self._report), ContractsPanel(document)
        self.absences, self.meetings = AbsencePanel(document), MeetingsPanel(document)
        self.fairness, self.tabs, self.banner = FairnessPanel(document), QTabWidget(), Banner()
        self.skills = SkillsPanel(document, self._report)
        self.grid, self.names, self.hires = self.people.grid, self.people.names, self.people.hires
        self.count, self.summary = self.people.count, self.people.summary
        self._views = QStackedLayout(self)
        self._views.addWidget(self._two_ways())
        self._views.addWidget(self._table())

    def refresh(self) -> None:
        plan = self.document.plan
        self._wanted = self._wanted and not plan.team
        self._views.setCurrentIndex(int(bool(plan.team) or self._wanted))
        for panel in (self.skills, self.absences, self.meetings, self.fairness):
            self.tabs.setTabEnabled(self.tabs.indexOf(panel), bool(plan.team))
        if self.tabs.isTabVisible(at := self.tabs.indexOf(self.skills)) != bool(plan.rules.queues):
            self.tabs.setTabVisible(at, bool(plan.rules.queues))
        if not plan.team:
            self.banner.hide()

    def show_tab(self, panel: QWidget) -> None:
        self._wanted = True
        self.refresh()
        self.tabs.setCurrentWidget(panel)

    def start_typing(self) -> None:
        self.show_tab(self.people)
        self.people.show_cell(len(self.document.plan.team), "name")

    def paste(self) -> None:
        """Below the people who are there."""
        self.start_typing()
        self.grid.paste()

    def choose_file(self) -> None:
        kinds = tables_filter("Workbooks and text files")
        if name := QFileDialog.getOpenFileName(self, "Import staff or leave", "", kinds)[0]:
            from ui.importing.kinds import usual_kind

            is_leave = self.document.plan.team and usual_kind(Path(name)) == "leave"
            (self.import_leave if is_leave else self.import_file)(Path(name))

    def import_file(self, path: Path, always_show: bool = False) -> bool:
        """Whether the list was brought in. If not, the user has been told why, or cancelled."""
        before, other_kind = self.document.plan, partial(self.other_kind_chosen.emit, path)
        if imported := import_staff(self.window(), before, path, other_kind, always_show):
            self.document.edit("Import the team", imported[0])
            self.tabs.setCurrentWidget(self.people)
            self._report(
                imported[1], partial(self._read_again, before, imported[0], self.import_file, path)
            )
        return bool(imported)

    def import_leave(self, path: Path, always_show: bool = False) -> bool:
        """As `import_file`, for leave to add to the team."""
        before, other_kind = self.document.plan, partial(self.other_kind_chosen.emit, path)
        if imported := import_leave(self.window(), before, path, other_kind, always_show):
            plan, leave = imported
            self.document.edit("Import leave", plan)
            self.show_tab(self.absences)
            again = partial(self._read_again, before, plan, self.import_leave, path)
            self._say(
                f"{formats.count(len(leave.requests), 'absence')} read", leave.warnings, again
            )
        return bool(imported)

    def add_meeting(self, names: Sequence[str] = (), day: int | None = None) -> None:
        """Asks for it in a dialog, which does not need this page to be shown."""
        if self.document.plan.team:
            self.meetings.add(names, day)
        else:
            widgets.tell(self.window(), "A meeting needs people.", "Add them on the Team page.")

    def edit_meeting(self, activity: Activity) -> None:
        self.meetings.edit(activity)

    def copy_with_headings(self) -> None:
        plan = self.document.plan
        has_skills = plan.rules.queues or any(person.skills for person in plan.team)
        keys = [key for key in COLUMNS if key != "skills" or has_skills]
        copy_sheet(TeamSheet(self._report, keys), plan)
        self.banner.say("Copied with its headings. Paste it into Excel, and back when it is ready.")

    def _read_again(
        self, before: Plan, after: Plan, bring_in: Callable[[Path, bool], bool], path: Path
    ) -> None:
        """In the preview. The new reading takes the place of the old, unless there were edits."""
        is_undone = self.document.plan is after and before != after
        if is_undone:
            self.document.undo_stack.undo()
        if not bring_in(path, True) and is_undone and self.document.plan is before:
            self.document.undo_stack.redo()

    def _report(self, table: TeamTable, again: Callable[[], None] | None = None) -> None:
        self._say(
            f"{formats.count(len(table.people), 'person', 'people')} read", table.notes, again
        )

    def _say(self, lead: str, warnings: Sequence[str], again: Callable[[], None] | None) -> None:
        notes = [formats.clocked(text) for text in warnings]
        offers = [("See how it was read…", again)] if again else []
        if not (notes or again):
            self.banner.hide()
        elif len(text := " ".join(notes)) <= _MOST_LETTERS:
            self.banner.say(text or f"{lead}.", offers)
        else:
            lead = f"{lead}, with {formats.count(len(notes), 'note')} to check."
            more = ["…"] * (len(notes) > _MOST_NOTES)
            show = partial(widgets.tell, self, lead, "\n\n".join(notes[:_MOST_NOTES] + more))
            self.banner.say(lead, [("Show notes", show), *offers])

    def _table(self) -> QWidget:
        self.tabs.tabBar().setAccessibleName("About the team")
        for title in ("People", "Contracts", "Absences", "Meetings", "Fairness", "Skills"):
            self.tabs.addTab(getattr(self, title.lower()), title)
        corner = QWidget()
        files = row(
            button("Import…", self.choose_file), button("Copy all", self.copy_with_headings)
        )
        files.setContentsMargins(0, 0, 12, 2)
        corner.setLayout(files)
        self.tabs.setCornerWidget(corner)
        message = QVBoxLayout()
        message.setContentsMargins(12, 0, 12, 0)
        message.addWidget(self.banner)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.addLayout(message)
        layout.addWidget(self.tabs, 1)
        return page

    def _two_ways(self) -> QWidget:
        without = _way(
            "Without a team",
            "How many people do I need, and when?",
            "Leave this page empty. Every line of the roster is open, ready for a name.",
            button("Build roster", self.build_requested.emit),
            button("Contracts", lambda: self.show_tab(self.contracts)),
        )
        with_one = _way(
            "With a team",
            "What is the best week for the people I have?",
            "Everyone gets their contracted hours, within their availability and around their "
            "leave. Names and hours a week are enough, and the columns can be in any order.",
            button("Paste from Excel", self.paste, primary=True),
            button("Import…", self.choose_file),
            button("Type names", self.start_typing),
        )
        ways = QHBoxLayout()
        ways.setSpacing(14)
        ways.addStretch()
        for way, share in [(without, 40), (with_one, 60)]:
            way.setMaximumWidth(share * 8)
            ways.addWidget(way, share)
        ways.addStretch()
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setSpacing(14)
        layout.addStretch(2)
        layout.addLayout(row(None, heading("There are two ways to build", 1.4), None))
        layout.addLayout(ways)
        layout.addStretch(3)
        QShortcut(QKeySequence.StandardKey.Paste, page, self.paste)
        return page


def _way(title: str, question: str, explanation: str, *buttons: QWidget) -> Card:
    card = Card(title)
    card.body.addWidget(label(question, "accent", wrap=True))
    card.body.addWidget(note(explanation))
    card.body.addStretch()
    card.body.addLayout(row(*buttons, None))
    return card
