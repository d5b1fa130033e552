"""Released modules and names that have since changed. Each still works as it was released.

`core/__init__.py` installs the finder, and `ui` imports `core`, so a frozen program has it too.
"""

import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from importlib.machinery import ModuleSpec
from inspect import isfunction, signature
from operator import attrgetter
from types import ModuleType
from typing import Any

# (old folder, new folder): their modules. "old>new" is one that took another name as well.
_MOVES = {
    ("core.files.reading", "core.files.reading.language"): "roles vocabulary words",
    ("core.files.reading", "core.files.reading.sources"): "cells excel_file sheets text_file",
    ("core.files.reading", "core.files.reading.values"): "calendar days moments numbers",
    ("core.files.reading", "core.files.reading.layout"): "axes columns fingerprint headings "
    "naming summary tables",
    ("core.files.reading", "core.files.reading.series"): "durations entries figures gaps "
    "gathering intervals margins queues rows timeline",
    ("core.rostering", "core.arrivals"): "week_end",
    ("core.rostering", "core.rostering.building"): "lines notes",
    ("core.rostering", "core.rostering.editing"): "edits shift_type_edits swaps",
    ("core.rostering", "core.rostering"): "editing.holds>editing.locks",
    ("core.rostering.building", "core"): "holding>retired",
    ("core.solver", "core.solver"): "engagements>off_phones weeks.job>weeks.choices "
    "weeks.workers>weeks.crew",
    ("ui", "ui.kit"): "form formats job_button outcome qt_libraries theme widgets "
    "saving.places>places saving.waiting>waiting window.banner>banner",
    ("ui", "ui.state"): "document worker window.builder>builder",
    ("ui", "ui.window"): "crashes help next_week",
    ("ui", "ui.pages.forecast"): "history history.backtest history.panel history.range_chart "
    "history.summary history.table history.unusual_days pages.forecast_sheets>sheets",
    ("ui", "ui.pages.risk"): "simulation pages.risk_build>last_build pages.risk_weeks>weeks",
    ("ui.pages", "ui.pages"): "rules_fields>rules.fields rules_sheets>rules.sheets "
    "team_sheet>team.sheet",
    ("ui.window", "ui.pages.start"): "recent samples",
    ("ui.pages.roster", "ui.pages.roster.week"): "colour_key typed week_grid week_sheet",
    ("ui.pages.roster", "ui.pages.roster.day"): "axis coverage dragging timeline timeline_painting",
    ("ui.pages.roster", "ui.pages.roster.side"): "lists notes side_panel",
    ("ui.pages.roster", "ui.pages.roster.dialogs"): "absence_dialog cover_dialog improve_dialog "
    "job_dialog own_roster_dialog swap_dialog",
}
MOVED = {
    f"{old}.{name.split('>')[0]}": f"{new}.{name.split('>')[-1]}"
    for (old, new), names in _MOVES.items()
    for name in names.split()
}

# By module: "old>new", "Class.old>new", "function(old>new", or "name>the.module.that.has.it".
_RENAMED = {
    "core.model.agreement": "Term>OpenPeriod Agreement.terms>periods",
    "core.model.plan": "Plan.shifts_away>days_counted_as_shifts",
    "core.model.roster": "Shift.breaks>pauses",
    "core.arrivals.periods": "open_terms>open_periods Check.term>period Outcome.terms>periods "
    "Horizon.terms>periods",
    "core.queueing.staffing": "missing_staff>core.model.minimum "
    "hours_under_minimum>core.model.minimum",
    "core.solver.groups": "UNLIMITED>core.solver.brief locked_lines>core.solver.brief "
    "hires_allowed>core.solver.brief kinds_for>core.solver.brief",
    "core.solver.objective": "Costed.lack>violation Objective.thinness>understaffing",
    "core.solver.off_phones": "Engagement>OffPhones engagements>off_phones",
    "core.solver.tastes": "Tastes.ahead>unpopular_excess",
    "core.solver.tours": "Circumstances.mornings>leave_open_to_nights",
    "core.solver.week": "Week>PersonWeek",
    "core.solver.weeks.caps": "Caps.barring(job>choices",
    "core.solver.weeks.choices": "Job>WeekChoices Job.engaged>meeting_days",
    "core.solver.weeks.crew": "Worker>Member Worker.gave>relaxed Worker.charges(job>choices "
    "Crew.workers>members",
    "core.solver.weeks.fitting": "Gives>Relaxed Ask>Requirements Fitted.gave>relaxed "
    "Fitted.job>choices ask_of_contract>requirements_of_contract ask_of_type>requirements_of_type",
    "core.solver.weeks.master": "Master.round(workers>members",
    "core.solver.weeks.search": "WeekSearch.workers>members",
    "core.analysis.rescue.prices": "Prices.lack>margin_missing",
    "core.analysis.studies.trials": "Result.lack>hours_missing",
    "ui.state.document": "Document.rehearse>score_ahead Document.rehearsed>scored_ahead",
}


class _OldNames:
    """A finder and loader in one, as the import system asks for them."""

    def find_spec(self, name: str, *where: Any) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        others = (each for each in sys.meta_path if name in _RENAMED and each is not self)
        if spec := next(filter(None, (each.find_spec(name, *where) for each in others)), None):
            spec.loader_state, spec.loader = spec.loader, self  # type: ignore[assignment]
        return spec

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        if module.__name__ in MOVED:
            sys.modules[module.__name__] = import_module(MOVED[module.__name__])
            return
        module.__loader__ = module.__spec__.loader = module.__spec__.loader_state
        module.__loader__.exec_module(module)
        for entry in _RENAMED[module.__name__].split():
            _keep(module, *entry.split(">"))


def _keep(module: ModuleType, old: str, new: str) -> None:
    path, _, argument = old.partition("(")
    within, _, name = path.rpartition(".")
    owner = getattr(module, within) if within else module
    if argument:
        setattr(owner, name, _also_taking(getattr(owner, name), argument, new))
    elif "." in new:
        setattr(owner, name, getattr(import_module(new), name))
    elif not within or isfunction(getattr(owner, new, None)):
        setattr(owner, name, getattr(owner, new))
    else:
        setattr(owner, name, property(attrgetter(new), lambda it, to: setattr(it, new, to)))
        if new in getattr(owner, "__dataclass_fields__", ()):
            owner.__init__ = _also_taking(owner.__init__, name, new)  # type: ignore[misc]


def _also_taking(function: Callable[..., Any], old: str, new: str) -> Callable[..., Any]:
    @wraps(function)
    def either(*by_place: Any, **by_name: Any) -> Any:
        if old in by_name:
            by_name[new] = by_name.pop(old)
        return function(*by_place, **by_name)

    taken = (own := signature(function)).parameters
    released = [each.replace(name=old) if each.name == new else each for each in taken.values()]
    released.append(taken[new].replace(kind=taken[new].KEYWORD_ONLY, default=None))
    either.__signature__ = own.replace(parameters=released)  # type: ignore[attr-defined]
    return either


def answer_to_old_names() -> None:
    sys.meta_path.insert(0, _OldNames())
