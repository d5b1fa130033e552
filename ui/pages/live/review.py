"""A finished week: its result and why, each day against the plan, and what was learned."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout

from core.analysis.review import is_finished
from core.analysis.review_words import CAUSE_NAMES, figures_table
from core.analysis.track_record import Lesson, TrackRecord, track_record
from core.model.errors import CallRosterError
from ui.grid.readout import Readout
from ui.grid.sheet import Cell, Column
from ui.kit import formats
from ui.kit.outcome import STYLE
from ui.kit.widgets import PlanView, button, heading, label, note, row, tell
from ui.state.document import Document
from ui.state.worker import Worker


class ReviewView(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.record: TrackRecord | None = None
        self.why, self.causes, self.so_far = label(wrap=True), heading(scale=1), note()
        self.causes.setWordWrap(True)
        self.table = Readout(document, "Each day against its plan")
        self.print_button = button("Print…", self._print)
        self.lessons, self._offers = list[QPushButton](), QHBoxLayout()
        self._worker = Worker(self)
        self._worker.succeeded.connect(self._show)
        self._worker.failed.connect(lambda error: self.why.setText(str(error)))
        document.queue_chosen.connect(self.invalidate)
        bottom = row(self.so_far)
        bottom.setStretch(0, 1)
        bottom.addLayout(self._offers)
        bottom.addWidget(self.print_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.why)
        layout.addWidget(self.causes)
        layout.addWidget(self.table, 1)
        layout.addLayout(bottom)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def refresh(self) -> None:
        plan, centre = self.document.plan, self.document.centre
        self._worker.abandon()
        self.record = None
        self.why.setText("Working it out…")
        self.print_button.setEnabled(False)
        for part in (self.causes, self.so_far):
            part.clear()
        while self.lessons:
            (old := self.lessons.pop()).hide()
            old.deleteLater()
        self.table.show_cells((), ())
        if is_finished(plan):
            self._worker.start(lambda _, stop: track_record(centre, plan, stop))

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _show(self, record: TrackRecord) -> None:
        self.record, found, queue = record, record.reviews[-1], self.document.queue or ""
        self.why.setText(found.sentence(STYLE))
        points = (f"{CAUSE_NAMES[c]} {formats.signed(n, 1)}" for c, n in found.points().items())
        planned, actual = (formats.percent(level, 1) for level in found.week.level)
        self.causes.setText(f"From {planned} to {actual}, in points:   {'   ·   '.join(points)}")
        headings, *rows = figures_table(found, queue if found.rows(queue) else "", STYLE)
        self.table.show_cells(
            [
                Column(text.replace(" ", "\n") if at else text, width=6)
                for at, text in enumerate(headings)
            ],
            [[Cell(name), *(Cell(text, number=0) for text in texts)] for name, *texts in rows],
        )
        self.so_far.setText(" ".join(record.words(STYLE)))
        for lesson in record.lessons(self.document.centre, STYLE):
            self.lessons.append(offer := button(lesson.words, partial(self._learn, lesson)))
            offer.setToolTip("In the weeks to come. Undo takes it back")
            self._offers.addWidget(offer)
        self.print_button.setEnabled(True)

    def _learn(self, lesson: Lesson) -> None:
        try:
            self.document.edit_centre(lesson.words, lesson.applied_to(self.document.centre))
        except CallRosterError as error:
            tell(self, "The setting was not changed.", str(error))

    def _print(self) -> None:
        from ui.printing.dialog import show_print  # would slow the window's start
        from ui.printing.options import PrintOptions, Printout

        show_print(self, self.document, options=PrintOptions((Printout.REVIEW,)))
