"""Who could trade shifts with someone, and what rules each trade would break."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.model.plan import Plan
from core.model.roster import Line
from core.rostering.checks import BrokenRule, broken_by
from core.rostering.editing.edits import all_lines


@dataclass(frozen=True)
class Partner:
    line: Line  # as it is now
    broken: tuple[BrokenRule, ...]  # by the trade, for either of the two


def swap_partners(plan: Plan, name: str, days: Sequence[int] | None = None) -> list[Partner]:
    """Everyone who works those days differently (None: the week), fewest broken rules first."""
    lines, traded = all_lines(plan), range(7) if days is None else days
    own, partners = lines.pop(name), []

    def hours(line: Line) -> list[object]:
        return [(shift.day, shift.parts) for shift in line.shifts if shift.day in traded]

    def newly_broken(taker: Line, giver: Line) -> list[BrokenRule]:
        kept = [shift for shift in taker.shifts if shift.day not in traded]
        taken = [shift for shift in giver.shifts if shift.day in traded]
        on_types = days is None and all(plan.rules.shift_type(x.shift_type) for x in (taker, giver))
        kind = (giver if on_types else taker).shift_type
        after = replace(taker, shift_type=kind, shifts=(*kept, *taken))
        already = broken_by(plan, taker)
        return [broken for broken in broken_by(plan, after) if broken not in already]

    for other in lines.values():
        if hours(other) != hours(own):
            partners.append(Partner(other, (*newly_broken(own, other), *newly_broken(other, own))))
    return sorted(partners, key=lambda partner: len(partner.broken))
