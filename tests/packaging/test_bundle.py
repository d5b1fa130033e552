import sys
from importlib import import_module
from stat import S_ISLNK
from zipfile import ZipFile

import pytest


def test_everything_shipped_has_its_licence_and_a_line_in_the_notices(tmp_path):
    import_module("notices").write_licences(tmp_path)
    notices = (tmp_path / "third-party.md").read_text(encoding="utf-8").lower().replace("_", "-")
    shipped = {path.name.lower().replace("_", "-") for path in tmp_path.iterdir() if path.is_dir()}
    assert {"cbc", "python", "pyside6-essentials", "numpy", "et-xmlfile"} <= shipped
    assert not [name for name in shipped if name not in notices]
    assert "Eclipse Public License" in (tmp_path / "CBC" / "EPL-1.0.txt").read_text("latin-1")
    assert "LESSER GENERAL PUBLIC" in (tmp_path / "shiboken6" / "LGPL-3.0.txt").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="the Windows bundle has no links")
def test_the_zip_keeps_links_and_the_right_to_run(tmp_path):
    folder = tmp_path / "CallRoster"
    folder.mkdir()
    (folder / "program").touch(0o755)
    (folder / "link").symlink_to("program")
    with ZipFile(import_module("bundle").write_zip(folder, tmp_path / "out.zip")) as archive:
        assert archive.getinfo("CallRoster/program").external_attr >> 16 & 0o100
        assert S_ISLNK(archive.getinfo("CallRoster/link").external_attr >> 16)
        assert archive.read("CallRoster/link") == b"program"
