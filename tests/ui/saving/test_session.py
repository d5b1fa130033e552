import errno
import os
from dataclasses import replace
from datetime import date
from threading import Event

import openpyxl
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core.files.workbook import load_plan, write_centre
from tests.edited_workbooks import in_excel, type_in
from tests.plans import staffed_office
from ui.saving import session

SAVE_AS = "Save As…"


def test_the_title_shows_unsaved_changes_until_they_are_saved(desk, path):
    desk.retitle("Changed")
    assert desk.isWindowModified()
    assert desk.session.save()
    assert (desk.windowTitle(), desk.isWindowModified()) == ("plan.xlsx[*] – CallRoster", False)
    assert load_plan(path).title == "Changed"
    desk.document.undo_stack.undo()
    assert desk.isWindowModified()


def test_an_imported_forecast_is_saved_beside_its_file_under_a_name_of_its_own(desk, user, path):
    desk.session.imported(path)
    user.will(path.with_name("week 10"))
    assert desk.session.save()
    assert user.asked == [str(path.with_name("Sample office plan 2026-03-02.xlsx"))]
    assert desk.session.path == path.with_name("week 10.xlsx")


def test_the_file_that_was_imported_is_never_saved_over(desk, user, path):
    before = path.read_bytes()
    desk.session.imported(path)
    user.will(path, "Cancel")
    assert not desk.session.save()
    assert "the forecast came from" in user.asked[1]
    assert path.read_bytes() == before


def test_a_suffix_that_is_added_does_not_replace_a_file_unasked(desk, user, path):
    user.will(path.with_suffix(""), "Cancel")
    assert not desk.session.save_as()
    assert 'Replace "plan.xlsx"?' in user.asked[1]


@pytest.mark.parametrize(
    ("answer", "may_go", "title_on_disk"),
    [
        ("Save", True, "Changed"),
        ("Don't save", True, "Sample office"),
        ("Cancel", False, "Sample office"),
    ],
)
def test_only_a_changed_plan_is_asked_about(desk, user, path, answer, may_go, title_on_disk):
    assert desk.session.confirm_discard()
    desk.retitle("Changed")
    user.will(answer)
    assert desk.session.confirm_discard() == may_go
    assert load_plan(path).title == title_on_disk


def test_a_plan_stays_open_when_its_save_is_given_up(desk, user):
    desk.session.imported(None)
    desk.retitle("Changed")
    user.will("Save", "")
    assert not desk.session.confirm_discard()


def fail_with(monkeypatch, step, code):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(step, fail)


def test_a_file_open_in_excel_is_saved_on_retry_once_it_is_closed(desk, user, path):
    def close_it_in_excel():
        assert load_plan(path).title == "Sample office"
        excel.undo()
        return "Retry"

    desk.retitle("Changed")
    with pytest.MonkeyPatch.context() as excel:
        fail_with(excel, "core.files.atomic._swap", errno.EBUSY)
        user.will(close_it_in_excel)
        assert desk.session.save()
    assert "open in Excel" in user.asked[0]
    assert load_plan(path).title == "Changed"


def test_on_a_full_disk_the_old_file_stays_and_the_plan_stays_unsaved(
    desk, user, path, monkeypatch
):
    before = path.read_bytes()
    desk.retitle("Changed")
    fail_with(monkeypatch, "os.fsync", errno.ENOSPC)
    user.will("Retry", "Cancel")
    assert not desk.session.save()
    assert "disk is full" in user.asked[1]
    assert (path.read_bytes(), desk.session.modified) == (before, True)


def test_a_read_only_plan_is_saved_elsewhere(desk, user, path):
    path.chmod(0o444)
    user.will(SAVE_AS, lambda: user.asked[-1])
    assert desk.session.save()
    copy = path.with_name("plan (2).xlsx")
    assert (desk.session.path, load_plan(copy)) == (copy, desk.document.plan)


def test_a_file_changed_on_disk_is_replaced_only_if_the_user_says_so(desk, user, path):
    type_in(path, "Rules", "Title", None, "Theirs")
    desk.retitle("Mine")
    user.will("Cancel", "Replace it")
    assert not desk.session.save()
    assert "has been changed since you opened it" in user.asked[0]
    assert load_plan(path).title == "Theirs"
    assert desk.session.save()
    assert load_plan(path).title == "Mine"


def test_a_file_that_was_only_touched_or_was_deleted_is_saved_without_a_question(desk, path):
    os.utime(path, (0, 0))
    assert desk.session.save()
    path.unlink()
    assert desk.session.save()
    assert load_plan(path) == desk.document.plan


def test_a_sheet_of_the_users_is_dropped_only_if_they_say_so(desk, user, path):
    with in_excel(path) as book:
        book.create_sheet("Notes").append(["Keep me"])
    desk.session.opened(path)
    user.will("Cancel", "Remove and save")
    assert not desk.session.save()
    assert 'the sheet "Notes"' in user.asked[0]
    assert "Notes" in openpyxl.load_workbook(path)
    assert desk.session.save()
    assert "Notes" not in openpyxl.load_workbook(path)


def test_a_sheet_added_between_two_saves_is_noticed(desk, user, path):
    assert desk.session.save()
    with in_excel(path) as book:
        book.create_sheet("Notes")
    user.will("Replace it", "Cancel")
    assert not desk.session.save()
    assert "Notes" in openpyxl.load_workbook(path)


def test_another_week_is_offered_a_file_of_its_own(desk, user, path):
    plan = desk.document.plan
    later = replace(plan, forecast=replace(plan.forecast, monday=date(2026, 3, 9)))
    desk.document.edit("Import", later)
    user.will(SAVE_AS, lambda: user.asked[-1])
    assert desk.session.save()
    assert load_plan(path) == plan
    assert load_plan(path.with_name("Sample office plan 2026-03-09.xlsx")) == later


def test_a_bug_in_the_results_does_not_stop_the_plan_being_saved(desk, path, monkeypatch, caplog):
    monkeypatch.setattr("core.files.workbook.results_sheets.week_detail", lambda _: 1 / 0)
    desk.document.edit("Build", staffed_office(3))
    assert desk.session.save()
    assert load_plan(path) == staffed_office(3)
    assert "ZeroDivisionError" in caplog.text


def test_during_a_slow_save_the_window_runs_and_a_change_stays_unsaved(desk, path, monkeypatch):
    go_on, poll = Event(), QTimer(interval=20)

    def change_once_the_notice_shows():
        if notice := QApplication.activeModalWidget():
            notice.close()
            if notice.isVisible():
                desk.retitle("From the solver")
            go_on.set()

    monkeypatch.setattr(session, "write_centre", lambda *a: go_on.wait(30) and write_centre(*a))
    poll.timeout.connect(change_once_the_notice_shows)
    poll.start()
    desk.retitle("Mine")
    assert desk.session.save()
    poll.stop()
    assert (load_plan(path).title, desk.document.plan.title) == ("Mine", "From the solver")
    assert desk.session.modified
