"""The cheapest roster with a chance, and the extra hours or hires that a short team needs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.analysis.studies.columns import (
    CHANCE,
    EXTRA_HOURS,
    HIRES,
    PEOPLE,
    SERVICE,
    SHORTFALLS,
    WAGES,
    check_values,
    for_analysts,
)
from core.analysis.studies.levers import with_any_hires, with_overtime
from core.analysis.studies.question import Money, Question, Reply, Row
from core.analysis.studies.trials import Result, Trial, has_sound_roster, with_rules, with_settings
from core.analysis.studies.words import added_staff, counted, given_up
from core.analysis.verdict import agreement_name
from core.model.plan import Plan
from core.model.solving import Method
from core.model.study import Chart, Column, Unit
from core.model.text import format_chance

WANTED = Column("wanted", "Chance wanted", Unit.SHARE)
OPTION = Column("option", "Option", Unit.TEXT)
AS_NOW = "As now"
_REMEDIES = {EXTRA_HOURS.heading: with_overtime, HIRES.heading: with_any_hires}
_ADDED = {column.heading: column.key for column in (EXTRA_HOURS, HIRES)}


@dataclass(frozen=True)
class GiveMe(Question):
    """The cheapest roster found that has the chance wanted, beside those for other chances.

    Each row takes the best of all the rosters under its rules, whichever chance they were built
    for, and the plan's own is among them.
    """

    percent: float = 90
    beside: tuple[float, ...] = (80, 95)

    key = "chance"
    text = "Give me 90%, or any other chance"
    columns = (WANTED, CHANCE, SERVICE, PEOPLE, WAGES, *SHORTFALLS)
    chart = Chart(WAGES.key, (CHANCE.key,))
    varies_rules = True
    for_a_team = (
        *(OPTION, CHANCE, EXTRA_HOURS, HIRES, WAGES, *SHORTFALLS),
        *for_analysts(WANTED, SERVICE, PEOPLE),
    )

    def __post_init__(self) -> None:
        check_values("A chance wanted, in percent,", (self.percent, *self.beside), 1, 99.5)

    @property
    def _percents(self) -> list[float]:
        return list(dict.fromkeys((self.percent, *self.beside)))

    def trials(self, plan: Plan) -> list[Trial]:
        trials = [_aiming(plan, _as_it_is(plan), percent) for percent in self._percents]
        if has_sound_roster(plan):
            trials.append(Trial(f"{_as_it_is(plan)}, your roster", plan, build=False))
        return trials

    def further_trials(self, plan: Plan, results: list[Result]) -> list[Trial]:
        trials = []
        for percent in self._percents:
            best = _best_for(percent, results)
            now = replace(plan, roster=best.roster)
            for way, change in () if _is_enough(best, percent) else _REMEDIES.items():
                if (changed := change(now)) != now:
                    trials.append(replace(_aiming(changed, way, percent), afresh=False))
        return trials

    def reply(self, plan: Plan, results: list[Result], money: Money) -> Reply:
        by_way: dict[str, list[Result]] = {}
        for result in results:
            by_way.setdefault(result.trial.label.split(",")[0], []).append(result)
        for way in _REMEDIES.keys() & by_way:  # a build that took none is no remedy
            now = max(result[_ADDED[way]] for result in by_way[AS_NOW])
            by_way[way] = [result for result in by_way[way] if result[_ADDED[way]] > now]
        rows = [row for way, own in by_way.items() for row in self._rows(plan, way, own)]
        asked = {
            way: _best_for(self.percent, own) for way, own in by_way.items() if self._asked(own)
        }
        answer = " ".join(self._sentences(plan, asked, money)) if _as_it_is(plan) in asked else ""
        if not plan.team:
            return Reply(answer, rows)
        return Reply(answer, rows, {}, self.for_a_team, Chart(OPTION.key, (CHANCE.key,)))

    def _asked(self, results: list[Result]) -> bool:
        return self.percent in map(_aim, results)

    def _rows(self, plan: Plan, way: str, results: list[Result]) -> list[Row]:
        """From the lowest chance. A roster that is the best for several stands once."""
        aims = {_aim(result) for result in results}
        chosen: dict[float, Result] = {}
        for percent in (p for p in self._percents if p in aims):
            best = _best_for(percent, results)
            if all(_look(best) != _look(other) for other in chosen.values()):
                chosen[percent] = best
        rows = []
        for percent, best in sorted(chosen.items()):
            name = as_now(plan, best) if way == AS_NOW else way
            label = f"{name}, for {percent:g}%" if way in _REMEDIES or len(chosen) > 1 else name
            offer = replace(best, trial=_aiming(best.trial.plan, way, percent))
            if _aim(best) != percent:
                offer = replace(offer, report=None)  # whose notes speak of another chance
            rows.append(Row(best.figures | {WANTED.key: percent / 100, OPTION.key: label}, offer))
        return rows

    def _sentences(self, plan: Plan, asked: dict[str, Result], money: Money) -> Iterator[str]:
        found = asked[_as_it_is(plan)]
        wanted = f"a chance of {self.percent:g}% of meeting {agreement_name(plan)}"
        wages, chance = money(found[WAGES.key]), format_chance(found[CHANCE.key])
        people = counted(found[PEOPLE.key], "person", "people")
        if not found.has(self.percent):
            who = "this team gets within its contracts" if plan.team else "these rules allow"
            yield (
                f"No roster was found with {wanted}. The nearest that {who} is {chance}, with "
                "the minimum staff and the service floor put first."
            )
        elif plan.team and not added_staff(found.figures):
            yield f"The team as it is can have {wanted}: it gets {chance}, for {wages} in wages."
        else:
            takes = added_staff(found.figures) or people
            yield f"The cheapest roster found with {wanted} takes {takes} and {wages} in wages."
        if thin := given_up(found.figures):
            yield f"It is still {thin}."
        for way in _REMEDIES:
            if remedy := asked.get(way):
                added = added_staff(remedy.figures)
                more = money(remedy[WAGES.key] - found[WAGES.key])
                only = "" if remedy.has(self.percent) else "still only "
                reached = format_chance(remedy[CHANCE.key])
                yield f"With {added} it is {only}{reached}, for {more} more in wages."


def as_now(plan: Plan, result: Result) -> str:
    """The name of a row with the plan's own terms, whose roster may be better than the plan's."""
    return AS_NOW if plan.roster in (None, result.roster) else "Built again"


def _as_it_is(plan: Plan) -> str:
    return AS_NOW if plan.team else "The cheapest roster"


def _aiming(plan: Plan, way: str, percent: float) -> Trial:
    plan = with_settings(plan, method=Method.FAST)  # no other can aim at a chance
    return Trial(f"{way}, for {percent:g}%", with_rules(plan, confidence_percent=percent))


def _aim(result: Result) -> float | None:
    return result.trial.plan.rules.confidence_percent if result.trial.build else None


def _look(result: Result) -> tuple[float, str]:
    return round(result[WAGES.key]), format_chance(result[CHANCE.key])


def _is_enough(result: Result, percent: float) -> bool:
    return result.has(percent) and not result.thin


def _best_for(percent: float, results: list[Result]) -> Result:
    """As a build ranks them: the floors, then the chance, then wages."""

    def rank(result: Result) -> tuple[float, ...]:
        chance = result[CHANCE.key]
        short = max(percent / 100 - chance, 0)
        return (
            result.hours_missing,
            short,
            round(result[WAGES.key], 2),
            -chance,
            _aim(result) != percent,
        )

    return min(results, key=rank)
