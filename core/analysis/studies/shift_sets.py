"""What a wider choice of shift types saves: Table A.2's sets, or the plan's own types."""

from dataclasses import dataclass

from core.analysis.studies.columns import CHANCE, PENALTY, PEOPLE, SERVICE, TOTAL, WAGES, share
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, locked_part
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.shift_types import PRESETS, ShiftType
from core.model.study import Chart, Column, Unit
from core.rostering.shift_type_edits import with_shift_types

_OWN = "Your shift types"


@dataclass(frozen=True)
class ShiftSets(Question):
    """Each row adds a shift type to the one before. Savings are on what the plan is built for."""

    letters: str = "ABCDE"  # none for the plan's own types, from the longest week to the shortest

    key = "shifts"
    text = "Would part-timers help?"
    columns = (
        Column("shift_types", "Shift types", Unit.TEXT),
        *(PEOPLE, WAGES, PENALTY, TOTAL, SERVICE, CHANCE),
        Column("saved", "Saved", Unit.MONEY),
        Column("saved_share", "Saved, %", Unit.SHARE),
    )
    chart = Chart("shift_types", ("saved",))
    varies_rules = True

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.letters) - set(PRESETS)):
            raise InputError(f'There is no set "{unknown[0]}". The sets are {", ".join(PRESETS)}.')

    def trials(self, plan: Plan) -> list[Trial]:
        sets = self._presets(plan) if self.letters else _own_sets(plan)
        return [Trial(label, with_shift_types(plan, kinds)) for label, kinds in sets.items()]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        measure = TOTAL if plan.rules.confidence_percent is None else WAGES
        first, rows = results[0], []
        for result in results:
            saved = first[measure.key] - result[measure.key]
            savings = {"saved": saved, "saved_share": share(saved, first[measure.key])}
            rows.append(
                Row({**result.figures, **savings, "shift_types": result.trial.label}, result)
            )
        sentences = [_verdict(plan, results, measure, money)] if len(results) > 1 else []
        if plan.team and any(result.trial.plan.team != plan.team for result in results):
            sentences.append("Where someone's shift type is left out, they work the nearest one.")
        if self.letters and any(kind.breaks for kind in plan.rules.shift_types):
            sentences.append("The lettered sets have no breaks, so they look cheaper than yours.")
        if locked_part(plan.roster):
            sentences.append("Locked shifts are kept in every row.")
        return Reply(" ".join(sentences), rows)

    def _presets(self, plan: Plan) -> dict[str, tuple[ShiftType, ...]]:
        sets = {f"{key}: {_added(PRESETS[key])}": PRESETS[key] for key in sorted(set(self.letters))}
        own = plan.rules.shift_types
        return sets if own in sets.values() else sets | {_OWN: own}


def _own_sets(plan: Plan) -> dict[str, tuple[ShiftType, ...]]:
    own = plan.rules.shift_types
    if len(own) < 2:
        raise InputError(
            "The plan has one shift type, so there is nothing to compare. Add a part-time one to "
            "the rules, or compare sets A to E."
        )
    longest = sorted(own, key=lambda kind: -kind.days * kind.paid_minutes)
    sets = (longest[: count + 1] for count in range(len(own)))
    return {_added(kinds): tuple(kind for kind in own if kind in kinds) for kinds in sets}


def _added(kinds: tuple[ShiftType, ...] | list[ShiftType]) -> str:
    return f"also {kinds[-1].name}" if len(kinds) > 1 else f"{kinds[0].name} only"


def _verdict(plan: Plan, results: list[Result], measure: Column, money: Money) -> str:
    """A roster that misses the minimum staff or the chance wanted is no saving."""
    wanted = (plan.rules.confidence_percent or 0) / 100
    sound = [result for result in results if not result.thin and result[CHANCE.key] >= wanted]
    if not sound:
        return "No row keeps the minimum staff" + (" and has the chance wanted." if wanted else ".")
    first, best = results[0], min(sound, key=lambda result: result[measure.key])
    cost = "wages" if wanted else "wages and expected penalty"
    saved = first[measure.key] - best[measure.key]
    if first not in sound:
        return f'"{first.trial.label}" falls short, and "{best.trial.label}" is the cheapest.'
    if saved < 0.5:
        return f'No. Nothing here costs less in {cost} than "{first.trial.label}".'
    return (
        f'The cheapest is "{best.trial.label}". It saves {money(saved)} a week in {cost} '
        f'({share(saved, first[measure.key]):.1%}) over "{first.trial.label}".'
    )
