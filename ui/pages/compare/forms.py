"""Each question's explanation and its few inputs."""

import re
from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from core.analysis.studies.certainty import GiveMe, Tradeoff
from core.analysis.studies.columns import USUAL_BATCHES
from core.analysis.studies.looser import LooserTerms, about_part_timers
from core.analysis.studies.new_shifts import NewShifts
from core.analysis.studies.optimality import Optimality
from core.analysis.studies.question import Question
from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.training import Training
from core.analysis.studies.what_if import WhatIf
from core.model.errors import InputError
from core.model.jobs import ignore
from core.model.plan import Plan
from ui.kit.form import read_amount
from ui.kit.widgets import Switch, label, row, tooltip

_LIST_TIP = "Put a semicolon between one number and the next."
_ABOUT_TYPES = (
    "Each row adds one shift type to the row before: 4x10 is four days of ten hours. Savings are "
    "over the first row. To try types of your own, add them on the Rules page."
)
_ABOUT_CONTRACTS = (
    "Tries part-timers, full-timers, extra hours and looser terms, one at a time. Adopting a row "
    "changes the contracts to match, so ask the people first."
)
_ABOUT_TERMS = (
    "Loosens one term at a time, for the same people and hours. Adopting a row changes the "
    "contracts to match, so ask the people first."
)
_ABOUT_SHIFTS = (
    "Tries the most promising new shifts alone, and then in pairs. Each has a length that is "
    "worked now, and is open to those whose shifts start within two hours of it."
)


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
        self.follow: Callable[[Plan], None] = ignore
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

    def batches(self, usual: int = USUAL_BATCHES) -> Callable[[], int]:
        tip = "How many times to build, each time on different possible weeks. More is surer."
        entry = self.entry("Builds", str(usual), tip, 3)
        return lambda: int(entry.number(whole=True))


def all_forms() -> list[Form]:
    usual = _give_me(), _tradeoff(), _shift_sets(), _what_if(), _savings(), _weeks(), _optimality()
    return [*usual, Form(LooserTerms, _ABOUT_TERMS), Form(NewShifts, _ABOUT_SHIFTS), _training()]


def _training() -> Form:
    form = Form(
        Training,
        "Weighs teaching each person each skill, and making each backup a main skill. The most "
        "promising get a roster each. The cost of the training itself is not counted.",
    )
    tried = form.entry("Changes to try", str(Training.tried), "Each takes a build.", 3)
    form.question = lambda: Training(int(tried.number(whole=True)))
    return form


def _give_me() -> Form:
    form = Form(
        GiveMe,
        "Finds the cheapest roster with the chance that you want of meeting the agreement. Where "
        "a team falls short, it finds the extra hours or the hires that would get there.",
    )
    wanted = form.entry("Chance wanted, %", f"{GiveMe.percent:g}")
    beside = form.entry("Also show, %", _listed(GiveMe.beside), _LIST_TIP, 8)
    form.question = lambda: GiveMe(wanted.number(), beside.numbers())
    form.action = lambda: f"Give me {wanted.text().strip(' %')[:5] or '…'}%"
    return form


def _tradeoff() -> Form:
    form = Form(
        Tradeoff,
        "Builds rosters that take a miss more and more seriously, and draws their wages against "
        "their chance. A named team stands first as it is, and may then add extra hours and hires.",
    )
    penalties = form.entry("Penalties a point", "", _LIST_TIP, 11)
    penalties.setPlaceholderText("automatic")
    batches = form.batches(1)
    form.question = lambda: Tradeoff(penalties.numbers(), batches())
    return form


def _savings() -> Form:
    return Form(
        Savings,
        "The usual method staffs each interval by Erlang C for the forecast. Mean value allows for "
        "callers who hang up, but also takes the forecast as certain. All the rosters are scored "
        "on the same possible weeks.",
    )


def _weeks() -> Form:
    form = Form(
        WorthOfWeeks,
        "Builds for the forecast alone, and then for more and more of the weeks that could come.",
    )
    weeks = form.entry("Possible weeks", _listed(WorthOfWeeks.weeks), _LIST_TIP, 17)
    batches = form.batches(1)
    form.question = lambda: WorthOfWeeks(tuple(map(int, weeks.numbers(whole=True))), batches())
    return form


def _shift_sets() -> Form:
    form = Form(ShiftSets, _ABOUT_TYPES)
    sets = Switch("Shift types to compare", ["Standard types", "My shift types"])
    form.body.addLayout(row(sets, None))

    def follow(plan: Plan) -> None:
        suited = about_part_timers(plan)
        sets.setVisible(of_types := isinstance(suited, ShiftSets))
        form.explanation = _ABOUT_TYPES if of_types else _ABOUT_CONTRACTS
        form.question = lambda: ShiftSets("") if of_types and sets.index else suited

    form.question = lambda: ShiftSets("") if sets.index else ShiftSets()
    form.follow = follow
    return form


def _what_if() -> Form:
    form = Form(
        WhatIf,
        "Scores the roster as it stands in a week that goes differently. People who are sick are "
        "away all week, and nobody covers for them.",
    )
    calls = form.entry("Calls up, %", f"{WhatIf.calls_percent:g}", "Negative for fewer.", 3)
    seconds = form.entry("AHT up, s", f"{WhatIf.handle_seconds:g}", "Negative for less.", 3)
    sick = form.entry("People sick", str(WhatIf.sick), characters=3)
    form.question = lambda: WhatIf(calls.number(), seconds.number(), int(sick.number(whole=True)))
    return form


def _optimality() -> Form:
    form = Form(
        Optimality,
        "Builds several times on different possible weeks, proving each time what no roster can "
        "beat. Set against this roster's expected cost, that limits what any could save.",
    )
    batches = form.batches()
    form.question = lambda: Optimality(batches())
    return form


def _listed(values: tuple[float, ...]) -> str:
    return "; ".join(f"{value:g}" for value in values)
