"""What each code stands for, and who each name is that the team does not have."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QVBoxLayout, QWidget

from core.files.reading.findings import quoted
from core.files.rosters.codes import ANSWERED, REMEMBERED, Code
from core.files.rosters.meanings import meaning_of
from core.files.rosters.names import Stranger
from ui.importing.controls import Choice
from ui.importing.rosters.preview import Preview
from ui.kit import formats, widgets

_USUAL_MEANINGS = ("Off", "Leave", "Sick", "Unpaid leave", "Training", "Break", "Work")
_HOW = (
    "For a shift code, type its hours and press Enter. "
    "Your answers are remembered for the next roster."
)
_MOST_ROWS = 150
_MOST_OFFERED = 300  # people, in the box beside a name


class Questions(QWidget):
    """Rows stay from one reading to the next, so that the keyboard keeps its place."""

    code_answered = Signal(str, str)
    name_answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.codes: dict[str, QComboBox] = {}
        self.names: dict[str, Choice] = {}
        self._rows: dict[tuple[bool, str], tuple[QLabel, QWidget, QLabel]] = {}
        self._answers: dict[str, str] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(2, 1)
        self._grid.setHorizontalSpacing(14)
        layout = QVBoxLayout(self)
        layout.addWidget(widgets.note(_HOW))
        layout.addLayout(self._grid)
        layout.addStretch()

    def show_preview(self, shown: Preview) -> bool:
        """Open questions come first. False if there is nothing to show."""
        codes = [c for c in (shown.reading.codes if shown.reading else ()) if _is_of_note(c)]
        asked: list[Code | Stranger] = [*codes, *shown.strangers]
        asked.sort(key=lambda each: not _is_open(each, shown))
        asked = asked[: max(_MOST_ROWS, shown.open_questions)]
        for each in asked:
            if isinstance(each, Code):
                self._show_code(each)
            else:
                self._show_name(each, shown)
        keys = {(True, e.text) if isinstance(e, Code) else (False, e.name) for e in asked}
        for key, row in self._rows.items():
            for part in row:
                part.setVisible(key in keys)
        return bool(asked)

    def focus_first(self) -> None:
        for _, box, _ in list(self._rows.values())[:1]:
            box.setFocus()

    def _show_code(self, code: Code) -> None:
        if code.text not in self.codes:
            box = self.codes[code.text] = _MeaningBox()
            box.answered.connect(partial(self._answer_code, code.text))
            self._add((True, code.text), f"{quoted(code.text)} stands for", box)
        remark = self._rows[True, code.text][2]
        if code.meaning:
            self._answers[code.text] = formats.clocked(str(code.meaning))
            self.codes[code.text].setEditText(self._answers[code.text])
        elif self._answers.pop(code.text, None):
            self.codes[code.text].setEditText("")
        remark.setText(_source(code))
        widgets.set_role(remark, "muted" if code.meaning else "warning")

    def _answer_code(self, code: str, text: str) -> None:
        remark = self._rows[True, code][2]
        if not text or text == self._answers.get(code):
            return
        if meaning_of(text):
            self._answers[code] = text
            self._focus_next_open()
            self.code_answered.emit(code, text)
        else:
            remark.setText("Type hours such as 6:00-14:00, or choose from the list.")
            widgets.set_role(remark, "warning")

    def _focus_next_open(self) -> None:
        waiting = (box for code, box in self.codes.items() if code not in self._answers)
        if box := next((box for box in waiting if box.isVisible()), None):
            box.setFocus()

    def _show_name(self, stranger: Stranger, shown: Preview) -> None:
        name, is_open = stranger.name, _is_open(stranger, shown)
        if name not in self.names:
            self.names[name] = Choice(partial(self._answer_name, name))
            self._add((False, name), f"{quoted(name)} is", self.names[name])
        people = dict.fromkeys((*stranger.alike, *stranger.others[:_MOST_OFFERED]))
        options: list[tuple[str, object]] = [(person, person) for person in people]
        options[len(stranger.alike) : len(stranger.alike)] = [
            ("Someone new: add them", name),
            ("To be left out", ""),
        ]
        answer = None if is_open else shown.names.get(name, name)
        self.names[name].offer([("Choose…", None)] * is_open + options, answer)
        remark = self._rows[False, name][2]
        alike = f" Is it {' or '.join(stranger.alike[:2])}?" if is_open else ""
        remark.setText(f"Not in the team.{alike}")
        widgets.set_role(remark, "warning" if is_open else "muted")

    def _answer_name(self, name: str, answer: str | None) -> None:
        if answer is not None:
            self.name_answered.emit(name, answer)

    def _add(self, key: tuple[bool, str], question: str, box: QComboBox) -> None:
        box.setAccessibleName(question)
        box.setMinimumContentsLength(24)
        row = widgets.label(question), box, widgets.label(wrap=True)
        for column, part in enumerate(row):
            self._grid.addWidget(part, len(self._rows), column)
        self._rows[key] = row


class _MeaningBox(Choice):
    answered = Signal(str)

    def __init__(self) -> None:
        super().__init__(lambda _: self._announce())
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.offer([(text, text) for text in _USUAL_MEANINGS], None)
        self.setCurrentIndex(-1)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        if editor := self.lineEdit():
            editor.setPlaceholderText("Like 6:00-14:00, or choose")
            editor.editingFinished.connect(self._announce)

    def _announce(self) -> None:
        self.answered.emit(self.currentText().strip())


def _is_of_note(code: Code) -> bool:
    """A word such as "Off" or "Sick" is not shown as standing for itself."""
    return bool(code.source) or code.text.casefold() != str(code.meaning).casefold()


def _is_open(asked: Code | Stranger, shown: Preview) -> bool:
    if isinstance(asked, Code):
        return asked.meaning is None
    return bool(asked.alike) and asked.name not in shown.names


def _source(code: Code) -> str:
    if code.meaning is None:
        return f"No legend explains it. First used in {code.place}."
    if code.source in (ANSWERED, REMEMBERED):
        return f"{code.source}."
    return f"From the legend, in {code.source}." if code.source else "Its usual meaning."
