"""What a build did for the people who work it, what that cost, and what it could not do."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isfinite

from core.model.plan import Plan
from core.model.roster import Roster
from core.rostering.building.contract_notes import some_of
from core.rostering.fairness import overburdened, usual_share
from core.solver.tastes import joins_leave


def on_fairness(
    built: Plan, cost: float | None, in_full: Callable[[], tuple[Roster, float]] | None
) -> Iterator[str]:
    """`cost` is what was added. `in_full` builds with fairness first, and says what that adds."""
    assert built.roster
    if not built.rules.fairness_percent or built.settings.max_changes is not None:
        return
    if cost is not None and built.team:
        price = f"added {cost:,.0f} to the cost" if cost >= 0.5 else "cost nothing"
        share = f"{usual_share([built.roster]):.0%} of shifts are their person's usual one"
        yield f"{share}. That and fair shares {price}."
    free = (
        line
        for line in built.roster.lines
        if not built.terms(line.name).pattern and not line.is_kept
    )
    weekends = [k.name for k in free if any(s.day > 4 and not s.locked for s in k.shifts)]
    if names := [n for n in weekends if (person := built.person(n)) and joins_leave(built, person)]:
        yield f"The weekend beside their leave could not be kept free for {some_of(names)}."
    if burdened := overburdened(built):
        who = "; ".join(f"{kind} on {some_of(names)}" for kind, names in burdened.items())
        remedy = "No other roster was found that spares them this week."
        roster, added = in_full() if in_full else (built.roster, 0.0)
        left = overburdened(replace(built, roster=roster))
        if isfinite(added) and sum(map(len, left.values())) < sum(map(len, burdened.values())):
            how = "Lessening that" if left else "Evening that out"
            remedy = f"{how} would add about {max(added, 1):,.0f} to the cost."
        yield f"More than a fair share falls: {who}. {remedy}"
