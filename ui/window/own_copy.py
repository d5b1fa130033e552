"""Exports the shifts into a copy of the roster file that the centre brought."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QInputDialog, QWidget

from core.files.reading.choices import Question
from core.model.errors import CallRosterError
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.kit import formats, widgets
from ui.kit.places import choose_file, usual_folder
from ui.kit.rostered_weeks import choose_weeks
from ui.kit.waiting import wait_for

_TITLE = "Export into a copy of your own roster"
_KINDS = "Rosters (*.xlsx *.xlsm *.csv *.tsv *.txt)"


def export_own_copy(parent: QWidget, plan: Plan, centre: Centre | None = None) -> Path | None:
    """The copy, if one was written. The file is read with the answers that were given for it."""
    from core.files.rosters.copying.copy import write_copy  # slow to import
    from ui.importing.rosters.preview import as_last_read, last_file

    plans = choose_weeks(parent, _TITLE, centre, plan.forecast.monday) if centre else [plan]
    title, start = "Which roster of yours is to be copied?", str(last_file() or usual_folder())
    if not (plans and (chosen := QFileDialog.getOpenFileName(parent, title, start, _KINDS)[0])):
        return None
    original = Path(chosen)
    suggestion = original.with_stem(f"{original.stem} {plans[0].forecast.monday or 'new'}")
    if not (path := choose_file(parent, "Save the copy as", suggestion, "Roster")):
        return None
    try:
        choices, names = wait_for(parent, "Reading…", partial(as_last_read, original))
        while True:
            try:
                write = partial(write_copy, plans, original, path, choices, names)
                notes = wait_for(parent, "Exporting…", write)
                break
            except Question as question:
                ways = list(question.answers)
                answer, agreed = QInputDialog.getItem(parent, _TITLE, str(question), ways, 0, False)
                if not agreed:
                    return None
                choices = question.answered(choices, answer)  # type: ignore[assignment]
    except CallRosterError as error:
        widgets.tell(parent, "No copy was made.", formats.clocked(str(error)))
        return None
    if notes:
        detail = formats.clocked("\n\n".join(notes))
        widgets.tell(parent, f"{path.name} was written, with some things to check.", detail)
    return path
