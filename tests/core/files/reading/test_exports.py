"""What phone systems mean by their headings, and the kinds of workbook that they write."""

from datetime import date
from zipfile import ZipFile

import pytest

from core.files.opening import open_file
from core.files.reading.account import Fate
from core.files.reading.choices import Choices
from core.files.reading.sources.sheets import read_sheets
from core.model.errors import InputError
from tests.call_files import write_book, write_text

TIMES = [f"{hour}:00" for hour in range(9, 17)]


@pytest.fixture
def opened(tmp_path):
    return lambda rows, **choices: open_file(
        write_text(tmp_path / "a.csv", rows), Choices(**choices)
    )


def monday(headings, *figures):
    return [["Day", "Time", *headings.split("|")], *(["Mon", time, *figures] for time in TIMES)]


def test_inbound_calls_beside_missed_and_abandoned_ones_are_those_answered(opened):
    rows = monday(
        "Total Calls|Inbound Calls|Outbound Calls|Missed Calls|Abandoned Calls", 32, 20, 7, 2, 3
    )
    assert opened(rows).reading.total_calls == 8 * 25


@pytest.mark.parametrize(
    ("others", "figures"),
    [
        ("", ()),
        ("|Average agent interaction time", (200,)),
        ("|Avg talk time|Avg hold time", (200, 30)),
    ],
)
def test_hold_time_is_counted_once(opened, others, figures):
    headings = "Contacts queued|Average agent interaction and customer hold time|Average ACW"
    assert opened(monday(headings + others, 20, 230, 40, *figures)).plan.rules.handle_seconds == 270


def test_an_interval_may_stand_in_brackets(opened):
    rows = [[f"16/03/2026 [{h:02d}:00:00 - {h:02d}:59:59]", 5] for h in range(9, 17)]
    assert opened([["Interval", "Offered"], *rows]).reading.total_calls == 40


def test_days_may_be_numbered_through_a_month(opened):
    rows = [[day, time, day] for day in range(1, 29) for time in TIMES]
    history = opened([["Day", "Time", "Calls"], *rows], day_one="thu").plan.history
    assert (len(history.days), history.days[27].weekday()) == (28, 2)


def test_a_row_of_calls_with_no_readable_time_is_a_doubt(opened):
    rows = monday("Calls", 5)
    rows[3][1] = "elevenish"
    account = opened(rows).account
    assert {row for _, row, _ in account.places(Fate.NOT_UNDERSTOOD)} == {3}
    assert account.doubts == ("These have figures, and no time that can be read: B4.",)


def test_a_stray_cell_far_below_does_not_make_a_sheet_too_large(tmp_path):
    path = write_book(tmp_path / "a.xlsx", {"A": [list(range(50)), *[[]] * 100, ["x"]]})
    assert len(read_sheets(path, most_cells=1000)[0].rows) == 102


def open_document(path, gap):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    cells = (
        '<table:table-cell office:value-type="string"><text:p>Ann</text:p></table:table-cell>'
        '<table:table-cell office:value-type="date" office:date-value="2026-03-17"/>'
    )
    blank = (
        f'<table:table-row table:number-rows-repeated="{gap}"><table:table-cell/></table:table-row>'
    )
    row = f"<table:table-row>{cells}</table:table-row>"
    table = f'<table:table table:name="A">{blank}{row}</table:table>'
    with ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:document-content>"
        )
    return path


def test_an_open_document_is_read_unless_it_is_too_large(tmp_path):
    [sheet] = read_sheets(open_document(tmp_path / "a.ods", 1))
    assert sheet.rows == [[None, None], ["Ann", date(2026, 3, 17)]]
    with pytest.raises(InputError, match="more than 2,000,000 rows"):
        read_sheets(open_document(tmp_path / "b.ods", 10**9))
