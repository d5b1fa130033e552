import errno
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest

from core.files import atomic, windows_replace
from core.files.atomic import WriteError, replacing
from core.files.workbook import load_plan, write_plan
from core.model.forecast import Forecast
from core.model.plan import Plan


def not_on_windows(lacking):
    return pytest.mark.skipif(sys.platform == "win32", reason=f"Windows has no {lacking}")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_text("old")
    return path


def write(path, text="new"):
    with replacing(path) as draft:
        draft.write_text(text)


def failing(code):
    def fail(*_, **__):
        raise OSError(code, os.strerror(code))

    return fail


def assert_intact(old):
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


def test_the_old_file_stands_until_the_new_one_is_whole(old):
    with replacing(old) as draft:
        draft.write_text("new")
        assert old.read_text() == "old"
    assert old.read_text() == "new"
    assert list(old.parent.iterdir()) == [old]


def test_a_bug_in_the_writer_leaves_the_old_file(old):
    with pytest.raises(TypeError):
        write(old, None)
    assert_intact(old)


@pytest.mark.parametrize(
    ("step", "code", "message"),
    [
        ("os.replace", errno.EACCES, "open in Excel"),  # as Windows says it
        ("pathlib.Path.touch", errno.EACCES, "folder .* is read-only"),
        ("pathlib.Path.touch", errno.EROFS, "folder .* is read-only"),
        ("pathlib.Path.touch", errno.ENOENT, "is there, but .*Controlled folder access"),
        ("os.fsync", errno.EBADF, "is there, but .*Controlled folder access"),
        ("os.fsync", errno.ENOSPC, "disk is full"),
        ("os.fsync", errno.EIO, os.strerror(errno.EIO)),
    ],
)
def test_a_failure_is_explained_and_leaves_the_old_file(old, monkeypatch, step, code, message):
    monkeypatch.setattr(atomic, "_ON_WINDOWS", False)
    monkeypatch.setattr(step, failing(code))
    with pytest.raises(WriteError, match=f'"plan.xlsx" could not be saved: .*{message}'):
        write(old)
    assert_intact(old)


@not_on_windows("limit on the size of a process's files")
def test_running_out_of_room_in_mid_write_leaves_the_old_file(old):
    script = """
import resource, sys
from pathlib import Path
from core.files.atomic import replacing
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
with replacing(Path(sys.argv[1])) as draft:
    draft.write_bytes(bytes(5000))
"""
    assert "the disk is full" in run_python(script, old).stderr
    assert_intact(old)


def test_a_file_held_for_a_moment_is_waited_for(old, monkeypatch):
    monkeypatch.setattr(atomic, "_ON_WINDOWS", False)
    attempts = iter([failing(errno.EACCES), os.replace])
    monkeypatch.setattr("os.replace", lambda *paths: next(attempts)(*paths))
    write(old)
    assert old.read_text() == "new"


@pytest.fixture
def replace_file(monkeypatch):
    """Stand in for Windows' ReplaceFileW."""
    monkeypatch.setattr(atomic, "_ON_WINDOWS", True)
    return lambda stand_in: monkeypatch.setattr(windows_replace, "_replace_file", stand_in)


def stopping_half_way(target, _draft, aside):
    target.rename(aside)
    error = OSError(errno.EINVAL, "Unable to move the replacement file")
    error.winerror = 1177
    raise error


def test_where_windows_stops_half_way_the_old_file_is_put_back(old, replace_file):
    replace_file(stopping_half_way)
    with pytest.raises(WriteError, match="open in Excel or another program"):
        write(old)
    assert_intact(old)


def test_an_old_file_that_cannot_be_put_back_is_named_and_kept(old, replace_file, monkeypatch):
    def stranding(target, draft, aside):
        os.replace(target, aside)  # noqa: PTH105
        os.utime(aside, (1e9, 1e9))
        raise PermissionError

    replace_file(stranding)
    monkeypatch.setattr(Path, "rename", failing(errno.EACCES))
    with pytest.raises(WriteError) as refusal:
        write(old)
    (kept,) = old.parent.iterdir()
    assert kept.name in str(refusal.value)
    write(old)
    assert kept.read_text() == "old"


def test_a_drive_that_can_only_rename_still_takes_the_file(old, replace_file):
    replace_file(failing(errno.EINVAL))
    write(old)
    assert [path.read_text() for path in old.parent.iterdir()] == ["new"]


def test_a_name_that_windows_cannot_take_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(atomic, "_ON_WINDOWS", True)
    with pytest.raises(WriteError, match="a name cannot have any of"):
        write(tmp_path / "Week 12?.xlsx")
    monkeypatch.setattr(Path, "touch", failing(errno.ENOENT))
    with pytest.raises(WriteError, match="path is too long"):
        write(tmp_path / f"{'long ' * 48}.xlsx")


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere, an open file can be replaced")
def test_a_file_that_another_program_has_open_is_left_alone(old):
    with old.open(), pytest.raises(WriteError, match="open in Excel"):
        write(old)
    assert_intact(old)


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has ReplaceFileW")
def test_windows_is_asked_to_replace_the_file_and_not_to_rename_over_it(old, monkeypatch):
    monkeypatch.setattr("os.replace", failing(errno.EIO))
    write(old)
    assert [path.read_text() for path in old.parent.iterdir()] == ["new"]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has access lists")
def test_a_file_keeps_its_own_access_list(old):
    def access_list(*changes):
        return subprocess.run(["icacls", old, *changes], capture_output=True).stdout

    inherited = access_list()
    access_list("/grant", "*S-1-5-32-546:R")  # Guests
    own = access_list()
    if own == inherited:
        pytest.skip("this drive keeps no access lists, as under Wine")
    write(old)
    assert access_list() == own


def test_a_read_only_file_is_not_replaced(old):
    old.chmod(0o444)
    with pytest.raises(WriteError, match="the file is read-only"):
        write(old)
    assert_intact(old)


def test_a_folder_that_is_not_there_is_named(tmp_path):
    with pytest.raises(WriteError, match="away is not there"):
        write(tmp_path / "away" / "plan.xlsx")


@not_on_windows("mode bits")
def test_a_link_stays_a_link_and_the_file_keeps_its_permissions(old):
    link = old.with_name("link.xlsx")
    link.symlink_to(old)
    old.chmod(0o640)
    write(link)
    assert (link.is_symlink(), old.read_text(), old.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_only_drafts_that_were_abandoned_long_ago_are_cleared(old):
    names = "~callroster-0123abcd.tmp", "~callroster-4567abcd.tmp", "~someone else.tmp"
    abandoned, in_use, foreign = paths = [old.with_name(name) for name in names]
    for path in paths:
        path.touch()
    for path in (abandoned, foreign):
        os.utime(path, (time.time() - 2 * 86_400,) * 2)
    write(old)
    assert set(old.parent.iterdir()) == {old, in_use, foreign}


def run_python(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)


KILL_AT_EVERY_STEP = """
import itertools, os, shutil, signal, sys
from dataclasses import replace
from pathlib import Path
from core.files import atomic
from core.files.workbook import load_plan, write_plan

old = Path(sys.argv[1])
plan = replace(load_plan(old), title="New")

def write_in_pieces(path, content):
    with path.open("wb", buffering=0) as file:
        for start in range(0, len(content), 4096):
            file.write(content[start : start + 4096])

def die_at(step):
    steps = itertools.count()
    def trace(frame, event, _):
        if event == "line" and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)
        return trace
    def is_watched(code):
        return code.co_filename == atomic.__file__ or code is write_in_pieces.__code__
    sys.settrace(lambda frame, *_: trace if is_watched(frame.f_code) else None)

Path.write_bytes = write_in_pieces
for step in itertools.count():
    (folder := old.with_name(f"killed {step:04d}")).mkdir()
    copy = Path(shutil.copy(old, folder))
    if not os.fork():
        die_at(step)
        write_plan(plan, copy)
        os._exit(0)
    if not os.WIFSIGNALED(os.wait()[1]):
        break
"""


@not_on_windows("fork")
def test_killed_at_any_line_that_touches_the_disk_the_file_is_the_old_plan_or_the_new(tmp_path):
    plan, old = Plan(Forecast.blank(60)), tmp_path / "old.xlsx"
    write_plan(plan, old)
    assert run_python(KILL_AT_EVERY_STEP, old).stderr == ""
    copies = sorted(tmp_path.glob("killed */*.xlsx"))
    replaced = [copy for copy in copies if copy.read_bytes() != old.read_bytes()]
    assert len(copies) > 30
    assert len(replaced) > 2
    assert replaced == copies[-len(replaced) :]
    assert {load_plan(copy) for copy in replaced} == {replace(plan, title="New")}
    half_written = {draft.stat().st_size for draft in tmp_path.glob("*/*.tmp")}
    assert {4096, 8192} <= half_written
