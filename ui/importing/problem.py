"""What stands in the preview's place: a question with its answers, or why there is nothing."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from core.files.reading.choices import Question
from core.model.errors import InputError
from ui.kit import widgets

_MOST_ANSWERS = 30


class Problem(QWidget):
    answered = Signal(object, str)  # the Question, and the answer's words
    cells_wanted = Signal()

    def __init__(self, subject: str = "calls", cells_tab: str = "Columns and range") -> None:
        super().__init__()
        self._subject = subject
        self.title, self.text = widgets.heading(scale=1.2), widgets.label(wrap=True)
        self.buttons: list[QPushButton] = []
        self._answers = QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(24, 18, 24, 12)
        layout.setSpacing(10)
        layout.addWidget(self.title)
        layout.addWidget(self.text)
        beside = widgets.row(None)
        beside.insertLayout(0, self._answers)
        layout.addLayout(beside)
        point = widgets.button("Point at the cells…", self.cells_wanted.emit)
        point.setAutoDefault(False)
        how = widgets.note(f"On the {cells_tab} tab, you can say where things are in the file.")
        offer = widgets.row(point, how)
        offer.setStretch(1, 1)
        layout.addLayout(offer)
        layout.addStretch()

    def show_problem(self, problem: InputError) -> None:
        for button in self.buttons:
            button.hide()
            button.deleteLater()
        self.buttons = []
        self.text.setText(str(problem))
        if not isinstance(problem, Question):
            self.title.setText(f"The {self._subject} could not be read")
            return
        self.title.setText("A question about this file")
        for answer in list(problem.answers)[:_MOST_ANSWERS]:
            self._add(problem, answer)

    def _add(self, question: Question, answer: str) -> None:
        button = widgets.button(
            widgets.literal(answer), lambda: self.answered.emit(question, answer)
        )
        self._answers.addWidget(button)
        button.show()  # at once, so that it can take the focus
        self.buttons.append(button)
