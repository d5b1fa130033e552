"""Two people trade shifts, in one week or across two."""

from datetime import date, timedelta
from functools import partial

from PySide6.QtWidgets import QComboBox, QDialog, QGridLayout, QWidget

from core.analysis.leave.swaps import judge_swap
from core.analysis.leave.verdicts import Answer, Verdict
from core.analysis.leave.words import HEADINGS
from core.analysis.review import is_finished
from core.schedule.centre import Centre
from ui.kit import formats
from ui.kit.banner import Offer
from ui.kit.widgets import label
from ui.pages.leave.verdict import VerdictCard, dates
from ui.state.worker import Worker


class SwapDialog(QDialog):
    """Once accepted, `centre` has the swap."""

    def __init__(self, parent: QWidget, centre: Centre, name: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle("Swap shifts")
        self.centre, self.card, self.worker = centre, VerdictCard(), Worker(self)
        self.people, self.shifts = (QComboBox(), QComboBox()), (QComboBox(), QComboBox())
        names, layout = [p.name for p in centre.common.team], QGridLayout(self)
        chosen = names.index(name) if name in names else 0
        for at, words in enumerate(("gives away", "gives in return")):
            self.people[at].addItems(names)
            self.people[at].setCurrentIndex((chosen + at) % len(names))
            self.people[at].setAccessibleName(f"Who {words}")
            self.shifts[at].setAccessibleName(f"The shift that one {words}")
            for column, widget in enumerate((self.people[at], label(words), self.shifts[at])):
                layout.addWidget(widget, at, column)
            self._list_shifts(at)
            self.people[at].currentIndexChanged.connect(partial(self._list_shifts, at))
        for box in (*self.people, *self.shifts):
            box.currentIndexChanged.connect(self._judge)
        layout.addWidget(self.card, 2, 0, 1, 3)
        layout.setColumnStretch(2, 1)
        layout.setRowStretch(2, 1)
        self.resize(640, 300)
        self.worker.succeeded.connect(self._show)
        self.worker.failed.connect(lambda error: self._say("No", None, str(error)))
        self.finished.connect(self.worker.shut_down)
        self._judge()

    def _list_shifts(self, at: int, _: int = 0) -> None:
        box, name = self.shifts[at], self.people[at].currentText()
        box.blockSignals(True)
        box.clear()
        for week in self.centre.weeks:
            if (
                week.monday
                and name in week.lines
                and not is_finished(self.centre.alone(week.monday))
            ):
                for shift in week.lines[name].shifts:
                    day = week.monday + timedelta(shift.day)
                    box.addItem(f"{dates(day, day)}, {formats.spans(shift.parts)}", str(day))
        if at:
            box.addItem("Nothing")
        box.blockSignals(False)

    def _judge(self) -> None:
        one, other = (box.currentText() for box in self.people)
        days = [date.fromisoformat(box.currentData()) for box in self.shifts if box.currentData()]
        if not self.shifts[0].currentData():
            self.worker.abandon()
            self._say(f"{one} has no shift to give away.", None)
            return
        self._say("Working it out…", None)
        centre = self.centre
        self.worker.start(lambda _, stop: judge_swap(centre, (one, other), days, stop))

    def _show(self, verdict: Verdict) -> None:
        take = partial(self._take, verdict.centre)
        offers: list[Offer] = [("Swap anyway" if verdict.answer is Answer.NO else "Swap", take)]
        box = self.shifts[1]
        for day, _ in verdict.nearest:
            choose = partial(box.setCurrentIndex, box.findData(str(day)))
            offers.append((f"{dates(day, day)} would do", choose))
        self._say(HEADINGS[verdict.answer], verdict, offers=offers)

    def _say(
        self, title: str, verdict: Verdict | None, note: str = "", offers: list[Offer] | None = None
    ) -> None:
        self.card.say(title, verdict, note, [*(offers or ()), ("Cancel", self.reject)])
        for each in self.card.buttons:
            each.setAutoDefault(False)

    def _take(self, centre: Centre) -> None:
        self.centre = centre
        self.accept()
