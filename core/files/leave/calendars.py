"""Leave as a wall chart: people against dates, with a mark for each day away."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from core.files.reading.account import Account, not_understood, set_aside, used
from core.files.reading.choices import Choices
from core.files.reading.findings import Findings, quoted
from core.files.reading.language.days_off import is_day_off
from core.files.reading.sources.cells import Sheet, cell_text
from core.files.reading.values.stretches import has_hours
from core.files.rosters.layouts.entries import Block, Who
from core.files.rosters.layouts.finding import find_blocks, has_days
from core.files.rosters.layouts.grids import is_tick
from core.files.rosters.legend import legend
from core.files.rosters.meanings import Use
from core.files.rosters.weeks import find_weeks
from core.files.staff.absences import LEAVE, kind_named
from core.model.plan import Plan
from core.model.time_off import Absence


def find_charts(sheets: Sequence[Sheet], choices: Choices) -> list[Block]:
    """A chart is laid out as a roster is, and its days have dates."""
    found = (find_blocks(sheet, pointed=choices.columns) for sheet in sheets)
    blocks = [block for blocks in found if has_days(blocks) for block in blocks]
    return [block for block in blocks if any(entry.day.numbers for entry in block.entries)]


def read_charts(
    blocks: list[Block],
    sheets: Sequence[Sheet],
    plan: Plan,
    choices: Choices,
    findings: Findings,
    account: Account,
) -> Iterator[tuple[Who, Absence, str]]:
    """A run of days of one kind is one absence. The only mark that a chart has means leave."""
    for block in blocks:
        block.claim_in(account)
    entries = find_weeks(blocks, choices, plan.forecast.monday, findings).entries
    marked = [(each, cell_text(each.entry.cells[0][1])) for each in entries if each.entry.cells]
    marks = {mark for _, mark in marked if not is_day_off(mark) and not has_hours(mark)}
    explained = {c: m.name for c, m, _ in legend(sheets, blocks, False) if m.use is Use.ABSENCE}
    kinds = {mark: explained.get(mark) or kind_named(mark, plan) for mark in marks}
    unknown = sorted(mark for mark in marks if not kinds[mark])
    assumed = [mark for mark in unknown if is_tick(mark) or len(unknown) == 1]
    findings.point_at("These marks were taken for leave", map(quoted, assumed), len(assumed))
    kinds |= dict.fromkeys(assumed, LEAVE)
    days: dict[tuple[Who, str], dict[int, str]] = defaultdict(dict)
    for (ordinal, entry, block), mark in marked:
        verdict = set_aside("it is not leave")
        if kind := kinds.get(mark):
            days[entry.who, kind][ordinal], verdict = block.place(entry), used(kind.lower())
        elif mark in kinds:
            verdict = not_understood("nothing says what this mark stands for")
            lead = "Nothing says what these marks stand for, so they were not taken for leave"
            account.doubt(lead, [f"{block.place(entry)} ({quoted(mark)})"])
        account.claim(block.view, *entry.source, verdict)
    for (who, kind), places in days.items():
        firsts = sorted(day for day in places if day - 1 not in places)
        lasts = sorted(day for day in places if day + 1 not in places)
        for first, last in zip(firsts, lasts, strict=True):
            dates = date.fromordinal(first), date.fromordinal(last)
            yield who, Absence(kind, first=dates[0], last=dates[1]), places[first]
