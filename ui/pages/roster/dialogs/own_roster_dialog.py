"""Their own roster and CallRoster's, side by side: one click to see, one to print or adopt."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from core.analysis.own_roster import Comparison, compare_with_build
from core.analysis.scoring import Score, week_detail
from core.analysis.studies.basis import with_study
from core.analysis.studies.looser import LooserTerms
from core.model.plan import Plan
from core.model.study import Study
from ui.charts.heatmap import Heatmap
from ui.charts.scales import service_scale
from ui.kit import formats
from ui.kit.widgets import Card, heading, label, note
from ui.pages.roster.dialogs.job_dialog import JobDialog
from ui.state.document import Document

_SAME_TERMS = f'It keeps to the team\'s terms. The Compare page answers "{LooserTerms.text}"'


class OwnRosterDialog(JobDialog):
    """The comparison is kept with the plan as soon as it is there. Accepting adopts the build."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Your roster beside CallRoster's", (940, 480))
        self._document = document
        self.comparison: Comparison | None = None
        self.wants_few_changes = False
        self.print = self.add_button("Print…", self._print)
        self.few_changes = self.add_button("Improve mine with few changes…", self._change_little)
        self.adopt = self.add_button("Use CallRoster's", self.accept)
        self.add_button("Keep mine", self.reject, waits=False)
        plan = document.plan
        doing = "Building a roster from the same people and hours…"
        self.start(doing, lambda _progress, stop: compare_with_build(plan, stop))

    def show_result(self, comparison: Comparison) -> None:
        self.comparison, own, study = comparison, self._document.plan, comparison.study
        self._document.edit("Compare rosters", with_study(own, study))
        self.message.setText(formats.clocked(study.answer))
        self.adopt.setDefault(comparison.is_better)
        sides = QHBoxLayout()
        sides.addWidget(_side(study, 0, own, comparison.own_score))
        sides.addWidget(_side(study, 1, comparison.built, comparison.built_score))
        self.body.addLayout(sides, 1)
        self.body.addWidget(note(_SAME_TERMS))

    def _print(self) -> None:
        from ui.printing.dialog import show_print  # would slow the window's start
        from ui.printing.options import PrintOptions, Printout

        show_print(self, self._document, options=PrintOptions((Printout.STUDIES,)))

    def _change_little(self) -> None:
        self.wants_few_changes = True
        self.reject()


def _side(study: Study, index: int, plan: Plan, score: Score) -> Card:
    name, _, *values = study.rows[index]
    card, figures, heatmap = Card(), QGridLayout(), Heatmap()
    card.body.addWidget(heading(f"{name}: chance {formats.chance(score.confidence)}", 1.25))
    figures.setVerticalSpacing(1)
    for place, (column, value) in enumerate(zip(study.columns[2:], values, strict=True)):
        across, down = divmod(place, 3) if place < 6 else (place - 6, 3)
        figures.addWidget(label(column.heading, "muted"), down, 3 * across)
        figure = label(formats.cell(value, column.unit))
        figures.addWidget(figure, down, 3 * across + 1, Qt.AlignmentFlag.AlignRight)
    figures.setColumnStretch(2, 1)
    week = week_detail(plan)
    levels = np.where(week.calls > 0, week.measures.service_level, np.nan)
    levels = score.interval_levels if score.queues else levels  # by skill, and not as one queue
    heatmap.show_values(plan.grid, levels, service_scale(plan.rules.goal))
    card.body.addLayout(figures)
    card.body.addWidget(heatmap, 1)
    return card
