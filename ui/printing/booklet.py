"""The chosen printouts as numbered pages, ready for a preview, a printer or a PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QLocale, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter

from core.analysis.remedies import Remedy
from core.analysis.scoring import Score, score_plan
from core.analysis.studies.catalogue import for_paper
from core.model.errors import CallRosterError, Cancelled, InputError
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from ui.kit import formats
from ui.printing.canvas import Canvas
from ui.printing.daily import daily_pages
from ui.printing.fairness import fairness_pages
from ui.printing.options import Paper, PrintOptions, Printout
from ui.printing.page import Page, body_area, paint_page, version_text, week_dates
from ui.printing.slips import slip_pages
from ui.printing.staff import staff_of
from ui.printing.studies import study_pages
from ui.printing.summary import summary_page
from ui.printing.wall import wall_pages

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
    ) -> None:
        """For the summary, `score` saves working it out again, and `remedies` are quoted."""
        self.plan, self._options, self._score = plan, options, score
        self._remedies = remedies
        size = QPageSize(_PAGE_SIZES[options.paper or usual_paper()])
        self.layout = QPageLayout(size, QPageLayout.Orientation.Landscape, QMarginsF())
        self.paper = self.layout.fullRect(QPageLayout.Unit.Point).size()
        self._version = version_text(plan)
        self.pages: list[Page] = []
        self._first_pages = {}
        for printout in Printout:
            self._first_pages[printout] = len(self.pages) + 1
            if printout in options.printouts:
                self.pages += self._pages_of(printout)

    @property
    def title(self) -> str:
        return ", ".join(filter(None, [self.plan.title or "Roster", week_dates(self.plan)]))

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
        paint_page(Canvas(painter), self.paper, self.plan, page, number, self._version)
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

    def _pages_of(self, printout: Printout) -> list[Page]:
        plan, area, monday = self.plan, body_area(self.paper), self.plan.forecast.monday
        if printout is Printout.STUDIES:
            score = self._score or (score_plan(plan) if plan.roster else None)
            studies = for_paper(plan, score, formats.money)
            return [page for study in studies for page in study_pages(study, area)]
        if printout is Printout.SUMMARY:
            return (
                [summary_page(plan, self._score or score_plan(plan), self._remedies)]
                if plan.roster
                else []
            )
        if not (staff := staff_of(plan, self._options.team)):
            return []
        if printout is Printout.SLIPS:
            given = [member for member in staff if member.was or not self._options.changed_only]
            return slip_pages(given, monday, week_dates(plan), area)
        if printout is Printout.FAIRNESS:
            return fairness_pages(plan, staff, area)
        if printout is Printout.DAILY:
            last_week = plan.carried_in and (() if self._options.team else plan.carried_in)
            return daily_pages(staff, monday, area, last_week)
        return wall_pages(staff, monday, area)
