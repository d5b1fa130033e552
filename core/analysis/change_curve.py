"""How a roster's chance and cost improve as more of its person-days may change."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from core.analysis.scoring import Score, Scorer
from core.model.jobs import StopCheck, ignore, never
from core.model.minimum import hours_under_minimum
from core.model.plan import Plan
from core.model.solving import Method
from core.rostering.build import build_roster
from core.rostering.changes import Change, changes_between
from core.rostering.checks import broken_rules

USUAL_LIMITS = (0, 5, 10, 20, 50, 100)


@dataclass(frozen=True, eq=False)
class Step:
    """`plan` has the settings that it came with, so its next build is not limited unawares."""

    limit: int
    plan: Plan
    score: Score
    changes: tuple[Change, ...]


def change_curve(
    plan: Plan,
    limits: Iterable[int] = USUAL_LIMITS,
    progress: Callable[[Step], None] = ignore,
    stop: StopCheck = never,
) -> list[Step]:
    """A step for each limit, lowest first. No step is worse than the one before.

    A limit of none gives the roster as it is. A stop returns the steps that are complete.
    """
    scorer, steps = Scorer(), list[Step]()
    best = Step(0, plan, scorer.score(plan, stop), ())
    for limit in sorted(set(limits)):
        if limit:
            settings = replace(plan.settings, method=Method.FAST, max_changes=limit)
            built = build_roster(replace(plan, settings=settings), stop=stop)
            if stop():
                break
            built = replace(built, settings=plan.settings)
            changes = tuple(changes_between(plan.roster, built.roster))
            best = min(best, Step(limit, built, scorer.score(built), changes), key=_rank)
        steps.append(replace(best, limit=limit))
        progress(steps[-1])
    return steps


def _rank(step: Step) -> tuple[float, ...]:
    """Rules and the minimum staff first, and then what the plan is built for."""
    first = len(broken_rules(step.plan)), hours_under_minimum(step.plan)
    score, wanted = step.score, step.plan.rules.confidence_percent
    if wanted is None:
        return *first, score.expected_cost
    short = max(wanted / 100 - score.confidence, 0)
    return *first, short, score.expected_penalty if short else score.labor_cost, -score.confidence
