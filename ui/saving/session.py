"""The plan on screen and its file: saving it, and asking before anything could be lost."""

import logging
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QObject, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from core.analysis.scoring import Score, score_plan
from core.files.atomic import WriteError
from core.files.names import free_path, suggested_name
from core.files.workbook import WouldDrop, check_replaceable, read_centre, write_centre
from core.model.errors import InputError
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.kit import formats, widgets
from ui.kit.places import choose_file, usual_folder
from ui.kit.waiting import wait_for
from ui.saving.autosave import Autosave
from ui.saving.origin import Origin
from ui.saving.recovery import RecoveryCopy
from ui.state.document import Document

_SAVE_AS, _CANCEL = "Save As…", "Cancel"
_MOST_ADDITIONS_LISTED = 8

_log = logging.getLogger(__name__)


class FileSession(QObject):
    """After `Document.reset`, call `opened` or `imported`. It keeps the window's title."""

    saved = Signal(object)  # the Path

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._origin = Origin()
        self._written: Origin | None = None  # by the last save
        self._given_up: Centre | None = None  # what the user last chose not to save
        self.autosave = Autosave(document, lambda: self._origin, self)
        self.autosave.failed.connect(self._warn_of_no_autosave)
        document.changed.connect(self._follow_change)
        document.undo_stack.cleanChanged.connect(self._follow_change)
        if application := QCoreApplication.instance():  # logging off does not close the window
            application.aboutToQuit.connect(self.shut_down)
        self._show_title()

    @property
    def path(self) -> Path | None:
        """Where Save writes. None until the plan has a file of its own."""
        return self._origin.plan_path

    @property
    def modified(self) -> bool:
        return not self._document.undo_stack.isClean()

    def opened(self, path: Path) -> None:
        """The document is the saved plan at `path`."""
        self._set_origin(_origin_of(path, self._document.centre))

    def imported(self, path: Path | None) -> None:
        """The document is a new plan, made from `path` if from any file. That is never replaced."""
        self._set_origin(Origin(str(path.absolute()) if path else ""))

    def save(self) -> bool:
        """False if the user gave up."""
        if self.path is None or self.path.suffix.lower() != ".xlsx":
            return self.save_as()
        if self._is_another_week:
            answer = self._ask(
                f'"{self.path.name}" holds the plan for another week.',
                "Give this week a file of its own to keep both.",
                [_SAVE_AS, "Replace it", _CANCEL],
            )
            if answer != "Replace it":
                return answer == _SAVE_AS and self.save_as()
        return self.save_to(self.path)

    def save_as(self) -> bool:
        path = choose_file(self._window, "Save the plan", self._suggestion(), "CallRoster plan")
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Asks what to do about whatever stands in the way."""
        while True:
            try:
                answer = self._ask_about_losses(path)
                if answer is None:
                    self._write(path)
                    return True
            except WriteError as error:
                answer = self._ask(
                    "The plan was not saved.", str(error), ["Retry", _SAVE_AS, _CANCEL]
                )
            if answer != "Retry":
                return answer == _SAVE_AS and self.save_as()

    def confirm_discard(self) -> bool:
        """Whether the plan on screen may go: it is saved, or the user has given it up."""
        if not self.modified:
            return True
        answer = self._ask(
            f'Save the changes to "{self._name}"?',
            "They are lost if you don't.",
            ["Save", "Don't save", _CANCEL],
        )
        if answer == "Don't save":
            self._given_up = self._document.centre
            return True
        return answer == "Save" and self.save()

    def offer_recovery(self) -> bool:
        """Offer the work that a crash left unsaved. True if some is now the document."""
        for copy in RecoveryCopy.abandoned():
            answer = self._ask(
                "Recover your unsaved work?", _describe(copy), ["Recover", "Discard", "Later"]
            )
            if answer == "Recover" and self._recover(copy):
                return True
            if answer == "Discard":
                copy.remove()
            copy.release()
        return False

    def shut_down(self) -> None:
        """Changes that the user has neither saved nor given up are offered at the next start."""
        self.autosave.shut_down(keep=self._document.centre is not self._given_up)

    def _ask_about_losses(self, path: Path) -> str | None:
        """None if `path` may be written; otherwise what the user would rather do."""
        if self._origin.is_file(path) and self.path is None:
            raise WriteError(
                f'"{path.name}" is the file that the forecast came from. Save under another name.'
            )
        changed = self._origin.is_file(path) and self._origin.has_changed()
        if self._origin is self._written and self._origin.is_file(path) and not changed:
            return None  # reading a large plan through for additions takes seconds
        if changed:
            answer = self._ask(
                f'"{path.name}" has been changed since you opened it.',
                "That may have been in Excel, or by someone else. Replacing it loses those "
                "changes; saving under another name keeps both versions.",
                [_SAVE_AS, "Replace it", _CANCEL],
            )
            if answer != "Replace it":
                return answer
        try:
            wait_for(self._window, f"Saving {path.name}…", partial(check_replaceable, path))
        except WouldDrop as found:
            listed = "".join(f"• {each}\n" for each in found.additions[:_MOST_ADDITIONS_LISTED])
            more = "• and more\n" if len(found.additions) > _MOST_ADDITIONS_LISTED else ""
            answer = self._ask(
                f'Saving would remove what was added to "{path.name}":',
                f"{listed}{more}\nSave under another name to leave that file as it is.",
                [_SAVE_AS, "Remove and save", _CANCEL],
            )
            if answer != "Remove and save":
                return answer
        return None

    def _write(self, path: Path) -> None:
        centre, score = self._document.centre, self._document.score
        save = partial(_save, centre, self._document.monday, path, score, self.path)
        self._set_origin(wait_for(self._window, f"Saving {path.name}…", save))
        self._written = self._origin
        if self._document.centre is centre:
            self._document.undo_stack.setClean()
        else:  # a build has found a better roster in the meantime
            self._document.undo_stack.resetClean()
        self.saved.emit(path)

    def _recover(self, copy: RecoveryCopy) -> bool:
        try:
            centre, _ = wait_for(self._window, "Recovering…", partial(read_centre, copy.path))
        except InputError as error:
            widgets.tell(
                self._window, "The work could not be recovered.", f"{error}\n\n{copy.path}"
            )
            return False
        self._document.reset(centre)
        self._set_origin(copy.origin)
        self.autosave.take_over(copy)
        self._document.undo_stack.resetClean()
        return True

    def _suggestion(self) -> Path:
        """A name that is free, since Save As is the way round a file that must not be replaced."""
        plan, origin = self._document.plan, self._origin
        folder = Path(origin.file).parent if origin.file else usual_folder()
        if self.path and not self._is_another_week:
            return free_path(folder / f"{self.path.stem}.xlsx")
        if self._document.has_weeks:  # the file will outlast this week
            plan = replace(plan, forecast=replace(plan.forecast, monday=None))
        return free_path(folder / f"{suggested_name(plan, 'plan')}.xlsx")

    @property
    def _is_another_week(self) -> bool:
        """Than the one that the file holds, which saving would then lose."""
        plans = (Plan(week.forecast) for week in self._document.centre.weeks)
        return all(map(self._origin.is_another_week, plans))

    @property
    def _name(self) -> str:
        return self.path.name if self.path else self._document.plan.title or "New plan"

    def _set_origin(self, origin: Origin) -> None:
        self._origin = origin
        self._show_title()

    def _follow_change(self) -> None:
        # An undo stack also says that it is clean as it is destroyed with its window.
        if isValid(self._window):
            self._show_title()
            self.autosave.follow_change()

    def _show_title(self) -> None:
        # Qt puts its mark for unsaved changes at [*], and shows a doubled one as it stands.
        monday = self._document.monday if self._document.has_weeks else None
        week = f" – {formats.week(monday)} {(monday + timedelta(6)).year}" if monday else ""
        self._window.setWindowTitle(f"{self._name.replace('[*]', '[*][*]')}[*]{week} – CallRoster")
        self._window.setWindowModified(self.modified)

    def _warn_of_no_autosave(self, reason: str) -> None:
        widgets.tell(self._window, "Your changes cannot be autosaved, so save them often.", reason)

    def _ask(self, question: str, detail: str, answers: list[str]) -> str:
        return widgets.ask(self._window, question, detail, answers)


def _save(
    centre: Centre, monday: date | None, path: Path, score: Score | None, like: Path | None
) -> Origin:
    """A bug in working out the results must not cost the user their plan."""
    centre = replace(centre)  # what it works out on the way is not kept
    try:
        plan = centre.week(monday)
        score = score or (score_plan(plan) if plan.roster else None)
        write_centre(centre, path, score, like, monday)
    except WriteError:
        raise
    except Exception:
        _log.exception("Saving without the results")
        write_centre(centre, path, None, like, monday)
    return _origin_of(path, centre)


def _origin_of(path: Path, centre: Centre) -> Origin:
    """A file of several weeks is no one week's."""
    origin = Origin.saved(path, Plan(centre.weeks[0].forecast))
    return replace(origin, week="") if len(centre.weeks) > 1 else origin


def _describe(copy: RecoveryCopy) -> str:
    when = datetime.fromtimestamp(copy.path.stat().st_mtime)
    subject = f'changes to "{path.name}"' if (path := copy.origin.plan_path) else "a new plan"
    return (
        f"CallRoster closed before {subject} could be saved. It has a copy from "
        f"{formats.short_date(when)} at {formats.clock(60 * when.hour + when.minute)}."
    )
