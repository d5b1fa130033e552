import re
from dataclasses import replace
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.comments import Comment

from core.analysis.scoring import score_plan
from core.files.atomic import WriteError
from core.files.workbook import WouldDrop, load_plan, save_plan, write_plan
from tests.edited_workbooks import cell_at, in_excel, type_in
from tests.full_plan import every_feature_plan


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    path = tmp_path_factory.mktemp("full") / "plan.xlsx"
    save_plan(every_feature_plan(), path)
    return path


def refused(plan, path, error=WriteError):
    before = path.read_bytes()
    with pytest.raises(error) as caught:
        save_plan(plan, path)
    assert path.read_bytes() == before
    return caught.value


def test_a_plan_is_saved_over_its_own_file_even_after_changes_in_excel(saved, office):
    type_in(saved, "Rules", "Wage an hour", None, "not a wage")
    save_plan(replace(office, title="Second"), saved)
    assert load_plan(saved).title == "Second"


def test_a_forecast_workbook_is_never_saved_over(tmp_path, office):
    book = openpyxl.Workbook()
    book.active.append(["Day", "Time", "Calls"])
    book.save(tmp_path / "forecast.xlsx")
    assert "never saves over a forecast" in str(refused(office, tmp_path / "forecast.xlsx"))


def test_a_plan_of_a_newer_format_is_never_saved_over(saved, office):
    type_in(saved, "CallRoster plan", "Format version", None, 99)
    assert "format 99" in str(refused(office, saved))


@pytest.mark.parametrize(
    ("add", "addition"),
    [
        (lambda book: book.create_sheet("Notes").append(["Keep me"]), 'the sheet "Notes"'),
        (lambda book: book.create_sheet("No cells"), 'the sheet "No cells"'),
        (lambda book: book["Team"].cell(4, 30, "Phone"), 'the column "Phone" on Team'),
        (lambda book: book["Roster"].cell(6, 20, "ask first"), "the cell Roster!T6"),
        (lambda book: book["Rules"].cell(5, 5, "agreed in May"), "the cell Rules!E5"),
        (lambda book: book["Rules"].cell(99, 1, "Reminder"), "the cell Rules!A99"),
        (
            lambda book: setattr(book["Roster"]["A5"], "comment", Comment("New", "Me")),
            "comments on cells",
        ),
    ],
)
def test_what_the_user_added_is_no_bar_to_opening_and_is_not_dropped(saved, office, add, addition):
    with in_excel(saved) as book:
        add(book)
    assert load_plan(saved) == office
    assert refused(office, saved, WouldDrop).additions == [addition]


def test_the_results_sheet_has_the_figures_of_the_roster(tmp_path, office):
    save_plan(office, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert cell_at(book["Results"], "Wages").value == 6 * 5 * 8 * 10
    assert cell_at(book["Results"], "Chance").value == score_plan(office).confidence
    on_duty = [row[3] for row in book["Coverage"].iter_rows(min_row=5, values_only=True)]
    assert sum(on_duty) / 2 == pytest.approx(6 * 5 * 7.75)


def test_the_roster_comes_first_and_is_ready_to_print(saved):
    sheet = openpyxl.load_workbook(saved).active
    assert [cell.value for cell in sheet[4][2:5]] == ["Shift type", "Mon 2 Mar", "Tue 3 Mar"]
    assert [cell.value for cell in sheet[5][7:11]] == ["08:00-16:30", "off", "off", 40]
    assert (sheet.print_area, sheet.print_title_rows) == ("'Roster'!$A$1:$K$10", "$1:$4")
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert "&P of &N" in sheet.oddFooter.right.text
    assert sheet["D5"].number_format == "@"  # so that 9-17 stays as it is typed


def test_no_wage_changes_anything_on_the_sheets_for_staff(tmp_path, office):
    team = tuple(replace(person, wage=31.25) for person in office.team)
    dearer = replace(office, team=team, rules=replace(office.rules, wage=77))
    seen = []
    for plan in (office, dearer):
        write_plan(plan, tmp_path / "plan.xlsx")
        book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
        seen.append([list(book[name].values) for name in ("Roster", "Breaks", "Team")])
    assert [first == second for first, second in zip(*seen, strict=True)] == [True, True, False]


def test_text_that_looks_like_a_formula_is_stored_as_text(full):
    cells = [cell for sheet in openpyxl.load_workbook(full) for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_each_study_has_a_chart_of_excels_own_that_points_at_its_table(full):
    with ZipFile(full) as archive:
        lines, bars = (archive.read(f"xl/charts/chart{n}.xml").decode() for n in (1, 2))
    assert "<c:scatterChart>" in lines
    assert re.search(r"<c:yVal><c:numRef><c:f>'Study 1 tradeoff'!\$B\$5:\$B\$7<", lines)
    assert "<c:barChart>" in bars
    assert re.findall(r"<c:val><c:numRef><c:f>'Study 2 methods'!\$(\w)", bars) == ["B", "C"]
    assert openpyxl.load_workbook(full)["Study 1 tradeoff"]["B7"].value == 0.91
