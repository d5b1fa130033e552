"""The chosen printouts as numbered pages, ready for a preview, a printer or a PDF."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QLocale, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter

from core.analysis.remedies import Remedy
from core.analysis.scoring import Score, score_plan
from core.analysis.studies.catalogue import for_paper
from core.model.errors import CallRosterError, Cancelled, InputError
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.kit import formats
from ui.printing.canvas import Canvas
from ui.printing.daily import daily_pages
from ui.printing.fairness import fairness_pages
from ui.printing.options import FOR_STAFF, Paper, PrintOptions, Printout
from ui.printing.page import Page, body_area, paint_page, versions_text, week_dates
from ui.printing.review import review_pages
from ui.printing.slips import slip_pages
from ui.printing.staff import days_in_use, staff_of
from ui.printing.studies import study_pages
from ui.printing.summary import summary_page
from ui.printing.wall import wall_pages
from ui.printing.weeks import month_pages, range_slip_pages

_PAGE_SIZES = {Paper.A4: QPageSize.PageSizeId.A4, Paper.LETTER: QPageSize.PageSizeId.Letter}
_LETTER_TERRITORIES = {"US", "CA", "MX", "PH", "PR", "CL", "CO", "VE", "CR", "GT", "PA", "DO", "SV"}


def usual_paper() -> Paper:
    return Paper.LETTER if QLocale().name()[-2:] in _LETTER_TERRITORIES else Paper.A4


class Booklet:
    """Every page lies on its side, so that no printer has to turn the paper in mid-job."""

    def __init__(
        self,
        plan: Plan,
        options: PrintOptions,
        score: Score | None = None,
        remedies: Sequence[Remedy] = (),
        later: Sequence[Plan] = (),
        centre: Centre | None = None,
    ) -> None:
        """For the summary, `score` saves working it out again, and `remedies` are quoted.

        With `later` weeks, the wall roster and the slips cover them all. Other pages are by week.
        A review also tells of the `centre`'s earlier weeks.
        """
        self._weeks = [plan, *later]
        self.plan, self._options, self._score = plan, options, score
        self._remedies, self._centre = remedies, centre
        size = QPageSize(_PAGE_SIZES[options.paper or usual_paper()])
        self.layout = QPageLayout(size, QPageLayout.Orientation.Landscape, QMarginsF())
        self.paper = self.layout.fullRect(QPageLayout.Unit.Point).size()
        self.pages: list[Page] = []
        self._first_pages = {}
        for printout in Printout:
            self._first_pages[printout] = len(self.pages) + 1
            if printout in options.printouts:
                is_for_staff = printout in FOR_STAFF
                self.pages += (replace(p, is_for_staff=is_for_staff) for p in self._all(printout))

    @property
    def title(self) -> str:
        dates = week_dates(self.plan, self._weeks[-1])
        return ", ".join(filter(None, [self.plan.title or "Roster", dates]))

    def first_page(self, printout: Printout) -> int:
        """The number of the page on which that printout starts."""
        return self._first_pages[printout]

    def paint(self, painter: QPainter, index: int, width: float, height: float) -> None:
        """One page, as large as fits in that many of the painter's units."""
        scale = min(width / self.paper.width(), height / self.paper.height())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        number = f"Page {index + 1} of {len(self.pages)}"
        page = self.pages[index]
        paint_page(Canvas(painter), self.paper, self.plan, page, number, versions_text(page.weeks))
        painter.restore()

    def print_on(
        self,
        device: QPagedPaintDevice,
        indexes: Sequence[int] | None = None,
        progress: ShareDone = ignore,
        stop: StopCheck = never,
    ) -> None:
        """Those pages, or all. They shrink or grow to the paper that the device has."""
        indexes = range(len(self.pages)) if indexes is None else indexes
        if not indexes:
            raise InputError("There is nothing to print: the plan has none of the pages asked for.")
        painter = QPainter()
        if not painter.begin(device):
            raise CallRosterError("The printer did not take the job. Check it, and try again.")
        try:
            for done, index in enumerate(indexes):
                if stop():
                    raise Cancelled
                if done and not device.newPage():
                    raise CallRosterError(f"The printer stopped at page {index + 1}. Check it.")
                self.paint(painter, index, device.width(), device.height())
                progress((done + 1) / len(indexes))
        finally:
            painter.end()

    def _all(self, printout: Printout) -> list[Page]:
        area, options = body_area(self.paper), self._options
        rostered = [plan for plan in self._weeks if plan.roster]
        if len(rostered) > 1 and printout is Printout.WALL:
            return month_pages(rostered, options.team, area, options.skills)
        if len(rostered) > 1 and printout is Printout.SLIPS:
            return range_slip_pages(
                rostered, options.team, options.changed_only, area, options.skills
            )
        weeks = self._weeks[:1] if printout is Printout.FAIRNESS else self._weeks
        return [replace(p, weeks=[plan]) for plan in weeks for p in self._pages_of(printout, plan)]

    def _pages_of(self, printout: Printout, plan: Plan) -> list[Page]:
        area, monday = body_area(self.paper), plan.forecast.monday
        score, remedies = (self._score, self._remedies) if plan is self.plan else (None, ())
        if printout is Printout.STUDIES:
            if plan is not self.plan and not plan.studies:
                return []
            score = score or (score_plan(plan) if plan.roster else None)
            studies = for_paper(plan, score, formats.money)
            return [page for study in studies for page in study_pages(study, area)]
        if printout is Printout.REVIEW:
            return review_pages(plan, self._centre)
        if printout is Printout.SUMMARY:
            return [summary_page(plan, score or score_plan(plan), remedies)] if plan.roster else []
        if not (staff := staff_of(plan, self._options.team, self._options.skills)):
            return []
        if printout is Printout.SLIPS:
            given = [member for member in staff if member.was or not self._options.changed_only]
            return slip_pages(given, monday, week_dates(plan), area)
        if printout is Printout.FAIRNESS:
            return fairness_pages(plan, staff, area)
        if printout is Printout.DAILY:
            last_week = plan.carried_in and (() if self._options.team else plan.carried_in)
            return daily_pages(staff, monday, area, last_week)
        return wall_pages(staff, monday, area, days_in_use(plan, staff))
