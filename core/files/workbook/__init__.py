"""The saved plan: one workbook that people can read, print and change in Excel."""

from core.files.workbook.loading import load_plan, read_centre, read_plan
from core.files.workbook.saving import (
    WouldDrop,
    check_replaceable,
    save_centre,
    save_plan,
    write_centre,
    write_plan,
)
from core.files.workbook.version import is_plan

__all__ = [
    "WouldDrop",
    "check_replaceable",
    "is_plan",
    "load_plan",
    "read_centre",
    "read_plan",
    "save_centre",
    "save_plan",
    "write_centre",
    "write_plan",
]
