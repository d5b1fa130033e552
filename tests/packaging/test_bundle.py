import sys
from importlib import import_module, metadata
from stat import S_ISLNK
from zipfile import ZipFile

import pytest


@pytest.fixture
def licences(tmp_path):
    import_module("notices").write_licences(tmp_path)
    return tmp_path


def test_everything_shipped_has_its_licence_and_a_line_in_the_notices(licences):
    notices = (licences / "third-party.md").read_text(encoding="utf-8").lower().replace("_", "-")
    shipped = {path.name.lower().replace("_", "-") for path in licences.iterdir() if path.is_dir()}
    assert {"cbc", "python", "pyside6-essentials", "numpy", "et-xmlfile"} <= shipped
    assert not [name for name in shipped if name not in notices]


def test_the_texts_that_no_wheel_holds_are_shipped_too(licences):
    for file, words in {
        "CBC/EPL-1.0.txt": "Eclipse Public License",
        "shiboken6/LGPL-3.0.txt": "LESSER GENERAL PUBLIC",
        "Qt/GPL-3.0.txt": "GNU GENERAL PUBLIC",
        "Qt/qtbase.txt": "The FreeType Project",
        "Python/visual-cpp-runtime.txt": "MICROSOFT SOFTWARE LICENSE TERMS",
        "NSIS/copyright.txt": "Nullsoft",
        "python-calamine/crates/calamine.txt": "Johann Tuffe",
        "python-calamine/crates/README.md": "| MIT | quick-xml.txt |",
    }.items():
        assert words in (licences / file).read_text("latin-1")


def test_a_commercial_notice_in_a_wheel_does_not_stand_in_for_the_lgpl(tmp_path):
    about = tmp_path / "qt-1.0.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Name: qt\nLicense-Expression: LGPL-3.0-only OR GPL-3.0-only")
    (about / "LicenseRef-Qt-Commercial.txt").touch()
    (about / "RECORD").write_text(f"{about.name}/LicenseRef-Qt-Commercial.txt,,")
    texts = import_module("notices")._texts_of(metadata.Distribution.at(about))
    assert {name.name for name in texts} == {"GPL-3.0.txt", "LGPL-3.0.txt"}


def test_a_new_crate_with_no_text_stops_the_build():
    with pytest.raises(SystemExit, match="crate novel has no licence text"):
        import_module("notices")._text_for("novel", "MIT")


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
