"""Encodings and separators, and the files that cannot be read at all."""

import tracemalloc
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter

from core.files.reading.sources import cells, excel_file
from core.files.reading.sources.sheets import read_sheets
from core.model.errors import Cancelled, InputError
from core.model.limits import MAX_ROWS
from tests.call_files import write_book, write_text

OLD_OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("utf-8-sig", ["Día", "sábado"]),
        ("utf-16", ["Día", "sábado"]),
        ("utf-16-be", ["Día", "sábado"]),
        ("cp1252", ["Appels reçus", "Zoë Müller"]),
        ("cp1250", ["środa", "Łukasz Wałęsa"]),
        ("mac_roman", ["miércoles", "sábado"]),
        ("cp850", ["miércoles", "sábado"]),
        ("cp1251", ["Время", "Звонки"]),
        ("cp1253", ["Δευτέρα", "Κλήσεις"]),
    ],
)
def test_the_encoding_is_recognised(tmp_path, encoding, words):
    rows = [words, ["08:00", "12"]]
    assert read_sheets(write_text(tmp_path / "a.csv", rows, ";", encoding))[0].rows == rows


@pytest.mark.parametrize("separator", ",;\t| ")
def test_the_separator_is_recognised_among_decimal_commas(tmp_path, separator):
    rows = [["Time", "Calls", "AHT"], *(["08:00", "12,5", "240,25"] for _ in range(5))]
    assert read_sheets(write_text(tmp_path / "a.txt", rows, separator))[0].rows == rows


def test_content_decides_the_kind_of_file_and_not_its_name(tmp_path):
    rows = [["Time", "Calls"]]
    assert read_sheets(write_text(tmp_path / "text.xls", rows, "\t"))[0].rows == rows
    assert read_sheets(write_book(tmp_path / "book.csv", {"A": rows}))[0].rows == rows


def test_a_formula_gives_its_saved_value_even_if_that_is_an_error_or_nothing(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for column, value in enumerate([7, "#DIV/0!", " ", 9]):
            sheet.write_formula(0, column, "=A9", None, value)
    assert read_sheets(path)[0].rows == [[7, "#DIV/0!", None, 9]]


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("a.xls", OLD_OFFICE, "old .xls format.*Save As"),
        ("a.xlsx", OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"), "remove the password"),
        ("a.xlsx", b"", "empty.*save or export it again"),
        ("a.csv", b"\xef\xbb\xbf \r\n,,\r\n", "empty"),
        ("a.xlsx", bytes(4096), "damaged"),
        ("a.xls", b"<html><table>", "web page.*Save As"),
        ("a.csv", b"%PDF-1.7", "neither a workbook nor a text file"),
        ("a.csv", b'a,b\n1,"' + b"2,3\n" * 50_000, "quotation mark"),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else value,
)
def test_a_file_that_cannot_be_read_says_what_to_do(tmp_path, name, content, advice):
    (path := tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}.*{advice}"):
        read_sheets(path)


@pytest.mark.parametrize("kept", [0.001, 0.5, 0.999])
def test_a_truncated_workbook_says_so(tmp_path, kept):
    whole = write_book(path := tmp_path / "a.xlsx", {"A": [["Time"]]}).read_bytes()
    path.write_bytes(whole[: int(kept * len(whole))])
    with pytest.raises(InputError, match=r"cut short.*Get it again"):
        read_sheets(path)


def test_a_missing_file_and_a_folder_say_so(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_sheets(tmp_path / "gone.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_sheets(tmp_path)


def test_too_many_lines_are_refused(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(b"1\n" * (MAX_ROWS + 1))
    with pytest.raises(InputError, match="more than 2,000,000 rows"):
        read_sheets(path)


def test_too_many_rows_in_a_workbook_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 10)
    with pytest.raises(InputError, match=r'Sheet "A".*more than 10 rows'):
        read_sheets(write_book(tmp_path / "a.xlsx", {"A": [[1]] * 11}))


def test_a_workbook_that_unpacks_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(excel_file, "MAX_UNPACKED_BYTES", 10**6)
    with ZipFile(write_book(path := tmp_path / "a.xlsx", {"A": [[1]]}), "a", ZIP_DEFLATED) as book:
        book.writestr("xl/media/large.bin", bytes(10**6))
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        read_sheets(path)


def test_a_stray_cell_in_the_far_corner_is_refused_before_memory_is_taken(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="row 1,048,576 and column XFD"):
        read_sheets(path)


def test_reading_reports_its_progress_and_can_be_stopped(tmp_path):
    shares = []
    path = write_text(tmp_path / "a.csv", [[1, 2]] * 50_000)
    with pytest.raises(Cancelled):
        read_sheets(path, shares.append, stop=lambda: len(shares) == 2)
    assert shares == pytest.approx([0.2, 0.4], abs=0.001)


def test_a_sensitivity_label_is_not_called_a_password(tmp_path):
    path = tmp_path / "labelled.xlsx"
    streams = "EncryptedPackage DRMEncryptedTransform".encode("utf-16-le")
    path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600) + streams)
    with pytest.raises(InputError, match="sensitivity label") as refused:
        read_sheets(path)
    assert "password" not in str(refused.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"1," * 1_500_000, "Line 1 .* longer"), (b"1,2,3\n" * 10**6, "cells")],
    ids=["one line", "too many cells"],
)
def test_a_text_file_past_a_limit_is_refused_before_it_is_loaded(tmp_path, content, cause):
    (path := tmp_path / "large.csv").write_bytes(content)
    tracemalloc.start()
    with pytest.raises(InputError, match=cause):
        read_sheets(path, most_cells=2_000_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6_000_000
