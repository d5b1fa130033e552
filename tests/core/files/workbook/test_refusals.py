import random
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.files.reading.sources.sheets import read_sheets
from core.files.workbook import is_plan, kinds, load_plan, loading, write_plan
from core.model.errors import InputError
from core.model.limits import MAX_PEOPLE
from tests.edited_workbooks import find, in_excel, type_in
from tests.full_plan import every_feature_plan

CELLS = [
    "x", "-", "last", '"', "9-9", "0-0:05", "Mon", "Mon-Sun", "#REF!", "inf", "-inf", "1e999", "{}",
    "[1]", "a,b", "Days", "Calls", 0.0, -1.0, 0.5, 1.0, 7.0, 1e300, time(23, 59, 59), date.max,
    date(9999, 12, 27), datetime(1900, 1, 1, 6), timedelta(days=-3), timedelta.max,
]  # fmt: skip


def refusal(path):
    with pytest.raises(InputError) as caught:
        load_plan(path)
    return str(caught.value)


@pytest.mark.parametrize(
    ("sheet", "label", "heading", "typed", "cause"),
    [
        ("Rules", "Shrinkage", None, 0.95, "Shrinkage is 95%; it must be from 0 to 90%"),
        ("Rules", "Wage an hour", None, None, "empty"),
        ("Rules", "Wage an hour", None, "1,200", "not a number"),
        ("Rules", "Wage an hour", None, datetime(2026, 5, 12), "turned this into a date"),
        ("Rules", "Wage an hour", None, "=10*1.5", "formula here has no result"),
        ("Rules", "Minimum staff", None, 2.5, "not a whole number"),
        ("Rules", "Week starting", None, date(2026, 3, 3), "must start on a Monday"),
        ("Rules", "Interval", None, 20, "Use 15, 30 or 60"),
        ("Rules", "Method", None, "magic", "not one of: fast"),
        ("Rules", "Possible weeks", None, 10**7, "from 1 to 20,000"),
        ("Forecast", "Wed", "Calls", -3, "must be from 0"),
        ("Forecast", "Wed", "Calls", "#DIV/0!", "#DIV/0!"),
        ("Forecast", "Wed", "Time", "0:10", "No 30-minute interval"),
        ("Roster", "Sample 003", "Wed", "soon", "not a start and an end"),
        ("Roster", "Sample 003", "Wed", datetime(2026, 9, 17), "turned these hours into a date"),
        ("Roster", "Sample 003", "Wed", "9:00-9:05", "A shift's length"),
        ("Roster", "Sample 003", "Name", "sample 001", "repeats row 5"),
        ("Breaks", "Sample 003", "Start", "23:00", "outside the shift"),
        ("Breaks", "Sample 003", "Minutes", 500, "from 1 to 240"),
        ("Team", "Sample 003", "Name", "two\nlines", "line break"),
        ("Team", "Sample 003", "Wage an hour", -1, "The wage of Sample 003"),
        ("Team", "Sample 003", "Shift types", "Nights", "Use one of: Full time, Part time"),
        ("Team", "Sample 003", "Leave", "Noday", "not a day of the week"),
        ("Team", "Sample 003", "Preferred start", 9.5, "not a time of day"),
        ("Shift types", "Part time", "Days a week", 9, "from 1 to 7"),
        ("Break rules", "Lunch", "Latest start", 100, "The latest start of Lunch"),
    ],
)
def test_a_bad_value_is_refused_with_its_sheet_and_cell(saved, sheet, label, heading, typed, cause):
    address = type_in(saved, sheet, label, heading, typed)
    assert (message := refusal(saved)).startswith(f"plan.xlsx: {address} (")
    assert cause in message


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda book: book.remove(book["Team"]), 'The sheet "Team" is missing'),
        (lambda book: book["Team"].delete_cols(4), 'Team!A4: the column "Wage an hour" is missing'),
        (lambda book: book["Forecast"].delete_rows(7), "Forecast: there is no row for Mon 01:00"),
        (
            lambda book: book["Forecast"].append(["Mon", "1:00", 5]),
            "B341 (Time): This repeats row 7",
        ),
        (
            lambda book: book["Rules"].delete_rows(find(book["Rules"], "Seed").row),
            "Rules (Seed): This row is missing",
        ),
        (lambda book: book["Rules"].append(["Seed", 2]), "repeats this"),
        (lambda book: book["Shift types"].delete_rows(5, 2), "there is no shift type"),
        (lambda book: book.remove(book["CallRoster plan"]), "not a saved plan"),
    ],
)
def test_what_is_missing_or_doubled_is_named_and_never_guessed(saved, damage, message):
    with in_excel(saved) as book:
        damage(book)
    assert message in refusal(saved)


def test_a_plan_from_a_newer_format_is_refused_before_anything_else_is_read(saved):
    type_in(saved, "CallRoster plan", "Format version", None, 99)
    type_in(saved, "CallRoster plan", "Saved by", None, "CallRoster 3.1")
    with in_excel(saved) as book:
        del book["Rules"]
    assert is_plan(saved)
    assert "saved by CallRoster 3.1 in format 99" in refusal(saved)
    assert "Install the newer version" in refusal(saved)


def test_too_many_people_are_refused_at_the_first_row_over(saved):
    with in_excel(saved) as book:
        for number in range(MAX_PEOPLE):
            book["Team"].append([f"Extra {number}"])
    assert "Team!A5005: this sheet can have at most 5,000 rows" in refusal(saved)


def test_a_stray_cell_in_the_far_corner_is_refused_with_its_place(saved):
    with in_excel(saved) as book:
        book["Team"]["XFD1048576"] = "x"
    assert 'Sheet "Team" of plan.xlsx reaches to row 1,048,576 and column XFD' in refusal(saved)


@pytest.mark.parametrize("share", [0, 0.001, 0.5, 0.999])
def test_a_plan_cut_short_is_refused(saved, share):
    whole = saved.read_bytes()
    saved.write_bytes(whole[: int(share * len(whole))])
    assert not is_plan(saved)
    assert ("damaged or incomplete" if share else "is empty") in refusal(saved)


def test_a_plan_with_one_sheet_cut_short_is_refused(saved, tmp_path):
    broken = tmp_path / "broken.xlsx"
    with ZipFile(saved) as whole, ZipFile(broken, "w", ZIP_DEFLATED) as copy:
        for part in whole.namelist():
            content = whole.read(part)
            cut = part.endswith("/sheet1.xml")
            copy.writestr(part, content[: content.index(b'<row r="8"')] if cut else content)
    assert "damaged or incomplete" in refusal(broken)


def test_only_a_saved_plan_is_taken_for_one(saved, tmp_path):
    (tmp_path / "calls.csv").write_text("Day,Time,Calls\n")
    assert is_plan(saved)
    assert not any(map(is_plan, [tmp_path, tmp_path / "calls.csv", tmp_path / "absent.xlsx"]))


def test_whatever_is_typed_wherever_only_our_own_error_comes_out(tmp_path, monkeypatch):
    path, chance, refused = tmp_path / "plan.xlsx", random.Random(1), 0
    write_plan(every_feature_plan(), path)
    sheets = read_sheets(path)
    monkeypatch.setattr(loading, "read_sheets", lambda _: sheets)
    for _ in range(TRIES := 150):
        row = chance.choice(chance.choice(sheets).rows)
        column = chance.randrange(len(row))
        before, row[column] = row[column], chance.choice([None, *CELLS])
        try:
            load_plan(path)
        except InputError:
            refused += 1
        row[column] = before
    assert 0 < refused < TRIES


@given(st.sampled_from(CELLS) | st.text() | st.floats() | st.datetimes() | st.timedeltas())
def test_no_kind_of_cell_raises_anything_but_our_own_error(cell):
    for kind in vars(kinds).values():
        if isinstance(kind, kinds.Kind):
            with suppress(InputError):
                kind.from_cell(cell)
