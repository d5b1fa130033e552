"""Beside the heatmap: what is wrong with the roster, and what the build had to say."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from core.model.plan import Plan
from core.model.roster import Roster
from core.model.text import format_days
from core.model.week import Floats
from core.queueing.staffing import minimum_staff
from core.rostering.building.notes import on_dips, on_thin_times
from core.rostering.checks import BrokenRule
from core.rostering.preferences import preferences_met
from ui.kit import formats, theme
from ui.kit.outcome import lines_to_fill

_MOST_LISTED = 30


class Notes(QListWidget):
    """A broken rule leads to its shift when it is clicked, or on Enter."""

    rule_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._broken: Sequence[BrokenRule] = ()
        self._minimum: tuple[object, Floats] | None = None
        self.setAccessibleName("Notes on the roster")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setSpacing(2)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_plan(self, plan: Plan, broken: Sequence[BrokenRule]) -> None:
        scheme, self._broken = theme.colours(), broken[:_MOST_LISTED]
        warnings = [f"⚠ {fault.name}: {formats.clocked(fault.reason)}" for fault in self._broken]
        if len(broken) > _MOST_LISTED:
            warnings.append(f"… and {formats.number(len(broken) - _MOST_LISTED)} more.")
        thin, noted = self._thin_times(plan), plan.report.notes if plan.report else ()
        warnings += [f"⚠ {formats.clocked(note)}" for note in thin]
        built = [formats.clocked(note) for note in noted if note not in thin]
        tours = _tours(plan)
        self.clear()
        for texts, colour in [
            (warnings, scheme.warning),
            (_facts(plan, all_kept=not broken), scheme.text),
            (["From the last build:"] if built else [], scheme.muted),
            (built, scheme.text),
            (["People by hours and days:"] if tours else [], scheme.muted),
            (tours, scheme.text),
        ]:
            for text in texts:
                item = QListWidgetItem(text, self)
                item.setForeground(QColor(colour))

    def _thin_times(self, plan: Plan) -> list[str]:
        inputs = plan.forecast, plan.rules, plan.agreement, plan.calendar
        if self._minimum is None or self._minimum[0] != inputs:
            self._minimum = inputs, minimum_staff(plan)
        thin = (plan.roster or Roster()).on_shift(plan.grid) < self._minimum[1] - 1e-6
        return [*on_thin_times(plan, thin), *on_dips(plan, thin)]

    def _choose(self, item: QListWidgetItem) -> None:
        if self.row(item) < len(self._broken):
            self.rule_chosen.emit(self._broken[self.row(item)])


def holds_in_words(plan: Plan) -> str:
    """Such as "2 shifts and 1 day off"; empty where nothing is held."""
    lines = plan.roster.lines if plan.roster else ()
    free = [line for line in lines if not line.is_kept]
    holds = [
        (len(lines) - len(free), "person's week", "people's weeks"),
        (sum(shift.locked for line in free for shift in line.shifts), "shift", ""),
        (sum(len(line.locked_off) for line in free), "day off", "days off"),
    ]
    *others, last = [formats.count(*hold) for hold in holds if hold[0]] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _tours(plan: Plan) -> list[str]:
    """With no team, this is the answer: how many people, and when. Jobs by hours all differ."""
    has_tours = not (plan.team or plan.rules.open_contract)
    counts = plan.roster.tour_counts() if plan.roster and has_tours else {}
    return [
        f"{formats.number(people)} on {formats.span(hours)}, {format_days(days)}"
        for (hours, days), people in counts.items()
    ]


def _facts(plan: Plan, all_kept: bool) -> list[str]:
    lines = plan.roster.lines if plan.roster else ()
    met, asked = preferences_met(plan)
    rostered = {line.name for line in lines}
    waiting = sum(person.name not in rostered for person in plan.team)
    to_fill = lines_to_fill(plan)
    locked = holds_in_words(plan)
    kinds = Counter(line.shift_type for line in lines if line.shifts and line.shift_type)
    mix = ", ".join(f"{formats.number(n)} on {kind}" for kind, n in kinds.most_common())
    hours = formats.hours(60 * sum(line.paid_hours for line in lines))
    facts = [
        (all_kept, "✓ Nobody breaks a working rule."),
        (lines, f"{mix}{'; ' * bool(mix)}{hours} paid hours."),
        (asked, f"{formats.number(met)} of {formats.count(asked, 'preference')} met."),
        (waiting, f"{formats.count(waiting, 'person', 'people')} not rostered yet: build again."),
        (to_fill, f"{formats.count(to_fill, 'open line')} to fill."),
        (locked, f"The next build keeps {locked}, locked or edited by hand."),
    ]
    return [text for applies, text in facts if applies]
