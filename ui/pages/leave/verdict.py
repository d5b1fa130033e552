"""One verdict: the answer, what it rests on, and what can be done about it."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from core.analysis.leave.verdicts import Answer, Verdict
from core.analysis.leave.words import verdict_lines
from core.model.week import DAYS
from ui.kit import formats
from ui.kit.banner import Offer
from ui.kit.outcome import STYLE
from ui.kit.widgets import Card, button, heading, label, scrolling, set_role, yielding


def dates(first: date, last: date, with_days: bool = True) -> str:
    ends = (f"{DAYS[d.weekday()]} " * with_days + formats.short_date(d) for d in (first, last))
    return " – ".join(dict.fromkeys(ends))


class VerdictCard(Card):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.details = heading(), label(wrap=True)
        self.title.setWordWrap(True)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.buttons, self._offers = list[QPushButton](), QHBoxLayout()
        self._acts: Sequence[Offer] = ()
        self._offers.addStretch()
        area = scrolling(self.details)
        self.details.setAutoFillBackground(False)
        area.viewport().setAutoFillBackground(False)
        self.body.setContentsMargins(10, 6, 10, 6)
        self.body.setSpacing(3)
        self.body.addWidget(self.title)
        self.body.addWidget(yielding(area), 1)
        self.body.addLayout(self._offers)

    def say(
        self, title: str, verdict: Verdict | None, note: str = "", offers: Sequence[Offer] = ()
    ) -> None:
        """The first offer is the one to take, unless the answer is no."""
        is_no = verdict is not None and verdict.answer is Answer.NO
        lines = verdict_lines(verdict, STYLE) if verdict else []
        self.title.setText(title)
        set_role(self.title, "warning" if is_no else "")
        self.details.setText(formats.clocked("\n".join([*lines, note]).strip()))
        self._acts = offers
        for at in range(len(self.buttons), len(offers)):
            self.buttons.append(button("", lambda at=at: self._acts[at][1]()))  # type: ignore[misc]
            self._offers.insertWidget(at, self.buttons[-1])
        for at, each in enumerate(self.buttons):
            each.setVisible(at < len(offers))
            each.setText(offers[at][0] if at < len(offers) else "")
            set_role(each, "primary" if verdict and not at and not is_no else "")
