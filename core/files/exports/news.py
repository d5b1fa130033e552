"""What the staff have to be told has changed since they were last given the roster."""

from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.rostering.editing.publishing import is_published, people_changed, people_to_tell


def version_known(plan: Plan) -> int:
    """The number of the version that changes are shown against; 0 if there is none.

    Just after publishing, that is the one before, since the newest has yet to be handed out.
    """
    return len(plan.published) - is_published(plan)


def changed_days(plan: Plan) -> dict[str, dict[int, Shift | None]]:
    """By name and by day, the shift that they knew of where it is no longer so."""
    if not (number := version_known(plan)):
        return {}
    old, new = (
        {line.name: line for line in roster.lines}
        for roster in (plan.published[number - 1], plan.roster or Roster())
    )
    changed = {}
    for name in people_to_tell(plan):
        was, now = (lines.get(name) or Line(name, "") for lines in (old, new))
        days = (d for d in range(7) if people_changed(_only(was.on(d)), _only(now.on(d))))
        changed[name] = {day: was.on(day) for day in days}
    return changed


def _only(shift: Shift | None) -> Roster:
    return Roster((Line("Anyone", "", (shift,) if shift else ()),))
