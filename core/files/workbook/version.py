"""The sheet that marks a workbook as a plan, and says which version of the format it is in.

Every later release must open every earlier version. So a heading never gets a new meaning, one
that is renamed is still found as `formerly`, and a new field is `optional`. `FORMAT_VERSION` goes
up with it: an older release would lose that field on saving, and must refuse the plan instead.
"""

from pathlib import Path

from core import __version__
from core.files.workbook import kinds
from core.files.workbook.archive import sheet_names
from core.files.workbook.book import Book
from core.files.workbook.queue_sheets import queues_digest
from core.files.workbook.records import Field, Settings, Sheets, plain
from core.files.workbook.time_off_sheets import time_off_digest
from core.model.errors import InputError
from core.model.plan import Plan

FORMAT_VERSION = 3

_VERSION = Field("Format version", kinds.WHOLE.within(1, 1_000_000))
_SAVED_BY = Field("Saved by", kinds.TEXT.or_blank(), optional=True)
HAS_ROSTER = Field("Has a roster", kinds.YES_NO.or_blank(False), optional=True)
IDENTITY = Field("Identity", kinds.TEXT.or_blank(), optional=True)
TIME_OFF = Field("Time off when saved", kinds.TEXT.or_blank(""), optional=True)
QUEUE_CALLS = Field("Queues when saved", kinds.TEXT.or_blank(""), optional=True)
ABOUT = Settings(
    "CallRoster plan",
    "CallRoster knows its plans by this sheet. Please leave it as it is.",
    {"This file": (_VERSION, _SAVED_BY, HAS_ROSTER, IDENTITY, TIME_OFF, QUEUE_CALLS)},
)


def is_plan(path: Path) -> bool:
    """Whether the file is a saved plan of any version. Quick however large it is; never raises."""
    return plain(ABOUT.sheet) in map(plain, sheet_names(path))


def write_version(book: Book, plan: Plan) -> None:
    values = {
        _VERSION: FORMAT_VERSION,
        _SAVED_BY: f"CallRoster {__version__}",
        HAS_ROSTER: plan.roster is not None,  # it may have no lines
        IDENTITY: plan.identity,
        TIME_OFF: time_off_digest(plan),
    }
    book.settings(ABOUT, values | ({QUEUE_CALLS: queues_digest(plan)} if plan.rules.queues else {}))


def check_version(sheets: Sheets) -> None:
    if ABOUT.sheet not in sheets:
        raise InputError(f'This is not a saved plan: it has no sheet called "{ABOUT.sheet}".')
    about = ABOUT.read(sheets)
    if about[_VERSION] > FORMAT_VERSION:
        raise InputError(
            f"It was saved by {about[_SAVED_BY] or 'a newer CallRoster'} in format "
            f"{about[_VERSION]}, and this is CallRoster {__version__}, which reads up to format "
            f"{FORMAT_VERSION}. Install the newer version to open it."
        )
