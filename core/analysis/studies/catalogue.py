"""Kept studies as they are shown, with what a saved plan does not keep of them."""

from dataclasses import replace

from core.analysis.scoring import Score
from core.analysis.studies.basis import marked_studies
from core.analysis.studies.certainty import Tradeoff
from core.analysis.studies.give_me import OPTION, GiveMe
from core.analysis.studies.looser import LooserContracts, LooserTerms
from core.analysis.studies.new_shifts import NewShifts
from core.analysis.studies.optimality import Optimality
from core.analysis.studies.question import Money
from core.analysis.studies.rivals import with_rivals
from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.training import Training
from core.analysis.studies.what_if import WhatIf
from core.model.plan import Plan
from core.model.study import Study

_COLUMNS = {
    kind.key: kind.columns
    for kind in (GiveMe, Tradeoff, ShiftSets, WhatIf, Savings, WorthOfWeeks, Optimality)
} | {kind.key: kind.columns for kind in (LooserTerms, NewShifts, Training)}


def as_worded_today(study: Study) -> Study:
    """With today's headings and tips, whichever version saved it."""
    columns = _COLUMNS.get(study.key, ())
    if study.columns[:1] == (OPTION,):
        columns = (Tradeoff if study.key == Tradeoff.key else GiveMe).for_a_team
    elif study.columns[:1] == LooserContracts.columns[:1]:
        columns = LooserContracts.columns
    today = {(column.key, column.unit): column for column in columns}
    return replace(study, columns=tuple(today.get((c.key, c.unit), c) for c in study.columns))


def for_paper(plan: Plan, score: Score | None, money: Money) -> list[Study]:
    """In the window's words. `score` is that of the plan's roster."""
    studies = marked_studies(plan)
    return [as_worded_today(with_rivals(plan, study, score, money)) for study in studies]
