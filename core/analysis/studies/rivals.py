"""Holds a study's claim of "best" against the other rosters that the plan shows.

They may come later than the study, so this is worked out whenever it is shown.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from core.analysis.scoring import Score
from core.analysis.studies.basis import stale_keys, with_study
from core.analysis.studies.trials import figures_of
from core.analysis.studies.words import Figures, given_up
from core.model.plan import Plan
from core.model.study import Study
from core.model.text import format_chance
from core.rostering.checks import broken_rules

LIMIT = "The best possible"  # the row of "bounds" that is a limit and no roster
_OF_OTHER_JOBS = ("shifts", "terms", "new-shifts", "training")
_SAME_MONEY = 1.01
_Money = Callable[[float], str]


@dataclass(frozen=True)
class Rival:
    name: str  # the subject of a sentence
    figures: Figures

    def __getitem__(self, key: str) -> float:
        return self.figures[key]

    def catch(self, against: Figures) -> str:
        """The end of a sentence about how it does better."""
        thin = given_up(self.figures, against)
        faults = [f"is {thin}"] * bool(thin)
        faults += ["needs extra hours or hires"] * (not _adds_no_staff(self.figures, against))
        faults += ["breaks working rules"] * bool(self.figures.get("broken_rules"))
        return f", but it {' and '.join(faults)}." if faults else "."


def with_rivals(
    plan: Plan, study: Study, score: Score | None = None, money: _Money = "{:,.0f}".format
) -> Study:
    """Its answer names any roster that beats its claim. `score` is that of the plan's roster."""
    objection = {"chance": _to_the_cheapest, "bounds": _to_the_limit}.get(study.key)
    if objection is None or study.key in (stale := stale_keys(with_study(plan, study))):
        return study
    others = (kept for kept in plan.studies if kept.key not in {study.key, *stale})
    rivals = [rival for other in others for rival in _rosters_in(other)]
    if score and plan.roster:
        own = figures_of(plan, score) | {"broken_rules": len(broken_rules(plan))}
        rivals.append(Rival("Your roster", own))
    said = objection(study, rivals, plan, money)
    return replace(study, answer=f"{study.answer} {said}") if said else study


def _figures_in(study: Study) -> Iterator[tuple[object, dict[str, float]]]:
    """Each row's first cell, and its numbers."""
    for row in study.rows:
        cells = zip(study.columns, row, strict=True)
        yield row[0], {c.key: value for c, value in cells if isinstance(value, int | float)}


def _rosters_in(study: Study) -> Iterator[Rival]:
    """The rows of some studies have other contracts or skills, and are no rivals."""
    for place, (label, figures) in enumerate(_figures_in(study), 1):
        if {"labor_cost", "confidence"} <= figures.keys() and study.key not in _OF_OTHER_JOBS:
            row = f'"{label}"' if isinstance(label, str) else f"Row {place}"
            yield Rival(f'{row}, under "{study.question}",', figures)


def _adds_no_staff(figures: Figures, to: Figures) -> bool:
    return all(figures.get(key, 0) <= to.get(key, 0) for key in ("extra_hours", "hires"))


def _to_the_cheapest(study: Study, rivals: list[Rival], plan: Plan, money: _Money) -> str:
    rows = [
        row for _, row in _figures_in(study) if {"wanted", "confidence", "labor_cost"} <= {*row}
    ]
    for row in rows:
        wages, chance = row["labor_cost"], row["confidence"]
        alike = [rival for rival in rivals if _adds_no_staff(rival.figures, row)]
        if chance >= row["wanted"]:
            better = [r for r in alike if r["confidence"] >= row["wanted"]]
            better = [r for r in better if r["labor_cost"] < wages - 0.5]
        else:
            better = [r for r in alike if r["labor_cost"] <= _SAME_MONEY * wages]
            better = [r for r in better if round(r["confidence"], 2) > round(chance, 2)]
        if better:
            best = max(
                better, key=lambda r: (min(r["confidence"], row["wanted"]), -r["labor_cost"])
            )
            return (
                f"{best.name} does better: a chance of {format_chance(best['confidence'])} for "
                f"{money(best['labor_cost'])} in wages{best.catch(row)}"
            )
    return ""


def _to_the_limit(study: Study, rivals: list[Rival], plan: Plan, money: _Money) -> str:
    rate = plan.rules.penalty_per_point
    limit = next((row for label, row in _figures_in(study) if label == LIMIT), {})
    costed = [
        rival
        for rival in rivals
        if rival.figures.get("penalty_per_point", rate) == rate and "expected_cost" in rival.figures
    ]
    best = min(costed, key=lambda rival: rival["expected_cost"], default=None)
    if not (rate and best and best["expected_cost"] < limit.get("expected_cost", 0) - 0.5):
        return ""
    cost = money(best["expected_cost"])
    return f"{best.name} has a lower expected cost still, {cost}{best.catch(limit)}"
