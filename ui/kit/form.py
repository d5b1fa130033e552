"""Single settings of the plan, each with its caption, its unit and a place to say what is wrong."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from core.model.errors import InputError
from core.model.plan import Plan
from ui.kit.numbers import number_entry, read_number
from ui.kit.widgets import PlanView, label, tooltip
from ui.state.document import Document

Writer = Callable[[Plan, Any], Plan]


def with_value(record: Any, path: str, value: object) -> Any:
    """A copy of a frozen dataclass in which a dotted path, such as "rules.wage", has this value."""
    name, _, rest = path.partition(".")
    return replace(
        record, **{name: with_value(getattr(record, name), rest, value) if rest else value}
    )


def read_amount(text: str, whole: bool = False, optional: bool = False) -> float | None:
    value = read_number(text)
    if value is None and not optional:
        raise InputError("A number is needed here.")
    if value is not None and whole:
        if value % 1:
            raise InputError(f'"{text.strip()}" is not a whole number.')
        return int(value)
    return value


class Field(PlanView):
    """Shows the value at `path` in the plan. A refused entry is explained, and put back."""

    def __init__(self, document: Document, path: str, caption: str, editor: QWidget) -> None:
        super().__init__(document)
        self.path, self.editor = path, editor
        self.write: Writer = lambda plan, value: with_value(plan, path, value)
        self.caption, self.unit = label(caption), label(role="muted")
        self.problem = label(role="warning", wrap=True)
        self.problem.hide()
        self.caption.setBuddy(editor)
        editor.setAccessibleName(caption)
        self.setFocusProxy(editor)
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(2)
        self._layout.setColumnStretch(0, 1)
        for column, widget in enumerate((self.caption, editor, self.unit)):
            self._layout.addWidget(widget, 0, column)
        self._layout.addWidget(self.problem, 1, 0, 1, 3)

    @property
    def value(self) -> Any:
        return attrgetter(self.path)(self.document.plan)

    def explained(self, tip: str) -> "Field":
        self.setToolTip(tooltip(tip))
        self.editor.setAccessibleDescription(tip)
        return self

    def in_a_row(self) -> "Field":
        """Among other controls, it takes no spare room, so its caption stays by its box."""
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        return self

    def align(self) -> None:
        """For a column of fields: their editors line up, and a long caption wraps."""
        self.caption.setWordWrap(True)
        self.unit.setFixedWidth(self.fontMetrics().horizontalAdvance("seconds") + 14)

    def submit(self, read: Callable[[], object]) -> None:
        problem = ""
        try:
            plan = self.write(self.document.plan, read())
        except InputError as error:
            problem = str(error)
        else:
            self.document.edit(f'Change "{self.editor.accessibleName()}"', plan)
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        self.refresh()


class TextField(Field):
    """Takes effect on Enter, or on leaving it."""

    def __init__(self, document: Document, path: str, caption: str, characters: int = 10) -> None:
        self.entry = QLineEdit()
        super().__init__(document, path, caption, self.entry)
        self.entry.setFixedWidth(characters * self.fontMetrics().horizontalAdvance("0") + 16)
        self.entry.editingFinished.connect(self._finish)

    def as_text(self, value: Any) -> str:
        return str(value)

    def read(self, text: str) -> object:
        return " ".join(text.split())

    def refresh(self) -> None:
        text = self.as_text(self.value)
        if not self.entry.isModified() and text != self.entry.text():  # never while it is typed
            self.entry.setText(text)
            self.problem.hide()

    def submit(self, read: Callable[[], object]) -> None:
        self.entry.setText(self.as_text(self.value))
        super().submit(read)

    def _finish(self) -> None:
        if self.entry.isModified():
            text = self.entry.text()
            self.submit(lambda: self.read(text))


class NumberField(TextField):
    """With `blank`, which says what an empty field means, it may be left empty."""

    def __init__(
        self,
        document: Document,
        path: str,
        caption: str,
        unit: str = "",
        *,
        blank: str = "",
        whole: bool = False,
        share: bool = False,  # held as 0-1 and shown as a percentage
        characters: int = 10,
    ) -> None:
        super().__init__(document, path, caption, characters)
        self._whole, self._optional, self._scale = whole, bool(blank), 100 if share else 1
        self.unit.setText(unit)
        self.entry.setPlaceholderText(blank)
        self.entry.setAlignment(Qt.AlignmentFlag.AlignRight)

    def as_text(self, value: float | None) -> str:
        return "" if value is None else number_entry(round(value * self._scale, 2))

    def read(self, text: str) -> float | None:
        value = read_amount(text, self._whole, self._optional)
        return value / self._scale if value and self._scale != 1 else value


class ChoiceField(Field):
    def __init__(
        self, document: Document, path: str, caption: str, choices: Mapping[Any, str]
    ) -> None:
        self.box = _ComboBox()
        super().__init__(document, path, caption, self.box)
        self._values: list[Any] = []
        self.offer(choices)
        self.box.activated.connect(lambda index: self.submit(lambda: self._values[index]))
        self.unit.hide()

    def offer(self, choices: Mapping[Any, str]) -> None:
        """Choices that come with the plan may be of any length, so they do not set the width."""
        if not choices:
            policy = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            self.box.setSizeAdjustPolicy(policy)
            self.box.setMinimumContentsLength(20)
        elif list(choices) != self._values:
            self._values = list(choices)
            self.box.clear()
            self.box.addItems(list(choices.values()))

    def refresh(self) -> None:
        self.box.setCurrentIndex(self._values.index(self.value))


class CheckField(Field):
    def __init__(self, document: Document, path: str, caption: str) -> None:
        self.box = QCheckBox(caption)
        super().__init__(document, path, caption, self.box)
        self.box.clicked.connect(lambda checked: self.submit(lambda: checked))
        self.caption.hide()
        self._layout.addWidget(self.box, 0, 0, 1, 3)
        self.unit.hide()

    def refresh(self) -> None:
        self.box.setChecked(self.value)


class _ComboBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a page must not change a rule on the way
