"""The Meetings tab: meetings, training and one-to-ones, and where the roster has them."""

from collections.abc import Mapping, Sequence

from core.model.plan import Plan
from core.model.text import format_days
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.build import is_as_built
from core.rostering.editing.team_edits import with_activities
from core.rostering.meetings import meeting_starts, sessions_in
from core.solver.off_phones import Sessions, attendees
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.widgets import PlanView, button, note, row, yielding
from ui.pages.team.meeting_dialog import MeetingDialog
from ui.pages.team.panel import lay_out
from ui.state.document import Document

_MOST_NAMED = 12


class MeetingsPanel(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.grid = Grid(document, MeetingsSheet(), "Meetings")
        self.grid.doubleClicked.connect(self._edit_chosen)
        self._for_one = button("Edit…", self._edit_chosen), button("Remove", self.grid.remove_rows)
        top = row(button("Add a meeting…", self.add, primary=True), *self._for_one, None)
        hint = note(
            "Meetings, training and one-to-ones take people off the phones. A build rosters in "
            "those who attend, and places any that have a window where they cost least."
        )
        lay_out(self, top, yielding(self.grid), hint)

    def refresh(self) -> None:
        for each in self._for_one:
            each.setEnabled(bool(self.document.plan.activities))

    def add(self, names: Sequence[str] = (), day: int | None = None) -> None:
        dialog = MeetingDialog(self.window(), self.document.plan)
        dialog.propose(names, day)
        self._run(dialog, "Add a meeting", None)

    def edit(self, activity: Activity) -> None:
        dialog = MeetingDialog(self.window(), self.document.plan)
        dialog.show_activity(activity)
        self._run(dialog, "Change a meeting", activity)

    def _edit_chosen(self) -> None:
        if activities := self.document.plan.activities:
            self.edit(activities[min(self.grid.place()[0], len(activities) - 1)])

    def _run(self, dialog: MeetingDialog, description: str, old: Activity | None) -> None:
        if dialog.exec():
            plan = self.document.plan
            at = plan.activities.index(old) if old in plan.activities else len(plan.activities)
            listed = (*plan.activities[:at], *dialog.activities, *plan.activities[at + 1 :])
            self.document.edit(description, with_activities(plan, list(dict.fromkeys(listed))))
        dialog.deleteLater()


class MeetingsSheet(Sheet):
    """Only a list: a meeting's parts depend on each other, so its dialog changes them together."""

    subject = "the meetings"

    def __init__(self) -> None:
        self._sessions: Sessions = {}

    @property
    def removable(self) -> bool:
        return True

    def columns(self, plan: Plan) -> Sequence[Column]:
        widths = {"Meeting": 13, "Who": 10, "When": 25, "Attend": 9, "On the roster": 19}
        return [Column(heading, width=width, editable=False) for heading, width in widths.items()]

    def rows(self, plan: Plan) -> Sequence[str]:
        self._sessions = sessions_in(plan)
        return [str(row + 1) for row in range(len(plan.activities))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        each = plan.activities[row]
        if column == 4:
            return _placed(plan, each, self._sessions[each])
        text = (
            each.name,
            ", ".join((*each.teams, *each.people)) or "Everyone",
            _when(each) + ", weekly" * each.weekly,
            f"{formats.number(each.at_once)} at a time" if each.at_once else "Together",
        )[column]
        return Cell(text, tip=text)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kept = [each for row, each in enumerate(plan.activities) if row not in rows]
        return with_activities(plan, kept)


def _when(activity: Activity) -> str:
    days = sorted(activity.days)
    if activity.is_fixed:
        return f"{DAYS[days[0]]} {formats.span(activity.window)}"
    is_run = len(days) > 2 and days[-1] - days[0] == len(days) - 1
    named = f"{DAYS[days[0]]}-{DAYS[days[-1]]}" if is_run else format_days(activity.days)
    return f"{activity.minutes} min in {named} {formats.short_span(activity.window)}"


def _placed(plan: Plan, activity: Activity, sessions: dict[str, int]) -> Cell:
    if not (asked := attendees(plan, activity)):
        return Cell("Nobody to attend", tip="Its people have left, or are away.", flagged=True)
    if plan.roster is None:
        return Cell("After a build", muted=True)
    lines = {line.name: line for line in plan.roster.lines}
    there = {
        name: start
        for name, start in sessions.items()
        if name in lines and start in meeting_starts(lines[name], activity.name)
    }
    if missing := [name for name in asked if name not in there]:
        who = ", ".join(missing[:_MOST_NAMED]) + "…" * (len(missing) > _MOST_NAMED)
        advice = "Widen its hours." if is_as_built(plan) else "Build again to roster them in."
        tip = f"Not at work for all of it: {who}. {advice}"
        return Cell(f"{len(missing)} of {len(asked)} would miss it", tip=tip, flagged=True)
    times = [f"{DAYS[at // DAY_MINUTES]} {formats.clock(at)}" for at in sorted(set(there.values()))]
    held = times[0] if len(times) == 1 else formats.count(len(times), "session")
    return Cell(f"{held}, {formats.count(len(there), 'person', 'people')}", tip=", ".join(times))
