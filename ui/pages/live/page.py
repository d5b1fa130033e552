"""The Live page: today, whether the week will pass, its cheapest rescue, and how it went."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedLayout, QStackedWidget, QVBoxLayout, QWidget

from core.analysis.rescue import wanted_chance
from core.analysis.review import is_finished
from core.model.actuals import INVENTED
from core.queueing.banked import actuals_of
from ui.kit import formats
from ui.kit.widgets import EmptyPage, PlanView, Switch, button, row, set_role, yielding
from ui.pages.live.entry import EntryBar
from ui.pages.live.outlook import Figures, OutlookView
from ui.pages.live.rescue import RescueView
from ui.pages.live.review import ReviewView
from ui.pages.live.today import TodayView
from ui.state.document import Document

_TODAY, _OUTLOOK, _CHANGES, _REVIEW = range(4)


class LivePage(PlanView):
    build_requested = Signal()
    period_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_score=True)
        self._is_ahead = False
        self.entry, self.figures = EntryBar(document), Figures(document)
        self.outlook, self.rescue = OutlookView(document), RescueView(document)
        self.today, self.review = TodayView(document), ReviewView(document)
        self._stage: tuple[str, int] | None = None  # of which week, and what it opens on
        self.switch = Switch("What to show", ["Today", "Outlook", "Changes", "Review"])
        self.rescue_button = button("Rescue", self.find_changes, primary=True)
        self.invent_button = button("Try it with an invented week", self.entry.invent)
        self._views, self._body = QStackedWidget(), QStackedWidget()
        for view in (self.today, self._body, self.rescue, self.review):
            self._views.addWidget(view)
        self.switch.switched.connect(self._views.setCurrentIndex)
        self._faces = QStackedLayout(self)
        self._faces.addWidget(
            EmptyPage(
                "No roster to follow yet",
                "Once a roster's week has begun, this page says whether it will still pass, "
                "and finds the cheapest rescue if not.",
                button("Build roster", self.build_requested.emit, primary=True),
            )
        )
        self._faces.addWidget(self._lay_out())
        paste = QShortcut(QKeySequence.StandardKey.Paste, self, self.entry.paste)
        paste.setContext(Qt.ShortcutContext.WindowShortcut)  # of a hidden page, it is off

    def refresh(self) -> None:
        plan, score = self.document.plan, self.document.score
        actuals = actuals_of(plan)
        self._faces.setCurrentIndex(int(plan.roster is not None))
        self._body.setCurrentIndex(int(actuals is not None))
        set_role(self.entry.open_button, "" if actuals else "primary")
        is_over, is_invented = is_finished(plan), actuals and actuals.source == INVENTED
        first = _REVIEW if is_over else _OUTLOOK if is_invented else _TODAY
        if (plan.identity, first) != self._stage or (not actuals and self.switch.index == _CHANGES):
            self._stage = plan.identity, first
            self.switch.choose(first)
        self.figures.setVisible(actuals is not None)
        self.switch.buttons[_REVIEW].setVisible(is_over)
        for part in (self.switch.buttons[_CHANGES], self.rescue_button):
            part.setVisible(actuals is not None and not is_over)
        self.rescue_button.setEnabled(bool(score and actuals and not is_over))
        if score:
            wanted = formats.percent(wanted_chance(plan))
            self._is_ahead = score.confidence >= wanted_chance(plan)
            self.rescue_button.setText("Who can be spared?" if self._is_ahead else "Rescue")
            self.rescue_button.setToolTip(
                f"Who can go home or train, with a chance of {wanted} still kept"
                if self._is_ahead
                else f"The cheapest changes from now on that restore a chance of {wanted}"
            )
            set_role(self.rescue_button, "" if self._is_ahead else "primary")

    def find_changes(self) -> None:
        self.switch.choose(_CHANGES)
        self.entry.banner.hide()
        self.rescue.search(self._is_ahead)

    def choose_file(self) -> None:
        self.entry.choose_file()

    def shut_down(self) -> None:
        for part in (self.entry, self.today, self.outlook, self.rescue, self.review):
            part.shut_down()

    def _lay_out(self) -> QWidget:
        waiting = EmptyPage(
            "Will we still pass?",
            "Open or paste the phone system's report of the week so far: calls offered, and those "
            "answered in time or the service level. Day totals will do, or one sentence.",
            self.invent_button,
            button("A month's agreement…", self.period_requested.emit),
        )
        self._body.addWidget(waiting)
        self._body.addWidget(self.outlook)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(12, 6, 12, 6)
        layout.addWidget(self.entry)
        layout.addLayout(row(self.figures, None, self.switch, self.rescue_button))
        layout.addWidget(yielding(self._views), 1)
        return page
