import csv
from dataclasses import replace

from core.files.exports.shifts import write_shifts
from core.rostering.editing.publishing import publish
from tests.full_plan import version_1_plan
from tests.lived_in import lived_in_office, with_shift

PLAN = version_1_plan()


def exported(tmp_path, plan=PLAN, decimal_comma=False):
    path = tmp_path / "shifts.csv"
    write_shifts(plan, path, decimal_comma)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=";" if decimal_comma else ","))


def test_each_shift_has_a_row_that_stands_on_its_own_and_holds_no_wage(tmp_path):
    rows = exported(tmp_path)
    assert len(rows) == 8  # with a day away, and someone who has nothing
    assert rows[1] == {
        "Name": "Sample Zoë",
        "Team": "Équipe A",
        "Shift type": "Days",
        "Day": "Tue",
        "Date": "2026-03-03",
        "Start": "09:00",
        "End date": "2026-03-03",
        "End": "17:30",
        "Hours": "8.5",
        "Paid hours": "8",
        "Breaks": "Break 10:45-11:00, Lunch 13:00-13:30 (unpaid)",
        "Open line": "no",
        "Meetings": "",
        "Away": "",
    }


def test_a_sunday_night_ends_on_the_next_monday(tmp_path):
    night = exported(tmp_path)[5]
    assert (night["Date"], night["End date"], night["End"]) == ("2026-03-08", "2026-03-09", "06:20")
    assert night["Breaks"] == "Tea 01:20-01:30"


def test_a_shift_that_ends_at_midnight_ends_on_the_next_date(tmp_path):
    row = exported(tmp_path)[7]
    assert (row["End date"], row["End"], row["Open line"]) == ("2026-03-06", "00:00", "yes")


def test_excel_would_neither_run_a_name_nor_garble_it(tmp_path):
    assert exported(tmp_path)[4]["Name"] == "'=1+1"
    assert (tmp_path / "shifts.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_with_a_decimal_comma_the_columns_are_parted_by_semicolons(tmp_path):
    assert exported(tmp_path, decimal_comma=True)[0]["Hours"] == "8,5"


def test_a_week_with_no_dates_has_only_its_days(tmp_path):
    row = exported(tmp_path, replace(PLAN, forecast=replace(PLAN.forecast, monday=None)))[0]
    assert (row["Day"], row["Date"], row["End date"]) == ("Mon", "", "")


def test_time_off_the_phones_is_there_but_never_its_reason(tmp_path):
    rows = {(row["Name"][-1], row["Day"]): row for row in exported(tmp_path, lived_in_office())}
    assert (rows["1", "Tue"]["Start"], rows["1", "Tue"]["Away"]) == ("", "Away all day")
    assert rows["2", "Thu"]["Away"] == "Away 14:00-16:00"
    assert rows["1", "Wed"]["Meetings"] == "Team meeting 15:00-16:00"
    assert (rows["3", "Mon"]["Breaks"], rows["3", "Mon"]["Paid hours"]) == (
        "Split 12:00-14:00 (unpaid)",
        "8",
    )
    assert not {"Sick", "Dentist"} & set(
        (tmp_path / "shifts.csv").read_text("utf-8").replace(",", " ").split()
    )


def test_days_that_changed_since_publishing_are_marked_even_if_now_off(tmp_path):
    plan = with_shift(with_shift(publish(PLAN), "Sample Zoë", 0), "=1+1", 2, (540, 900))
    changed = [row for row in exported(tmp_path, plan) if row["Changed"] == "yes"]
    assert [(row["Day"], row["Start"]) for row in changed] == [("Mon", ""), ("Wed", "09:00")]
