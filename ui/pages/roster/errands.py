"""The Roster page's commands that ask or answer in a dialog, or concern the whole roster."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.week import DAY_NAMES
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from core.rostering.editing import edits, publishing
from core.rostering.editing.bookings import booked_on
from core.schedule.centre import WEEK
from core.schedule.weeks import publish_weeks
from ui.kit import formats
from ui.kit.banner import Offer
from ui.kit.week_dialog import WeekRangeDialog
from ui.pages.roster.commands import Commands
from ui.pages.roster.dialogs.absence_dialog import AbsenceDialog
from ui.pages.roster.dialogs.cover_dialog import CoverDialog
from ui.pages.roster.dialogs.improve_dialog import ImproveDialog
from ui.pages.roster.dialogs.own_roster_dialog import OwnRosterDialog
from ui.pages.roster.dialogs.swap_dialog import SwapDialog
from ui.pages.roster.prompts import Prompts
from ui.saving.exports import export_calendars
from ui.state.document import Document

_NEEDS_TEAM = "{} for named people. Add them on the Team page first."


class Errands(QObject):
    """Each makes one undo step, or says why not at the selection."""

    meeting_requested = Signal(object, object)  # the names, and a day or None
    changed_from = Signal(object)  # the roster to show changes against; None: the published one

    def __init__(
        self, page: QWidget, document: Document, prompts: Prompts, commands: Commands
    ) -> None:
        super().__init__(page)
        self._page, self._document, self._prompts = page, document, prompts
        self._commands, self._selection, self._explain = (
            commands,
            commands.selection,
            commands.explain,
        )
        self.may_build: Callable[[], bool] = lambda: True  # if not, it has said why
        prompts.cover_requested.connect(self.cover)
        prompts.few_changes_requested.connect(self.improve)
        prompts.comparison_requested.connect(self.compare)

    def fill_menu(self, menu: QMenu) -> None:
        """With what makes sense for the selection."""
        plan, chosen = self._document.plan, self._selection()
        menu.addSeparator()
        if any(map(plan.person, chosen.names)):
            menu.addAction("Meeting or training…", self.add_meeting)
            menu.addAction("Absence…", self.add_absence)
            for name, day in chosen.slots if len(chosen.every_slot) == 1 else ():
                if edits.all_lines(plan)[name].on(day):
                    menu.addAction(f"Can they have {DAY_NAMES[day]} off?…", self.ask_for_day_off)
                if booked_on(plan, name, day):
                    menu.addAction("Find cover…", self.find_cover)
        if len(chosen.names) == 2 or len(chosen.slots) == 2:
            menu.addAction("Swap the two\tCtrl+T", self._commands.swap)
        if len(chosen.names) == 1:
            menu.addAction("Swap with…", self._ask_who_swaps)

    def swap(self) -> None:
        """With one person's day or week selected, ask who takes it."""
        chosen = self._selection()
        if len(chosen.names) == 1 and len(chosen.slots) != 2:
            self._ask_who_swaps()
        else:
            self._commands.swap()

    def add_meeting(self) -> None:
        plan, chosen = self._document.plan, self._selection()
        names, days = tuple(filter(plan.person, chosen.names)), {day for _, day in chosen.slots}
        if plan.team:
            self.meeting_requested.emit(names, days.pop() if len(days) == 1 else None)
        else:
            self._explain(_NEEDS_TEAM.format("Meetings are"))

    def add_absence(self) -> None:
        plan, chosen = self._document.plan, self._selection()
        if not plan.team:
            self._explain(_NEEDS_TEAM.format("Absences are"))
            return
        days = [day for _, day in chosen.slots] or [0]
        dialog = AbsenceDialog(
            self._page, plan, next(iter(chosen.names), ""), (min(days), max(days))
        )
        if _accepted(dialog):
            self._document.edit("Add an absence", dialog.plan)
            if not _shows_in_week(plan, dialog.plan, plan.forecast.monday):
                self._point_to_absence(plan, dialog.plan)

    def ask_for_day_off(self) -> None:
        plan, slots = self._document.plan, self._selection().slots
        if len(slots) != 1 or not edits.all_lines(plan)[slots[0][0]].on(slots[0][1]):
            self._explain("Select the one shift that someone would like off, then ask again.")
        elif not plan.person(slots[0][0]):
            self._explain(_NEEDS_TEAM.format("Days off are"))
        elif _accepted(dialog := CoverDialog.for_day_off(self._page, plan, *slots[0])):
            self._document.edit("Give a day off", dialog.chosen)
            self._prompts.dismiss()

    def find_cover(self) -> None:
        """For the selected day's hours away, or else for the shift that would have been worked."""
        plan, slots = self._document.plan, self._selection().slots
        if len(slots) != 1:
            self._explain("Select the day of the person who needs cover.")
            return
        name, day = slots[0]
        line, told = (
            edits.all_lines(plan)[name],
            plan.published[-1].line(name) if plan.published else None,
        )
        hours = [one.hours for one in booked_on(plan, name, day) if one.hours and line.on(day)]
        usual = edits.usual_hours(plan, told if told and told.on(day) else line, day)
        self.cover(day, next(iter(hours), usual))

    def cover(self, day: int, hours: Span) -> None:
        if _accepted(dialog := CoverDialog.for_gap(self._page, self._document.plan, day, hours)):
            self._document.edit("Cover an absence", dialog.chosen)

    def compare(self) -> None:
        if not self.may_build():
            return
        dialog = OwnRosterDialog(self._page, self._document)
        if _accepted(dialog) and dialog.comparison:
            self._adopt("Use CallRoster's roster", dialog.comparison.built)
        elif dialog.wants_few_changes:
            self.improve()

    def improve(self) -> None:
        """The limit is the dialog's alone, so that no later build is capped by it."""
        if self.may_build() and _accepted(dialog := ImproveDialog(self._page, self._document.plan)):
            self._adopt("Improve with few changes", dialog.chosen)

    def publish(self) -> None:
        """Where the weeks beside it have rosters that staff have not seen, it asks which."""
        first, count = self._unpublished_run()
        if first and count > 1:
            most, describe = len(self._document.centre.weeks), self._describe_publishing
            if mondays := WeekRangeDialog(
                self._page, "Publish", first, count, most, describe
            ).chosen():
                self.publish_weeks(mondays)
            return
        plan = self._document.plan
        try:
            published = publishing.publish(plan)
        except InputError as error:
            self._explain(str(error))
            return
        self._document.edit("Publish", published)
        self.changed_from.emit(None)
        version, told = len(published.published), len(publishing.people_to_tell(published))
        if published is plan:
            text = f"Version {version} is already published, and nobody's week has changed since."
        elif version == 1:
            text = "Published as version 1. From now on, changes are marked against it."
        else:
            people = formats.count(told, "person", "people")
            text = f"Published as version {version}, with a new week for {people}."
        if broken := len(broken_rules(plan)):
            text += f" Mind that it breaks {formats.count(broken, 'rule')}."
        self._offer_printing(text, bool(told))

    def publish_weeks(self, mondays: list[date]) -> None:
        centre = publish_weeks(self._document.centre, mondays)
        description = f"Publish {formats.count(len(mondays), 'week')}"
        self._document.edit_centre(description, centre, mondays[0])  # printing starts from there
        self.changed_from.emit(None)
        text = f"Published {formats.week(mondays[0], len(mondays))}. Changes are now marked."
        if broken := sum(len(broken_rules(centre.week(monday))) for monday in mondays):
            text += f" Mind that it breaks {formats.count(broken, 'rule')}."
        self._offer_printing(text, False)

    def _unpublished_run(self) -> tuple[date | None, int]:
        """The first and the number of the weeks in a row, round this one, with news for staff."""
        first = last = self._document.monday
        if not (first and last):
            return None, 1
        weeks = self._document.centre.weeks
        news = {
            week.monday
            for week in weeks
            if week.roster
            and not (week.actuals and week.has_begun)
            and (not week.published or changes_between(week.published[-1], week.roster))
        }
        while first - WEEK in news:
            first -= WEEK
        while last + WEEK in news:
            last += WEEK
        return first, (last - first) // WEEK + 1

    def _describe_publishing(self, mondays: list[date]) -> str:
        publish_weeks(self._document.centre, mondays)
        return "This fixes the version that staff get. Later changes are marked against it."

    def _offer_printing(self, text: str, only_changed: bool) -> None:
        words = "Print new slips…" if only_changed else "Print…"
        printing = partial(self._print, only_changed)
        exporting = partial(self._export_calendars, (words, printing))
        self._prompts.tell(text, [(words, printing), ("Calendars…", exporting)])

    def _point_to_absence(self, before: Plan, after: Plan) -> None:
        mondays = filter(None, self._document.centre.mondays)
        if monday := next((m for m in mondays if _shows_in_week(before, after, m)), None):
            showing = partial(self._document.show_week, monday)
            self._prompts.tell(f"That is in {formats.week(monday)}.", [("Show that week", showing)])
        elif before != after:
            self._prompts.tell("That absence waits for its week. The Team page lists it.")

    def _ask_who_swaps(self) -> None:
        chosen = self._selection()
        days = tuple(day for _, day in chosen.slots) or None
        if _accepted(dialog := SwapDialog(self._page, self._document.plan, chosen.names[0], days)):
            self._commands.swap_with(dialog.chosen)

    def _adopt(self, description: str, better: Plan) -> None:
        plan = self._document.plan
        self._document.edit(description, replace(plan, roster=better.roster, report=None))
        self.changed_from.emit(plan.roster)

    def _print(self, only_changed: bool) -> None:
        from ui.printing.dialog import show_print  # would slow the window's start
        from ui.printing.options import PrintOptions, Printout

        slips = PrintOptions((Printout.SLIPS,), changed_only=True) if only_changed else None
        show_print(self._page, self._document, options=slips)

    def _export_calendars(self, still_to_do: Offer) -> None:
        if folder := export_calendars(self._page, self._document.plan, self._document.centre):
            self._prompts.say(f"Exported to {folder}", [still_to_do])


def _accepted(dialog: QDialog) -> bool:
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


def _shows_in_week(before: Plan, after: Plan, monday: date | None) -> bool:
    old = {absence for person in before.team for absence in person.absences}
    new = [a for person in after.team for a in person.absences if a not in old]
    return not new or any(absence.days_in(monday) for absence in new)
