"""What holds for all the queues together, and for people who take several channels."""

from PySide6.QtWidgets import QVBoxLayout

from ui.kit.form import CheckField, ChoiceField, NumberField, TextField
from ui.kit.widgets import PlanView, note
from ui.pages.rules.cards import card, in_columns
from ui.pages.rules.queue_sheets import read_queues
from ui.state.document import Document

_EMAIL = {False: "Between calls and chats", True: "In blocks of its own"}


class QueueSettings(PlanView):
    """A centre with phones alone sees nothing of channels."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        together = card(
            "The queues together",
            _OpenSkills(document).explained(
                "Those of a line that has no name on it yet, with commas between."
            ),
            NumberField(document, "rules.queue_correlation", "Correlation of errors").explained(
                "Of two queues' errors in a day's total, from 0 to 1. At 1 they are all busy "
                "together. Learning from a history sets it."
            ),
            CheckField(document, "settings.formula_alone", "Go by the formula alone").explained(
                "Quicker, but some points off. Otherwise calls are also played one by one, routed "
                "by skill, and that corrects every figure."
            ),
        )
        self._email = (
            ChoiceField(document, "rules.email_in_blocks", "Email is done", _EMAIL),
            NumberField(
                document, "rules.busiest_percent", "People are busy, at most", "%"
            ).explained("Email fills their time up to this, with their calls and chats."),
        )
        self._channels = card(
            "Chat and email",
            *self._email,
            NumberField(document, "rules.block_minutes", "Shortest block", "minutes", whole=True),
            note("Someone with both phone and chat is on one at a time. The build chooses when."),
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(in_columns([together], [self._channels]))

    def refresh(self) -> None:
        queues = self.document.plan.rules.queues
        self._channels.setVisible(len({queue.channel for queue in queues}) > 1)
        for field in self._email:
            field.setVisible(not all(queue.is_live for queue in queues))


class _OpenSkills(TextField):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "rules.open_skills", "Open lines' skills", characters=16)
        self.entry.setPlaceholderText("all")

    def as_text(self, value: tuple[str, ...]) -> str:
        return ", ".join(value)

    def read(self, text: str) -> tuple[str, ...]:
        return read_queues(self.document.plan.rules, text)
