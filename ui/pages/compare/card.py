"""An answer: its words, its table and its chart, in as much room as there is."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.model.study import Study
from ui.kit.widgets import Card, Switch, heading, label, note, row, scrolling, tooltip
from ui.pages.compare.chart import StudyChart
from ui.pages.compare.table import StudyTable

TABLE, CHART, ANALYSTS = range(3)
_MOST_OF_THE_CARD = 0.4  # for the words, which scroll beyond it
_LEAST_CHART_LINES = 9


class AnswerCard(Card):
    """It never makes the page scroll. Without room for both, table and chart take turns."""

    def __init__(self, *actions: QWidget) -> None:
        super().__init__()
        self._study: Study | None = None
        self._offers: Sequence[str] = ()
        self.title, self.explanation = heading(), note()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.warning, self.answer = label(role="warning", wrap=True), label(wrap=True)
        self.answer.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.answer.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._words = scrolling(self.answer)
        self._words.setStyleSheet("QScrollArea, QScrollArea > QWidget, QLabel { background: none }")
        self.answer.setAutoFillBackground(False)
        self._words.viewport().setAutoFillBackground(False)
        self.views = Switch("Show", ["Table", "Chart", "For analysts"])
        self.table, self.chart = StudyTable(), StudyChart()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

        top = row(self.title, self.views, *actions)
        top.setStretch(0, 1)
        self.body.addLayout(top)
        for widget in (self.warning, self._words, self.table):
            self.body.addWidget(widget)
        self.body.addWidget(self.chart, 1)
        self.body.addWidget(self.explanation)
        self.body.addStretch()
        self.views.switched.connect(self._arrange)

    def show_study(self, study: Study | None, offers: Sequence[str]) -> None:
        """Set the texts first."""
        self._study, self._offers = study, offers
        if study:
            self.chart.show_study(study)
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _arrange(self) -> None:
        study, gap = self._study, self.body.spacing()
        inside = self.contentsRect().marginsRemoved(self.body.contentsMargins())
        self.warning.setVisible(bool(self.warning.text()))
        self._words.setVisible(bool(self.answer.text()))
        words = self.answer.heightForWidth(inside.width())
        self._words.setFixedHeight(max(min(words, int(_MOST_OF_THE_CARD * inside.height())), 0))
        self.views.setToolTip(tooltip(self.explanation.text()))
        if study is None:
            for part in (self.views, self.table, self.chart):
                part.hide()
            self.explanation.show()
            return

        room = inside.height() - self.views.sizeHint().height() - self._words.height() - 2 * gap
        if self.warning.text():
            room -= self.warning.heightForWidth(inside.width()) + gap
        is_for_analysts = self.views.index == ANALYSTS and study.has_analysts_part
        self.table.show_study(study.part(is_for_analysts), self._offers)
        self.table.keep_within(room)
        room -= self.table.height() + gap
        least_chart = _LEAST_CHART_LINES * self.fontMetrics().height()
        takes_turns = bool(study.chart) and room < least_chart
        is_chart_alone = takes_turns and self.views.index == CHART
        self.table.setVisible(not is_chart_alone)
        self.chart.setVisible(is_chart_alone or (bool(study.chart) and not takes_turns))
        room -= 3 * least_chart // 2 * (bool(study.chart) and not takes_turns)
        has_room = room >= self.explanation.heightForWidth(inside.width())
        self.explanation.setVisible(has_room and not is_chart_alone)
        self._offer_views((True, takes_turns, study.has_analysts_part))

    def _offer_views(self, offered: tuple[bool, ...]) -> None:
        for choice, is_offered in zip(self.views.buttons, offered, strict=True):
            choice.setVisible(is_offered)
        self.views.setVisible(sum(offered) > 1)
        if not offered[self.views.index]:
            self.views.choose(TABLE)
