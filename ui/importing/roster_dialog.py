"""The preview of an existing roster, from a file or from the clipboard."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from core.files.reading.choices import Question
from core.files.reading.findings import listed
from core.files.recognising import FileKind
from core.files.rosters.choices import RosterChoices
from core.files.rosters.layouts.pointed import ROSTER_ROLES
from core.model.errors import CallRosterError
from core.model.plan import Plan
from core.model.week import DAYS
from core.schedule.centre import Centre
from ui.importing.cells import FileCells
from ui.importing.frame import PreviewDialog
from ui.importing.kinds import OtherKind
from ui.importing.pointing import at_roster
from ui.importing.problem import Problem
from ui.importing.rosters.contracts import Contracts
from ui.importing.rosters.preview import (
    Preview,
    Request,
    filled_weeks,
    first_preview,
    preview,
    remember,
    remember_file,
)
from ui.importing.rosters.questions import Questions
from ui.importing.rosters.week import Week, headline, shifts_read
from ui.kit import formats, widgets
from ui.kit.waiting import wait_for

_QUESTIONS, _CONTRACTS, _CELLS = 1, 2, 3  # tabs


def import_roster(
    parent: QWidget | None,
    plan: Plan,
    source: Path | str,
    other_kind: OtherKind | None = None,
    weeks: tuple[Centre, Callable[[Centre, list[str]], None]] | None = None,
) -> Plan | None:
    """The plan with the roster and its people, or None. A str is pasted text.

    `weeks` is the plan's centre, and what takes it, with notes, once other weeks are filled too.
    """
    try:
        dialog = RosterDialog(parent, plan, source, weeks and weeks[0])
        dialog.offer_kinds(FileKind.ROSTER, other_kind)
        imported = dialog.imported()
        if (imported or dialog.filled) and isinstance(source, Path):
            remember_file(source)
        if dialog.filled and weeks:
            weeks[1](*dialog.filled)
        return imported
    except CallRosterError as error:
        name = source.name if isinstance(source, Path) else "The roster"
        widgets.tell(parent, f"{name} could not be opened.", str(error))
        return None


class RosterDialog(PreviewDialog):
    def __init__(
        self, parent: QWidget | None, plan: Plan, source: Path | str, centre: Centre | None = None
    ) -> None:
        week, name = Week(), source.name if isinstance(source, Path) else "the pasted roster"
        super().__init__(parent, name, week, Problem("roster", "Cells"))
        self.preview: Preview | None = None
        self.filled: tuple[Centre, list[str]] | None = None  # in place of `plan`, with notes
        self._into, self._centre = plan, centre
        self.fill = QCheckBox()
        self.fill.setChecked(True)
        self.fill.hide()
        self.fill.clicked.connect(lambda: self.preview and self._offer_to_move(self.preview))
        self.under_headline.addWidget(self.fill)
        self.week, self.questions, self.contracts = week, Questions(), Contracts()
        self.cells = FileCells("All with a roster")
        self.cells.offer_roles(ROSTER_ROLES, at_roster)
        self.move_plan = QCheckBox()
        self.move_plan.clicked.connect(
            lambda moves: self.request(replace(self._request, moves_plan=moves))
        )
        self.move_plan.hide()
        self.under_headline.addWidget(self.move_plan)
        self.contracts.takes_terms.clicked.connect(lambda takes: self._choose(gives_terms=takes))
        self.tabs.addTab(widgets.scrolling(self.questions), "Codes &and names")
        self.tabs.addTab(self.contracts, "C&ontracts")
        self.tabs.addTab(self.cells, "C&ells")
        for tab in (_QUESTIONS, _CONTRACTS):
            self.tabs.setTabVisible(tab, False)

        self.worker.succeeded.connect(self._show)
        self.problem.answered.connect(self._answer)
        self.week.picked.connect(lambda monday: self._choose(week=monday))
        self.cells.chosen.connect(self._choose_cells)
        self.questions.code_answered.connect(self._answer_code)
        self.questions.name_answered.connect(self._answer_name)
        self._request: Request = Request()  # the newest, which may not have been read yet
        self.start(partial(first_preview, plan, source))

    def request(self, request: Request) -> None:
        if self.preview:
            self._request = request
            self.start(partial(preview, self._into, self.preview.source, request))

    def forget(self) -> None:
        self.request(Request(recalls=False))

    def accept(self) -> None:
        shown = self.preview
        if shown and shown.adopted and not shown.open_questions and not self.worker.busy:
            fills = self.fill.isChecked() and not self.fill.isHidden()
            if not (fills and shown.other_week) and not self._may_overwrite(shown.adopted.plan):
                return
            plan = self.contracts.corrected(shown.adopted.plan)
            if not fills:
                self.plan = plan
            elif not self._fill_weeks(shown, plan):
                return
            remember(shown)
            super().accept()

    def _fill_weeks(self, shown: Preview, adopted: Plan) -> bool:
        assert self._centre
        job = partial(filled_weeks, self._centre, self._into, shown, adopted)
        try:
            self.filled = wait_for(self, "Reading every week…", job)
        except CallRosterError as error:
            widgets.tell(self, "The weeks were not filled.", formats.clocked(str(error)))
        return self.filled is not None

    def _may_overwrite(self, new: Plan) -> bool:
        """Asks before days that were typed give way. Those of a build can be built again."""
        old, after = (
            self._into,
            {line.name: line for line in new.roster.lines} if new.roster else {},
        )
        lost = [
            f"{line.name} ({DAYS[shift.day]})"
            for line in (old.roster.lines if old.roster else ())
            for shift in line.shifts
            if shift.locked or not old.report
            if not (
                line.name in after
                and (now := after[line.name].on(shift.day))
                and now.parts == shift.parts
            )
        ]
        question = f"This would overwrite {formats.count(len(lost), 'shift')} in the plan."
        answers = ["Overwrite them", "Cancel"]
        return not lost or widgets.ask(self, question, f"{listed(lost)}.", answers) == answers[0]

    def _show(self, shown: Preview) -> None:
        was_open = self.preview.open_questions if self.preview else 0
        self.preview, self._request = shown, shown.request
        self.recalled.setVisible(shown.recalled)
        has_chosen = replace(shown.request, recalls=True) != Request()
        self.start_again.setVisible(shown.recalled or has_chosen)
        self._show_cells(shown)
        if shown.reading:
            self.tabs.setTabVisible(_QUESTIONS, self.questions.show_preview(shown))
        self._offer_to_move(shown)
        if shown.problem:
            self.show_problem(shown.problem)
            self.show_account(self.cells, None)
        elif shown.reading and shown.adopted:
            self.week.show_roster(shown.reading, shown.adopted)
            self.contracts.show_inferred(shown.adopted)
            takes_terms = shown.request.choices.gives_terms
            self.contracts.takes_terms.setChecked(takes_terms)
            has_terms = shown.adopted.inferred or shown.adopted.completed
            self.tabs.setTabVisible(_CONTRACTS, bool(has_terms) or not takes_terms)
            self._show_next_step(
                shown.open_questions, was_open, headline(shown.reading, shown.adopted)
            )
            if shown.source.sheets:
                self.show_account(self.cells, shown.reading.account, shifts_read(shown.reading))

    def _offer_to_move(self, shown: Preview) -> None:
        reading, centre = shown.reading, self._centre
        count = (
            len(reading.weeks) if reading and (reading.monday or self._into.forecast.monday) else 0
        )
        is_elsewhere = shown.other_week and centre and len(centre.weeks) > 1
        self.fill.setVisible(bool(centre and (count > 1 or is_elsewhere)))
        self.fill.setText(
            f"&Fill all its {count} weeks" if count > 1 else "&Fill the week of its own dates"
        )
        fills = self.fill.isChecked() and not self.fill.isHidden()
        self.move_plan.setVisible(bool(shown.other_week) and not fills)
        if (monday := shown.other_week) and (planned := self._into.forecast.monday):
            self.move_plan.setText(
                f"Mo&ve the plan to the week of {formats.short_date(monday)} {monday.year}. "
                f"It is now for the week of {formats.short_date(planned)} {planned.year}."
            )
            self.move_plan.setChecked(shown.moved)

    def _show_next_step(self, now_open: int, was_open: int, text: str) -> None:
        """The questions come forward by themselves, and the week once they are answered."""
        if now_open:
            text = f"{formats.count(now_open, 'question')} about codes or names to answer first."
        self.show_outcome(text, is_ready=not now_open)
        if self.tabs.currentIndex() == _CELLS:
            return  # they are pointing
        if now_open and not was_open:
            self.tabs.setCurrentIndex(_QUESTIONS)
            self.questions.focus_first()
        elif was_open and not now_open:
            self.tabs.setCurrentIndex(0)
            self.import_button.setFocus()

    def _show_cells(self, shown: Preview) -> None:
        choices, sheets = shown.request.choices, shown.source.sheets
        self.tabs.setTabVisible(_CELLS, bool(sheets))
        if sheets:
            self.cells.show_cells(sheets, choices, shown.reading.sheet if shown.reading else None)

    def _choose(self, **changes: Any) -> None:
        self.request(replace(self._request, choices=replace(self._request.choices, **changes)))

    def _choose_cells(self, choices: RosterChoices) -> None:
        self._choose(
            sheet=choices.sheet, cell_range=choices.cell_range, columns=choices.columns, week=None
        )

    def _answer(self, question: Question, answer: str) -> None:
        self._choose(**{question.field: question.answers[answer]})

    def _answer_code(self, code: str, meaning: str) -> None:
        self._choose(codes=tuple((dict(self._request.choices.codes) | {code: meaning}).items()))

    def _answer_name(self, name: str, person: str) -> None:
        self.request(replace(self._request, names={**self._request.names, name: person}))
