"""What a saved study does not keep about its columns, from the question that made it."""

from dataclasses import replace

from core.analysis.studies.certainty import Tradeoff
from core.analysis.studies.give_me import OPTION, GiveMe
from core.analysis.studies.looser import LooserContracts
from core.analysis.studies.optimality import Optimality
from core.analysis.studies.savings import Savings, WorthOfWeeks
from core.analysis.studies.shift_sets import ShiftSets
from core.analysis.studies.what_if import WhatIf
from core.model.study import Study

_COLUMNS = {
    kind.key: kind.columns
    for kind in (GiveMe, Tradeoff, ShiftSets, WhatIf, Savings, WorthOfWeeks, Optimality)
}


def as_worded_today(study: Study) -> Study:
    """With today's headings and tips, whichever version saved it."""
    columns = _COLUMNS.get(study.key, ())
    if study.columns[:1] == (OPTION,):
        columns = (Tradeoff if study.key == Tradeoff.key else GiveMe).for_a_team
    elif study.columns[:1] == LooserContracts.columns[:1]:
        columns = LooserContracts.columns
    today = {(column.key, column.unit): column for column in columns}
    return replace(study, columns=tuple(today.get((c.key, c.unit), c) for c in study.columns))
