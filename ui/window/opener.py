"""Every way in which a plan comes into the window, and the way it leaves."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

from core.arrivals.relearning import for_week
from core.files.reading.findings import listed
from core.files.workbook import is_plan, read_centre
from core.model.break_table import ORDINARY_BREAKS
from core.model.errors import CallRosterError, InputError
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.rules import Rules
from core.schedule.centre import Centre
from core.schedule.weeks import add_plan, gaps_in
from ui.kit import formats, widgets
from ui.kit.places import choose_file, tables_filter, usual_folder
from ui.kit.waiting import wait_for
from ui.pages.start.recent import RecentFiles
from ui.pages.start.samples import Sample
from ui.saving.session import FileSession
from ui.state.document import Document

if TYPE_CHECKING:
    from core.files.recognising import FileKind

# The importer is loaded only when it is used, since it would slow the window's start.

_FILTERS = tables_filter("Forecasts, staff lists, rosters and plans")
_INTO_THIS, _INTO_NEW = "Use it in this plan", "Start a new plan"
_ACTUALS, _CHOOSE_FORECAST = "This week's actuals", "Choose the forecast…"
_IS_THE_FORECAST = "No, it is the forecast"
_MOST_NOTES = 10


class Opener(QObject):
    """Nothing is replaced until the new plan has been read and the old one saved or given up."""

    replacing = Signal()
    opened = Signal()
    closed = Signal()
    staff_chosen = Signal(Path)  # for the Team page to read
    leave_chosen = Signal(Path)  # likewise
    actuals_chosen = Signal(Path)  # for the Live page
    roster_opened = Signal()  # their own, which is now the plan's

    def __init__(
        self, window: QWidget, document: Document, session: FileSession, recent: RecentFiles
    ) -> None:
        super().__init__(window)
        self.has_plan = False
        self._said: FileKind | None = None  # the last word on what a file is
        self._window, self._document = window, document
        self._session, self._recent = session, recent

    def choose_and_open(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._window, "Open", self._recent.folder, _FILTERS)
        self.open_paths([Path(name) for name in names])

    def choose_and_import(self) -> None:
        if path := self._ask_for_file("Import a forecast into this plan"):
            self._import(path, into_this_plan=True)

    def choose_staff(self) -> None:
        if path := self._ask_for_file("Import a staff list"):
            self._open_staff(path)

    def choose_leave(self) -> None:
        if path := self._ask_for_file("Import leave"):
            self._open_leave(path)

    def choose_roster(self) -> None:
        if path := self._ask_for_file("Open your own roster"):
            self.open_roster(path)

    def choose_actuals(self) -> None:
        if path := self._ask_for_file("Open this week's actuals"):
            self.actuals_chosen.emit(path)

    def open_roster(self, source: Path | str) -> None:
        """A str is pasted text."""
        from ui.importing.roster_dialog import import_roster

        if isinstance(source, str) and not source.strip():
            how = "In Excel, copy the roster with its names and days. Then paste it here."
            widgets.tell(self._window, "The clipboard holds no cells.", how)
            return
        path = source if isinstance(source, Path) else None
        other_kind = partial(self.open_as, path) if path else None
        if not self._has_calls_for(path, "a roster"):
            return
        weeks = self._document.centre, self._take_rosters
        if plan := import_roster(self._window, self._document.plan, source, other_kind, weeks):
            self._document.edit("Open your own roster", plan)
            self.roster_opened.emit()

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Each after what it needs: the calls, the staff, a roster, leave, and then actuals."""
        from core.files.recognising import FileKind
        from ui.importing.kinds import usual_kind

        kinds = {path: usual_kind(path) if paths[1:] else FileKind.CALLS for path in paths}
        calls = [path for path in paths if kinds[path] is FileKind.CALLS and path.is_file()]
        smaller = sorted(calls, key=lambda path: path.stat().st_size)[:-1]
        order = list(FileKind)
        for path in sorted(paths, key=lambda path: (path in smaller, order.index(kinds[path]))):
            before = self._document.plan
            self.open_path(path)
            if self._document.plan is before and kinds[path] in order[:2]:  # cancelled, or refused
                break

    def open_path(self, path: Path) -> None:
        """What the file holds decides what it is for."""
        if not path.exists():
            self._recent.remove(path)
            where = f"It may have been moved or renamed, or its drive may be away.\n{path}"
            widgets.tell(self._window, f"{path.name} was not found.", where)
        elif is_plan(path):
            self._open_saved(path)
        else:
            from ui.importing.kinds import usual_kind

            self._open_kind(path, usual_kind(path))

    def open_as(self, path: Path, kind: "FileKind") -> None:
        """As the user says. If that works, files of its shape are of that kind from now on."""
        from ui.importing.kinds import remember_kind_of

        before, self._said = self._document.plan, kind
        self._open_kind(path, kind)
        if self._document.plan is not before and self._said is kind:
            remember_kind_of(path, kind)

    def _open_kind(self, path: Path, kind: "FileKind") -> None:
        from core.files.recognising import FileKind

        ways = {
            FileKind.STAFF: self._open_staff,
            FileKind.ROSTER: self.open_roster,
            FileKind.LEAVE: self._open_leave,
            FileKind.ACTUALS: self._open_actuals,
        }
        ways.get(kind, self._open_calls)(path)

    def open_sample(self, sample: Sample) -> bool:
        plan = self._load(sample.path)
        return plan is not None and self._start_from(plan, None)

    def open_blank(self) -> None:
        self._start_from(_blank(), None)

    def open_next_week(self) -> bool:
        """Adds it to the centre, and shows it."""
        from ui.window.next_week import NextWeekDialog

        dialog = NextWeekDialog(self._window, self._document.centre)
        dialog.exec()
        dialog.deleteLater()
        if dialog.plan:
            self._document.edit_centre("Add a week", dialog.centre, dialog.monday)
        return dialog.plan is not None

    def choose_saved_weeks(self) -> None:
        title, kinds = "Add saved weeks to this plan", "CallRoster plans (*.xlsx)"
        names, _ = QFileDialog.getOpenFileNames(self._window, title, self._recent.folder, kinds)
        self.add_saved_weeks([Path(name) for name in names])

    def add_saved_weeks(self, paths: Sequence[Path]) -> None:
        """A week that cannot be added is named, and the others still are. No file is changed."""
        before = centre = self._document.centre
        saved = ((path, self._load(path)) for path in paths)
        weeks = [(path, each.alone(m)) for path, each in saved if each for m in each.mondays]
        notes = []
        for path, plan in sorted(weeks, key=lambda week: str(week[1].forecast.monday)):
            try:
                centre, differences = add_plan(centre, replace(plan, identity=uuid4().hex))
            except InputError as error:
                differences = [f"{path.name} was not added. {error}"]
            notes += differences
        added = [monday for monday in centre.mondays if monday not in before.mondays]
        self._document.edit_centre("Add saved weeks", centre, next(iter(added), None))
        if added and (gaps := gaps_in(centre)):
            notes.append(f"There is a gap: the plan lacks {listed([*map(formats.week, gaps)])}.")
        self._tell_of_weeks(f"{formats.count(len(added), 'week')} added.", notes)

    def recover(self) -> bool:
        """Offers back any work that a crash left unsaved."""
        self.has_plan = self._session.offer_recovery()
        if self.has_plan:
            self.opened.emit()
        return self.has_plan

    def close_plan(self) -> None:
        if self._session.confirm_discard():
            self.replacing.emit()
            self._document.reset(Plan(Forecast.blank()))
            self._session.imported(None)
            self.has_plan = False
            self.closed.emit()

    def save_template(self) -> None:
        from core.files.template import write_template

        suggestion = usual_folder() / "Forecast.xlsx"
        path = choose_file(self._window, "Save a blank forecast", suggestion, "Excel workbook")
        if path is None:
            return
        try:
            write_template(path)
        except CallRosterError as error:
            widgets.tell(self._window, "The template was not saved.", str(error))
            return
        self._recent.add(path)
        detail = "Fill it in with Excel and save it. Then open it here, from the recent files."
        answers = ["Open it in Excel", "Close"]
        if widgets.ask(self._window, f"{path.name} is ready.", detail, answers) == answers[0]:
            QDesktopServices.openUrl(QUrl.fromLocalFile(path))

    def _ask_for_file(self, title: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, self._recent.folder, _FILTERS)
        return Path(name) if name else None

    def _open_calls(self, path: Path) -> None:
        if not self.has_plan:
            self._import(path, into_this_plan=False)
            return
        question = f"What is {path.name} for?"
        detail = "Used in this plan, it replaces the forecast and keeps your rules and team."
        actuals = [_ACTUALS] if self._document.plan.roster else []
        answers = [_INTO_THIS, *actuals, _INTO_NEW, "Cancel"]
        if (answer := widgets.ask(self._window, question, detail, answers)) == _ACTUALS:
            self.actuals_chosen.emit(path)
        elif answer != "Cancel":
            self._import(path, into_this_plan=answer == _INTO_THIS)

    def _open_staff(self, path: Path) -> None:
        if self.has_plan or self._has_calls_for(path, "a staff list"):
            self.staff_chosen.emit(path)

    def _open_leave(self, path: Path) -> None:
        """With no team to add it to, its people become the team."""
        if self._document.plan.team:
            self.leave_chosen.emit(path)
        else:
            self._open_staff(path)

    def _open_actuals(self, path: Path) -> None:
        if self._document.plan.roster:
            self.actuals_chosen.emit(path)
        else:
            detail = f"Build a roster or open your own, and then open {path.name} again."
            widgets.tell(self._window, "Actuals need a roster.", detail)

    def _has_calls_for(self, source: Path | None, what: str) -> bool:
        """Asks for the forecast where there is none yet."""
        if not any(self._document.plan.forecast.calls):
            detail = "It needs the forecast of calls, or a history of them, to go with it."
            answers = [_CHOOSE_FORECAST, *[_IS_THE_FORECAST] * bool(source), "Cancel"]
            question = f"{source.name if source else 'This'} is {what}."
            answer = widgets.ask(self._window, question, detail, answers)
            path = self._ask_for_file("Open the forecast") if answer == _CHOOSE_FORECAST else None
            if path := source if answer == _IS_THE_FORECAST else path:
                self._import(path, into_this_plan=self.has_plan and self._document.plan != _blank())
            if answer == _IS_THE_FORECAST:
                return False
        return any(self._document.plan.forecast.calls)

    def _open_saved(self, path: Path) -> None:
        # Asked first, since the plan on screen may be about to be saved to this very file.
        if self._session.confirm_discard() and (plan := self._load(path)):
            self._replace(plan)
            self._session.opened(path)
            self._recent.add(path)

    def _import(self, path: Path, into_this_plan: bool) -> None:
        from ui.importing.dialog import import_forecast

        current = self._document.plan if into_this_plan else None
        take_weeks = partial(self._take_forecasts, path, into_this_plan)
        other_kind, queue = partial(self.open_as, path), self._document.queue
        plan = import_forecast(self._window, path, current, other_kind, take_weeks, queue)
        if plan is None:
            return
        self._recent.add(path)
        if not current:
            self._start_from(plan, path)
            return
        monday, own = current.forecast.monday, plan.forecast.monday
        if not own:  # the plan's leave has dates
            plan = replace(plan, forecast=replace(plan.forecast, monday=monday))
        elif own != monday and self._document.has_weeks:
            if plan.history == current.history:
                self._take_forecasts(path, True, Centre.of(Plan(plan.forecast)))
                return
            plan = for_week(plan, monday)
        self._document.edit(f"Import {path.name}", plan)

    def _take_forecasts(self, path: Path, into_this_plan: bool, read: Centre) -> None:
        """Each goes to the week of its dates."""
        from core.files.weeks import with_forecasts

        self._recent.add(path)
        if not into_this_plan:
            self._start_from(read, path)
            return
        centre, notes = with_forecasts(self._document.centre, [w.forecast for w in read.weeks])
        self._document.edit_centre(f"Import {path.name}", centre, read.mondays[0])
        self._tell_of_weeks(f"{path.name} was imported.", notes)

    def _take_rosters(self, centre: Centre, notes: list[str]) -> None:
        before = {week.monday: week.roster for week in self._document.centre.weeks}
        filled = (week.monday for week in centre.weeks if week.roster != before.get(week.monday))
        self._document.edit_centre("Open your own roster", centre, next(filled, None))
        self.roster_opened.emit()
        self._tell_of_weeks("The roster was imported.", notes)

    def _load(self, path: Path) -> Centre | None:
        try:
            centre, warnings = wait_for(
                self._window, f"Opening {path.name}…", partial(read_centre, path)
            )
        except CallRosterError as error:
            widgets.tell(self._window, f"{path.name} could not be opened.", str(error))
            return None
        if warnings:
            widgets.tell(self._window, f"Check {path.name}.", "\n\n".join(warnings))
        return centre

    def _tell_of_weeks(self, summary: str, notes: Sequence[str]) -> None:
        if notes:
            more = [f"And {len(notes) - _MOST_NOTES} more."] * (len(notes) > _MOST_NOTES)
            detail = "\n\n".join([*map(formats.clocked, notes[:_MOST_NOTES]), *more])
            widgets.tell(self._window, summary, detail)

    def _start_from(self, plan: Plan | Centre, source: Path | None) -> bool:
        """A plan that has no file of its own yet."""
        if not self._session.confirm_discard():
            return False
        self._replace(plan)
        self._session.imported(source)
        return True

    def _replace(self, plan: Plan | Centre) -> None:
        self.replacing.emit()
        self._document.reset(plan)
        self.has_plan = True
        self.opened.emit()


def _blank() -> Plan:
    """With breaks, so that nobody gets ten hours without lunch unawares."""
    return Plan(Forecast.blank(), Rules(break_table=ORDINARY_BREAKS))
