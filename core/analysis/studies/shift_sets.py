"""What a wider choice of shift types saves: Table A.2's sets, or the plan's own types."""

from dataclasses import dataclass

from core.analysis.studies.columns import (
    CHANCE,
    PENALTY,
    PEOPLE,
    SERVICE,
    SHORTFALLS,
    TOTAL,
    WAGES,
    for_analysts,
    share,
)
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, locked_part
from core.analysis.studies.words import percent_of
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.shift_types import PRESETS, ShiftType
from core.model.study import Chart, Column, Unit
from core.rostering.editing.shift_type_edits import with_shift_types
from core.rostering.open_contract import without_open_contract

_OWN, _BY_HOURS = "Your shift types", "Your contract by hours"
_COSTS = Chart("shift_types", (WAGES.key, TOTAL.key))
_SAVED = (
    "Over the first row: in wages where the plan asks for a chance, and otherwise in expected "
    "cost. A row that costs more, is thinner, or misses the chance wanted saves nothing."
)


@dataclass(frozen=True)
class ShiftSets(Question):
    """Each row adds a shift type to the one before. Savings are on what the plan is built for."""

    letters: str = "ABCDE"  # none for the plan's own types, from the longest week to the shortest

    key = "shifts"
    text = "Would part-timers help?"
    columns = (
        Column("shift_types", "Shift types", Unit.TEXT),
        *(CHANCE, PEOPLE, WAGES, TOTAL),
        Column("saved", "Saved", Unit.MONEY, _SAVED),
        *SHORTFALLS,
        *for_analysts(
            Column("set", "Set", Unit.TEXT, "Its letter in the paper's Table A.2.", optional=True),
            *(SERVICE, PENALTY, Column("saved_share", "Saved, %", Unit.SHARE)),
        ),
    )
    chart = Chart("shift_types", ("saved",))
    varies_rules = True

    def __post_init__(self) -> None:
        if unknown := sorted(set(self.letters) - set(PRESETS)):
            raise InputError(f'There is no set "{unknown[0]}". The sets are {", ".join(PRESETS)}.')

    def trials(self, plan: Plan) -> list[Trial]:
        if plan.team and all(plan.terms(person.name).by_hours for person in plan.team):
            raise InputError(
                "Everyone in this team has a contract by hours, so shift types would change "
                "nothing. Leave out the sets, to see what looser contracts are worth."
            )
        sets = self._presets(plan) if self.letters else _own_sets(plan)
        on_types = without_open_contract(plan)
        trials = [Trial(label, with_shift_types(on_types, kinds)) for label, kinds in sets.items()]
        return trials + [Trial(_BY_HOURS, plan)] * bool(plan.rules.open_contract)

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        measure = TOTAL if plan.rules.confidence_percent is None else WAGES
        letters = {_added(kinds): key for key, kinds in PRESETS.items() if self.letters}
        first, rows = results[0], []
        for result in results:
            saved, label = _saved(result, first, measure), result.trial.label
            savings = {"saved": saved, "saved_share": share(saved, first[measure.key])}
            names = {"shift_types": label, "set": letters.get(label)}
            rows.append(Row({**result.figures, **savings, **names}, result))
        sentences = [_verdict(plan, results, measure, money)] if len(results) > 1 else []
        if plan.rules.open_contract:
            sentences.append("The rows of shift types set aside the contract that open lines work.")
        if plan.team and any(result.trial.plan.team != plan.team for result in results):
            sentences.append("Where someone's shift type is left out, they work the nearest one.")
        own_breaks = any(kind.breaks for kind in plan.rules.shift_types)
        if self.letters and own_breaks and not plan.rules.break_table:
            sentences.append("The standard types have no breaks, so they look cheaper than yours.")
        if locked_part(plan.roster):
            sentences.append("Held shifts are kept in every row.")
        chart = None if any(row.cells["saved"] for row in rows) else _COSTS
        return Reply(" ".join(sentences), rows, chart=chart)

    def _presets(self, plan: Plan) -> dict[str, tuple[ShiftType, ...]]:
        sets = {_added(PRESETS[key]): PRESETS[key] for key in sorted(set(self.letters))}
        own = plan.rules.shift_types
        return sets if own in sets.values() else sets | {_OWN: own}


def _own_sets(plan: Plan) -> dict[str, tuple[ShiftType, ...]]:
    own = plan.rules.shift_types
    if len(own) < 2:
        raise InputError(
            "The plan has one shift type, so there is nothing to compare. Add a part-time one to "
            "the rules, or compare the standard ones."
        )
    longest = sorted(own, key=lambda kind: -kind.days * kind.paid_minutes)
    sets = (longest[: count + 1] for count in range(len(own)))
    return {_added(kinds): tuple(kind for kind in own if kind in kinds) for kinds in sets}


def _added(kinds: tuple[ShiftType, ...] | list[ShiftType]) -> str:
    return f"also {kinds[-1].name}" if len(kinds) > 1 else f"{kinds[0].name} only"


def _saved(result: Result, first: Result, measure: Column) -> float:
    is_sound = result.hours_missing <= first.hours_missing and result.has(
        first.trial.plan.rules.confidence_percent
    )
    is_dearer = result[TOTAL.key] > first[TOTAL.key]
    return max(first[measure.key] - result[measure.key], 0) if is_sound and not is_dearer else 0


def _verdict(plan: Plan, results: list[Result], measure: Column, money: Money) -> str:
    """A roster that is too thin, or misses the chance wanted, is no saving."""
    wanted, first = plan.rules.confidence_percent, results[0]
    sound = [result for result in results if not result.thin and result.has(wanted)]
    if not sound:
        chance = f", and has the {wanted:g}% wanted" if wanted else ""
        return f"No row keeps both the minimum staff and the service floor{chance}."
    if first not in sound:
        label = min(sound, key=lambda result: result[measure.key]).trial.label
        return f'"{first.trial.label}" falls short. Of the rows that do not, "{label}" is cheapest.'
    best = max(sound, key=lambda result: _saved(result, first, measure))
    if (saved := _saved(best, first, measure)) < 0.5:
        return f'No. Nothing here saves money over "{first.trial.label}".'
    return (
        f'Of these, "{best.trial.label}" saves most: {money(saved)} a week in '
        f"{measure.heading.lower()} ({percent_of(saved, first[measure.key])}) over "
        f'"{first.trial.label}".'
    )
