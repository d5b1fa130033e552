"""The PDFs are read back with pypdf, so what is checked is what a reader would find in them."""

import re
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale

from core.model.errors import Cancelled, InputError
from core.model.roster import Break, Line, Roster, Shift
from core.model.team import Person
from tests.plans import MONDAY, staffed_office
from tests.ui.printing.samples import METHODS, TRADE_OFF, awkward_office, round_the_clock
from ui.printing.booklet import Booklet
from ui.printing.options import FOR_STAFF, WITHOUT_MONEY, Paper, PrintOptions, Printout
from ui.printing.pdf import save_booklet, write_pdf

pytestmark = pytest.mark.usefixtures("qapp", "british")


def with_lines(plan, *lines):
    return replace(plan, team=(), roster=Roster(lines))


def test_every_page_has_the_dates_and_its_number(printed):
    pages = printed(awkward_office(12), *Printout)
    for number, page in enumerate(pages, 1):
        assert "Mon 2 Mar – Sun 8 Mar 2026" in page
        assert page.endswith(f"Page {number} of {len(pages)}")


def test_the_wall_roster_repeats_its_headings_and_has_each_person_whole_on_one_page(printed):
    plan = staffed_office(100)
    pages = printed(plan, Printout.WALL)
    assert len(pages) > 2
    assert all("Name Team Mon 2 Mar Tue 3 Mar" in page for page in pages)
    for person, line in zip(plan.team, plan.roster.lines, strict=True):
        hours = str(line.shifts[0].span).replace("-", "–")
        row = f"{person.name} {person.team} {' '.join([hours] * 5)} 40"
        assert sum(row in page for page in pages) == 1


def test_a_day_away_is_told_from_a_day_off_and_someone_with_no_shifts_is_still_listed(printed):
    plan = staffed_office(2)
    plan = replace(plan, team=(*plan.team, Person("Sample Away", leave=frozenset({0, 1}))))
    assert "Sample Away Away Away Off Off Off 0" in printed(plan, Printout.WALL)[0]


def test_people_are_in_the_order_of_a_telephone_book(printed):
    names = ["Line 9", "Line 10", "eve", "Émile", "Zoe"]
    plan = with_lines(staffed_office(), *(Line(name, "") for name in names))
    page = printed(plan, Printout.WALL)[0]
    assert sorted(names, key=page.index) == ["Émile", "eve", "Line 9", "Line 10", "Zoe"]


@pytest.mark.parametrize("printout", WITHOUT_MONEY)
def test_pages_for_staff_show_no_money_and_keep_names_as_text(printed, printout):
    text = " ".join(printed(awkward_office(12), printout))
    assert not re.search(r"£|17\.31|wage|penalty|cost", text, re.IGNORECASE)
    for name in ("=1+1", "<b>x", "Émilie Ørsted-Nuñez", "Образец Иванова"):
        assert name in text


def test_the_daily_sheet_gives_each_break_by_the_clock_and_skips_closed_days(printed):
    pages = printed(staffed_office(3), Printout.DAILY)
    assert [page.split()[0] for page in pages] == [
        *("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
    ]
    assert "Sample 002 Team B 08:30–17:00 10:15–10:30 12:15–12:45" in pages[0]


def test_a_night_shift_is_on_the_next_days_sheet_too_unless_that_is_last_weeks_business(printed):
    night = Shift(6, 22 * 60, 480, (Break("Meal", 240, 30),))
    dated = with_lines(staffed_office(), Line("Owl", "", (night,)))
    undated = replace(dated, forecast=replace(dated.forecast, monday=None))
    monday, sunday = printed(undated, Printout.DAILY)
    assert "Owl Sun 22:00–06:00 02:00–02:30" in monday
    assert "Owl 22:00–06:00 02:00–02:30" in sunday
    assert dated.forecast.monday == MONDAY
    assert [page.split()[0] for page in printed(dated, Printout.DAILY)] == ["Sunday"]


def test_many_kinds_of_break_share_a_column_and_none_is_lost(printed):
    breaks = tuple(Break(f"Rest{n}", 60 * n, 10) for n in range(1, 7))
    plan = with_lines(staffed_office(), Line("Sample", "", (Shift(0, 480, 480, breaks),)))
    for printout in (Printout.DAILY, Printout.SLIPS):
        page = printed(plan, printout)[0]
        assert all(f"Rest{n} {8 + n:02d}:00–{8 + n:02d}:10" in page for n in range(1, 7))


def test_each_person_gets_one_slip_and_an_open_line_gets_none(printed):
    text = " ".join(printed(awkward_office(14), Printout.SLIPS))
    assert text.count(" hours ") == 14
    assert "Hire 1" not in text


def test_one_team_can_be_printed_alone(printed):
    text = " ".join(printed(staffed_office(6), *FOR_STAFF, team="Team B"))
    assert set(re.findall(r"Sample \d+", text)) == {"Sample 002", "Sample 004", "Sample 006"}


def test_a_study_prints_its_question_answer_and_every_row(printed):
    long = replace(TRADE_OFF, rows=tuple((n / 100, 1000 + n, None) for n in range(80)))
    first, *rest = printed(replace(staffed_office(), studies=(METHODS, long)), Printout.STUDIES)
    assert first.startswith(METHODS.question)
    assert "<b>Little</b> on wages" in first
    assert "=Erlang C, each interval £15,000" in first
    assert len(rest) > 1
    assert all("Chance of passing Wages" in page for page in rest)
    assert all(f"{n}.0% £1,{n:03d}" in " ".join(rest) for n in range(80))


@pytest.mark.parametrize(
    ("locale", "paper", "size"),
    [("en_GB", None, (842, 595)), ("en_US", None, (792, 612)), ("en_US", Paper.A4, (842, 595))],
)
def test_the_paper_is_the_locales_unless_another_is_chosen(tmp_path, locale, paper, size):
    QLocale.setDefault(QLocale(locale))
    write_pdf(round_the_clock(3), tmp_path / "out.pdf", PrintOptions((Printout.WALL,), paper))
    box = PdfReader(tmp_path / "out.pdf").pages[0].mediabox
    assert (box.width, box.height) == size


def test_a_cancelled_or_empty_job_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.pdf"
    path.write_bytes(b"old")
    with pytest.raises(Cancelled):
        save_booklet(Booklet(staffed_office(), PrintOptions()), path, stop=lambda: True)
    with pytest.raises(InputError, match="nothing to print"):
        write_pdf(staffed_office(), path, PrintOptions((Printout.STUDIES,)))
    assert path.read_bytes() == b"old"
