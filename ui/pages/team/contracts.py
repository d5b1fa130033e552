"""The Contracts tab: terms that several people share."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.files.staff.cells import TERMS, read_term
from core.model.contracts import Contract, Terms
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.team import Person
from core.rostering.editing.team_edits import with_contracts
from core.rostering.impossible import fault_in
from ui.grid.numbers import number_cell, read_number
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.widgets import PlanView, Switch, button, note, row, yielding
from ui.pages.team.columns import BY_HOURS, COLUMNS, OVER_WEEKS, term_cell, users_spelling
from ui.pages.team.panel import lay_out, offer_over_weeks
from ui.state.document import Document

_VIEWS = {
    "Hours": ("name", *BY_HOURS, "wage", "people"),
    "Patterns and limits": (
        *("name", "allowed_shifts", "pattern"),
        *("weekends", "split_shifts", "overtime_minutes"),
    ),
    OVER_WEEKS: ("name", "week_varies_by", "averaged_weeks"),
}
_COLUMNS = COLUMNS | {
    "wage": replace(COLUMNS["wage"], tip="An hour. Empty: the wage on the Rules page."),
    "people": Column("People", "Give someone a contract on the People tab.", 10, editable=False),
}


class ContractsPanel(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        sheets = [ContractsSheet(keys) for keys in _VIEWS.values()]
        self.grid = Grid(document, sheets[0], "Contracts")
        self.views = Switch("Columns to show", list(_VIEWS))
        self.views.switched.connect(lambda view: self.grid.set_sheet(sheets[view]))
        self.hint = note()
        top = row(self.views, None, button("Remove", self.grid.remove_rows))
        lay_out(self, top, yielding(self.grid), self.hint)

    def refresh(self) -> None:
        offer_over_weeks(self.views, self.document.plan)
        shared = " A change holds for this week and every other that has not begun."
        self.hint.setText(
            "State terms once here, then name the contract beside each person on the People tab. "
            "If a contract is removed, its people keep its terms as their own."
            + shared
            * self.document.has_weeks
        )


class ContractsSheet(Sheet):
    subject, new_row = "the contracts", "Add a contract"

    def __init__(self, keys: Sequence[str]) -> None:
        self._keys = keys
        self._people = Counter[str]()

    def columns(self, plan: Plan) -> Sequence[Column]:
        return [_COLUMNS[key] for key in self._keys]

    def rows(self, plan: Plan) -> Sequence[str]:
        self._people = Counter(person.contract for person in plan.team)
        return [str(row + 1) for row in range(len(plan.rules.contracts))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        rules, key = plan.rules, self._keys[column]
        contract = rules.contracts[row]
        if key in TERMS:
            fault = fault_in(contract.terms, rules, Person(contract.name))
            return term_cell(key, contract.terms, contract.terms, rules, fault)
        if key == "people":
            also = " + open lines" * (contract.name == rules.open_contract)
            return Cell(formats.number(self._people[contract.name]) + also, "", muted=True)
        return number_cell(contract.wage, 2) if key == "wage" else Cell(contract.name)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        contracts, spelling = dict(enumerate(plan.rules.contracts)), users_spelling()
        for (at, column), text in entries.items():
            key = self._keys[column]
            if at not in contracts and key != "name":
                raise InputError("A new contract needs a name. Start in the Name column.")
            old = contracts.get(at) or Contract(text, Terms())
            if key in TERMS:
                terms = replace(old.terms, **{key: read_term(key, text, spelling)})
                contracts[at] = replace(old, terms=terms)
            elif key == "wage":
                contracts[at] = replace(old, wage=read_number(text))
            else:
                contracts[at] = replace(old, name=text)
        renamed = {old.name: contracts[at].name for at, old in enumerate(plan.rules.contracts)}
        return with_contracts(plan, list(contracts.values()), renamed)

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kept = [each for row, each in enumerate(plan.rules.contracts) if row not in rows]
        return with_contracts(plan, kept)
