"""Publishing fixes the version that staff were given, so that later edits show against it."""

from dataclasses import replace

from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Line, Pause, Roster


def publish(plan: Plan) -> Plan:
    """With its roster as the newest version, unless staff already have just that."""
    if plan.roster is None:
        raise InputError("There is no roster to publish yet. Build one first.")
    if is_published(plan):
        return plan
    lines = (
        Line(line.name, line.shift_type, tuple(replace(s, locked=False) for s in line.shifts))
        for line in plan.roster.lines
    )
    return replace(plan, published=(*plan.published, Roster(tuple(lines))))


def is_published(plan: Plan) -> bool:
    """Whether the newest version tells everyone what the roster does."""
    return bool(plan.published) and not people_changed(plan.published[-1], plan.roster)


def people_to_tell(plan: Plan) -> list[str]:
    """Whose slips are out of date: since the newest version, or else between it and the last."""
    if is_published(plan):
        return people_changed(*plan.published[-2:]) if len(plan.published) > 1 else []
    return people_changed(plan.published[-1], plan.roster) if plan.published else []


def people_changed(before: Roster | None, after: Roster | None) -> list[str]:
    """Those whose hours, meetings or hours away differ. A break that only moves is no change."""
    old, new = ({line.name: line for line in (r or Roster()).lines} for r in (before, after))
    return [name for name in {**new, **old} if _told(old.get(name)) != _told(new.get(name))]


def _told(line: Line | None) -> list[object]:
    return [
        (s.day, s.start, s.minutes, [b for b in s.pauses if b.kind is not Pause.BREAK], s.blocks)
        for s in (line.shifts if line else ())
    ]
