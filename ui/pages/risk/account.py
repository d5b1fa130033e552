"""What the roster is expected to cost, and how it stands with each target of the agreement."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from core.analysis.scoring import Score, week_detail
from core.analysis.verdict import period_name, standing_words
from core.model.agreement import Target
from core.model.plan import Plan
from core.queueing.totals import limit_of
from ui.kit import formats
from ui.kit.outcome import STYLE, queue_rows
from ui.kit.widgets import Card, PlanView, heading, label, note, scrolling, set_role, tooltip
from ui.state.document import Document

_COSTS = {
    "Wages": "For this week's paid hours",
    "Expected penalty": "The penalty, averaged over the possible weeks. That of a longer period "
    "is spread over the weeks that it has left",
    "Expected cost": "Wages plus expected penalty",
}
_NAMES = {Target.LEVEL: "Service level", Target.ABANDONS: "Abandons", Target.SPEED: "Answer speed"}
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Account(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_score=True)
        self.costs = {name: heading(scale=1) for name in _COSTS}
        self.rows: list[list[QLabel]] = []
        self.standing, self._of_penalty = note(), list[QLabel]()
        money, self._targets = QGridLayout(), QGridLayout()
        for place, (name, figure) in enumerate(self.costs.items()):
            figure.setAlignment(_RIGHT)
            for column, text in enumerate((label(name), figure)):
                text.setToolTip(_COSTS[name])
                money.addWidget(text, place, column)
                self._of_penalty += [text] * (place > 0)
        for column, caption in enumerate(("", "Expected", "Chance")):
            self._targets.addWidget(label(caption, "muted"), 0, column, _RIGHT)
        document.queue_chosen.connect(self.invalidate)
        content = QWidget()
        parts = QVBoxLayout(content)
        parts.setContentsMargins(0, 0, 0, 0)
        parts.setSpacing(8)
        for grid in (money, self._targets):
            grid.setVerticalSpacing(2)
            parts.addLayout(grid)
        parts.addWidget(self.standing)
        parts.addStretch()
        area, card = scrolling(content), Card()
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setMinimumWidth(
            self.fontMetrics().horizontalAdvance("Answer speed  Expected  over 99%") + 24
        )
        content.setAutoFillBackground(False)
        area.viewport().setAutoFillBackground(False)
        card.body.addWidget(area)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(card)

    def refresh(self) -> None:
        plan, score = self.document.plan, self.document.score
        for text in self._of_penalty:  # where a chance is asked for, the penalty steers nothing
            text.setVisible(plan.rules.confidence_percent is None)
        if score is None:
            for figure in (*self.costs.values(), *(text for row in self.rows for text in row[1:])):
                figure.setText("…")
            return
        amounts = score.labor_cost, score.expected_penalty, score.expected_cost
        for figure, amount in zip(self.costs.values(), amounts, strict=True):
            figure.setText(formats.money(amount))
        rows = _queue_rows(plan, score) if score.queues else _rows(plan, score)
        own, queue = self.document.queue_score, plan.rules.queue(self.document.queue or "")
        if own and queue and queue.is_live and queue.has_target:
            uncapped = replace(plan.agreement, max_occupancy_percent=None)
            plan, score = replace(self.document.queue_plan, agreement=uncapped), own
            rows += [(f"\n{queue.name}", "", "", "", "muted"), *_rows(plan, score)]
        words_of_standing = [] if score.queues else standing_words(plan, score, STYLE)
        while len(self.rows) < len(rows):
            self.rows.append([label(wrap=True), label(), label()])
            for column, text in enumerate(self.rows[-1]):
                text.setAlignment(_RIGHT if column else text.alignment())
                self._targets.addWidget(text, len(self.rows), column)
        for place, texts in enumerate(self.rows):
            *words, tip, role = rows[place] if place < len(rows) else ("",) * 5
            for text, word in zip(texts, words, strict=True):
                text.setText(word)
                text.setToolTip(tooltip(tip))
                text.setVisible(place < len(rows))
                set_role(text, role)
        self.standing.setText(formats.clocked("\n\n".join(words_of_standing)))


def _queue_rows(plan: Plan, score: Score) -> list[tuple[str, ...]]:
    """As `_rows`, with one for each queue. The weakest stands out."""
    weakest = score.weakest_queue
    return [
        (f"{name}, {target}", mean, chance, f"Its target is {target}", "accent" * (name == weakest))
        for name, target, mean, chance in queue_rows(plan, score)
    ]


def _rows(plan: Plan, score: Score) -> list[tuple[str, ...]]:
    """Name, mean, chance, tooltip and role. A measure with no target has no chance."""
    outcome, rows = score.outcome, list[tuple[str, ...]]()
    if outcome is None:
        return rows
    checks = {(check.period, check.target): check for check in outcome.checks}
    for term, totals in zip(outcome.periods, outcome.totals, strict=True):
        month = f", {period_name(plan, term)[:3]}" if len(outcome.periods) > 1 else ""
        for target, name in _NAMES.items():
            mean = STYLE.measure(target, float(totals.measure(target).mean()))
            if check := checks.get((term, target)):
                limit = STYLE.measure(target, limit_of(plan, target))
                tip = f"The target is at {'least' if target is Target.LEVEL else 'most'} {limit}"
                role = "accent" if len(checks) > 1 and check is outcome.binding else ""
                rows.append((name + month, mean, formats.chance(check.chance), tip, role))
            elif not month:
                rows.append((name, mean, "", "The agreement has no target for this", "muted"))
    if cap := plan.agreement.max_occupancy_percent:
        peak = float(week_detail(plan).measures.occupancy.max())
        tip = f"At the forecast's volume. The cap is {formats.percent(cap / 100)}"
        role = "warning" if peak > cap / 100 + 5e-4 else ""
        rows.append(("Peak occupancy", formats.percent(peak, 1), "", tip, role))
    return rows
