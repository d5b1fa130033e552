"""The front door for scripts: open, build, score, edit and save. docs/code.md has examples."""

from core.analysis.cover import best_cover, day_off
from core.analysis.payroll import payroll
from core.analysis.remedies import remedies
from core.analysis.rescue import agree, rescue
from core.analysis.review import review
from core.analysis.scoring import Score, score_plan
from core.files.opening import open_file
from core.files.workbook import read_centre, read_plan, save_centre, save_plan
from core.hiring.planning import plan_hiring
from core.model.contracts import Contract, Range, Terms
from core.model.errors import CallRosterError
from core.model.forecast import Forecast
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.queues import CallQueue, Skill
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.defaults import new_plan
from core.rostering.editing.bookings import add_absence, add_meeting
from core.rostering.editing.edits import lock_lines, set_hours, swap_shifts
from core.rostering.editing.publishing import publish
from core.rostering.editing.team_edits import with_people
from core.rostering.next_week import next_week
from core.schedule.build import build_weeks
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from core.schedule.weeks import add_week, publish_weeks
