"""What can be done to the selected people and shifts, by button, key or menu, in either view."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES
from core.rostering.checks import broken_by
from core.rostering.editing import bookings, edits, locks
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import LEAVE, SICK, Entry
from core.rostering.editing.edits import Slot, all_lines
from ui.kit import formats
from ui.kit.widgets import literal
from ui.pages.roster.drawing import booked_text
from ui.pages.roster.selection import Selection
from ui.state.document import Document

_COMMON_HOURS, _MOST_TO_CANCEL = 8, 6


class Commands:
    """Each makes one undo step, or says why not through `explain`. What it changes is held."""

    def __init__(
        self,
        document: Document,
        selection: Callable[[], Selection],
        explain: Callable[[str], None],
    ) -> None:
        self._document, self.selection, self.explain = document, selection, explain

    def is_locked(self) -> bool:
        """Whether all that is selected is, so that the next press unlocks."""
        chosen, lines = self.selection(), all_lines(self._document.plan)
        locked = [lines[name].is_kept for name in chosen.people]
        locked += [locks.is_held(lines[name], day) for name, day in self._lockable()]
        return bool(locked) and all(locked)

    def toggle_lock(self) -> None:
        chosen, locking = self.selection(), not self.is_locked()
        slots = self._lockable()
        if not chosen.people and not slots:
            self.explain(
                "Select a shift or a day off to lock it, or a name to lock that person's whole "
                "week. The next build keeps what is locked."
            )
            return
        self._edit(
            "Lock" if locking else "Unlock",
            lambda plan: locks.hold_days(
                edits.lock_lines(plan, chosen.people, locking), slots, locking
            ),
        )

    def unlock_all(self) -> None:
        self._edit("Release hand edits", locks.release_all)

    def agree_hours(self) -> None:
        """They have said yes to a week outside their contract."""
        lines = self._outside_contract()
        self._edit(
            "Agree hours",
            lambda plan: edits.with_lines(plan, (locks.agreed(plan, x) for x in lines)),
        )

    def swap(self) -> None:
        """Two names trade weeks, two cells trade shifts, and so do the same days of two people."""
        chosen = self.selection()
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
            self.explain(
                "Select two names to swap their weeks, or two shifts to swap those. "
                "Hold Ctrl to pick the second, or use Swap with… in the menu."
            )

    def swap_with(self, other: str) -> None:
        """The one selected person's week, or their selected days."""
        chosen = self.selection()
        if chosen.people:
            self._edit("Swap weeks", lambda plan: edits.swap_weeks(plan, chosen.people[0], other))
        else:
            pairs = [(slot, (other, slot[1])) for slot in chosen.slots]
            self._edit("Swap shifts", lambda plan: edits.swap_shifts(plan, pairs))

    def set_hours(self, hours: Span | None) -> None:
        changes = dict.fromkeys(self.selection().every_slot, hours)
        description = "Set hours" if hours else "Give time off"
        self._edit(description, lambda plan: edits.set_hours(plan, changes))

    def set_usual_hours(self) -> None:
        plan = self._document.plan
        lines = all_lines(plan)
        hours = {
            (name, day): edits.usual_hours(plan, lines[name], day)
            for name, day in self.selection().slots
        }
        self._edit("Add a shift", lambda plan: edits.set_hours(plan, hours))

    def move(self, minutes: int) -> None:
        """Every selected shift. None leaves the day on which it starts."""
        lines, starts = all_lines(self._document.plan), {}
        for name, day in self.selection().every_slot:
            if shift := lines[name].on(day):
                starts[name, day] = min(max(shift.start + minutes, 0), DAY_MINUTES - abs(minutes))
        self._edit("Move shifts", lambda plan: edits.move_shifts(plan, starts))

    def set_leave(self, on_leave: bool) -> None:
        if on_leave:
            self.set_away(LEAVE)
        else:
            slots = self.selection().every_slot
            self._edit("Cancel absence", lambda plan: bookings.cancel_days_away(plan, slots))

    def set_away(self, kind: str) -> None:
        if slots := self.selection().every_slot:
            entries = dict.fromkeys(slots, Entry(away=kind))
            self._edit(f"Enter {kind.lower()}", lambda plan: enter(plan, entries))
        else:
            self.explain("Select the person's day first.")

    def place_breaks(self) -> None:
        slots = self.selection().every_slot
        self._edit("Place breaks", lambda plan: edits.place_breaks_again(plan, slots))

    def remove_lines(self) -> None:
        names = self.selection().names
        self._edit("Remove lines", lambda plan: edits.remove_lines(plan, names))

    def fill_menu(self, menu: QMenu) -> None:
        """With what makes sense for the selection."""
        plan, chosen = self._document.plan, self.selection()
        lines = all_lines(plan)
        people = [person for person in map(plan.person, chosen.names) if person]
        if chosen.slots and not chosen.people:
            self._add_hours(menu.addMenu("Set hours"), plan)
        if any(lines[name].on(day) for name, day in chosen.every_slot):
            menu.addAction("Half an hour earlier\tAlt+Left", partial(self.move, -30))
            menu.addAction("Half an hour later\tAlt+Right", partial(self.move, 30))
            if plan.rules.has_breaks:
                menu.addAction("Place breaks where they cost least", self.place_breaks)
            menu.addAction(
                "Off all week" if chosen.people else "Off", partial(self.set_hours, None)
            )
        if people:
            self._add_time_off(menu, plan, chosen)
        elif chosen.people:
            menu.addAction("Remove from the roster", self.remove_lines)
        menu.addSeparator()
        what = (
            "the whole week"
            if chosen.people
            else "this day"
            if len(chosen.slots) == 1
            else "these days"
        )
        menu.addAction(
            f"{'Unlock' if self.is_locked() else 'Lock'} {what}\tCtrl+L", self.toggle_lock
        )
        if any(line.has_locks for line in lines.values()):
            menu.addAction("Release all hand edits", self.unlock_all)
        if self._outside_contract():
            menu.addAction("They agree to work outside their contract", self.agree_hours)

    def _add_time_off(self, menu: QMenu, plan: Plan, chosen: Selection) -> None:
        slots, all_week = chosen.every_slot, " all week" * bool(chosen.people)
        booked = [(name, one) for name, day in slots for one in bookings.booked_on(plan, name, day)]
        if reasons := {one.name.lower() for _, one in booked if not one.hours}:
            what = literal(reasons.pop()) if len(reasons) == 1 else "the days away"
            menu.addAction(f"Cancel {what}", partial(self.set_leave, False))
        if not all(day in plan.days_away(name) for name, day in slots):
            for kind in (LEAVE, SICK):
                menu.addAction(kind + all_week, partial(self.set_away, kind))
        by_text = defaultdict(list)
        for name, one in booked:
            if one.hours:
                verb = "Take out of" if isinstance(one.source, Activity) else "Cancel"
                by_text[f"{verb} {literal(booked_text(one))}"].append((name, one))
        for text, each in list(by_text.items())[:_MOST_TO_CANCEL]:
            menu.addAction(text, partial(self._cancel, each))

    def _cancel(self, booked: list[tuple[str, bookings.Booked]]) -> None:
        def change(plan: Plan) -> Plan:
            for name, one in booked:
                plan = bookings.cancel(plan, name, one)
            return plan

        self._edit(f"Cancel {booked[0][1].name}", change)

    def _lockable(self) -> list[Slot]:
        plan = self._document.plan
        lines, slots = all_lines(plan), self.selection().slots
        return [(n, day) for n, day in slots if lines[n].on(day) or day not in plan.days_away(n)]

    def _outside_contract(self) -> list[Line]:
        plan = self._document.plan
        lines = map(all_lines(plan).__getitem__, self.selection().names)
        return [x for x in lines if any(b.rule in locks.CONTRACT_RULES for b in broken_by(plan, x))]

    def _add_hours(self, menu: QMenu, plan: Plan) -> None:
        menu.addAction("Their usual hours", self.set_usual_hours)
        menu.addSeparator()
        worked = Counter(shift.span for shift in (plan.roster.shifts() if plan.roster else ()))
        common = (hours for hours, _ in worked.most_common(_COMMON_HOURS))
        for hours in sorted(common, key=lambda hours: (hours.start, hours.end)):
            menu.addAction(formats.span(hours), partial(self.set_hours, hours))

    def _edit(self, description: str, change: Callable[[Plan], Plan]) -> None:
        plan = self._document.plan
        try:
            self._document.edit(description, locks.held(plan, change(plan)))
        except InputError as error:
            self.explain(str(error))
