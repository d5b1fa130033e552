"""Takes in the week so far: from a file, the clipboard or a typed sentence."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QLineEdit, QVBoxLayout

from core.analysis.rehearsal import with_invented_actuals
from core.files.actuals import Answers, Doubt, Entered, enter_file, enter_text
from core.files.actuals.entering import MOST_CELLS
from core.model.actuals import INVENTED, Actuals, moment
from core.model.errors import CallRosterError, InputError
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from ui.kit import formats
from ui.kit.banner import Banner, Offer
from ui.kit.places import tables_filter, usual_folder
from ui.kit.widgets import PlanView, button, row, tooltip
from ui.state.document import Document
from ui.state.worker import Worker

RELOAD_KEY = "F9"
_KINDS = tables_filter("Reports")

_Read = Callable[[Plan, Answers | None, StopCheck], Entered]


class EntryBar(PlanView):
    """What is refused or doubted is said below it, and the plan stays as it was."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.open_button = button("Open report…", self.choose_file)
        self.open_button.setToolTip("The phone system's report, by interval or by day")
        self.paste_button = button("Paste", self.paste)
        self.paste_button.setToolTip("The same, copied with its headings (Ctrl+V)")
        self.reload_button = button(f"Reload ({RELOAD_KEY})", self.reload)
        self.clear_button = button("Clear", self.clear)
        self.clear_button.setToolTip("Remove this week's actuals")
        self.sentence = QLineEdit()
        self.sentence.setAccessibleName("The week so far, in a sentence")
        example = f"{formats.number(4100)} calls at 76% up to Wed {formats.clock(720)}"
        self.sentence.setPlaceholderText(f"or type: {example}")
        self.sentence.returnPressed.connect(lambda: self.enter(self.sentence.text()))
        self.banner = Banner()
        self._worker = Worker(self)
        self._read: _Read
        self._answers: Answers | None = None
        self._path: Path | None = None  # of the report that is being read
        self._accepted: tuple[str, ...] = ()  # the doubts that the user has let pass
        self._layouts: dict[Path, Answers] = {}
        self._worker.succeeded.connect(self._take)
        self._worker.failed.connect(self._refuse)
        self._began_with = self._spoken_of = document.plan
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        buttons = self.open_button, self.paste_button, self.reload_button
        layout.addLayout(row(*buttons, self.sentence, self.clear_button))
        layout.addWidget(self.banner)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def refresh(self) -> None:
        plan, source = self.document.plan, self._source()
        self.reload_button.setVisible(source is not None)
        self.reload_button.setToolTip(tooltip(f"Read {source} again"))
        self.clear_button.setVisible(actuals_of(plan) is not None)
        if plan.actuals and not actuals_of(plan):
            self.banner.say("The actuals are of another week than the plan, so they do not count.")
        elif plan is not self._spoken_of:
            self.banner.hide()

    def choose_file(self) -> None:
        folder = self._source() or usual_folder()
        name, _ = QFileDialog.getOpenFileName(self, "This week so far", str(folder), _KINDS)
        if name:
            self.open(Path(name))

    def open(self, path: Path, answers: Answers | None = None) -> None:
        self._start(partial(_enter_as_before, path), answers)
        self._path = path

    def show_cells(self) -> None:
        """The report's own cells, in which the user can say which column is which."""
        from core.files.reading.sources.sheets import read_sheets
        from ui.importing.lists import actuals_reader, bring_in

        if not (path := self._path):
            return
        try:
            reader, sheets = actuals_reader(self.document.plan), read_sheets(path)
        except CallRosterError as error:
            self._refuse(error)
            return
        if tried := bring_in(self.window(), path, reader, sheets, always_show=True):
            self._accepted = tried.read.account.doubts if tried.read else ()
            self.open(path, Answers(tried.choices))

    def paste(self) -> None:
        self.enter(QGuiApplication.clipboard().text())

    def enter(self, text: str) -> None:
        self._path = None
        self._start(lambda plan, given, stop: enter_text(plan, text, given, stop), None)

    def reload(self) -> None:
        if source := self._source():
            self.open(source, self._layouts.get(source))
        else:
            self.choose_file()

    def invent(self) -> None:
        self._path = None
        warning = "These actuals are invented, to show the page. Clear removes them."
        self._start(lambda plan, *_: Entered(with_invented_actuals(plan), (warning,)), None)

    def clear(self) -> None:
        self.document.edit("Clear the actuals", replace(self.document.plan, actuals=None))

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _source(self) -> Path | None:
        actuals = actuals_of(self.document.plan)
        return Path(actuals.source) if actuals and actuals.source not in ("", INVENTED) else None

    def _start(self, read: _Read, answers: Answers | None) -> None:
        plan = self._began_with = self.document.plan
        self._read, self._answers = read, answers
        self._worker.start(lambda _progress, stop: read(plan, answers, stop))

    def _take(self, entered: Entered) -> None:
        if self.document.plan is not self._began_with:  # it was edited meanwhile
            if self.document.plan.identity == self._began_with.identity:
                self._start(self._read, self._answers)
            return
        if entered.doubts and entered.doubts != self._accepted:
            self._spoken_of = self.document.plan
            offers: list[Offer] = [
                *self._offer_cells(),
                ("Use it anyway", partial(self._accept, entered)),
            ]
            self.banner.say(formats.clocked(" ".join(entered.doubts)), offers, alert=True)
            return
        assert entered.plan.actuals
        self._remember(entered.plan.actuals)
        is_same = entered.plan == self.document.plan
        self.sentence.clear()
        self.document.edit("Enter actuals", entered.plan)
        self._spoken_of = self.document.plan
        same = f"Nothing is new: the report still ends at {moment(entered.plan.actuals.now)}."
        notes = [same] * is_same + list(entered.warnings)
        if entered.level_from and not any(entered.level_from in note for note in notes):
            notes.append(f'The service level is from "{entered.level_from}".')
        if notes:
            self.banner.say(formats.clocked(" ".join(notes)), self._offer_cells())
        else:
            self.banner.hide()

    def _accept(self, entered: Entered) -> None:
        self._accepted = entered.doubts
        self._take(entered)

    def _offer_cells(self) -> list[Offer]:
        return [("See the cells…", self.show_cells)] if self._path else []

    def _remember(self, actuals: Actuals) -> None:
        """A reload need not ask again how the file is laid out. Its last interval is a new one."""
        if self._answers and actuals.source:
            choices = replace(self._answers.choices, days=None)
            self._layouts[Path(actuals.source)] = replace(self._answers, choices=choices, last=None)

    def _refuse(self, error: CallRosterError) -> None:
        ways = error.ways if isinstance(error, Doubt) else {}
        offers = [(way, partial(self._start, self._read, each)) for way, each in ways.items()]
        self._spoken_of = self.document.plan
        self.banner.say(formats.clocked(str(error)), offers or self._offer_cells(), alert=True)


def _enter_as_before(path: Path, plan: Plan, answers: Answers | None, stop: StopCheck) -> Entered:
    """With what the user has said of reports of its shape, unless they are answering now."""
    from core.files.reading.sources.sheets import read_sheets
    from ui.importing.remembered import recall_shape

    if answers is None:
        with suppress(InputError):  # entering it then says why
            answers = Answers(recall_shape("actuals", read_sheets(path, most_cells=MOST_CELLS)))
    return enter_file(plan, path, answers, stop)
