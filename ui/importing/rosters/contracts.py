"""The contracts that were taken from what people work, shown for correction."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.files.rosters.adoption import Adopted
from core.model import contract_text as text
from core.model.contracts import Terms
from core.model.errors import InputError
from core.model.plan import Plan
from core.rostering.impossible import impossible_terms
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column
from ui.grid.view import Grid
from ui.kit import widgets
from ui.state.document import Document


def _parse_yes(word: str) -> bool:
    if word.strip().lower() not in ("yes", "no", "y", "n"):
        raise InputError(f'"{word}" is neither yes nor no.')
    return word.strip().lower()[0] == "y"


def _format_yes(value: bool) -> str:
    return "yes" if value else "no"


def _field(
    heading: str, tip: str, term: str, parse: Callable[[str], Any], show: Callable[[Any], str]
) -> Field:
    return Field(
        Column(heading, tip, choices=("yes", "no") * (parse is _parse_yes)),
        term,
        lambda value: Cell("" if value is None else show(value)),
        lambda typed: parse(typed) if typed.strip() else None,
    )


# fmt: off
_FIELDS = (
    _field("Hours a week", "Paid hours, like 37.5, 38:30 or 12-20", "weekly_minutes",
           text.parse_hours_range, text.format_hours_range),
    _field("Days a week", "Like 5 or 4-5", "days", text.parse_days_range, text.format_days_range),
    _field("Shift length", "Paid hours, like 8 or 6-9", "shift_minutes",
           text.parse_hours_range, text.format_hours_range),
    _field("Start varies by", "Between the week's earliest start and its latest, like 2:00",
           "start_spread", text.parse_spread, text.format_spread),
    _field("Days off together", "", "days_off_together", _parse_yes, _format_yes),
    _field("Split shifts", "", "split_shifts", _parse_yes, _format_yes),
)
# fmt: on


class Contracts(QWidget):
    """Corrections last through another reading of the file."""

    def __init__(self) -> None:
        super().__init__()
        self._document = Document(parent=self)
        self._inferred: dict[str, Terms] = {}
        self.grid = Grid(self._document, _ContractSheet({}), "Contracts")
        layout = QVBoxLayout(self)
        layout.addWidget(
            widgets.note(
                "A build gives each person these hours, so correct any whose week was unusual. "
                "Grey terms are assumed. The Team page has them all after the import, with the "
                "hours at which each person can work."
            )
        )
        layout.addWidget(self.grid, 1)

    def show_inferred(self, adopted: Adopted) -> None:
        corrected = self.corrected(adopted.plan)
        self._inferred = {name: adopted.plan.terms(name) for name in adopted.inferred}
        self.grid.set_sheet(_ContractSheet({}))
        self._document.reset(replace(corrected, roster=None))
        self.grid.set_sheet(_ContractSheet(self._inferred))

    def corrected(self, plan: Plan) -> Plan:
        corrected = {}
        for name, inferred in self._inferred.items():
            terms = vars(self._document.plan.terms(name)).items()
            if typed := {term: value for term, value in terms if value != getattr(inferred, term)}:
                corrected[name] = replace(plan.terms(name), **typed)
        return _corrected(plan, corrected, {name: plan.terms(name) for name in corrected})


def _corrected(plan: Plan, typed: dict[str, Terms], inferred: dict[str, Terms]) -> Plan:
    """A shift length that nobody typed gives way to hours or days that somebody did."""
    tried = _with_terms(plan, typed)
    untyped = [n for n, terms in typed.items() if terms.shift_minutes == inferred[n].shift_minutes]
    at_fault = (name for name in untyped if impossible_terms(tried, name))
    return _with_terms(tried, {name: replace(typed[name], shift_minutes=None) for name in at_fault})


def _with_terms(plan: Plan, terms: dict[str, Terms]) -> Plan:
    team = (replace(p, terms=terms[p.name]) if p.name in terms else p for p in plan.team)
    return replace(plan, team=tuple(team))


class _ContractSheet(RecordSheet):
    subject = "the contracts"

    def __init__(self, inferred: dict[str, Terms]) -> None:
        self._inferred, self._names = inferred, list(inferred)

    def fields(self, plan: Plan) -> Sequence[Field]:
        return _FIELDS

    def rows(self, plan: Plan) -> Sequence[str]:
        return self._names

    def records(self, plan: Plan) -> Sequence[Terms]:
        return [plan.terms(name) for name in self._names]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        name, field = self._names[row], _FIELDS[column]
        owed, fault = plan.owed(name), impossible_terms(plan, name)
        cell = field.show(getattr(owed.terms if owed else plan.terms(name), field.attribute))
        if owed and field.attribute in owed.assumed:
            cell = replace(cell, entry="", muted=True)
        is_at_fault = fault and fault.term == field.attribute
        return replace(cell, flagged=True, tip=fault.reason) if fault and is_at_fault else cell

    def with_records(self, plan: Plan, records: tuple[Terms, ...]) -> Plan:
        rows = zip(self._names, records, strict=True)
        typed = {name: terms for name, terms in rows if terms != plan.terms(name)}
        return _corrected(plan, typed, self._inferred)

    def blank(self, plan: Plan, row: int) -> Terms:
        return Terms()
