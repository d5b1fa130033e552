"""What the window shows while a plan is open: the headline, any message, and the pages."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QStackedWidget, QVBoxLayout, QWidget

from core.model.errors import CallRosterError, Cancelled
from core.model.plan import Plan
from core.model.solving import Method, Stopped
from core.queueing.banked import actuals_of
from core.rostering.obstacles import NoRoster
from ui.kit import formats, theme
from ui.kit.banner import Banner, Offer
from ui.kit.widgets import EmptyPage, scrolling
from ui.pages.compare.page import ComparePage
from ui.pages.forecast.page import ForecastPage
from ui.pages.hiring.page import HiringPage
from ui.pages.leave.page import LeavePage
from ui.pages.live.entry import RELOAD_KEY
from ui.pages.live.page import LivePage
from ui.pages.risk.page import RiskPage
from ui.pages.roster.page import RosterPage
from ui.pages.rules.page import RulesPage
from ui.pages.team.page import TeamPage
from ui.state.builder import Builder
from ui.state.document import Document
from ui.state.survey import Survey
from ui.window.headline import Headline
from ui.window.icons import icon
from ui.window.shortfall import Shortfall
from ui.window.week_strip import WeekStrip


class Workspace(QWidget):
    build_requested = Signal()
    other_kind_chosen = Signal(Path, object)  # a file that the user says is of another FileKind

    def __init__(self, document: Document, builder: Builder) -> None:
        super().__init__()
        self._document, self._builder = document, builder
        self._spoken_of: Plan | None = None
        self._spoken_on = ""  # a page; empty for every page
        self.survey = Survey(document, builder, self)
        self.strip = WeekStrip(document, self.survey)
        self.forecast, self.compare = ForecastPage(document), ComparePage(document)
        self.rules, self.live = RulesPage(document), LivePage(document)
        self._midweek_for = ""  # the identity of a sample that goes on to the Live page
        self.pages: dict[str, QWidget] = {
            "Forecast": self.forecast,
            "Rules": self.rules,
            "Team": TeamPage(document),
            "Roster": RosterPage(document, self.survey),
            "Leave": LeavePage(document),
            "Live": self.live,
            "Risk": RiskPage(document, builder),
            "Compare": self.compare,
            "Hiring": HiringPage(document),
        }
        self.headline, self.banner = Headline(document, builder), Banner()
        self.shortfall, self._message = Shortfall(document, self.banner), QWidget()
        self.page_list, self._stack = _PageList(list(self.pages)), QStackedWidget()
        for page in self.pages.values():
            self._stack.addWidget(scrolling(page))
            if hasattr(page, "build_requested"):
                page.build_requested.connect(self.build_requested)
            if hasattr(page, "other_kind_chosen"):
                page.other_kind_chosen.connect(self.other_kind_chosen)
        self._waiting = EmptyPage(
            "Building…", "The first roster appears here as soon as there is one."
        )
        self._stack.addWidget(self._waiting)
        for signal in (self.page_list.currentRowChanged, builder.busy_changed, document.changed):
            signal.connect(self._show_chosen_page)
        self.page_list.itemActivated.connect(self.focus_page)
        self.banner.said.connect(self._note_message)
        self._page_banners = self._stack.findChildren(Banner)
        for banner in self._page_banners:
            banner.said.connect(partial(self._give_way_to, banner))
        self.live.period_requested.connect(self._show_period)
        self.headline.assumed.clicked.connect(self._show_pay)
        QShortcut(RELOAD_KEY, self, self.reload_actuals)
        self._lay_out()

        document.changed.connect(self._drop_stale_message)
        document.refused.connect(partial(self._say, alert=True))
        builder.started.connect(self.shortfall.forget)
        builder.started.connect(self.banner.hide)
        builder.interrupted.connect(self._say)
        builder.finished.connect(self._show_ending)
        builder.failed.connect(self._show_failure)

    @property
    def page_name(self) -> str:
        return self.page_list.currentItem().text()

    def show_page(self, name: str) -> None:
        self.page_list.setCurrentRow(list(self.pages).index(name))

    def step_page(self, step: int) -> None:
        self.page_list.setCurrentRow((self.page_list.currentRow() + step) % len(self.pages))

    def take_focus(self) -> None:
        """On a new plan, the forecast's grid is ready for typing or pasting."""
        if self.page_name == "Forecast":
            self.forecast.start_typing()
        else:
            self.page_list.setFocus()

    def focus_page(self) -> None:
        """Takes the keyboard from the list of pages to the page, and from there back."""
        if self.page_list.hasFocus():
            self.focusNextChild()
        else:
            self.page_list.setFocus()

    def enter_actuals(self, path: Path) -> None:
        self.show_page("Live")
        self.live.entry.open(path)

    def reload_actuals(self) -> None:
        self.show_page("Live")
        if self._document.plan.roster:
            self.live.entry.reload()

    def show_midweek_when_built(self) -> None:
        self._midweek_for = self._document.plan.identity

    def may_build(self) -> bool:
        """Once the week has begun, a build would change its past. Offer the ways on instead."""
        plan = self._document.plan
        if not (plan.roster and actuals_of(plan)):
            return True
        afresh = partial(self._mend, "Clear the actuals", replace(plan, actuals=None))
        offers: list[Offer] = [
            ("Change it from now on", self._rescue),
            ("Clear the actuals and build", afresh),
        ]
        self._say("This week has begun, and a build would change its past.", offers)
        return False

    def shut_down(self) -> None:
        self.shortfall.shut_down()
        self.survey.shut_down()
        for page in self.pages.values():
            if hasattr(page, "shut_down"):
                page.shut_down()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.strip.refresh()

    def _show_pay(self) -> None:
        self.show_page("Rules")
        self.rules.setCurrentIndex(1)

    def _lay_out(self) -> None:
        message = QVBoxLayout(self._message)
        message.setContentsMargins(12, 4, 12, 0)
        message.addWidget(self.banner)
        page = QVBoxLayout()
        page.addWidget(self._message)
        page.addWidget(self._stack, 1)
        body = QHBoxLayout()
        body.addWidget(self.page_list)
        body.addLayout(page, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.strip)
        layout.addWidget(self.headline)
        layout.addLayout(body, 1)

    def _show_chosen_page(self) -> None:
        is_its_page = self._spoken_on in ("", self.page_name)
        is_of_roster = self.page_name == "Roster" and self.shortfall.is_speaking
        self._message.setVisible(is_its_page or is_of_roster)
        is_building = self._builder.busy and self._document.monday in self._builder.mondays
        waiting = is_building and self._document.plan.roster is None
        if waiting and self.page_name == "Roster":
            self._stack.setCurrentWidget(self._waiting)
        else:
            self._stack.setCurrentIndex(self.page_list.currentRow())
        for banner in self._page_banners if self.banner.isVisible() else ():
            if banner.isVisible():
                banner.hide()

    def _give_way_to(self, banner: Banner) -> None:
        """One message at a time: the newest."""
        if banner.isVisible() and self.banner.isVisible():
            self.banner.hide()

    def _show_period(self) -> None:
        self.show_page("Rules")
        self.rules.show_agreement()

    def _rescue(self) -> None:
        self.banner.hide()
        self.show_page("Live")
        self.live.find_changes()

    def _show_ending(self) -> None:
        """The build's notes are on the Roster page. Only an early end is said here."""
        plan, mondays = self._document.plan, self._builder.mondays
        if self._document.monday not in mondays and mondays[0]:
            self._say(f"Built {formats.week(mondays[0], len(mondays))}.")
            return
        is_midweek, self._midweek_for = self._midweek_for == plan.identity, ""
        if is_midweek:
            self.show_page("Live")
            self.live.entry.invent()
        elif plan.report and plan.report.stopped not in (Stopped.GAP, Stopped.STALLED):
            failed = plan.report.stopped is Stopped.FAILURE
            why = (
                f"The build stopped because {plan.report.stopped.reason}. This is its best roster."
            )
            self._say(plan.report.notes[0] if failed and plan.report.notes else why, alert=failed)
        elif plan.report and plan.report.method is Method.FAST and len(mondays) == 1:
            self.shortfall.weigh_up(plan)

    def _show_failure(self, error: CallRosterError) -> None:
        mends = error.mends if isinstance(error, NoRoster) else ()
        mondays = self._builder.mondays
        offers = [(m.label, partial(self._mend, m.label, m.plan, mondays)) for m in mends]
        self._say(str(error), offers, alert=not isinstance(error, Cancelled))
        self._spoken_on = ""  # it may name a rule that is mended on another page
        if offers:
            self.banner.buttons[0].setFocus()

    def _mend(self, description: str, plan: Plan, mondays: Sequence[date | None] = ()) -> None:
        self._document.show_week(plan.forecast.monday)
        now = self._document.plan  # these three may have changed while the build ran
        plan = replace(plan, title=now.title, history=now.history, studies=now.studies)
        if len(mondays) > 1:  # their obstacles are found with the rosters set aside
            self._document.edit(description, replace(plan, roster=plan.roster or now.roster))
            self._builder.start(mondays)
        else:
            self._document.edit(description, plan)
            self.build_requested.emit()

    def _say(self, text: str, offers: Sequence[Offer] = (), alert: bool = False) -> None:
        self.banner.say(formats.clocked(text), offers, alert)

    def _note_message(self) -> None:
        """It belongs to the page that it was said on, and does not follow the user from there."""
        self._spoken_of, self._spoken_on = self._document.plan, self.page_name
        self._show_chosen_page()

    def _drop_stale_message(self) -> None:
        """What was said of one plan may be false of the next, and a mend would undo the edit."""
        if self._document.plan is not self._spoken_of and not self._builder.busy:
            self.banner.hide()


class _PageList(QListWidget):
    def __init__(self, names: list[str]) -> None:
        super().__init__()
        self.setProperty("role", "pages")
        self.setAccessibleName("Pages")
        self.setIconSize(QSize(20, 20))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 66)
        self.addItems(names)
        self.setCurrentRow(0)
        self._draw_icons()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a short window the pages move closer, so that all stay in sight."""
        super().resizeEvent(event)
        height = min(self.viewport().height() // self.count(), self.fontMetrics().height() + 26)
        for place in range(self.count()):
            self.item(place).setSizeHint(QSize(1, height))

    def _draw_icons(self) -> None:
        for place in range(self.count()):
            item = self.item(place)
            item.setIcon(icon(item.text().lower(), theme.colours().accent))
            item.setToolTip(f"Ctrl+{place + 1}")
