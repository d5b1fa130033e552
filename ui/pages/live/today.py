"""The day: who is out, the staff by interval, its service level, and whom to ring."""

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QVBoxLayout

from core.analysis.now import free_from, today_of
from core.analysis.rescue.asks import with_asks
from core.analysis.rescue.words import summary
from core.analysis.standard import thin_hours
from core.analysis.today import (
    day_cover,
    day_trouble,
    day_words,
    off_sick_from_now,
    who_is_out,
    with_backlog,
)
from core.model.plan import Plan
from core.model.week import DAY_MINUTES, DAY_NAMES, DAYS
from core.queueing.banked import actuals_of
from core.rostering.editing.edits import all_lines
from ui.grid.day_table import DayTable
from ui.kit import formats
from ui.kit.outcome import STYLE
from ui.kit.widgets import PlanView, Switch, button, label, row, set_role, tooltip
from ui.pages.live.rescue import Finder, RescueView, tally
from ui.pages.live.ringing import Round
from ui.state.document import Document

_MOST_NAMED = 6


class DayCover(RescueView):
    """It keeps its own list up to date, so that a second sickness adds to the first one's."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.day = 0
        self.table.narrow_to_one_day()
        self.copy_button.hide()
        self.summary.setParent(None)
        layout = self.layout()
        assert isinstance(layout, QVBoxLayout)
        layout.insertWidget(0, self.summary)
        layout.addLayout(row(self.all_button, self.limits_button, None))

    def show_day(self, day: int) -> None:
        if day != self.day:
            self.day, self._searching = day, None
            self._rounds.clear()
            self.invalidate()

    def _finder(self, is_easing: bool) -> Finder:
        day = self.day
        return lambda plan, stop, keep: day_cover(plan, day, stop, keep)

    def _is_due(self, plan: Plan) -> bool:
        return bool(plan.roster and plan.calls.any()) and not self._is_past(plan)

    def _is_past(self, plan: Plan) -> bool:
        return free_from(plan) >= (self.day + 1) * DAY_MINUTES

    def _words(self, shown: Round | None) -> str:
        if not shown:
            return "It is too late to change this day." * self._is_past(self.document.plan)
        found = shown.found
        is_thin = thin_hours(with_asks(shown.base, found.asks), self.day)
        rest = " Nobody else can come in within the limits." * bool(is_thin)
        if found.asks:
            found = replace(found, wanted=0)
            return f"Whom to ring. {summary(found, False, STYLE)}{tally(shown)}{rest}"
        week = "The week is under the chance wanted: see Rescue." * (
            not found.reached and bool(actuals_of(shown.base))
        )
        return rest.strip() or f"Nobody to ring for this day. {week}"


class TodayView(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_score=True)
        self.days = Switch("Day", DAYS)
        self.verdict, self.out = label(wrap=True), label(wrap=True)
        self.table, self.cover = DayTable(document), DayCover(document)
        self.sick_button = button("Off sick…", self._ask_who)
        self.sick_button.setToolTip("Takes out their shift, or what is left of it")
        self.backlog_button = button("Backlog…", self._ask_backlog)
        self.backlog_button.setToolTip("The emails that are waiting now")
        self._today: tuple[str, int] | None = None
        self.days.switched.connect(lambda _: self.invalidate())
        document.queue_chosen.connect(self.invalidate)
        side, both = QVBoxLayout(), QHBoxLayout()
        for part in (self.verdict, self.out):
            side.addWidget(part)
        side.addWidget(self.cover, 1)
        both.addWidget(self.table)
        both.addLayout(side, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(row(self.days, None, self.backlog_button, self.sick_button))
        layout.addLayout(both, 1)

    @property
    def busy(self) -> bool:
        return self.cover.busy

    def refresh(self) -> None:
        plan, score = self.document.plan, self.document.score
        if (today := (plan.identity, today_of(plan))) != self._today:
            self._today = today
            self.days.choose(today[1])
        day, worked = self.days.index, {s.day for s in plan.roster.shifts()} if plan.roster else ()
        for at, choice in enumerate(self.days.buttons):
            choice.setVisible(bool(plan.rules.opening_hours.days[at]) or at in worked or at == day)
        self.table.show_day(day)
        self.cover.show_day(day)
        words = day_words(plan, score, day, STYLE, self.document.queue or "") if score else "…"
        self.verdict.setText(formats.clocked(words))
        set_role(self.verdict, "warning" if score and day_trouble(plan, score, day) else "")
        out = [
            f"{name} ({kind.lower()}{f' {formats.span(hours)}' if hours else ''})"
            for name, kind, hours in who_is_out(plan, day)
        ]
        more = f", and {len(out) - _MOST_NAMED} more" * (len(out) > _MOST_NAMED)
        self.out.setText(f"Out: {', '.join(out[:_MOST_NAMED])}{more}." if out else "Nobody is out.")
        self.out.setToolTip(tooltip("\n".join(out)))
        self.sick_button.setEnabled(bool(self._at_work()))
        self.backlog_button.setVisible(bool(self._email_queues()))
        self.backlog_button.setEnabled(actuals_of(plan) is not None)

    def report_sick(self, name: str) -> None:
        plan = off_sick_from_now(self.document.plan, name, self.days.index)
        self.document.edit("Note a sick day", plan)

    def enter_backlog(self, queue: str, emails: float) -> None:
        self.document.edit("Enter the backlog", with_backlog(self.document.plan, queue, emails))

    def shut_down(self) -> None:
        self.cover.shut_down()

    def _at_work(self) -> list[str]:
        plan, day = self.document.plan, self.days.index
        return [
            name for name, line in all_lines(plan).items() if line.on(day) and plan.person(name)
        ]

    def _email_queues(self) -> list[str]:
        """The one that is chosen, or else them all."""
        names = [each.name for each in self.document.plan.rules.queues if not each.is_live]
        return [self.document.queue] if self.document.queue in names else names

    def _ask_who(self) -> None:
        question = f"Who is off sick on {DAY_NAMES[self.days.index]}?"
        name, agreed = QInputDialog.getItem(self, "Off sick", question, self._at_work(), 0, False)
        if agreed:
            self.report_sick(name)

    def _ask_backlog(self) -> None:
        for queue in self._email_queues():
            actuals = actuals_of(self.document.plan)
            had = next(
                (p.backlog for p in (actuals.parts if actuals else ()) if p.queue == queue), 0
            )
            question = tooltip(f"How many are waiting in {queue} now?")
            count, agreed = QInputDialog.getInt(
                self, "Backlog", question, round(had or 0), 0, 10**8
            )
            if not agreed:
                return
            self.enter_backlog(queue, count)
