"""Says what the reader assumed, or passed over, that the user should check."""

from collections.abc import Sequence

import numpy as np

from core.files.reading.findings import Findings, listed
from core.files.reading.language.roles import DURATIONS, Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    says_arriving,
    says_average,
    says_forecast,
    says_offered,
    says_percent,
    says_total,
)
from core.files.reading.layout.columns import Content
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import Entries
from core.model.forecast import Forecast


def report_columns(tables: Sequence[Table], findings: Findings) -> None:
    _report_guesses(tables, findings)
    _report_unknown_figures(tables, findings)
    _report_rival_calls(tables, findings)


def report_doubtful_zeros(entries: Entries, tables: Sequence[Table], findings: Findings) -> None:
    if not any(table.view.sheet.doubtful_zeros for table in tables):
        return
    doubtful = []
    for at in np.flatnonzero(entries.calls == 0):
        view, place = tables[entries.table[at]].view, (entries.row[at], entries.column[at])
        doubtful += [at] * ((place[::-1] if view.across else place) in view.sheet.doubtful_zeros)
    findings.point_at(
        "These formulas give 0, but may never have been calculated. If there should be calls, "
        "open the file in Excel and save it",
        entries.places(tables, np.array(doubtful, dtype=np.int64)),
        len(doubtful),
    )


def _report_rival_calls(tables: Sequence[Table], findings: Findings) -> None:
    """A column that may well be the calls is never passed over in silence."""
    used = [column.heading for table in tables for column in table.having(Role.CALLS)]
    is_sure = any(says_offered(heading) or says_arriving(heading) for heading in used)
    for table in tables:
        for column in table.having(Role.IGNORED):
            heading = column.heading
            is_rival = not is_sure and (says_offered(heading) or says_arriving(heading))
            is_open = column.content is Content.FIGURES and not (column.chosen or table.day_totals)
            if is_open and (column.assumed or (is_rival and not says_percent(heading))):
                place = f"{table.view.place(table.top, column.index)} ({heading})"
                findings.point_at("These figures were not taken for calls", [place])


def _report_guesses(tables: Sequence[Table], findings: Findings) -> None:
    for table in tables:
        if encoding := table.view.sheet.guessed_encoding:
            names = [cell for c in table.having(Role.QUEUE) for cell in set(table.cells(c))]
            if not all(str(name).isascii() for name in names):
                findings.say(f"The file does not name its encoding; names were read as {encoding}.")
        kind = "row" if table.view.across else "column"
        assumed = [
            column for column in table.columns if column.assumed and column.role is not Role.IGNORED
        ]
        if any(column.day for column in assumed):
            if table.top == 0:
                findings.say(f"With no headings, the seven {kind}s were read as Monday to Sunday.")
        elif assumed and len(table.having(Role.CALLS)) == 1:
            guesses = listed(
                f"{kind} {table.view.line(c.index)} for {c.role.label.lower()}" for c in assumed
            )
            findings.say(f"No heading says what the figures are. The reader took {guesses}.")
        for column in (
            table.columns if any(column.day for column in table.having(Role.CALLS)) else ()
        ):
            is_unused = column.role is Role.IGNORED and column.content is Content.FIGURES
            is_summary = says_total(column.heading) or says_average(column.heading)
            if is_unused and not column.day and not column.chosen and not is_summary:
                heading = column.heading or "no heading"
                place = f"{table.view.place(table.top, column.index)} ({heading})"
                findings.point_at(f"These {kind}s name no day, and were left out", [place])


def _report_unknown_figures(tables: Sequence[Table], findings: Findings) -> None:
    """Handle time under a heading that is not understood would give way to a default unnoticed."""
    if any(table.having(*DURATIONS) for table in tables):
        return
    for table in tables[:1]:
        unknown = [
            f"{table.view.place(table.top, column.index)} ({column.heading})"
            for column in table.having(Role.IGNORED)
            if column.content is Content.FIGURES and column.heading and not column.chosen
            if not any(known(column.heading) for known in (measure_named, label_named, says_total))
        ]
        if not any(column.day for column in table.columns):
            lead = "No handle time was found. These figures' headings were not understood"
            findings.point_at(lead, unknown, len(unknown))


def report_shares(forecast: Forecast, findings: Findings) -> None:
    calls = np.reshape(forecast.calls, (7, -1))
    totals = calls.sum(axis=1)[calls.any(axis=1)]
    for whole in (1, 100):
        if len(totals) > 1 and (calls % 1).any() and np.allclose(totals, whole, rtol=0.01):
            findings.say(
                f"Every day adds up to {whole}, so these may be shares of the day and not calls. "
                "If so, add a row or a small table with each day's calls."
            )


def report_history(tables: Sequence[Table], dated: bool, findings: Findings) -> None:
    if not dated:
        findings.say("The weeks have numbers and no dates, so they were dated from January 2001.")
    if any(says_forecast(c.heading) for table in tables for c in table.having(Role.CALLS)):
        findings.say(
            "These weeks were learned from as a history, but their heading says forecast. "
            "If they are one, pick the week to plan."
        )
