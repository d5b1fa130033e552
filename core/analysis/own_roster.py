"""A centre's own roster beside the one that a build gets from the same people and hours."""

from dataclasses import dataclass, replace

from core.analysis.scoring import Score, Scorer
from core.analysis.studies import columns
from core.analysis.studies.basis import basis_of
from core.model.contracts import Range
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.minimum import hours_under_minimum
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.study import Chart, Column, Study, Unit
from core.model.team import Person
from core.model.text import format_chance
from core.model.time_off import Absence
from core.queueing.weakest import weakest_hours
from core.rostering.build import build_roster
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from core.rostering.editing.edits import all_lines
from core.rostering.impossible import impossible_terms

KEY, OWN, BUILT = "own-roster", "Your roster", "CallRoster's"
_COLUMNS = (
    Column("roster", "Roster", Unit.TEXT),
    columns.CHANCE,
    columns.SERVICE,
    columns.PEOPLE,
    Column("paid_hours", "Paid hours", Unit.NUMBER),
    columns.WAGES,
    columns.PENALTY,
    columns.TOTAL,
    Column("broken_rules", "Rules broken", Unit.NUMBER),
    columns.UNDER_MINIMUM,
)


@dataclass(frozen=True)
class Comparison:
    """`built` is the plan that was given, with the other roster in it."""

    built: Plan
    own_score: Score
    built_score: Score
    study: Study

    @property
    def is_better(self) -> bool:
        return _is_better(self.built_score, self.own_score)


def compare_with_build(plan: Plan, stop: StopCheck = never) -> Comparison:
    """Each person keeps the hours that they work now, and nobody is hired."""
    if not (plan.roster and plan.team):
        raise InputError("This compares a named team's roster. Open your own roster first.")
    scorer = Scorer()
    own = scorer.score(plan, stop)
    roster = build_roster(with_same_hours(plan), stop=stop).roster
    assert roster
    lines, kept = all_lines(plan), {line.name: line for line in roster.lines}
    kept |= {name: line for name, line in lines.items() if not plan.person(name)}
    built = replace(plan, roster=Roster(tuple(kept.values())), report=None)
    score = scorer.score(built, stop)
    study = Study(
        KEY,
        "What does CallRoster get from the same people and hours?",
        _answer(plan, own, built, score),
        _COLUMNS,
        (_row(OWN, plan, own), _row(BUILT, built, score)),
        Chart("roster", (columns.CHANCE.key, columns.TOTAL.key)),
        basis_of(plan, KEY),
    )
    return Comparison(built, own, score, study)


def with_same_hours(plan: Plan) -> Plan:
    """Contracts narrowed to what the roster gives each person, where their other terms allow."""
    lines = all_lines(plan)
    narrowed = replace(plan, team=tuple(_narrowed(plan, p, lines[p.name]) for p in plan.team))
    team = (
        old if impossible_terms(narrowed, old.name) else new
        for old, new in zip(plan.team, narrowed.team, strict=True)
    )
    held = (
        line if plan.person(name) else replace(line, locked=True) for name, line in lines.items()
    )
    return replace(
        plan,
        team=tuple(team),
        roster=Roster(tuple(held)),
        rules=replace(plan.rules, max_hires=0),
        settings=replace(plan.settings, max_changes=None),
    )


def own_standing(plan: Plan, score: Score) -> str:
    """Its chance, and where it is weakest."""
    where = score.weakest_queue or weakest_hours(plan)
    weak = f" It is weakest on {where}." if where else ""
    return f"Your roster's chance is {format_chance(score.confidence)}.{weak}"


def _narrowed(plan: Plan, person: Person, line: Line) -> Person:
    """Their days away count for nothing here, since the hours are already net of them."""
    owed = plan.owed(person.name)
    away = plan.days_away(person.name) if line.shifts else frozenset(range(7))
    if line.shifts and (owed is None or owed.pattern):
        kind = (line.shift_type,) if plan.rules.shift_type(line.shift_type) else person.shift_types
        return replace(person, shift_types=kind)
    absences = [absence for absence in person.absences if absence.hours]
    if not line.shifts or owed is None:
        return replace(person, leave=away, absences=tuple(absences))
    days = Range(min(owed.days.low, len(line.shifts)), max(owed.days.high, len(line.shifts)))
    hours = Range(line.contract_minutes, line.contract_minutes)
    absences += [Absence(days=away, counts_minutes=0)] if away else []
    terms = replace(owed.terms, weekly_minutes=hours, days=days, overtime_minutes=0)
    return replace(person, terms=terms, leave=frozenset(), absences=tuple(absences))


def _row(label: str, plan: Plan, score: Score) -> tuple[str | float, ...]:
    figures = score.figures() | {"broken_rules": len(broken_rules(plan))}
    figures[columns.UNDER_MINIMUM.key] = hours_under_minimum(plan)
    return (label, *(figures[column.key] for column in _COLUMNS[1:]))


def _is_better(score: Score, than: Score) -> bool:
    return than.is_clearly_below(score.confidence) or (
        score.expected_cost < 0.999 * than.expected_cost
        and not score.is_clearly_below(than.confidence)
    )


def _answer(plan: Plan, own: Score, built: Plan, score: Score) -> str:
    same = "people and hours" if abs(own.paid_hours - score.paid_hours) < 0.5 else "people"
    days = len(changes_between(plan.roster, built.roster))
    verdict = f"It changes {days:,} of their days." if _is_better(score, own) else "Keep yours."
    if not _is_better(score, own) and len(broken_rules(plan)) > len(broken_rules(built)):
        verdict = "Yours does as well, but breaks rules that it keeps."
    if not _is_better(score, own) and hours_under_minimum(plan) > hours_under_minimum(built):
        verdict = "Yours does as well, but has more hours under the minimum staff."
    yours, ours = format_chance(own.confidence), format_chance(score.confidence)
    if ours == yours:
        ours += f" too, with a service level of {score.mean_tsf:.0%} against {own.mean_tsf:.0%}"
    built_gets = f"From the same {same}, CallRoster's is {ours}."
    return f"{own_standing(plan, own)} {built_gets} {verdict}"
