from dataclasses import replace

from core.files.exports.calendars import write_calendars
from core.files.exports.shifts import write_shifts
from core.model.queues import Channel
from core.model.roster import Block, Line, Roster, Shift
from tests.plans import MONDAY
from tests.skilled import CHAT, SALES, people, skilled
from ui.printing.options import FOR_STAFF, Printout

_PLAN = skilled({SALES: 2, CHAT: 30}, people(2, "Sales", backup=("Chat",)))
_SHIFTS = tuple(Shift(day, 540, 360, blocks=(Block(Channel.CHAT, 60, 90),)) for day in range(5))
PLAN = replace(_PLAN, roster=Roster(tuple(Line(p.name, "", _SHIFTS) for p in _PLAN.team)))


def test_blocks_are_on_daily_sheets_slips_calendars_and_the_csv(printed, tmp_path):
    assert printed(PLAN, Printout.DAILY)[0].count("Chat 10:00–11:30") == 2
    assert printed(PLAN, Printout.SLIPS)[0].count("Chat 10:00–11:30") == 10
    write_calendars(PLAN, MONDAY, tmp_path)
    assert next(tmp_path.glob("*.ics")).read_text().count("Chat 10:00-11:30") == 5
    write_shifts(PLAN, tmp_path / "shifts.csv")
    assert (tmp_path / "shifts.csv").read_text().count("Chat 10:00-11:30") == 10


def test_pages_for_staff_show_skills_only_when_asked(printed):
    for printout in FOR_STAFF:
        assert "Sales, (Chat)" in printed(PLAN, printout, skills=True)[0]
    assert "Sales, (Chat)" not in " ".join(printed(PLAN, *FOR_STAFF))


def test_the_summary_gives_each_queue_and_names_the_weakest(printed):
    (page,) = printed(PLAN, Printout.SUMMARY)
    assert "Weakest Chat, whose chance of meeting 80/20 is under 1%" in page
    assert "How the week may turn out for Chat" in page
    assert "Sales (80/20): level" in page
    assert "Chat (80/20): level" in page
