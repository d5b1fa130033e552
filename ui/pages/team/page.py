"""The Team page: who can be rostered, and whether the build may add to them."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from core.files.reading.sources.sheets import read_sheets
from core.files.team_table import TeamTable, merged, read_team
from core.model.errors import InputError
from core.model.plan import Plan
from core.rostering.edits import with_team
from core.rostering.preferences import preferences_met
from ui.grid.clipboard import copy_cells
from ui.grid.numbers import read_number
from ui.grid.pinned import PinnedColumn
from ui.grid.sheet import Cell
from ui.grid.view import Grid
from ui.kit import formats, widgets
from ui.kit.banner import Banner
from ui.kit.form import NumberField
from ui.kit.widgets import Card, PlanView, button, heading, label, note, row
from ui.pages.team.sheet import TeamSheet
from ui.state.document import Document

_UPDATE, _REPLACE = "Add and update", "Replace the team"


class TeamPage(PlanView):
    build_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._typing = False  # the grid is wanted although the team is empty
        self.grid = Grid(document, TeamSheet(self._report), "Team")
        self.names = PinnedColumn(self.grid)
        self.count, self.summary, self.banner = heading(), label(role="muted"), Banner()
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
        self._views = QStackedLayout(self)
        self._views.addWidget(self._two_ways())
        self._views.addWidget(self._table())

    def refresh(self) -> None:
        plan = self.document.plan
        self._typing = self._typing and not plan.team
        self._views.setCurrentIndex(int(bool(plan.team) or self._typing))
        self.count.setText(formats.count(len(plan.team), "person", "people"))
        self.summary.setText(_summary(plan))
        if not plan.team:
            self.banner.hide()

    def start_typing(self) -> None:
        self._typing = True
        self.refresh()
        self.grid.setFocus()
        self.grid.select((len(self.document.plan.team), 0))

    def paste(self) -> None:
        """Below the people who are there."""
        self.start_typing()
        self.grid.paste()

    def choose_file(self) -> None:
        kinds = "Workbooks and text files (*.xlsx *.xlsm *.csv *.txt *.tsv);;All files (*)"
        if name := QFileDialog.getOpenFileName(self, "Import the team", "", kinds)[0]:
            self.import_file(Path(name))

    def import_file(self, path: Path) -> None:
        try:
            table = read_team(read_sheets(path), self.document.plan, read_number)
            answer = self._ask_how(table)
            if answer in (_UPDATE, _REPLACE):
                plan = self.document.plan
                team = merged(plan.team if answer == _UPDATE else (), table.people)
                self.document.edit("Import the team", with_team(plan, team))
                self._report(table)
        except InputError as error:
            widgets.tell(self, f"The team in {path.name} was not imported.", str(error))

    def copy_with_headings(self) -> None:
        cells = self.grid.cells
        headings = [Cell(column.heading.replace("\n", " ")) for column in cells.columns]
        columns = range(len(headings))
        people = [[cells.cell(r, c) for c in columns] for r in range(len(cells.headings))]
        copy_cells([headings, *people])
        self.banner.say("Copied with its headings. Paste it into Excel, and back when it is ready.")

    def _ask_how(self, table: TeamTable) -> str:
        listed = {person.name for person in table.people}
        others = sum(person.name not in listed for person in self.document.plan.team)
        if not others:
            return _UPDATE
        question = f"The file leaves out {formats.count(others, 'person', 'people')} in the team."
        detail = "Add and update keeps them. Replace removes them, and their lines become open."
        return widgets.ask(self, question, detail, [_UPDATE, _REPLACE, "Cancel"])

    def _report(self, table: TeamTable) -> None:
        if table.unused:
            self.banner.say(
                f"These columns were not used: {', '.join(table.unused)}. "
                "To use one, give it a heading from this page."
            )
        else:
            self.banner.hide()

    def _table(self) -> QWidget:
        top = row(
            self.count,
            self.summary,
            None,
            self.hires,
            button("Import…", self.choose_file),
            button("Copy all", self.copy_with_headings),
        )
        top.setSpacing(10)
        top.setStretch(2, 1)
        self.summary.setMinimumWidth(1)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(12, 10, 12, 8)
        layout.addLayout(top)
        layout.addWidget(self.banner)
        layout.addWidget(self.grid, 1)
        layout.addWidget(
            note(
                "Only the name is needed. Availability and leave are always kept; preferences "
                "decide who gets which line. Paste with headings to update people by name."
            )
        )
        return page

    def _two_ways(self) -> QWidget:
        without = _way(
            "Without a team",
            "How many people do I need, and on which tours?",
            "Leave this page empty. Every line of the roster is open, ready for a name.",
            button("Build roster", self.build_requested.emit),
        )
        with_one = _way(
            "With a team",
            "What is the best week for the people I have?",
            "Everyone gets their contracted shifts, within their availability and around their "
            "leave. A list of names is enough; with headings, its columns can be in any order.",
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


def _summary(plan: Plan) -> str:
    on_leave = sum(bool(person.leave) for person in plan.team)
    met, asked = preferences_met(plan) if plan.roster else (0, 0)
    parts = [
        f"{formats.number(on_leave)} with leave" if on_leave else "",
        f"{formats.number(met)} of {formats.count(asked, 'preference')} met" if asked else "",
    ]
    return "  ·  ".join(filter(None, parts))
