"""What can be done to the selected people and shifts, by button, key or menu, in either view."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.week import DAY_MINUTES
from core.rostering import edits
from core.rostering.edits import Slot, all_lines
from ui.kit import formats
from ui.pages.roster.selection import Selection
from ui.state.document import Document

_COMMON_HOURS = 8


class Commands:
    """Each makes one undo step, or says why not through `explain`."""

    def __init__(
        self,
        document: Document,
        selection: Callable[[], Selection],
        explain: Callable[[str], None],
    ) -> None:
        self._document, self._selection, self._explain = document, selection, explain

    def is_locked(self) -> bool:
        """Whether all that is selected is, so that the next press unlocks."""
        chosen, lines = self._selection(), all_lines(self._document.plan)
        locks = [lines[name].locked for name in chosen.people]
        for name, day in chosen.slots:
            if shift := lines[name].on(day):
                locks.append(shift.locked or lines[name].locked)
        return bool(locks) and all(locks)

    def toggle_lock(self) -> None:
        chosen, locking = self._selection(), not self.is_locked()
        lines = all_lines(self._document.plan)
        if not chosen.people and not any(lines[name].on(day) for name, day in chosen.slots):
            self._explain(
                "Select a shift to lock it, or a name to lock that person's whole week, days off "
                "included. The next build keeps what is locked."
            )
            return
        self._edit(
            "Lock" if locking else "Unlock",
            lambda plan: edits.lock_shifts(
                edits.lock_lines(plan, chosen.people, locking), chosen.slots, locking
            ),
        )

    def unlock_all(self) -> None:
        def change(plan: Plan) -> Plan:
            names = [line.name for line in plan.roster.lines] if plan.roster else []
            return edits.lock_lines(plan, names, locked=False)

        self._edit("Unlock everything", change)

    def swap(self) -> None:
        """Two names trade weeks, two cells trade shifts, and so do the same days of two people."""
        chosen = self._selection()
        weeks = [[slot for slot in chosen.slots if slot[0] == name] for name in chosen.names]
        days = {tuple(day for _, day in slots) for slots in weeks}
        pairs: list[tuple[Slot, Slot]] = []
        if len(chosen.people) == len(weeks) == 2:
            self._edit("Swap weeks", lambda plan: edits.swap_weeks(plan, *chosen.people))
            return
        if not chosen.people and len(chosen.slots) == 2:
            pairs = [(chosen.slots[0], chosen.slots[1])]
        elif not chosen.people and len(weeks) == 2 and len(days) == 1:
            pairs = list(zip(*weeks, strict=True))
        if pairs:
            self._edit("Swap shifts", lambda plan: edits.swap_shifts(plan, pairs))
        else:
            self._explain(
                "Select two names to swap their weeks, or two shifts to swap those. "
                "Hold Ctrl to pick the second, or use Swap with… in the menu."
            )

    def swap_with(self, other: str) -> None:
        """The one selected person's week, or their selected days."""
        chosen = self._selection()
        if chosen.people:
            self._edit("Swap weeks", lambda plan: edits.swap_weeks(plan, chosen.people[0], other))
        else:
            pairs = [(slot, (other, slot[1])) for slot in chosen.slots]
            self._edit("Swap shifts", lambda plan: edits.swap_shifts(plan, pairs))

    def set_hours(self, hours: Span | None) -> None:
        changes = dict.fromkeys(self._selection().every_slot, hours)
        description = "Set hours" if hours else "Give time off"
        self._edit(description, lambda plan: edits.set_hours(plan, changes))

    def set_usual_hours(self) -> None:
        plan = self._document.plan
        lines = all_lines(plan)
        hours = {
            (name, day): edits.usual_hours(plan, lines[name], day)
            for name, day in self._selection().slots
        }
        self._edit("Add a shift", lambda plan: edits.set_hours(plan, hours))

    def move(self, minutes: int) -> None:
        """Every selected shift. None leaves the day on which it starts."""
        lines, hours = all_lines(self._document.plan), {}
        for name, day in self._selection().every_slot:
            if shift := lines[name].on(day):
                start = min(max(shift.start + minutes, 0), DAY_MINUTES - abs(minutes))
                hours[name, day] = Span(start, start + shift.minutes)
        self._edit("Move shifts", lambda plan: edits.set_hours(plan, hours))

    def set_leave(self, on_leave: bool) -> None:
        slots = self._selection().every_slot
        description = "Give leave" if on_leave else "Cancel leave"
        self._edit(description, lambda plan: edits.set_leave(plan, slots, on_leave))

    def place_breaks(self) -> None:
        slots = self._selection().every_slot
        self._edit("Place breaks", lambda plan: edits.place_breaks_again(plan, slots))

    def remove_lines(self) -> None:
        names = self._selection().names
        self._edit("Remove lines", lambda plan: edits.remove_lines(plan, names))

    def fill_menu(self, menu: QMenu) -> None:
        """With what makes sense for the selection."""
        plan, chosen = self._document.plan, self._selection()
        lines = all_lines(plan)
        people = [person for person in map(plan.person, chosen.names) if person]
        if chosen.slots and not chosen.people:
            self._add_hours(menu.addMenu("Set hours"), plan)
        if any(lines[name].on(day) for name, day in chosen.every_slot):
            menu.addAction("Half an hour earlier\tAlt+Left", partial(self.move, -30))
            menu.addAction("Half an hour later\tAlt+Right", partial(self.move, 30))
            if any(kind.breaks for kind in plan.rules.shift_types):
                menu.addAction("Place breaks where they cost least", self.place_breaks)
            menu.addAction(
                "Off all week" if chosen.people else "Off", partial(self.set_hours, None)
            )
        if people:
            away = {(person.name, day) for person in people for day in person.leave}
            on_leave = away.issuperset(chosen.every_slot)
            text = "Cancel leave" if on_leave else "Leave all week" if chosen.people else "Leave"
            menu.addAction(text, partial(self.set_leave, not on_leave))
        elif chosen.people:
            menu.addAction("Remove from the roster", self.remove_lines)
        menu.addSeparator()
        what = (
            "the whole week" if chosen.people else "shift" if len(chosen.slots) == 1 else "shifts"
        )
        menu.addAction(
            f"{'Unlock' if self.is_locked() else 'Lock'} {what}\tCtrl+L", self.toggle_lock
        )
        if any(line.locked or any(s.locked for s in line.shifts) for line in lines.values()):
            menu.addAction("Unlock everything", self.unlock_all)

    def _add_hours(self, menu: QMenu, plan: Plan) -> None:
        menu.addAction("Their usual hours", self.set_usual_hours)
        menu.addSeparator()
        worked = Counter(shift.span for shift in (plan.roster.shifts() if plan.roster else ()))
        common = (hours for hours, _ in worked.most_common(_COMMON_HOURS))
        for hours in sorted(common, key=lambda hours: (hours.start, hours.end)):
            menu.addAction(formats.span(hours), partial(self.set_hours, hours))

    def _edit(self, description: str, change: Callable[[Plan], Plan]) -> None:
        try:
            self._document.edit(description, change(self._document.plan))
        except InputError as error:
            self._explain(str(error))
