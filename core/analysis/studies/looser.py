"""What part-timers and looser contracts are worth, to a named team or to open lines by hours."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import ClassVar

from core.analysis.studies import levers
from core.analysis.studies.columns import (
    CHANCE,
    EXTRA_HOURS,
    HIRES,
    PENALTY,
    PEOPLE,
    SERVICE,
    SHORTFALLS,
    TOTAL,
    WAGES,
    for_analysts,
    share,
)
from core.analysis.studies.give_me import AS_NOW, as_now
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.trials import Result, Trial, has_sound_roster, priced, with_settings
from core.analysis.studies.words import counted, given_up, joined
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.solving import Method
from core.model.study import Cell, Chart, Column, Unit
from core.model.text import duration, format_chance

_PART_TIME, _FULL_TIME = "Part-timers", "Full-timers"
_NOISE = 0.003  # of the cost: two builds under the same rules differ by about this much
_OPTION = Column("shift_types", "Option", Unit.TEXT)
_WORTH = Column(
    "saved",
    "Worth a week",
    Unit.MONEY,
    "The fall in expected cost. It is blank for a row that costs more, is thinner, or misses the "
    "chance wanted.",
    optional=True,
)


@dataclass(frozen=True)
class Option:
    label: str
    phrase: str  # the subject of a sentence
    change: Callable[[Plan], Plan]


_TERMS = (
    Option("Any of your shifts", "letting anyone work any of your shifts", levers.with_every_shift),
    Option("Any hours", "not keeping to your own shifts", levers.with_any_hours),
    Option(
        "Starts vary 2 h more", "letting starts vary by two more hours", levers.with_freer_starts
    ),
    Option("Days off apart", "parting days off", levers.with_days_off_apart),
    Option(
        "Longer or shorter shifts", "allowing longer or shorter shifts", levers.with_freer_lengths
    ),
    Option("Split shifts", "allowing split shifts", levers.with_split_shifts),
)
_ALL_TERMS = Option(
    "All looser terms",
    "loosening all the terms",
    lambda plan: reduce(lambda so_far, option: option.change(so_far), _TERMS, plan),
)
_OPTIONS = (
    Option(_PART_TIME, "hiring part-timers", levers.with_part_timers),
    Option(_FULL_TIME, "hiring full-timers", levers.with_any_hires),
    Option("Extra hours", "allowing extra hours", levers.with_overtime),
    *_TERMS,
    _ALL_TERMS,
)


def about_part_timers(plan: Plan) -> Question:
    """Sets of shift types mean little to a team that is fixed, or to lines that work by hours."""
    return LooserContracts() if plan.team or plan.rules.open_contract else ShiftSets()


@dataclass(frozen=True)
class LooserContracts(Question):
    """Each row changes one thing. One that gains nothing is named in the answer, and has no row."""

    key = ShiftSets.key
    text = ShiftSets.text
    columns = (
        *(_OPTION, CHANCE, EXTRA_HOURS, HIRES, WAGES, TOTAL, _WORTH, *SHORTFALLS),
        *for_analysts(PEOPLE, SERVICE, PENALTY, Column("saved_share", "Worth, %", Unit.SHARE)),
    )
    chart = Chart(_OPTION.key, (CHANCE.key,))
    varies_rules = True

    def trials(self, plan: Plan) -> list[Trial]:
        plan = with_settings(priced(plan), method=Method.FAST)  # the others need shift types
        return [Trial(AS_NOW, plan)] + [Trial(AS_NOW, plan, build=False)] * has_sound_roster(plan)

    def options(self, plan: Plan) -> list[Option]:
        return list(_OPTIONS)

    def further_trials(self, plan: Plan, results: list[Result]) -> list[Trial]:
        """Each starts from the roster as it is now, so that what differs is the option's doing."""
        now = _best(results)
        plan, trials = replace(now.trial.plan, roster=now.roster), list[Trial]()
        for option in self.options(plan):
            if (changed := option.change(plan)) not in (plan, *(trial.plan for trial in trials)):
                trials.append(Trial(option.label, changed, afresh=False))
        return trials

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        wanted = plan.rules.confidence_percent
        others = [result for result in results if result.trial.label != AS_NOW]
        now = _best([result for result in results if result.trial.label == AS_NOW])
        gains = {r.trial.label: r for r in others if _is_a_gain(r, now, wanted)}
        distinct: dict[tuple[float, ...], Result] = {}
        for result in gains.values():
            distinct.setdefault(
                (*map(round, (result[WAGES.key], result[TOTAL.key])), result.hours_missing), result
            )
        rows = [Row({**now.figures, _OPTION.key: as_now(plan, now)}, now)]
        rows += [_row(result, now) for result in distinct.values()]
        answer = " ".join(_sentences(now, others, gains, money))
        if not now.has(wanted) or not any(_WORTH.key in row.cells for row in rows):
            return Reply(answer, rows)
        return Reply(answer, rows, chart=replace(self.chart, y=(_WORTH.key,)))


@dataclass(frozen=True)
class OneByOne(LooserContracts):
    """Changes to the team's jobs, each with a row whether it gains or not, and the best first."""

    nothing: ClassVar[str]  # the answer, where none gains
    rounds = 3
    columns = (
        *(_OPTION, CHANCE, WAGES, TOTAL, _WORTH, EXTRA_HOURS, HIRES, *SHORTFALLS),
        *for_analysts(PEOPLE, SERVICE, PENALTY, Column("saved_share", "Worth, %", Unit.SHARE)),
    )

    @abstractmethod
    def together(self, plan: Plan, ranked: list[Result]) -> Iterator[Trial]:
        """Several of the changes at once, given how each did alone."""

    def further_trials(self, plan: Plan, results: list[Result]) -> list[Trial]:
        now, ranked = _ranked(results)
        if not ranked:
            return super().further_trials(plan, results)
        several = self.together(replace(now.trial.plan, roster=now.roster), ranked)
        return [replace(trial, combines=True) for trial in several]

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        now, ranked = _ranked(results)
        gains = [r for r in ranked if _is_a_gain(r, now, plan.rules.confidence_percent)]
        rows = [Row({**now.figures, _OPTION.key: as_now(plan, now)}, now)]
        rows += [_row(result, now) for result in ranked]
        best = next((result for result in gains if not result.trial.combines), None)
        said = [self.nothing] * bool(ranked)
        if best:
            said = [f'The best single change, "{best.trial.label}", {_effect(best, now, money)}.']
        if gains and gains[0] is not best:
            said.append(f'"{gains[0].trial.label}" {_effect(gains[0], now, money)}.')
        if ranked:
            noise = money(_NOISE * now[TOTAL.key])
            said.append(f"Two builds can differ by about {noise} a week with no change at all.")
        return Reply(" ".join(said), rows)


@dataclass(frozen=True)
class LooserTerms(OneByOne):
    """The same people and hours, under one looser term at a time."""

    key = "terms"
    text = "What would looser terms buy?"
    nothing = "No looser term would gain anything by itself."

    @staticmethod
    def suits(plan: Plan) -> bool:
        return bool(plan.team)

    def trials(self, plan: Plan) -> list[Trial]:
        if not (plan.team or plan.rules.open_contract):
            raise InputError("This is about a team's terms. Open a staff list or a roster first.")
        return super().trials(plan)

    def options(self, plan: Plan) -> list[Option]:
        return list(_TERMS)

    def together(self, plan: Plan, ranked: list[Result]) -> Iterator[Trial]:
        if len(ranked) > 1:
            loosest = replace(_ALL_TERMS.change(plan), roster=ranked[0].roster)
            yield Trial(_ALL_TERMS.label, loosest, afresh=False)


def _ranked(results: list[Result]) -> tuple[Result, list[Result]]:
    """The best with nothing changed, and the others from the best down."""
    now = _best([result for result in results if result.trial.label == AS_NOW])
    return now, sorted((result for result in results if result.trial.label != AS_NOW), key=_rank)


def _rank(result: Result) -> tuple[float, ...]:
    has_chance = result.has(result.trial.plan.rules.confidence_percent)
    return result.hours_missing, not has_chance, result[TOTAL.key], result.trial.build


def _best(results: list[Result]) -> Result:
    return min(results, key=_rank)


def _is_a_gain(result: Result, now: Result, wanted: float | None) -> bool:
    """A build that took on nobody is only the same plan built again."""
    took = {_PART_TIME: HIRES, _FULL_TIME: HIRES, "Extra hours": EXTRA_HOURS}
    column = took.get(result.trial.label) if result.trial.plan.team else None
    if (column and not result[column.key]) or (now.has(wanted) and not result.has(wanted)):
        return False
    surer = not now.has(wanted) and result[CHANCE.key] > now[CHANCE.key] + 0.01
    return (
        result.hours_missing < now.hours_missing
        or surer
        or _fall(result, now) > _NOISE * now[TOTAL.key]
    )


def _fall(result: Result, now: Result) -> float:
    return now[TOTAL.key] - result[TOTAL.key]


def _worth(result: Result, now: Result) -> float | None:
    is_sound = result.hours_missing <= now.hours_missing and result.has(
        now.trial.plan.rules.confidence_percent
    )
    return _fall(result, now) if is_sound and _fall(result, now) >= 0.5 else None


def _row(result: Result, now: Result) -> Row:
    cells: dict[str, Cell] = {**result.figures, _OPTION.key: result.trial.label}
    if worth := _worth(result, now):
        cells |= {_WORTH.key: worth, "saved_share": share(worth, now[TOTAL.key])}
    return Row(cells, result)


def _sentences(
    now: Result, tried: list[Result], gains: dict[str, Result], money: Money
) -> Iterator[str]:
    labels = {result.trial.label for result in tried}
    if part_time := gains.get(_PART_TIME):
        hires = part_time[HIRES.key]
        people = f"{counted(part_time[PEOPLE.key], 'line')} in place of {now[PEOPLE.key]:.0f}"
        who = f"Allowing part-time jobs, with {people},"
        who = f"Hiring {counted(hires, 'part-timer')}" if hires else who
        yield f"Yes. {who} {_effect(part_time, now, money)}."
        if (full_time := gains.get(_FULL_TIME)) and _fall(full_time, part_time) > 0:
            yield f"Hiring {counted(full_time[HIRES.key], 'full-timer')} would cost less."
    elif _PART_TIME in labels:
        yield "No. Part-timers would gain nothing here."
    if terms := [option for option in _TERMS if option.label in gains]:
        best = min(terms, key=lambda o: (gains[o.label].hours_missing, gains[o.label][TOTAL.key]))
        effect = _effect(gains[best.label], now, money)
        most = ", the best of the looser terms," * (len(terms) > 1)
        yield f"{best.phrase.capitalize()}{most} {effect}."
    if not gains and _ALL_TERMS.label in labels:
        yield "Nor would any other option, or all the looser terms together."
    elif idle := [o.phrase for o in _OPTIONS[1:] if o.label in labels and o.label not in gains]:
        yield f"Nothing is gained by {joined(idle, 'or')}."


def _effect(result: Result, now: Result, money: Money) -> str:
    wanted = now.trial.plan.rules.confidence_percent
    before, after = format_chance(now[CHANCE.key]), format_chance(result[CHANCE.key])
    more, fall, effects = result[WAGES.key] - now[WAGES.key], _fall(result, now), []
    if abs(result[CHANCE.key] - now[CHANCE.key]) > 0.01 and before != after:
        effects.append(f"takes the chance from {before} to {after}")
    elif result.hours_missing < now.hours_missing:
        covered = duration(60 * (now.hours_missing - result.hours_missing))
        effects.append(f"covers {covered} that the roster lacks")
    if more >= 0.5:
        effects.append(f"adds {money(more)} to wages")
    if _worth(result, now):
        effects.append(f"is worth {money(fall)} a week" + " once penalties count" * (more >= 0.5))
    elif fall >= 0.5:
        effects.append(f"lowers the expected cost by {money(fall)} a week")
    if not result.has(wanted):
        return f"{joined(effects)}, but misses the {wanted:g}% wanted"
    thin = given_up(result.figures, now.figures)
    return joined(effects) + f", but is {thin}" * bool(thin)
