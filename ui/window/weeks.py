"""The commands on several weeks: going between them, adding, removing and building them."""

from dataclasses import replace
from datetime import date
from functools import reduce

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import basis_of
from core.model.errors import InputError
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from core.schedule.build import MOST_TOGETHER
from core.schedule.centre import WEEK, Centre
from core.schedule.weeks import add_week, gaps_in, remove_week, with_weeks
from ui.kit import formats, widgets
from ui.kit.waiting import wait_for
from ui.kit.week_dialog import WeekRangeDialog
from ui.state.document import Document

_USUAL_WEEKS = 4
BUILD_AGAIN, FEW_CHANGES = "Build again", "Improve with few changes…"


class Weeks(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def step(self, weeks: int) -> None:
        mondays = self._document.centre.mondays
        at = mondays.index(self._document.monday) + weeks
        self._document.show_week(mondays[min(max(at, 0), len(mondays) - 1)])

    def remove(self, monday: date | None = None) -> None:
        """By default, the week on screen."""
        centre, monday = self._document.centre, monday or self._document.monday
        assert monday
        if centre.own(monday).published or centre.own(monday).actuals:
            question = f"Remove {formats.week(monday)}?"
            detail = "Its roster, its published versions and its actuals go with it."
            if widgets.ask(self._window, question, detail, ["Remove it", "Cancel"]) == "Cancel":
                return
        self._document.edit_centre("Remove a week", remove_week(centre, monday))

    def fill_gaps(self) -> None:
        centre = self._document.centre
        try:
            filled = wait_for(
                self._window, "Adding weeks…", lambda: reduce(add_week, gaps_in(centre), centre)
            )
        except InputError as error:
            widgets.tell(self._window, "The weeks were not added.", str(error))
        else:
            self._document.edit_centre("Add the missing weeks", filled)

    def choose_to_build(self) -> list[date]:
        """Asks which, and adds those that are not there. Empty: there is nothing to build."""
        dialog = WeekRangeDialog(
            self._window, "Build", *self._proposed(), MOST_TOGETHER, self._describe
        )
        if not (mondays := dialog.chosen()) or self.ask_about_published(mondays) != BUILD_AGAIN:
            return []
        centre = dated(self._document.centre, mondays[0])
        try:
            centre, _ = wait_for(
                self._window, "Adding weeks…", lambda: with_weeks(centre, mondays[0], len(mondays))
            )
        except InputError as error:
            widgets.tell(self._window, "The weeks were not added.", str(error))
            return []
        shown = self._document.monday
        self._document.edit_centre("Add weeks", centre, shown if shown in mondays else mondays[0])
        return mondays

    def ask_about_published(self, mondays: list[date] | None = None) -> str:
        """Staff have planned their lives round those. With none, the answer is to build."""
        wanted = (*(mondays or ()),) or (self._document.monday,)
        told = [w for w in self._document.centre.weeks if w.monday in wanted and w.published]
        if not told:
            return BUILD_AGAIN
        question = "This week is published."
        if mondays:
            names = ", ".join(formats.week(week.monday) for week in told if week.monday)
            question = f"{names} {'is' if len(told) == 1 else 'are'} published."
        detail = "A build may change anyone's shifts. What it changes is marked until you publish."
        few = [FEW_CHANGES] * bool(not mondays and self._document.plan.roster)
        return widgets.ask(self._window, question, detail, [BUILD_AGAIN, *few, "Cancel"])

    def _proposed(self) -> tuple[date, int]:
        """The drafts round the week on screen, or else those that follow it. Four, if they fit."""
        centre, first = self._document.centre, self._document.monday
        if not first:
            return monday_of(date.today()) + WEEK, _USUAL_WEEKS
        fixed = {week.monday for week in centre.weeks if week.published or week.has_begun}
        drafts = set(centre.mondays) - fixed
        while first in fixed:
            first += WEEK
        earliest = first - (MOST_TOGETHER - 1) * WEEK
        while first - WEEK in drafts and first > earliest:
            first -= WEEK
        run = [first + n * WEEK for n in range(MOST_TOGETHER)]
        open_to = next((n for n, monday in enumerate(run) if monday in fixed), MOST_TOGETHER)
        there = next((n for n, monday in enumerate(run) if monday not in drafts), MOST_TOGETHER)
        return first, min(max(there, _USUAL_WEEKS), open_to)

    def _describe(self, mondays: list[date]) -> str:
        centre = dated(self._document.centre, mondays[0])
        for monday in set(mondays) & set(centre.mondays):
            if centre.own(monday).roster and actuals_of(centre.alone(monday)):
                raise InputError(f"{formats.week(monday)} has begun. Start from a later week.")
        words = ["Rest, days in a row, weekends and fairness hold across them."] * (
            len(mondays) > 1
        )
        if not self._document.monday:
            words.append("This plan has no date, and becomes the first week.")
        if new := len(set(mondays) - set(centre.mondays)):
            source = "forecast from the history"
            if not follows_history(self._document.plan):
                source = "with the calls of the nearest week, for you to edit or import over"
            words.append(f"{formats.count(new, 'week')} will be added, {source}.")
        return " ".join(words)


def dated(centre: Centre, monday: date) -> Centre:
    """An undated plan takes that date, as several weeks need theirs."""
    if centre.mondays[0]:
        return centre
    plan = centre.week(None)
    return Centre.of(replace(plan, forecast=replace(plan.forecast, monday=monday)))


def follows_history(plan: Plan) -> bool:
    try:
        basis = basis_of(plan)
    except InputError:
        return False
    return basis is not None and not basis.own_calls
