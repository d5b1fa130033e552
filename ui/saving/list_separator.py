"""What the user's Excel expects between the columns of a CSV file."""

import ctypes
import sys

from PySide6.QtCore import QLocale

_LOCALE_SLIST = 0x000C
_SEMICOLON_BESIDE_A_POINT = {"CH", "LI"}


def list_separator() -> str:
    """Windows has a setting for it. Elsewhere it follows from the locale."""
    locale = QLocale()
    if chosen := _windows_setting():
        # Excel too falls back on a semicolon where the setting is the decimal mark.
        return ";" if chosen in (locale.decimalPoint(), '"') else chosen
    semicolon = locale.decimalPoint() == "," or locale.name()[-2:] in _SEMICOLON_BESIDE_A_POINT
    return ";" if semicolon else ","


def _windows_setting() -> str:
    text = ctypes.create_unicode_buffer(8)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetLocaleInfoEx(None, _LOCALE_SLIST, text, len(text))
    return text.value[:1]
