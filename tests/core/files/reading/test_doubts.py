"""What is missing, repeated or ambiguous."""

from datetime import date

import numpy as np
import openpyxl
import pytest

from core.model.errors import InputError
from core.model.week import DAYS
from tests.call_files import MONDAY, laid_out, read, week
from tests.readings import TOTAL, TUESDAY_NOON, WEEK, asked, grid, long_table, said


class TestMissingIsNotZero:
    @pytest.mark.parametrize(
        "cell", [None, "n/a", -4, "#DIV/0!", "about 70", "NaN", "(5)", "1e999"]
    )
    def test_a_bad_cell_is_named_and_estimated(self, from_book, cell):
        rows = long_table()
        rows[TUESDAY_NOON + 1][1] = cell
        reading = from_book(rows)
        assert reading.calls.calls[72] == pytest.approx(WEEK[TUESDAY_NOON].calls, rel=0.15)
        assert reading.total_calls == TOTAL - WEEK[TUESDAY_NOON].calls
        assert said(reading, "estimated", "Data!B30")

    def test_a_missing_row_is_named_and_can_be_taken_as_no_calls(self, from_book):
        rows = long_table(WEEK[:TUESDAY_NOON] + WEEK[TUESDAY_NOON + 1 :])
        assert said(from_book(rows), "estimated", "Tue 12:00-12:30", "Data!B29")
        assert from_book(rows, missing="zero").calls.calls[72] == 0

    def test_a_history_keeps_the_hole_even_if_another_queue_has_calls(self, from_text):
        rows = [[name, i.start, 20] for name in "AB" for i in week(days=14)]
        rows[TUESDAY_NOON][2] = "?"
        history = from_text([["Queue", "Start", "Calls"], *rows]).calls
        assert np.isnan(history.calls[1, 24])
        assert history.calls[1, 25] == 40

    def test_a_short_saturday_is_closed_and_the_user_is_told(self, from_book):
        rows = grid()
        for at, row in enumerate(rows[1:]):
            row[6], row[7] = row[6] if at < 10 else None, "closed"
        reading = from_book(rows)
        assert reading.calls.calls == pytest.approx(laid_out(WEEK[:110]))
        assert said(reading, "closed", "Data!G12")

    def test_a_quiet_queue_with_no_rows_for_no_calls_is_not_inflated(self, from_text):
        rows = [[i.start, 1 + at % 2] for at, i in enumerate(WEEK) if at % 7 != 3]
        reading = from_text([["Start", "Calls"], *rows])
        assert sum(reading.calls.calls) == reading.total_calls

    def test_formulas_with_no_saved_value_are_named(self, tmp_path):
        book = openpyxl.Workbook()
        for row in long_table():
            book.active.append(row)
        book.active["B30"], book.active["B31"] = "=B29*1.1", "#REF!"
        book.save(path := tmp_path / "formulas.xlsx")
        assert said(read(path), "Sheet!B30", "no saved value")
        assert said(read(path), 'Sheet!B31 ("#REF!")', "unreadable")
        for row in range(2, len(WEEK) + 2):
            book.active[f"B{row}"] = "=1+1"
        book.save(path)
        with pytest.raises(InputError, match=r"Sheet!B2.*open the file in Excel and save it"):
            read(path)

    @pytest.mark.parametrize("row", [1, 30, len(WEEK)])
    @pytest.mark.parametrize("column", [0, 1])
    def test_an_unreadable_day_or_time_is_named(self, from_book, row, column):
        rows = [["Day", "Time", "Calls"], *([DAYS[i.day], i.start.time(), i.calls] for i in WEEK)]
        rows[row][column] = "oops"
        assert said(from_book(rows), f'Data!{"AB"[column]}{row + 1} ("oops")')

    def test_a_misspelt_day_in_a_grid_is_named(self, from_book):
        rows = grid()
        rows[0][3] = "Wendsday"
        assert said(from_book(rows), "left out", "Wendsday")

    def test_a_bad_handle_time_is_named(self, from_book):
        rows = long_table()
        rows[29][2] = "slow"
        reading = from_book(rows)
        assert reading.calls.handle_seconds[72] is None
        assert said(reading, "Data!C30")


class TestDuplicates:
    def test_an_exact_one_counts_once(self, from_book):
        reading = from_book(long_table([*WEEK, WEEK[3]]))
        assert reading.total_calls == TOTAL
        assert said(reading, "Duplicates", "Data!B142")

    @pytest.mark.parametrize(
        ("way", "calls"), [("add", WEEK[0].calls + 99), ("first", WEEK[0].calls), ("last", 99)]
    )
    def test_one_that_differs_is_asked_about(self, from_book, way, calls):
        rows = [*long_table(), [f"{WEEK[0].start:%Y-%m-%d %H:%M}", 99, 200]]
        assert "Data!B2 " in str(asked(from_book, rows))
        assert from_book(rows, repeats=way).calls.calls[16] == calls


class TestAmbiguities:
    def test_one_day_could_be_either_way_round(self, from_text):
        rows = long_table(WEEK[:20], "{:%d/%m/%Y %H:%M}")
        assert asked(from_text, rows).answers == {"4 May 2026": "dmy", "5 April 2026": "mdy"}
        assert from_text(rows, date_order="mdy").calls.monday == date(2026, 3, 30)

    @pytest.mark.parametrize(
        "stamp", ["{:%d/%m/%Y %H:%M}", "{:%m/%d/%Y %H:%M}", "{:%y-%m-%d %H:%M}"]
    )
    def test_days_that_follow_each_other_settle_the_order(self, from_text, stamp):
        reading = from_text(long_table(stamp=stamp))
        assert reading.calls.monday == MONDAY
        assert said(reading, "4 May 2026")

    def test_dates_with_no_year_are_asked_about(self, from_text):
        rows = long_table(stamp="{:%d %b %H:%M}")
        assert asked(from_text, rows).field == "year"
        assert from_text(rows, year=2026).calls.monday == MONDAY

    def test_numbered_days_are_asked_about(self, from_text):
        rows = [
            ["Day", "Time", "Calls"],
            *([(i.day + 1) % 7 + 1, i.start.time(), i.calls] for i in WEEK),
        ]
        assert asked(from_text, rows).field == "day_one"
        assert from_text(rows, day_one="sun").calls.calls == pytest.approx(laid_out(WEEK))

    def test_a_day_with_no_name_is_asked_about(self, from_text):
        rows = [["Time", "Calls"], *([i.start.time(), i.calls] for i in WEEK[:20])]
        assert asked(from_text, rows).field == "days"
        assert from_text(rows, days="Mon-Fri").total_calls == 5 * sum(i.calls for i in WEEK[:20])

    def test_a_handle_time_of_thirty_is_asked_about(self, from_text):
        rows = [["Start", "Calls", "AHT"], *([i.start, i.calls, 30] for i in WEEK)]
        assert asked(from_text, rows).field == "handle_unit"
        assert from_text(rows, handle_unit="minutes").calls.handle_seconds[16] == 1800

    @pytest.mark.parametrize(
        ("cells", "separator", "calls"),
        [
            (("950", "1.020", "1.310"), ";", (950, 1020, 1310)),
            (("950", "1,020", "1,310"), ",", (950, 1020, 1310)),
            (("2", "1,020", "1,310"), ";", (2, 1.02, 1.31)),
            (("1.250", "1.020", "1.310"), ",", (1.25, 1.02, 1.31)),
            (("71,245", "68,020", "1,310"), ";", (71.245, 68.02, 1.31)),
            (("1.234,5", "1.020", "7"), ";", (1234.5, 1020, 7)),
            (("1\u00a0234,5", "1 020", "7"), "\t", (1234.5, 1020, 7)),
            (("1'234.5", "1.02E+03", "７"), ";", (1234.5, 1020, 7)),
        ],
    )
    def test_numbers_are_read_in_the_light_of_their_neighbours(
        self, from_text, cells, separator, calls
    ):
        rows = [
            ["Start", "Calls"],
            *([i.start, cell] for i, cell in zip(WEEK, cells, strict=False)),
        ]
        assert from_text(rows, separator).calls.calls[16:19] == calls

    def test_thousands_that_could_be_decimals_are_asked_about(self, from_text):
        rows = [["Start", "Calls"], *([i.start, "1.250"] for i in WEEK)]
        assert asked(from_text, rows, ";").field == "decimal_mark"
        assert from_text(rows, ";", decimal_mark="comma").calls.calls[16] == 1250
