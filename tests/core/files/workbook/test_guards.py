from dataclasses import replace
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.packaging.custom import StringProperty
from openpyxl.workbook.protection import WorkbookProtection

from core.files.workbook import WouldDrop, load_plan, save_plan, write_plan
from tests.edited_workbooks import in_excel, in_xml
from tests.lived_in import lived_in_office

LABEL = "MSIP_Label_0000_Name"


@pytest.fixture
def guarded(saved):
    with in_excel(saved) as book:
        book["Team"].sheet_state = "veryHidden"
        book["Team"].protection.set_password("sample")
        book["Rules"].sheet_state = "hidden"
        book.security = WorkbookProtection(workbookPassword="sample", lockStructure=True)
        book.custom_doc_props.append(StringProperty(LABEL, "Confidential"))
    return saved


def guards(path):
    book = openpyxl.load_workbook(path)
    sheets = {
        sheet.title: (sheet.sheet_state, sheet.protection.sheet, sheet.protection.password)
        for sheet in book
        if sheet.sheet_state != "visible" or sheet.protection.sheet
    }
    labels = {each.name: each.value for each in book.custom_doc_props}
    return sheets, book.security.lockStructure, book.security.workbookPassword, labels


def test_what_was_hidden_protected_and_labelled_stays_so_through_two_saves(guarded, office):
    before = guards(guarded)
    assert (before[0]["Team"][:2], before[3]) == (("veryHidden", True), {LABEL: "Confidential"})
    for title in ("One", "Two"):
        save_plan(replace(office, title=title), guarded)
        assert guards(guarded) == before
    assert load_plan(guarded) == replace(office, title="Two")


def test_a_copy_under_another_name_is_guarded_alike(guarded, office, tmp_path):
    write_plan(office, tmp_path / "copy.xlsx", like=guarded)
    assert guards(tmp_path / "copy.xlsx") == guards(guarded)


def test_a_new_sheet_of_reasons_is_guarded_as_the_team_sheet_is(guarded):
    write_plan(lived_in_office(), guarded)
    sheets = guards(guarded)[0]
    assert sheets["Absences"] == sheets["Team"]
    assert "Meetings" not in sheets


def test_a_label_that_has_a_part_of_its_own_is_kept(saved, office):
    kind = "http://schemas.microsoft.com/office/2020/02/relationships/classificationlabels"
    with in_xml(saved) as parts:
        parts["docMetadata/LabelInfo.xml"] = "<labelList/>"
        link = f'<Relationship Id="x" Type="{kind}" Target="docMetadata/LabelInfo.xml"/>'
        parts["_rels/.rels"] = parts["_rels/.rels"].replace("</Rel", f"{link}</Rel")
        override = '<Override PartName="/docMetadata/LabelInfo.xml" ContentType="a/b"/>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</T", f"{override}</T")
    write_plan(office, saved)
    with ZipFile(saved) as archive:
        (link,) = (
            each for each in fromstring(archive.read("_rels/.rels")) if each.get("Type") == kind
        )
        assert archive.read(link.get("Target")) == b"<labelList/>"
        assert b'ContentType="a/b"' in archive.read("[Content_Types].xml")


def test_hiding_the_first_sheet_puts_another_in_front(saved, office):
    with in_excel(saved) as book:
        book.active = book["Rules"]
        book["Roster"].sheet_state = "hidden"
    write_plan(office, saved)
    book = openpyxl.load_workbook(saved)
    assert (book["Roster"].sheet_state, book.active.title) == ("hidden", "Breaks")


def test_a_hidden_column_of_wages_is_not_shown_unasked(saved, office):
    with in_excel(saved) as book:
        book["Team"].column_dimensions["D"].hidden = True
    with pytest.raises(WouldDrop, match="the hiding of columns on Team"):
        save_plan(office, saved)
