import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale

from core.model.errors import InputError
from ui.grid.numbers import number_entry, read_number


@pytest.fixture(autouse=True)
def restore_locale():
    before = QLocale()
    yield
    QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("locale", "text", "value"),
    [
        ("en_US", "1,234", 1234),
        ("en_US", "$1,234.50", 1234.5),
        ("en_US", "12,5", 12.5),
        ("en_US", "12 %", 12),
        ("en_US", "1.2E+03", 1200),
        ("en_IN", "1,23,456", 123456),
        ("de_DE", "1.234", 1234),
        ("de_DE", "1,234", 1.234),
        ("de_DE", "0.125", 0.125),
        ("de_CH", "1’234.5", 1234.5),
        ("fr_FR", "1\u202f234,5 €", 1234.5),
        ("sv_SE", "−12,5 kr", -12.5),
        ("en_US", " ", None),
    ],
)
def test_a_number_is_read_as_its_locale_writes_it(locale, text, value):
    QLocale.setDefault(QLocale(locale))
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["nan", "inf", "1.2.3", "1.234,5", "#REF!", "=1+1", "1_0", "%"])
def test_anything_else_is_refused(text):
    QLocale.setDefault(QLocale("en_US"))
    with pytest.raises(InputError, match="is not a number"):
        read_number(text)


@given(st.sampled_from(["en_US", "de_DE", "fr_FR", "ar_EG"]), st.floats(0, 1e12))
def test_what_is_copied_pastes_back(locale, value):
    QLocale.setDefault(QLocale(locale))
    assert read_number(number_entry(value)) == pytest.approx(value, rel=1e-14)
