"""The main window. It only wires the document, its file, the builder and the pages together."""

import gc
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QEvent, QMimeData, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from ui.kit import theme
from ui.kit.widgets import scrolling
from ui.pages.start.page import StartPage
from ui.pages.start.recent import RecentFiles
from ui.pages.start.samples import Sample
from ui.saving.session import FileSession
from ui.state.builder import Builder
from ui.state.document import Document
from ui.window.commands import Commands, finish_typing
from ui.window.help import GUIDE, HelpWindow
from ui.window.opener import Opener
from ui.window.weeks import BUILD_AGAIN, FEW_CHANGES, Weeks

if TYPE_CHECKING:
    from ui.pages.roster.page import RosterPage
    from ui.pages.team.page import TeamPage
    from ui.window.workspace import Workspace

_USUAL_SIZE = QSize(1366, 800)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(parent=self)
        self.session = FileSession(self.document, self)
        self.builder = Builder(self.document, self)
        self.recent = RecentFiles(self)
        self.opener = Opener(self, self.document, self.session, self.recent)
        self.weeks = Weeks(self, self.document)
        self.start_page = StartPage(self.recent)
        self.commands = Commands(self)
        self._faces = QStackedWidget()
        self._faces.addWidget(scrolling(self.start_page))
        self.setCentralWidget(self._faces)
        self.setAcceptDrops(True)
        self._closing = [self.builder.shut_down, self.session.shut_down, self.document.close]

        self.start_page.open_requested.connect(self.opener.choose_and_open)
        self.start_page.blank_requested.connect(self.opener.open_blank)
        self.start_page.template_requested.connect(self.opener.save_template)
        self.start_page.file_chosen.connect(self.opener.open_path)
        self.start_page.sample_chosen.connect(self._try_sample)
        self.opener.replacing.connect(self.builder.forget)
        self.opener.opened.connect(self._show_plan)
        self.opener.closed.connect(self._show_start)
        self.opener.staff_chosen.connect(self._import_staff)
        self.opener.leave_chosen.connect(self._import_leave)
        self.opener.roster_opened.connect(self._show_own_roster)
        self.session.saved.connect(self.recent.add)
        self._restore_geometry()
        self._show_start()

    @cached_property
    def workspace(self) -> "Workspace":
        """The pages and their charts take half of the start, so the start page does not wait."""
        from ui.window.workspace import Workspace

        with theme.styled_afterwards():
            workspace = Workspace(self.document, self.builder)
            self._faces.addWidget(workspace)
        workspace.build_requested.connect(self.build)
        workspace.strip.add_requested.connect(self.start_next_week)
        workspace.strip.build_requested.connect(self.build_weeks)
        workspace.strip.remove_requested.connect(self.weeks.remove)
        workspace.strip.gaps_chosen.connect(self.weeks.fill_gaps)
        workspace.forecast.import_requested.connect(self.opener.choose_and_import)
        self.opener.replacing.connect(workspace.compare.forget)
        roster, team = _roster_page(workspace), _team_page(workspace)
        self.opener.replacing.connect(team.banner.hide)
        roster.open_requested.connect(self.opener.choose_roster)
        roster.pasted.connect(self.opener.open_roster)
        roster.errands.meeting_requested.connect(team.add_meeting)
        roster.errands.may_build = workspace.may_build
        self.opener.actuals_chosen.connect(workspace.enter_actuals)
        workspace.other_kind_chosen.connect(self.opener.open_as)
        roster.side.meeting_chosen.connect(team.edit_meeting)
        self.commands.add_pages(workspace)
        self._closing.insert(0, workspace.shut_down)
        return workspace

    def begin(self, path: Path | None) -> None:
        """Once on screen: get ready, then offer back what a crash left or open the file given."""
        self.workspace.ensurePolished()
        gc.freeze()  # or each full collection would pause the window to walk all that is loaded
        if not self.opener.recover() and path:
            self.opener.open_path(path)

    def open_sample(self, sample: Sample) -> bool:
        return self.opener.open_sample(sample)

    def build(self) -> None:
        """The week on screen."""
        if not self.workspace.may_build():
            return
        if (answer := self.weeks.ask_about_published()) == BUILD_AGAIN:
            self._start_build()
        elif answer == FEW_CHANGES:
            self.workspace.show_page("Roster")
            _roster_page(self.workspace).errands.improve()

    def build_weeks(self) -> None:
        finish_typing()
        if mondays := self.weeks.choose_to_build():
            self._start_build(mondays)

    def clear_roster(self) -> None:
        self.document.edit(
            "Clear the roster", replace(self.document.plan, roster=None, report=None)
        )

    def start_next_week(self) -> None:
        if self.opener.open_next_week():
            self.workspace.show_page("Roster" if self.document.plan.roster else "Forecast")

    def print_plan(self, to_pdf: bool = False) -> None:
        from ui.printing.dialog import show_print  # would slow the window's start

        if path := show_print(self, self.document, to_pdf):
            self.workspace.banner.say(f"Saved the PDF as {path}")

    def export(self, write: Callable[..., Path | None]) -> None:
        weeks = [self.document.centre] * self.document.has_weeks  # it then asks which
        if path := write(self, self.document.plan, *weeks):
            self.workspace.banner.say(f"Exported to {path}")

    def show_help(self) -> None:
        self.help.show_section(self.workspace.page_name if self.opener.has_plan else "")

    @cached_property
    def help(self) -> HelpWindow:
        return HelpWindow(self, "Scheduler's guide", GUIDE)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # never a move: the file stays put
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _dropped_files(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # Explorer waits until a drop returns, so no dialog may open inside one.
            QTimer.singleShot(0, self, lambda: self.opener.open_paths(paths))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "commands"):
            self.commands.draw_icons()

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        if not self.session.confirm_discard():
            event.ignore()
            return
        QSettings().setValue("window/geometry", self.saveGeometry())
        for shut_down in self._closing:
            shut_down()

    def _start_build(self, mondays: Sequence[date] = ()) -> None:
        """A first roster is brought into view. After that, the user stays where they are."""
        plan, workspace = self.document.plan, self.workspace
        is_first = plan.roster is None and any(plan.forecast.calls)
        if plan.settings.max_changes is not None:  # from a plan that the command line saved
            free = replace(plan.settings, max_changes=None)
            self.document.edit("Lift the limit on changes", replace(plan, settings=free))
        self.builder.start(mondays)
        if is_first and workspace.page_name not in ("Risk", "Compare"):
            workspace.page_list.setFocus()
            workspace.show_page("Roster")

    def _try_sample(self, sample: Sample) -> None:
        if self.open_sample(sample):
            self.build()
            if sample.midweek:
                self.workspace.show_midweek_when_built()

    def _show_plan(self) -> None:
        self.workspace.banner.hide()
        self.workspace.show_page("Roster" if self.document.plan.roster else "Forecast")
        self._faces.setCurrentWidget(self.workspace)
        self.commands.refresh()
        self.workspace.take_focus()

    def _import_staff(self, path: Path) -> None:
        if _team_page(self.workspace).import_file(path):
            self.workspace.show_page("Team")

    def _import_leave(self, path: Path) -> None:
        if _team_page(self.workspace).import_leave(path):
            self.workspace.show_page("Team")

    def _show_own_roster(self) -> None:
        self.workspace.show_page("Roster")
        _roster_page(self.workspace).introduce_own_roster()

    def _show_start(self) -> None:
        self._faces.setCurrentIndex(0)
        self.commands.refresh()
        self.setWindowTitle("CallRoster[*]")
        self.start_page.setFocus()

    def _restore_geometry(self) -> None:
        """The first time, a small screen gets all of it."""
        saved, room = QSettings().value("window/geometry"), self.screen().availableSize()
        self.resize(_USUAL_SIZE.boundedTo(room * 0.9))
        if not (saved and self.restoreGeometry(saved)) and self.size() != _USUAL_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)


def _roster_page(workspace: "Workspace") -> "RosterPage":
    return cast("RosterPage", workspace.pages["Roster"])


def _team_page(workspace: "Workspace") -> "TeamPage":
    return cast("TeamPage", workspace.pages["Team"])


def _dropped_files(dragged: QMimeData) -> list[Path]:
    """At most a forecast, a staff list and a roster."""
    files = [Path(url.toLocalFile()) for url in dragged.urls() if url.isLocalFile()]
    return files if len(files) <= 3 else []
