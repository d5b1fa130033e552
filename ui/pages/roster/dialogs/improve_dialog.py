"""Improving a roster with few changes: what each number of them buys, and which they are."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QListWidget,
    QSpinBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.analysis.change_curve import Step, change_curve
from core.analysis.studies.columns import UNDER_MINIMUM
from core.model.minimum import hours_under_minimum
from core.model.plan import Plan
from core.rostering.checks import broken_rules
from ui.charts.steps import StepsPlot
from ui.kit import formats
from ui.kit.widgets import button, label, row, tooltip
from ui.pages.roster.dialogs.job_dialog import JobDialog

_LIMITS = (2, 5, 10, 20, 50, 100)
_ENOUGH_OF_THE_GAIN = 0.8
_SHORT = 4  # the column of hours under the minimum staff


class ImproveDialog(JobDialog):
    """Rows come as they are worked out, and any of them can be taken without waiting."""

    def __init__(self, parent: QWidget, plan: Plan) -> None:
        super().__init__(parent, "Improve with few changes", (980, 520))
        self._plan, self.steps = plan, list[Step]()
        self._follows_best, self._awaited = True, 0
        self.table, self.list = QTreeWidget(), QListWidget()
        self.table.setRootIsDecorated(False)
        self.table.setAccessibleName("What each number of changes buys")
        self.table.setHeaderLabels(["Changes", "Chance", "Wages", "Expected cost", "Hours short"])
        self.table.headerItem().setToolTip(_SHORT, tooltip(UNDER_MINIMUM.tip))
        self.table.setColumnHidden(_SHORT, not hours_under_minimum(plan))
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.setAccessibleName("The changes")
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.chance = StepsPlot("Chance, by days changed", _share, 0.05)
        self.cost = StepsPlot("Expected cost, by days changed", formats.money, 20)
        self.limit = QSpinBox(
            minimum=1, maximum=7 * len(plan.roster.lines if plan.roster else "1"), value=15
        )
        self.limit.setAccessibleName("Another number of changes")
        self.try_limit = button("Try", self._try_limit)
        self.try_limit.setAutoDefault(False)
        self.apply = self.add_button("Make these changes", self.accept)
        self.apply.setDefault(True)
        self.add_button("Cancel", self.reject, waits=False)
        self._lay_out()
        self.ensurePolished()  # or the headings are measured without the theme's padding
        widths = map(self.table.header().sectionSizeHint, range(self.table.columnCount()))
        self.table.setMinimumWidth(sum(widths) + 2 * self.fontMetrics().height())
        self.table.currentItemChanged.connect(self._show_chosen)
        self.table.itemPressed.connect(self._stop_following)
        for plot in (self.chance, self.cost):
            plot.picked.connect(self._pick)
        self.worker.progressed.connect(self._take_step)
        self.worker.busy_changed.connect(self.try_limit.setDisabled)
        shifts = sum(1 for _ in plan.roster.shifts()) if plan.roster else 0
        self._work_out([0, *(limit for limit in _LIMITS if limit <= max(shifts, _LIMITS[1]))])

    @property
    def chosen(self) -> Plan:
        return self.steps[self._place].plan

    def show_result(self, result: object) -> None:
        self._show_chosen()
        if len(self.steps) > 1:
            text = (
                "Pick how many of people's days may change. You can refuse any change afterwards."
            )
        else:
            text = "No change was found that improves this roster. Hand edits and locks were kept."
        self.message.setText(text)

    @property
    def _place(self) -> int:
        return max(self.table.currentIndex().row(), 0)

    def _lay_out(self) -> None:
        left, charts, right = QVBoxLayout(), QVBoxLayout(), QVBoxLayout()
        left.addWidget(self.table, 1)
        left.addLayout(row(label("Or at most"), self.limit, self.try_limit, None))
        for plot in (self.chance, self.cost):
            charts.addWidget(label(plot.accessibleName(), "muted"))
            charts.addWidget(plot, 1)
        self._listed = label(role="muted", wrap=True)
        right.addWidget(self._listed)
        right.addWidget(self.list, 1)
        sides = QHBoxLayout()
        for side, share in [(left, 38), (charts, 28), (right, 34)]:
            sides.addLayout(side, share)
        self.body.addLayout(sides, 1)

    def _work_out(self, limits: Sequence[int]) -> None:
        plan, doing = self._plan, "Working out what a few changes would buy…"
        self.start(doing, lambda progress, stop: change_curve(plan, limits, progress, stop))

    def _try_limit(self) -> None:
        self._follows_best, self._awaited = False, self.limit.value()
        self._work_out([self._awaited])

    def _take_step(self, step: Step) -> None:
        """One row for each number of changes that was really made."""
        changes, chosen = step.changes, self._place
        counts = [len(each.changes) for each in self.steps]
        place = sum(count < len(changes) for count in counts)
        if len(changes) not in counts:
            self.steps.insert(place, step)
            chosen += bool(counts) and place <= chosen
            score = step.score
            figures = (
                formats.chance(score.confidence),
                *map(formats.money, (score.labor_cost, score.expected_cost)),
                formats.hours(60 * hours_under_minimum(step.plan)),
            )
            count = formats.number(len(changes)) if changes else "None"
            self.table.insertTopLevelItem(place, QTreeWidgetItem([count, *figures]))
        chosen = self._suggestion() if self._follows_best else place if self._awaited else chosen
        self._awaited = 0
        self.table.setCurrentIndex(self.table.model().index(chosen, 0))
        self._show_chosen()

    def _suggestion(self) -> int:
        """Enough changes for the minimum staff, as far as any keep it, and for the chance."""
        short = [hours_under_minimum(step.plan) for step in self.steps]
        return max(short.index(min(short)), self._enough_for_the_chance())

    def _enough_for_the_chance(self) -> int:
        """The fewest changes that reach the chance wanted, or else get most of what there is."""
        wanted, scores = self._plan.rules.confidence_percent, [step.score for step in self.steps]
        gains = [scores[0].expected_cost - score.expected_cost for score in scores]
        if wanted and scores[0].confidence < wanted / 100:
            gains = [min(score.confidence, wanted / 100) - scores[0].confidence for score in scores]
            reached = (n for n, score in enumerate(scores) if score.confidence >= wanted / 100)
            if (first := next(reached, None)) is not None:
                return first
        return next(n for n, gain in enumerate(gains) if gain >= _ENOUGH_OF_THE_GAIN * max(gains))

    def _pick(self, place: int) -> None:
        self._stop_following()
        self.table.setCurrentIndex(self.table.model().index(place, 0))

    def _stop_following(self) -> None:
        self._follows_best = False

    def _show_chosen(self) -> None:
        if not self.steps:
            return
        counts, changes = (
            [len(step.changes) for step in self.steps],
            self.steps[self._place].changes,
        )
        self.chance.show_steps(counts, [step.score.confidence for step in self.steps], self._place)
        self.cost.show_steps(counts, [step.score.expected_cost for step in self.steps], self._place)
        self.list.clear()
        self.list.addItems([change.words(formats.span) for change in changes])
        people = formats.count(len({change.name for change in changes}), "person", "people")
        about = f"{formats.count(len(changes), 'change')} for {people}." if changes else "As it is."
        if broken := len(broken_rules(self.chosen)):
            about += f" {formats.count(broken, 'rule')} still broken."
        if short := hours_under_minimum(self.chosen):
            about += f" {formats.hours(60 * short)} h are still missing from the minimum staff."
        self._listed.setText(about)
        self.apply.setEnabled(bool(changes))


def _share(share: float) -> str:
    whole = round(100 * share, 6) % 1 == 0
    return formats.percent(share, 0 if whole else 1) if -1e-9 <= share <= 1 + 1e-9 else ""
