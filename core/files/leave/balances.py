"""Days of leave in a list of people: a column for the year's entitlement, or for what is left."""

from contextlib import suppress
from typing import NamedTuple

from core.analysis.leave.balances import balances, with_entitlements
from core.files.reading.findings import listed, quoted
from core.files.reading.language.vocabulary import Words, plain
from core.files.reading.sources.cells import Sheet
from core.files.rosters.layouts.entries import Who
from core.files.rosters.names import match_names
from core.files.staff.layout import Layout, headed_layout
from core.files.staff.spelling import read_figure
from core.files.staff.words import is_unstated, text_of
from core.model.errors import InputError
from core.model.plan import Plan
from core.schedule.centre import Centre

_says_left = Words("balance remaining left resturlaub solde saldo restant* resterend*")
_says_yearly = Words(r"entitle* allowance \w*anspruch days_a_year days_per_year")
_says_hours = Words("hours? hrs? stunden heures horas")


class BalancesRead(NamedTuple):
    plan: Plan
    people: int
    warnings: tuple[str, ...]


def read_balances(
    sheets: list[Sheet], centre: Centre, plan: Plan, year: int
) -> BalancesRead | None:
    """None where no sheet has such a column. A balance is what is left after all approved leave."""
    found = (each for each in map(headed_layout, sheets) if each and _columns(each))
    if not (layout := next(found, None)):
        return None
    known, unread, strangers = balances(centre, year), [], []
    days: dict[tuple[str, int | None], float | None] = {}
    for row in filter(layout.name_in, range(layout.first_row, len(layout.view.rows))):
        names, _ = match_names([Who(name := layout.name_in(row))], plan.team, {})
        if not (person := plan.person(names.get(name, name))):
            strangers.append(quoted(name))
            continue
        who = person.identity
        for is_left, at in sorted(_columns(layout).items()):
            figure, text = None, text_of(layout.view.rows[row][at])
            with suppress(InputError):
                figure = read_figure(text)
            if figure is None or not -366 * is_left <= figure <= 366:
                unread += [] if is_unstated(text) else [layout.view.place(row, at)]
            elif is_left:
                yearly = days.get((who, None), known[who].yearly) or 0
                days[who, year] = figure + known[who].taken - yearly
            else:
                days[who, None] = figure
    warnings = (
        *[f"These are not numbers of days, and were left out: {listed(unread)}."] * bool(unread),
        *[f"Nobody in the team is called {listed(strangers)}."] * bool(strangers),
    )
    return BalancesRead(with_entitlements(plan, days), len({who for who, _ in days}), warnings)


def _columns(layout: Layout) -> dict[bool, int]:
    """By whether it has what is left."""
    found: dict[bool, int] = {}
    for at, cell in enumerate(layout.view.rows[layout.first_row - 1]):
        words = plain(heading := text_of(cell))
        if _says_left(words) or _says_yearly(words):
            if _says_hours(words):
                raise InputError(f"{quoted(heading)} is in hours. Give leave in days.")
            found.setdefault(bool(_says_left(words)), at)
    return found
