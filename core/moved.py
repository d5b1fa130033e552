"""The released modules that have moved. Each still imports under its old name, as the same object.

`core/__init__.py` installs the finder, and `ui` imports `core`, so a frozen program has it too.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "core.files.reading.axes": "core.files.reading.layout.axes",
    "core.files.reading.calendar": "core.files.reading.values.calendar",
    "core.files.reading.cells": "core.files.reading.sources.cells",
    "core.files.reading.columns": "core.files.reading.layout.columns",
    "core.files.reading.days": "core.files.reading.values.days",
    "core.files.reading.durations": "core.files.reading.series.durations",
    "core.files.reading.entries": "core.files.reading.series.entries",
    "core.files.reading.excel_file": "core.files.reading.sources.excel_file",
    "core.files.reading.figures": "core.files.reading.series.figures",
    "core.files.reading.fingerprint": "core.files.reading.layout.fingerprint",
    "core.files.reading.gaps": "core.files.reading.series.gaps",
    "core.files.reading.gathering": "core.files.reading.series.gathering",
    "core.files.reading.headings": "core.files.reading.layout.headings",
    "core.files.reading.intervals": "core.files.reading.series.intervals",
    "core.files.reading.margins": "core.files.reading.series.margins",
    "core.files.reading.moments": "core.files.reading.values.moments",
    "core.files.reading.naming": "core.files.reading.layout.naming",
    "core.files.reading.numbers": "core.files.reading.values.numbers",
    "core.files.reading.queues": "core.files.reading.series.queues",
    "core.files.reading.roles": "core.files.reading.language.roles",
    "core.files.reading.rows": "core.files.reading.series.rows",
    "core.files.reading.sheets": "core.files.reading.sources.sheets",
    "core.files.reading.summary": "core.files.reading.layout.summary",
    "core.files.reading.tables": "core.files.reading.layout.tables",
    "core.files.reading.text_file": "core.files.reading.sources.text_file",
    "core.files.reading.timeline": "core.files.reading.series.timeline",
    "core.files.reading.vocabulary": "core.files.reading.language.vocabulary",
    "core.files.reading.words": "core.files.reading.language.words",
    "core.rostering.edits": "core.rostering.editing.edits",
    "core.rostering.lines": "core.rostering.building.lines",
    "core.rostering.notes": "core.rostering.building.notes",
    "core.rostering.shift_type_edits": "core.rostering.editing.shift_type_edits",
    "core.rostering.swaps": "core.rostering.editing.swaps",
    "ui.crashes": "ui.window.crashes",
    "ui.document": "ui.state.document",
    "ui.form": "ui.kit.form",
    "ui.formats": "ui.kit.formats",
    "ui.help": "ui.window.help",
    "ui.history": "ui.pages.forecast.history",
    "ui.history.backtest": "ui.pages.forecast.history.backtest",
    "ui.history.panel": "ui.pages.forecast.history.panel",
    "ui.history.range_chart": "ui.pages.forecast.history.range_chart",
    "ui.history.summary": "ui.pages.forecast.history.summary",
    "ui.history.table": "ui.pages.forecast.history.table",
    "ui.history.unusual_days": "ui.pages.forecast.history.unusual_days",
    "ui.job_button": "ui.kit.job_button",
    "ui.next_week": "ui.window.next_week",
    "ui.outcome": "ui.kit.outcome",
    "ui.pages.forecast_sheets": "ui.pages.forecast.sheets",
    "ui.pages.risk_build": "ui.pages.risk.last_build",
    "ui.pages.risk_weeks": "ui.pages.risk.weeks",
    "ui.pages.rules_fields": "ui.pages.rules.fields",
    "ui.pages.rules_sheets": "ui.pages.rules.sheets",
    "ui.pages.team_sheet": "ui.pages.team.sheet",
    "ui.qt_libraries": "ui.kit.qt_libraries",
    "ui.saving.places": "ui.kit.places",
    "ui.simulation": "ui.pages.risk.simulation",
    "ui.theme": "ui.kit.theme",
    "ui.widgets": "ui.kit.widgets",
    "ui.window.banner": "ui.kit.banner",
    "ui.window.builder": "ui.state.builder",
    "ui.window.recent": "ui.pages.start.recent",
    "ui.window.samples": "ui.pages.start.samples",
    "ui.worker": "ui.state.worker",
}


class _OldNames:
    """A finder and loader in one, as the import system asks for them."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, stand_in: ModuleType) -> None:
        sys.modules[stand_in.__name__] = import_module(MOVED[stand_in.__name__])


def answer_to_old_names() -> None:
    sys.meta_path.insert(0, _OldNames())
