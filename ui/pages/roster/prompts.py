"""The line above the roster that says what an edit or a build did, and offers the next step."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal

from core.analysis.cover import Cover, best_cover
from core.analysis.own_roster import own_standing
from core.analysis.scoring import Score
from core.model.hours import Span
from core.model.plan import Plan
from core.model.week import DAY_NAMES
from core.rostering.changes import changes_between
from ui.kit import formats
from ui.kit.banner import Banner, Offer
from ui.pages.roster.dialogs.cover_dialog import offer_in_words, under_minimum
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
        self._introducing = False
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
        self.say(formats.clocked(text), offers)

    def dismiss(self) -> None:
        self._introducing = False
        self.worker.abandon()
        self.hide()

    def _move_on(self) -> None:
        self._before, self._plan = self._plan, self._document.plan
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
            self._before_gaps = self._document.previous_score
            self._find_cover(gaps)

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
            name, day, hours = gaps[0]
            self.say(f"{name} is away on {DAY_NAMES[day]}. Looking for cover…")
            self.worker.start(lambda _progress, stop: best_cover(plan, day, hours, stop))

    def _offer_cover(self, cover: Cover) -> None:
        (name, day, hours), *later = self._gaps
        chance = formats.chance(cover.score.confidence)
        was = formats.chance(self._before_gaps.confidence) if self._before_gaps else chance
        text = f"Without {name} on {DAY_NAMES[day]} the chance is {chance}"
        text += "." if was == chance else f", down from {was}."
        wanted = cover.plan.rules.confidence_percent
        if bare := under_minimum(cover.plan, day):
            text += bare
        elif wanted and cover.score.confidence >= wanted / 100:
            text += " That is still enough."
        offers: list[Offer] = []
        if cover.offers:
            best = cover.offers[0]
            extra = f" ({formats.hours(best.extra_minutes)} h extra)" * bool(best.extra_minutes)
            after = formats.chance(best.score.confidence)
            text += f" Best cover: {offer_in_words(best)}{extra}; chance {after}."
            offers.append(("Use it", partial(self._take_cover, best.plan, later)))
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
