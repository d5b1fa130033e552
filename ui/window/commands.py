"""The menus and the toolbar: every command of the window, its keys, and when it can be given."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, cast

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QLineEdit,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QToolBar,
    QWidget,
)

from core.rostering.editing.day_text import SICK
from ui.kit import theme
from ui.kit.widgets import button, literal, set_role
from ui.pages.start.recent import RecentFiles
from ui.saving.exports import export_calendars, export_shifts
from ui.saving.payroll import export_payroll
from ui.saving.session import FileSession
from ui.state.builder import Builder
from ui.state.document import Document
from ui.window.help import show_about
from ui.window.icons import icon
from ui.window.opener import Opener
from ui.window.own_copy import export_own_copy
from ui.window.weeks import Weeks

if TYPE_CHECKING:
    from ui.pages.roster.page import RosterPage
    from ui.window.workspace import Workspace


_WITH_ICONS = {name: name.lower() for name in ("Open", "Save", "Print", "Undo", "Redo")}
_WITH_ICONS["Start next week"] = "roster"


class Commanded(Protocol):
    """What the commands ask of the main window."""

    document: Document
    session: FileSession
    builder: Builder
    opener: Opener
    recent: RecentFiles
    weeks: Weeks

    def build(self) -> None: ...
    def build_weeks(self) -> None: ...
    def clear_roster(self) -> None: ...
    def start_next_week(self) -> None: ...
    def print_plan(self, to_pdf: bool = False) -> None: ...
    def export(self, write: Callable[..., Path | None]) -> None: ...
    def show_help(self) -> None: ...


class _Needs(Enum):
    NOTHING = auto()
    PLAN = auto()
    ROSTER = auto()
    IDLE_PLAN = auto()
    IDLE_ROSTER = auto()
    BUILD = auto()
    WEEKS = auto()


class Commands(QObject):
    """`actions` holds them by their text in the menu, such as "Save as"."""

    def __init__(self, window: Commanded) -> None:
        frame = cast(QMainWindow, window)
        super().__init__(frame)
        self._window, self._frame = window, frame
        self.actions: dict[str, QAction] = {}
        self._needs: dict[QAction, _Needs] = {}
        self.toolbar = QToolBar("Toolbar")
        self.build_button = button("", self._build_or_stop)
        bar = frame.menuBar()
        self._fill_file_menu(bar.addMenu("&File"))
        self._fill_edit_menu(bar.addMenu("&Edit"))
        self._view_menu = bar.addMenu("&View")
        self._roster_menu = bar.addMenu("&Roster")
        self._fill_roster_menu(self._roster_menu)
        self._fill_help_menu(bar.addMenu("&Help"))
        self._fill_toolbar()
        self.draw_icons()
        window.document.changed.connect(self.refresh)
        window.builder.busy_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        window = self._window
        has_plan, busy = window.opener.has_plan, window.builder.busy
        met = {
            _Needs.NOTHING: True,
            _Needs.PLAN: has_plan,
            _Needs.ROSTER: window.document.plan.roster is not None,
            _Needs.IDLE_PLAN: has_plan and not busy,
            _Needs.IDLE_ROSTER: window.document.plan.roster is not None and not busy,
            _Needs.BUILD: busy,
            _Needs.WEEKS: window.document.has_weeks,
        }
        for action, needs in self._needs.items():
            action.setEnabled(met[needs])
        self.toolbar.setVisible(has_plan)
        self.build_button.setText("Stop  (Shift+F5)" if busy else "Build roster  (F5)")
        set_role(self.build_button, "" if busy else "primary")

    def add_pages(self, workspace: "Workspace") -> None:
        menu, add = self._view_menu, partial(self._add, self._view_menu)
        for number, name in enumerate(workspace.pages, 1):
            add(name, partial(workspace.show_page, name), f"Ctrl+{number}").setText(
                f"&{number} {name}"
            )
        menu.addSeparator()
        add("&Next page", partial(workspace.step_page, 1), "Ctrl+Tab")
        add("&Previous page", partial(workspace.step_page, -1), "Ctrl+Shift+Tab")
        add("&Move between the page and the list", workspace.focus_page, "F6")
        menu.addSeparator()
        step = self._window.weeks.step
        add("&Later week", partial(step, 1), "Alt+PgDown", needs=_Needs.WEEKS)
        add("&Earlier week", partial(step, -1), "Alt+PgUp", needs=_Needs.WEEKS)
        self._add_roster_page(workspace)
        self.refresh()

    def draw_icons(self) -> None:
        for name, drawing in _WITH_ICONS.items():
            self.actions[name].setIcon(icon(drawing, theme.colours().text))
            self.actions[name].setIconVisibleInMenu(False)

    def _add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        *keys: str,
        needs: _Needs = _Needs.PLAN,
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: _carry_out(run))
        name = text.replace("&", "").partition("\t")[0].removesuffix("…")
        action.setToolTip(f"{name} ({keys[0]})" if keys else name)
        self.actions[name], self._needs[action] = action, needs
        return action

    def _fill_file_menu(self, menu: QMenu) -> None:
        window, opener, add = self._window, self._window.opener, partial(self._add, menu)
        add("&New blank forecast", opener.open_blank, "Ctrl+N", needs=_Needs.NOTHING)
        add("&Open…", opener.choose_and_open, "Ctrl+O", needs=_Needs.NOTHING)
        self._recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(self._list_recent)
        add("&Import a forecast into this plan…", opener.choose_and_import, "Ctrl+I")
        add("Import a staff &list…", opener.choose_staff, needs=_Needs.NOTHING)
        add("Import lea&ve…", opener.choose_leave)
        add("Open &your own roster…", opener.choose_roster, needs=_Needs.NOTHING)
        add("Open this week's act&uals…", opener.choose_actuals, needs=_Needs.ROSTER)
        add("Start next &week…", window.start_next_week)
        add("A&dd saved weeks to this plan…", opener.choose_saved_weeks)
        add("Re&move this week", window.weeks.remove, needs=_Needs.WEEKS)
        menu.addSeparator()
        add("&Save", window.session.save, "Ctrl+S")
        add("Save &as…", window.session.save_as, "Ctrl+Shift+S", "F12")
        export = partial(self._add, menu.addMenu("&Export"), needs=_Needs.ROSTER)
        export("&PDF…", partial(window.print_plan, to_pdf=True))
        export("&Shifts as CSV…", partial(window.export, export_shifts))
        export("&Calendars, one a person…", partial(window.export, export_calendars))
        export("Pa&yroll…", partial(window.export, export_payroll))
        export("Into a copy of your &own roster…", partial(window.export, export_own_copy))
        add("Save a blank &template…", opener.save_template, needs=_Needs.NOTHING)
        menu.addSeparator()
        add("&Print…", window.print_plan, "Ctrl+P", needs=_Needs.ROSTER)
        menu.addSeparator()
        add("&Close plan", opener.close_plan, "Ctrl+W", "Ctrl+F4")
        add("E&xit", self._frame.close, "Ctrl+Q", needs=_Needs.NOTHING)

    def _fill_edit_menu(self, menu: QMenu) -> None:
        stack = self._window.document.undo_stack
        undo, redo = stack.createUndoAction(self, "&Undo"), stack.createRedoAction(self, "&Redo")
        for name, action, keys in [
            ("Undo", undo, ["Ctrl+Z"]),
            ("Redo", redo, ["Ctrl+Y", "Ctrl+Shift+Z"]),
        ]:
            action.setShortcuts([QKeySequence(key) for key in keys])
            action.setIconText(name)
            menu.addAction(action)
            self.actions[name] = action
        menu.addSeparator()
        # The keys belong to whichever grid or box has the focus, so the menu only names them.
        self._editing = {
            method: menu.addAction(text, partial(_in_focus, method))
            for method, text in {
                "cut": "Cu&t\tCtrl+X",
                "copy": "&Copy\tCtrl+C",
                "paste": "&Paste\tCtrl+V",
                "clear_selection": "C&lear\tDel",
                "selectAll": "Select &all\tCtrl+A",
                "fill_down": "Fill &down\tCtrl+D",
                "fill_right": "Fill r&ight\tCtrl+R",
                "ask_to_scale": "&Scale by a percentage…\tCtrl+E",
            }.items()
        }
        menu.aboutToShow.connect(self._offer_editing)

    def _fill_roster_menu(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._add, menu)
        add("&Build roster", window.build, "F5", needs=_Needs.IDLE_PLAN)
        add("Build w&eeks…", window.build_weeks, "Ctrl+F5", needs=_Needs.IDLE_PLAN)
        add("&Stop", window.builder.stop, "Shift+F5", needs=_Needs.BUILD)

    def _add_roster_page(self, workspace: "Workspace") -> None:
        """Each brings the page into view, and acts on what is selected there."""
        menu, page = self._roster_menu, cast("RosterPage", workspace.pages["Roster"])

        def add(text: str, run: Callable[[], object]) -> QAction:
            def on_the_page() -> None:
                workspace.show_page("Roster")
                run()

            return self._add(menu, text, on_the_page, needs=_Needs.IDLE_ROSTER)

        menu.addSeparator()
        improve = add("&Improve with few changes…", page.errands.improve)
        improve.setIconText("Improve")
        improve.setToolTip("Improve this roster, changing as few of people's days as you like")
        add("See what CallRoster &gets from the same hours…", page.errands.compare)
        publish = add("&Publish", page.errands.publish)
        publish.setToolTip("Fix the version that staff get. Later changes are marked against it")
        menu.addSeparator()
        add("Add a &meeting or training…", page.errands.add_meeting)
        add("Add an &absence…", page.errands.add_absence)
        add("Mark as sic&k", partial(page.commands.set_away, SICK))
        add("&Find cover…", page.errands.find_cover)
        add("Can they have this &day off?…", page.errands.ask_for_day_off)
        add("S&wap…\tCtrl+T", page.errands.swap)
        menu.addSeparator()
        add("&Lock or unlock\tCtrl+L", page.commands.toggle_lock)
        add("&Release all hand edits", page.commands.unlock_all)
        menu.addSeparator()
        self._add(menu, "Paste &your own roster…", page.paste_roster)
        add("Add an &open line", page.add_open_line)
        self._add(menu, "&Clear the roster", self._window.clear_roster, needs=_Needs.ROSTER)
        self.toolbar.insertActions(self._build_slot, [improve, publish])

    def _fill_help_menu(self, menu: QMenu) -> None:
        add = partial(self._add, menu, needs=_Needs.NOTHING)
        add("Scheduler's &guide", self._window.show_help, "F1")
        add("&About CallRoster", partial(show_about, self._frame))

    def _fill_toolbar(self) -> None:
        toolbar = self.toolbar
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.addActions([self.actions[name] for name in ("Open", "Save", "Print")])
        toolbar.addSeparator()
        toolbar.addActions([self.actions[name] for name in ("Undo", "Redo")])
        toolbar.addSeparator()
        self.actions["Start next week"].setIconText("Next week")
        toolbar.addAction(self.actions["Start next week"])
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(space)
        self.build_button.setFixedWidth(24 * toolbar.fontMetrics().averageCharWidth())
        self.build_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._build_slot = toolbar.addWidget(self.build_button)
        self._frame.addToolBar(toolbar)
        self._frame.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # it hides toolbars

    def _build_or_stop(self) -> None:
        self.actions["Stop" if self._window.builder.busy else "Build roster"].trigger()

    def _list_recent(self) -> None:
        self._recent.clear()
        for number, path in enumerate(self._window.recent.paths, 1):
            opening = partial(self._window.opener.open_path, path)
            self._recent.addAction(f"&{number} {literal(path.name)}", opening)
        self._recent.setEnabled(not self._recent.isEmpty())

    def _offer_editing(self) -> None:
        for method, action in self._editing.items():
            action.setEnabled(hasattr(self._frame.focusWidget(), method))


def finish_typing() -> None:
    """Makes a half-typed entry count, as leaving its box would, before a command acts."""
    box = QApplication.focusWidget()
    if isinstance(box, QLineEdit) and box.isModified():
        box.clearFocus()
        (box if box.isVisible() else box.parentWidget() or box).setFocus()  # a cell's box has gone


def _carry_out(command: Callable[[], object]) -> None:
    finish_typing()
    command()


def _in_focus(method: str) -> None:
    if edit := getattr(QApplication.focusWidget(), method, None):
        edit()
