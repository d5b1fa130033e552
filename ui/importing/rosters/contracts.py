"""The contracts that were taken from what people work, shown for correction."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from core.files.rosters.adoption import Adopted
from core.model import contract_text as text
from core.model.contracts import Terms
from core.model.errors import InputError
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.team import Person
from core.model.text import parse_spans
from core.rostering.impossible import impossible_terms
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column, Place
from ui.grid.view import Grid
from ui.kit import formats, widgets
from ui.state.document import Document


def _parse_yes(word: str) -> bool:
    if word.strip().lower() not in ("yes", "no", "y", "n"):
        raise InputError(f'"{word}" is neither yes nor no.')
    return word.strip().lower()[0] == "y"


def _parse_names(names: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, names.replace(";", ",").split(","))))


def _format_yes(value: bool) -> str:
    return "yes" if value else "no"


def _field(
    heading: str, tip: str, term: str, parse: Callable[[str], Any], show: Callable[[Any], str]
) -> Field:
    return Field(
        Column(
            heading,
            tip,
            20 if parse is _parse_names else 4,
            choices=("yes", "no") * (parse is _parse_yes),
        ),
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
    _field("Allowed shifts", "Among the centre's own, with commas between. Empty: any hours",
           "allowed_shifts", _parse_names, ", ".join),
)
# fmt: on
_CAN_WORK = Column("Can work", "A build keeps their shifts within these hours, like 7-20", 12)


class Contracts(QWidget):
    """Corrections last through another reading of the file."""

    def __init__(self) -> None:
        super().__init__()
        self._document = Document(parent=self)
        self._inferred: dict[str, Terms] = {}
        self._as_read = self._document.plan
        self.grid = Grid(self._document, _ContractSheet({}), "Contracts")
        layout = QVBoxLayout(self)
        layout.addWidget(
            widgets.note(
                "A build gives each person these hours, so correct any whose week was unusual. "
                "Grey terms are assumed. The Team page has them all after the import."
            )
        )
        self.takes_terms = QCheckBox("&Keep to this roster's shifts, lengths and steady starts")
        layout.addWidget(self.takes_terms)
        layout.addWidget(self.grid, 1)

    def show_inferred(self, adopted: Adopted) -> None:
        corrected = self.corrected(adopted.plan)
        names = (*adopted.inferred, *adopted.completed)
        self._inferred = {name: adopted.plan.terms(name) for name in names}
        self._as_read = adopted.plan
        self.grid.set_sheet(_ContractSheet({}))
        self._document.reset(replace(corrected, roster=None))
        self.grid.set_sheet(_ContractSheet(self._inferred))

    def corrected(self, plan: Plan) -> Plan:
        edited, corrected = self._document.plan, {}
        hours = {
            now.name: now.availability
            for now, before in zip(edited.team, self._as_read.team, strict=True)
            if now.availability != before.availability
        }
        plan = _with_hours(plan, hours)
        for name, inferred in self._inferred.items():
            terms = vars(edited.terms(name)).items()
            typed = {term: value for term, value in terms if value != getattr(inferred, term)}
            if not all(map(plan.rules.named_shift, typed.get("allowed_shifts") or ())):
                del typed["allowed_shifts"]  # the file was read again, and has other shifts
            if typed:
                corrected[name] = replace(plan.terms(name), **typed)
        return _corrected(plan, corrected, {name: plan.terms(name) for name in corrected})


def _corrected(plan: Plan, typed: dict[str, Terms], inferred: dict[str, Terms]) -> Plan:
    """A shift length that nobody typed gives way to hours or days that somebody did."""
    tried = _with_terms(plan, typed)
    untyped = [n for n, terms in typed.items() if terms.shift_minutes == inferred[n].shift_minutes]
    at_fault = (name for name in untyped if impossible_terms(tried, name))
    freed = {n: replace(typed[n], shift_minutes=None, allowed_shifts=None) for n in at_fault}
    return _with_terms(tried, freed)


def _with_terms(plan: Plan, terms: dict[str, Terms]) -> Plan:
    team = (replace(p, terms=terms[p.name]) if p.name in terms else p for p in plan.team)
    return replace(plan, team=tuple(team))


def _with_hours(plan: Plan, hours: dict[str, WeeklyHours]) -> Plan:
    team = (replace(p, availability=hours[p.name]) if p.name in hours else p for p in plan.team)
    return replace(plan, team=tuple(team))


def _hours_cell(hours: WeeklyHours) -> Cell:
    if hours.always:
        return Cell("any time", entry="", muted=True)
    if len({hours.spans(day) for day in range(7)}) > 1 or not hours.days[0]:
        return Cell("by day", entry="", tip="As on the Team page")
    return Cell(", ".join(map(formats.short_span, hours.spans(0))))


class _ContractSheet(RecordSheet):
    subject = "the contracts"

    def __init__(self, inferred: dict[str, Terms]) -> None:
        self._inferred, self._names = inferred, list(inferred)

    def fields(self, plan: Plan) -> Sequence[Field]:
        return _FIELDS

    def columns(self, plan: Plan) -> Sequence[Column]:
        return [*super().columns(plan), _CAN_WORK]

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        hours = {
            self._names[row]: WeeklyHours.of([parse_spans(typed or "any")] * 7)
            for (row, column), typed in entries.items()
            if column == len(_FIELDS)
        }
        terms = {place: typed for place, typed in entries.items() if place[1] < len(_FIELDS)}
        return super().write(_with_hours(plan, hours), terms)

    def rows(self, plan: Plan) -> Sequence[str]:
        return self._names

    def records(self, plan: Plan) -> Sequence[Terms]:
        return [plan.terms(name) for name in self._names]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        if column == len(_FIELDS):
            return _hours_cell((plan.person(self._names[row]) or Person("Any")).availability)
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
