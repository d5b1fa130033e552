import pytest

from core.files.names import safe_name, safe_names, suggested_name
from tests.plans import staffed_office


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Zoë 見本", "Zoë 見本"),
        ("<b>x", "_b_x"),
        ("../..\\up", "_.._up"),
        ("Con", "_Con"),
        ("aux.jr", "_aux.jr"),
        ("Connie", "Connie"),
        ("Sample Jr.", "Sample Jr"),
        ("...", "_"),
    ],
)
def test_a_name_is_changed_only_as_far_as_windows_needs(text, name):
    assert safe_name(text) == name


def test_the_longest_name_leaves_room_for_a_date_and_a_suffix():
    assert len(f"{safe_name('𝒳' * 200)} (5000) 2026-03-02.ics".encode()) <= 255


def test_names_that_would_share_a_file_are_numbered():
    assert list(safe_names(["a/b", "A:B", "a_b (2)"])) == ["a_b", "A_B (2)", "a_b (2) (2)"]


def test_the_suggested_name_has_the_title_and_the_week():
    assert suggested_name(staffed_office(1), "shifts") == "Sample office shifts 2026-03-02"
