"""Numbers, written and read as the user's Excel writes them."""

import re
import unicodedata

from PySide6.QtCore import QLocale

from core.model.errors import InputError
from ui.kit import formats

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e(-\d{3}|[-+]?\d\d?))?", re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?")  # 1,234 or India's 1,23,456


def read_number(text: str) -> float | None:
    """None for an empty cell. A currency or percent sign is dropped: "12%" is 12.

    The locale decides what "1,234" means. A mark that cannot be grouping thousands is a decimal.
    """
    if not text.strip():
        return None
    bare = "".join(
        letter
        for letter in text.replace(formats.currency_symbol(), "").replace("−", "-")
        if not (letter.isspace() or letter in "%'’" or unicodedata.category(letter) == "Sc")
    )
    point = QLocale().decimalPoint()
    bare = bare.translate(str.maketrans(",.", ".,")) if point == "," else bare.replace(point, ".")
    bare = bare.replace(",", "" if _GROUPED.fullmatch(bare) else ".")
    if not _PLAIN.fullmatch(bare):
        example = f"{number_entry(120)} or {number_entry(12.5)}"
        raise InputError(f'"{text.strip()}" is not a number. Write it like {example}.')
    return float(bare)


def number_entry(value: float) -> str:
    """With all its digits and no thousands mark, so that it reads back as it was."""
    return f"{value:.15g}".replace(".", QLocale().decimalPoint())
