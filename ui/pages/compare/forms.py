"""Each question's explanation and its few inputs."""

import re
from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from core.analysis.studies.certainty import GiveMe, Tradeoff
from core.analysis.studies.columns import USUAL_BATCHES
from core.analysis.studies.optimality import Optimality
from core.analysis.studies.question import Question
from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.what_if import WhatIf
from core.model.errors import InputError
from ui.kit.form import read_amount
from ui.kit.widgets import Switch, label, row, tooltip

_LIST_TIP = "Put a semicolon between one number and the next."


class Entry(QLineEdit):
    """A number, or a list of them. Its complaints name it."""

    def __init__(self, caption: str, text: str, characters: int) -> None:
        super().__init__(text)
        self.setAccessibleName(caption)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setFixedWidth(characters * self.fontMetrics().horizontalAdvance("0") + 16)

    def number(self, whole: bool = False) -> float:
        """An empty entry is zero."""
        return self._read(self.text(), whole)

    def numbers(self, whole: bool = False) -> tuple[float, ...]:
        items = re.split(r";|,\s", self.text())
        return tuple(self._read(item, whole) for item in items if item.strip())

    def _read(self, text: str, whole: bool) -> float:
        try:
            return read_amount(text, whole, optional=True) or 0
        except InputError as error:
            self.setFocus()
            raise InputError(f"{self.accessibleName()}: {error}") from None


class Form(QWidget):
    """`question` raises InputError where an entry cannot be used."""

    edited = Signal()
    submitted = Signal()

    def __init__(self, kind: type[Question], explanation: str) -> None:
        super().__init__()
        self.kind, self.explanation = kind, explanation
        self.question: Callable[[], Question] = kind
        self.action: Callable[[], str] = lambda: "Work it out"
        self.entries: dict[str, Entry] = {}
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 0)

    def entry(self, caption: str, text: str, tip: str = "", characters: int = 5) -> Entry:
        entry = self.entries[caption] = Entry(caption, text, characters)
        entry.setToolTip(tooltip(tip))
        entry.setAccessibleDescription(tip)
        entry.textChanged.connect(self.edited)
        entry.returnPressed.connect(self.submitted)
        self.body.addLayout(row(label(caption), None, entry))
        return entry

    def batches(self) -> Callable[[], int]:
        tip = "How many times to build, each time on different possible weeks."
        entry = self.entry("Batches", str(USUAL_BATCHES), tip)
        return lambda: int(entry.number(whole=True))


def all_forms() -> list[Form]:
    return [_give_me(), _tradeoff(), _savings(), _weeks(), _shift_sets(), _what_if(), _optimality()]


def _give_me() -> Form:
    form = Form(
        GiveMe,
        "Finds the cheapest roster that has the chance you want of meeting the target, or says how "
        "near the team can get. You need no penalty figure.",
    )
    wanted = form.entry("Chance wanted, %", f"{GiveMe.percent:g}")
    beside = form.entry("Also show, %", _listed(GiveMe.beside), _LIST_TIP, 12)
    form.question = lambda: GiveMe(wanted.number(), beside.numbers())
    form.action = lambda: f"Give me {wanted.text().strip(' %')[:5] or '…'}%"
    return form


def _tradeoff() -> Form:
    form = Form(
        Tradeoff,
        "Builds a roster for each of several penalties for missing the target, and draws wages "
        "against the chance of passing. Each row is the mean of its batches; SD is their standard "
        "deviation. The curve is complete after the first batch, so you can stop there.",
    )
    penalties = form.entry("Penalties a point", "", _LIST_TIP, 14)
    penalties.setPlaceholderText("automatic")
    batches = form.batches()
    form.question = lambda: Tradeoff(penalties.numbers(), batches())
    return form


def _savings() -> Form:
    return Form(
        Savings,
        "The usual method staffs each interval by Erlang C for the forecast. Its roster, and two "
        "others that take the forecast as certain, are scored on the same weeks as CallRoster's. "
        "Savings are CallRoster's over each row. "
        "Excess capacity is the time on shift beyond what Erlang C asks for.",
    )


def _weeks() -> Form:
    form = Form(
        WorthOfWeeks,
        "Builds for the forecast alone, and then for more and more possible weeks. Bias is how far "
        "the cost on fresh weeks is above what the solver promised. VSS, the value of the "
        "stochastic solution, is what is saved over planning for the forecast alone.",
    )
    weeks = form.entry("Possible weeks", _listed(WorthOfWeeks.weeks), _LIST_TIP, 16)
    batches = form.batches()
    form.question = lambda: WorthOfWeeks(tuple(map(int, weeks.numbers(whole=True))), batches())
    return form


def _shift_sets() -> Form:
    form = Form(
        ShiftSets,
        "Each row adds one shift type to the row before: 4x10 is four days of ten hours. Savings "
        "are over the first row. To try types of your own, add them on the Rules page.",
    )
    sets = Switch("Shift types to compare", ["Sets A to E", "My shift types"])
    form.body.addLayout(row(sets, None))
    form.question = lambda: ShiftSets("") if sets.index else ShiftSets()
    return form


def _what_if() -> Form:
    form = Form(
        WhatIf,
        "Scores the roster as it stands in a week that goes differently. People who are sick are "
        "away all week, and nobody covers for them.",
    )
    calls = form.entry("Calls up by, %", f"{WhatIf.calls_percent:g}", "Negative for fewer.")
    seconds = form.entry("AHT up by, seconds", f"{WhatIf.handle_seconds:g}", "Negative for less.")
    sick = form.entry("People sick", str(WhatIf.sick))
    form.question = lambda: WhatIf(calls.number(), seconds.number(), int(sick.number(whole=True)))
    return form


def _optimality() -> Form:
    form = Form(
        Optimality,
        "Builds several times on different possible weeks, proving each time what no roster can "
        "beat. Set against this roster's cost on fresh weeks, that limits what any could save.",
    )
    batches = form.batches()
    form.question = lambda: Optimality(batches())
    return form


def _listed(values: tuple[float, ...]) -> str:
    return "; ".join(f"{value:g}" for value in values)
