"""The line above the roster that says what an edit or a build did, and offers the next step."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal

from core.analysis import cover
from core.analysis.cover import cover_in_turn
from core.analysis.own_roster import own_standing
from core.analysis.scoring import Score
from core.analysis.today import day_totals, day_trouble, day_words
from core.model.hours import Span
from core.model.plan import Plan
from core.model.week import DAY_NAMES
from core.rostering.changes import changes_between
from ui.kit import formats
from ui.kit.banner import Banner, Offer
from ui.kit.outcome import STYLE
from ui.pages.roster.dialogs.cover_dialog import offer_in_words
from ui.state.document import Document
from ui.state.worker import Worker

Gap = tuple[str, int, Span]
"""Who is away, on which day, and the hours that they would have worked."""


class Prompts(Banner):
    """What is said of one plan goes with it, since its offers would undo a later edit."""

    cover_requested = Signal(int, object)  # a day, and the hours
    comparison_requested = Signal()
    few_changes_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._before = self._plan = document.plan
        self._step = document.undo_stack.index()
        self._gaps: list[Gap] = []
        self._before_gaps: Score | None = None
        self._introducing = self._is_covering = False
        self.worker = Worker(self)
        self.worker.succeeded.connect(self._offer_cover)
        self.worker.failed.connect(self.hide)
        document.undo_stack.indexChanged.connect(self._follow)
        document.changed.connect(self._move_on)
        document.scored.connect(self._introduce)

    def introduce_own_roster(self) -> None:
        """As soon as it has been scored."""
        self.worker.abandon()
        self._introducing = True
        self._introduce()

    def tell(self, text: str, offers: Sequence[Offer] = ()) -> None:
        self.worker.abandon()
        self._is_covering = False
        self.say(formats.clocked(text), offers)

    def dismiss(self) -> None:
        self._introducing = self._is_covering = False
        self.worker.abandon()
        self.hide()

    def _move_on(self) -> None:
        self._before, self._plan = self._plan, self._document.plan
        self._gaps = self._gaps if self._is_covering and not self.isHidden() else []
        self.dismiss()

    def _follow(self, step: int) -> None:
        """Only a step forwards is news, and only while the roster is on show."""
        before, plan, is_new = self._before, self._plan, step >= self._step and step > 0
        self._step = step
        page = self.parentWidget()
        if not (is_new and before.identity == plan.identity and page and page.isVisible()):
            return
        if plan.report and plan.report is not before.report and plan.published:
            self._warn_of_changes(plan)
        elif before.team is not plan.team and (gaps := _gaps(before, plan)):
            earlier = [gap for gap in self._gaps if gap[1] in plan.days_away(gap[0])]
            self._before_gaps = self._before_gaps if earlier else self._document.previous_score
            self._find_cover([*earlier, *(gap for gap in gaps if gap not in earlier)])

    def _warn_of_changes(self, plan: Plan) -> None:
        """Staff have planned their lives round a published roster, and F5 does not know it."""

        def change_little() -> None:
            self._document.undo_stack.undo()
            self.few_changes_requested.emit()

        if days := len(changes_between(plan.published[-1], plan.roster)):
            text = f"This build differs from the published roster on {formats.count(days, 'day')}."
            self.tell(text, [("Undo, and improve with few changes…", change_little)])

    def _find_cover(self, gaps: list[Gap]) -> None:
        self._gaps, plan = gaps, self._document.plan
        if gaps and any(plan.forecast.calls):
            day, self._is_covering = gaps[0][1], True
            names, _, hours = zip(*(gap for gap in gaps if gap[1] == day), strict=True)
            are = "is" if len(names) == 1 else "are"
            self.say(f"{' and '.join(names)} {are} away on {DAY_NAMES[day]}. Looking for cover…")
            self.worker.start(lambda _progress, stop: cover_in_turn(plan, day, hours, stop))

    def _offer_cover(self, result: tuple[Score, list[cover.Offer]]) -> None:
        """For all the gaps of the first day together."""
        (score, found), (_, day, hours), plan = result, self._gaps[0], self._document.plan
        later = [gap for gap in self._gaps if gap[1] != day]
        names = " and ".join(name for name, on, _ in self._gaps if on == day)
        chance = formats.chance(score.confidence)
        was = formats.chance(self._before_gaps.confidence) if self._before_gaps else chance
        text = f"Without {names} on {DAY_NAMES[day]} the chance is {chance}"
        text += "." if was == chance else f", down from {was}."
        if day_trouble(plan, score, day) or day_totals(plan, score)[day].is_short:
            text += f" {formats.clocked(day_words(plan, score, day, STYLE))}"
        elif score.confidence >= (plan.rules.confidence_percent or 101) / 100:
            text += " That is still enough."
        offers: list[Offer] = []
        if found:
            minutes = sum(each.extra_minutes for each in found)
            extra = f" ({formats.hours(minutes)} h extra)" * bool(minutes)
            words, after = ", and ".join(map(offer_in_words, found)), found[-1].score.confidence
            text += f" Best cover: {words}{extra}; chance {formats.chance(after)}."
            offers.append(("Use it", partial(self._take_cover, found[-1].plan, later)))
            offers.append(("Other offers…", partial(self.cover_requested.emit, day, hours)))
        else:
            text += " Nobody can cover within the working rules."
        if later:
            offers.append(("Next gap", partial(self._find_cover, later)))
        self.say(text, offers)

    def _take_cover(self, plan: Plan, later: list[Gap]) -> None:
        self._document.edit("Cover an absence", plan)
        self._before_gaps = None
        self._find_cover(later)

    def _introduce(self) -> None:
        plan, score = self._document.plan, self._document.score
        if self._introducing and score:
            words = "See what CallRoster gets from the same hours"
            self.tell(own_standing(plan, score), [(words, self.comparison_requested.emit)])


def _gaps(before: Plan, after: Plan) -> list[Gap]:
    """The shifts that days away have just taken out, earliest first."""
    lost = (
        (change.name, change.day, change.before.span)
        for change in changes_between(before.roster, after.roster)
        if change.before
        and change.day in after.days_away(change.name) - before.days_away(change.name)
    )
    return sorted(lost, key=lambda gap: gap[1])
