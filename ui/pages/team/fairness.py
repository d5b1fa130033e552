"""The Fairness tab: who has had the unpopular shifts, and what evening them out costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.model.contracts import RECORD_WEEKS
from core.model.plan import Plan
from core.rostering.build import is_as_built
from core.rostering.fairness import Standing, standings
from ui.grid.clipboard import copy_sheet
from ui.grid.delegate import faded
from ui.grid.numbers import number_cell
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit import formats, theme
from ui.kit.form import NumberField
from ui.kit.widgets import PlanView, button, label, note, row, yielding
from ui.pages.team.columns import term_text
from ui.pages.team.panel import lay_out
from ui.state.document import Document

_COUNTS = ("weeks", "weekends", "saturdays", "sundays", "earlies", "lates")
_DEEPEST_TINT = 0.3


class FairnessPanel(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.grid = Grid(document, FairnessSheet(), "Fairness")
        self.limit = NumberField(
            document, "rules.fairness_percent", "Fairness may add up to", "%", characters=4
        )
        self.limit.explained(
            "Of the expected cost. Within that, a build gives weekends, early and late shifts to "
            "those who have had fewest. 0 turns it off."
        )
        self.cost = label(role="accent", wrap=True)
        copy = button("Copy", lambda: copy_sheet(FairnessSheet(), document.plan))
        hint = note(
            f"Over the last {RECORD_WEEKS} weeks, this one included. Start next week carries the "
            "record on. Deeper colour is more than others have had."
        )
        top = row(self.limit, self.cost, copy, button("Print…", self._print))
        top.setStretch(1, 1)
        lay_out(self, top, yielding(self.grid), hint)

    def refresh(self) -> None:
        self.cost.setText(_cost(self.document.plan))

    def _print(self) -> None:
        from ui.printing.dialog import show_print  # would slow the window's start
        from ui.printing.options import PrintOptions, Printout

        show_print(self.window(), self.document, options=PrintOptions((Printout.FAIRNESS,)))


class FairnessSheet(Sheet):
    subject = "the record"

    def __init__(self) -> None:
        self._standings: list[Standing] = []
        self._ends: dict[str, tuple[int, int]] = {}

    def columns(self, plan: Plan) -> Sequence[Column]:
        early, late = map(formats.clock, (plan.rules.early_before, plan.rules.late_after))
        columns = [
            ("Name", "", 11),
            ("Hours\na week", "Compare people who have like contracts.", 5),
            ("Weeks", "Those that are counted.", 3),
            ("Weekends", "With a shift on either day.", 3),
            ("Saturdays", "", 3),
            ("Sundays", "", 3),
            ("Early\nshifts", f"They start before {early}. Set that on the Rules page.", 3),
            ("Late\nshifts", f"They end after {late}. Set that on the Rules page.", 3),
            ("Wishes\nmet", "Preferred starts and days off.", 7),
        ]
        return [Column(heading, tip, width, editable=False) for heading, tip, width in columns]

    def rows(self, plan: Plan) -> Sequence[str]:
        self._standings = standings(plan)
        for key in _COUNTS[1:]:
            counts = [getattr(each, key) for each in self._standings] or [0]
            self._ends[key] = min(counts), max(counts)
        return [str(row + 1) for row in range(len(self._standings))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        own = self._standings[row]
        if column == 0:
            return Cell(own.name)
        if column == 1:
            terms = plan.terms(own.name)
            hours = terms.weekly_minutes and term_text("weekly_minutes", terms.weekly_minutes)
            kinds = ", ".join(plan.team[row].shift_types)
            return Cell("fixed" if terms.pattern else hours or kinds, muted=True)
        if column - 2 == len(_COUNTS):
            return Cell(f"{own.wishes_met} of {own.wishes}" if own.wishes else "")
        count = getattr(own, key := _COUNTS[column - 2])
        least, most = self._ends.get(key, (count, count))
        depth = round(_DEEPEST_TINT * (count - least) / max(most - least, 2), 2)
        cell = number_cell(count, muted=not count)
        return replace(cell, tint=faded(theme.colours().accent, depth)) if depth else cell

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan


def _cost(plan: Plan) -> str:
    cost = plan.report.fairness_cost if plan.report else None
    if not plan.rules.fairness_percent:
        return "It is off: a build looks only at cost."
    if cost is None:
        return "" if plan.report else "A build will say what it adds."
    build = "this roster" if is_as_built(plan) else "the last build"
    return f"It added {formats.money(cost) if round(cost) > 0 else 'nothing'} to {build}."
