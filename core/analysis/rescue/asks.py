"""A list to ring round, and what a yes or a no does to the plan."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from core.model.actuals import Actuals, Agreed
from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line, Pause
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES
from core.queueing.banked import actuals_of
from core.rostering.changes import Change, same_hours
from core.rostering.checks import broken_by
from core.rostering.editing.edits import all_lines, set_lines, with_shift
from core.rostering.editing.locks import CONTRACT_RULES, agreed, held
from core.rostering.meetings import sessions_in
from core.rostering.time_off import with_time_off


class Kind(StrEnum):
    MEETING = "move a meeting"
    BREAKS = "move breaks"
    MOVE = "move the shift"
    LONGER = "work longer"
    CALL_IN = "come in"
    HOME = "time off"
    TRAIN = "train"
    CHANNEL = "change channel"


@dataclass(frozen=True)
class Ask:
    """One thing to arrange. Any of a list may be agreed without the others."""

    kind: Kind
    changes: tuple[Change, ...]  # one person's days, or those of all who are in a meeting
    activity: Activity | None = None  # the meeting that moves, or the training
    starts: tuple[int, int] = (0, 0)  # the meeting's old and new minute of the week
    cost: float = 0  # in wages; a saving is negative
    chance: float = 0  # once this and all before it are agreed

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(change.name for change in self.changes))

    @property
    def day(self) -> int:
        return self.starts[0] // DAY_MINUTES if self.kind is Kind.MEETING else self.changes[0].day

    @property
    def by_day(self) -> list["Ask"]:
        """What it asks on each of its days."""
        is_one = self.activity or len(self.changes) == 1
        return [self] if is_one else [Ask(kind_of(each), (each,)) for each in self.changes]

    @property
    def minutes(self) -> int:
        """Added to the paid time, or taken from it or from the phones."""
        if self.kind is Kind.TRAIN and self.activity:
            return -self.activity.minutes
        shifts = ((c.before, c.after) for c in self.changes)
        return sum((b.paid_minutes if b else 0) - (a.paid_minutes if a else 0) for a, b in shifts)

    def words(
        self, clock: Callable[[int], str], day_name: Callable[[int], str], dash: str = "-"
    ) -> str:
        """What is asked, without who. Only the days after its first are named."""
        if len(days := self.by_day) > 1:
            first, *later = (each.words(clock, day_name, dash) for each in days)
            named = (f"{day_name(d.day)}: {w}" for d, w in zip(days[1:], later, strict=True))
            return "; ".join([first, *named])

        def hours(parts: Iterable[Span]) -> str:
            return ", ".join(f"{clock(part.start)}{dash}{clock(part.end)}" for part in parts)

        before, after = self.changes[0].before, self.changes[0].after
        if self.activity and self.kind is Kind.MEETING:
            old, new = self.starts
            day = f"{day_name(new // DAY_MINUTES)} " * (new // DAY_MINUTES != old // DAY_MINUTES)
            return f"{self.activity.name} at {day}{clock(new)}, not {clock(old)}"
        if self.activity:
            return f"Train {hours([self.activity.window])}"
        if not (before and after):
            return f"Come in {hours(after.parts)}" if after else "Take the day off"
        if self.kind is Kind.CHANNEL:
            blocks = (b for b in after.blocks if b not in before.blocks)
            times = ((b, after.start + b.offset) for b in blocks)
            return ", ".join(
                f"{b.channel} {clock(at)}{dash}{clock(at + b.minutes)}" for b, at in times
            ).capitalize()
        if self.kind is Kind.BREAKS:
            moved = (b for b in after.pauses if b.kind is Pause.BREAK and b not in before.pauses)
            return ", ".join(f"{b.name} at {clock(after.start + b.offset)}" for b in moved)
        if after.start == before.start:
            verb = "Stay until" if after.minutes > before.minutes else "Leave at"
            return f"{verb} {clock(after.span.end)}, not {clock(before.span.end)}"
        if after.span.end == before.span.end:
            return f"Start at {clock(after.start)}, not {clock(before.start)}"
        return f"Work {hours(after.parts)}, not {hours(before.parts)}"


@dataclass(frozen=True)
class Rescue:
    asks: tuple[Ask, ...]  # today's first, and then the best. A person is on it once
    chance_before: float
    wanted: float

    @property
    def chance(self) -> float:
        return self.asks[-1].chance if self.asks else self.chance_before

    @property
    def reached(self) -> bool:
        return self.chance >= self.wanted - 1e-9

    @property
    def cost(self) -> float:
        return sum(ask.cost for ask in self.asks)

    @property
    def minutes(self) -> int:
        return sum(ask.minutes for ask in self.asks)


def kind_of(change: Change) -> Kind:
    before, after = change.before, change.after
    if not (before and after):
        return Kind.CALL_IN
    if before.parts == after.parts:
        return Kind.BREAKS if before.blocks == after.blocks else Kind.CHANNEL
    return Kind.LONGER if after.minutes > before.minutes else Kind.MOVE


def wanted_chance(plan: Plan) -> float:
    return plan.rules.wanted_chance


def begun(plan: Plan) -> Actuals:
    """The actuals of a plan that can be rescued."""
    if plan.roster is None:
        raise InputError("This plan has no roster to rescue. Build one first.")
    if not (actuals := actuals_of(plan)):
        raise InputError("A rescue starts from the week so far. Enter its actuals first.")
    return actuals


def agree(plan: Plan, asks: Iterable[Ask]) -> Plan:
    """The plan once these people have said yes."""
    begun(plan)
    return with_asks(plan, asks)


def with_asks(plan: Plan, asks: Iterable[Ask]) -> Plan:
    """The same for any week. Before it has begun, the days changed are held for the next build."""
    if not (asks := list(asks)):
        return plan
    assert plan.roster
    actuals, usual = actuals_of(plan), tuple(plan.roster.on_duty(plan.grid).tolist())
    for ask in asks:
        if ask.kind is Kind.MEETING and ask.activity:
            plan = with_meeting_at(plan, ask.activity, ask.names, ask.starts[1])
    lines, changed = all_lines(plan), {}
    days = {(each.name, each.day): each for each in (actuals.agreed if actuals else ())}
    for change in (change for ask in asks if not ask.activity for change in ask.changes):
        name, day = change.name, change.day
        lines[name] = changed[name] = with_shift(lines[name], day, change.after)
        if (change.before and change.before.parts) != (change.after and change.after.parts):
            was = (change.before.minutes, change.before.start) if change.before else (0, 0)
            days.setdefault((name, day), Agreed(name, day, *was))
    training = (ask.activity for ask in asks if ask.kind is Kind.TRAIN and ask.activity)
    after, before = replace(plan, activities=(*plan.activities, *training)), all_lines(plan)
    weeks = [as_agreed(plan, before[name], line) for name, line in changed.items()]
    after = with_time_off(set_lines(after, weeks))  # training changes nobody's hours
    if not actuals:
        return held(plan, after)
    usual = actuals.usual_on_duty or usual
    return replace(after, actuals=replace(actuals, usual_on_duty=usual, agreed=(*days.values(),)))


def stands(plan: Plan, ask: Ask, said_yes: bool) -> bool:
    """Whether the plan still has that answer."""
    if not said_yes:
        return decline(plan, ask).rescue == plan.rescue
    lines = all_lines(plan)
    return all(
        c.name in lines and same_hours(lines[c.name].on(c.day), c.after) for c in ask.changes
    )


def decline(plan: Plan, ask: Ask) -> Plan:
    """That person is not asked again this week, or that meeting stays where it is."""
    names = [ask.activity.name] if ask.activity and ask.kind is Kind.MEETING else ask.names
    return replace(plan, rescue=replace(plan.rescue, declined=plan.rescue.declined.union(names)))


def as_agreed(plan: Plan, old: Line, line: Line) -> Line:
    """Marked as agreed overtime where it leaves the contract; within it, pay is as usual."""
    if plan.owed(line.name, line.shift_type) and old.agreed_overtime is None:
        if not any(broken.rule in CONTRACT_RULES for broken in broken_by(plan, line)):
            return line
    elif line.contract_minutes == old.contract_minutes:
        return line
    return agreed(plan, line)


def with_meeting_at(plan: Plan, activity: Activity, names: Iterable[str], start: int) -> Plan:
    sessions = sessions_in(plan)
    sessions[activity] |= dict.fromkeys(names, start)
    return with_time_off(plan, sessions)
