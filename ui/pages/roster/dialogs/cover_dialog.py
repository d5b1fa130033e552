"""Who could cover a gap, with the chance after each offer; and "Can they have Thursday off?"."""

import numpy as np
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from core.analysis.cover import Cover, Offer, best_cover, day_off
from core.analysis.scoring import Score
from core.model.hours import Span
from core.model.minimum import missing_staff
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import DAY_NAMES
from ui.kit import formats
from ui.kit.widgets import tooltip
from ui.pages.roster.dialogs.job_dialog import JobDialog

_NIGHT_ENDS = 7 * 60


class CoverDialog(JobDialog):
    """`chosen` is the plan with the row that is picked."""

    def __init__(self, parent: QWidget, title: str, verb: str, day: int) -> None:
        super().__init__(parent, title, (860, 400))
        self._day = day
        self.offers, self._plans = QTreeWidget(), list[Plan]()
        self.offers.setRootIsDecorated(False)
        self.offers.setAccessibleName("Offers")
        self.offers.setHeaderLabels(["Change", "Extra hours", "Wages", "Service level", "Chance"])
        header = self.offers.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.offers.itemActivated.connect(self.accept)
        self.body.addWidget(self.offers, 1)
        self.take = self.add_button(verb, self.accept)
        self.take.setDefault(True)
        self.add_button("Cancel", self.reject, waits=False)

    @classmethod
    def for_gap(cls, parent: QWidget, plan: Plan, day: int, hours: Span) -> "CoverDialog":
        dialog = cls(parent, f"Cover for {DAY_NAMES[day]} {formats.span(hours)}", "Use this", day)
        dialog.start(
            "Looking for cover…", lambda _, stop: (None, best_cover(plan, day, hours, stop))
        )
        return dialog

    @classmethod
    def for_day_off(cls, parent: QWidget, plan: Plan, name: str, day: int) -> "CoverDialog":
        dialog = cls(parent, f"Can {name} have {DAY_NAMES[day]} off?", "Give the day off", day)
        dialog.start("Working it out…", lambda _, stop: day_off(plan, name, day, stop))
        return dialog

    @property
    def chosen(self) -> Plan:
        return self._plans[self.offers.currentIndex().row()]

    def show_result(self, result: tuple[Score | None, Cover]) -> None:
        (before, cover), day = result, self._day
        self._add("Leave, with no cover" if before else "No cover", cover.plan, cover.score, cover)
        for offer in cover.offers:
            own = offer.plan.team != cover.plan.team
            lead = "Another day instead. " if own else "Leave, covered by " if before else ""
            self._add(
                lead + offer_in_words(offer), offer.plan, offer.score, cover, offer.extra_minutes
            )
        choices: list[Cover | Offer] = [cover, *cover.offers]
        enough = (n for n, each in enumerate(choices) if before and _is_enough(each, before, day))
        self.offers.setCurrentIndex(
            self.offers.model().index(next(enough, min(len(cover.offers), 1)), 0)
        )
        self.message.setText(_verdict(before, cover, day) + under_minimum(cover.plan, day))

    def _add(self, words: str, plan: Plan, score: Score, cover: Cover, extra: int = 0) -> None:
        wages = round(score.labor_cost - cover.score.labor_cost)
        figures = [
            formats.hours(extra) if extra else "",
            ("+" * (wages > 0) + formats.money(wages)) if wages else "",
            formats.percent(score.mean_tsf, 1),
            formats.chance(score.confidence),
        ]
        item = QTreeWidgetItem(self.offers, [words, *figures])
        item.setToolTip(0, tooltip(words))
        self._plans.append(plan)


def offer_in_words(offer: Offer) -> str:
    """Such as "Sample 07, Tue: off → 9–17; Fri: 9–17 → off"."""
    first, *others = (change.words(formats.short_span) for change in offer.changes)
    return "; ".join([first, *(words.removeprefix(f"{offer.name}, ") for words in others)])


def under_minimum(plan: Plan, day: int) -> str:
    """A sentence to add, where the hours of that day's shifts have too few people."""
    grid, roster = plan.grid, plan.roster or Roster()
    bare = missing_staff(plan, roster.on_shift(grid)) > 0
    until = grid.per_day + _NIGHT_ENDS // grid.interval_minutes
    bare &= (np.arange(grid.size) - day * grid.per_day) % grid.size < until
    if not bare.any():
        return ""
    least = f" Without cover, {grid.describe(bare)} is under the minimum staff of"
    return formats.clocked(f"{least} {plan.rules.min_agents}.")


def _is_enough(choice: Cover | Offer, before: Score, day: int) -> bool:
    """Whether the minimum staff holds, and the chance is that wanted or much where it was."""
    plan, after = choice.plan, choice.score
    if under_minimum(plan, day):
        return False
    wanted = (plan.rules.confidence_percent or 100) / 100
    return round(after.confidence, 2) >= min(wanted, round(before.confidence, 2) - 0.01) - 1e-9


def _verdict(before: Score | None, cover: Cover, day: int) -> str:
    chance = formats.chance(cover.score.confidence)
    nobody = "Nobody can cover it within the working rules."
    if before is None:
        offers = "Each offer keeps the working rules; extra hours count as agreed overtime."
        return f"With no cover, the chance is {chance}. {offers if cover.offers else nobody}"
    was = formats.chance(before.confidence)
    effect = (
        f"the chance stays at {was}" if was == chance else f"the chance goes from {was} to {chance}"
    )
    if _is_enough(cover, before, day):
        return f"Yes: {effect}."
    if any(_is_enough(offer, before, day) for offer in cover.offers):
        return f"Yes, with one of the changes below. With none, {effect}."
    less = "The changes below win back some of that." if cover.offers else nobody
    return f"Only at a cost: {effect}. {less}"
