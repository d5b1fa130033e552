import sys
from dataclasses import replace
from datetime import date, timedelta

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QDialog, QInputDialog

from core.rostering.editing.publishing import publish
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from tests.lived_in import with_shift
from tests.plans import staffed_office
from ui.saving import list_separator
from ui.saving.exports import export_calendars, export_shifts
from ui.saving.payroll import PayrollDialog, export_payroll

OFFICE = staffed_office(2)


@pytest.mark.usefixtures("british")
@pytest.mark.parametrize(
    ("locale", "hours"), [("en_GB", ",8.5,8,"), ("de_DE", ";8,5;8;"), ("de_CH", ";8.5;8;")]
)
def test_the_shifts_are_written_as_the_users_excel_reads_them(
    desk, user, tmp_path, monkeypatch, locale, hours
):
    QLocale.setDefault(QLocale(locale))
    monkeypatch.setattr(list_separator, "_windows_setting", lambda: "")
    user.will(tmp_path / "shifts")
    assert export_shifts(desk, OFFICE).read_text("utf-8").count(hours) == 10


def test_an_export_that_fails_can_go_elsewhere(desk, user, tmp_path):
    user.will(tmp_path / "away" / "shifts.csv", "Retry", "Save As…", tmp_path / "shifts.csv")
    assert export_shifts(desk, OFFICE) == tmp_path / "shifts.csv"
    assert "is not there" in user.asked[1]


@pytest.mark.parametrize("export", [export_shifts, export_calendars])
def test_with_no_roster_the_user_is_told_to_build_one(desk, user, export):
    user.will("OK")
    assert export(desk, replace(OFFICE, roster=None)) is None
    assert "Build roster" in user.asked[0]


def test_calendars_are_not_replaced_unasked(desk, user, tmp_path):
    user.will(tmp_path, tmp_path, "Cancel")
    assert export_calendars(desk, OFFICE) == tmp_path
    assert len(list(tmp_path.glob("Sample 00? 2026-03-02.ics"))) == 2
    assert export_calendars(desk, OFFICE) is None


def test_calendars_for_a_week_with_no_dates_are_offered_next_week(
    desk, user, tmp_path, monkeypatch
):
    monkeypatch.setattr(QInputDialog, "getItem", lambda *a, **_: (a[3][a[4]], True))
    user.will(tmp_path)
    export_calendars(desk, replace(OFFICE, forecast=replace(OFFICE.forecast, monday=None)))
    monday = date.today() + timedelta(7 - date.today().weekday())
    assert (tmp_path / f"Sample 001 {monday}.ics").exists()


def test_the_separator_that_windows_is_set_to_goes_before_any_guess(
    desk, user, tmp_path, monkeypatch
):
    monkeypatch.setattr(list_separator, "_windows_setting", lambda: "|")
    user.will(tmp_path / "shifts")
    assert export_shifts(desk, OFFICE).read_text("utf-8-sig").startswith("Name|Team|")


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has the setting")
def test_windows_gives_the_separator_that_its_registry_holds():
    import winreg

    with winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
        assert list_separator._windows_setting() == winreg.QueryValueEx(key, "sList")[0]


def test_a_centre_exports_the_weeks_that_are_chosen(desk, user, tmp_path, monkeypatch):
    centre = add_week(add_week(Centre.of(OFFICE), keep_roster=True), keep_roster=True)
    monkeypatch.setattr(QDialog, "exec", lambda _: 1)
    user.will(tmp_path / "shifts.csv")
    export_shifts(desk, centre.week(centre.mondays[1]), centre)
    text = (tmp_path / "shifts.csv").read_text("utf-8")
    assert [str(monday) in text for monday in centre.mondays] == [False, True, True]


def test_after_publishing_the_changed_calendars_can_be_had_alone(desk, user, tmp_path):
    user.will("The 1 that changed", tmp_path)
    export_calendars(desk, with_shift(publish(OFFICE), "Sample 002", 0))
    assert [path.name for path in tmp_path.glob("*.ics")] == ["Sample 002 2026-03-02.ics"]


def test_the_payroll_is_exported_for_every_rostered_week(desk, user, tmp_path, monkeypatch, qtbot):
    def wait_and_agree(dialog):
        qtbot.waitUntil(dialog.go.isEnabled)
        dialog.kind.setCurrentIndex(1)
        return True

    monkeypatch.setattr(PayrollDialog, "exec", wait_and_agree)
    user.will(tmp_path / "pay")
    path = export_payroll(desk, OFFICE, add_week(Centre.of(OFFICE), keep_roster=True))
    assert path.read_text("utf-8").splitlines()[1].endswith("800")
    assert len((tmp_path / "pay by day.csv").read_text("utf-8").splitlines()) == 1 + 2 * 10
