"""The raw cells of a workbook or text file. Its content decides which it is, not its name."""

from mmap import ACCESS_READ, mmap
from pathlib import Path

from core.files.reading.sources.cells import Sheet
from core.files.reading.sources.text_file import pasted_sheet, read_text_file
from core.model.errors import InputError
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.limits import MAX_CELLS, MAX_UNPACKED_BYTES

__all__ = ["Sheet", "is_workbook", "pasted_sheet", "read_sheets"]

_ZIP, _OLD_OFFICE = b"PK", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_RIGHTS_MANAGED = [name.encode("utf-16-le") for name in ("DRMEncrypted", "DRMContent")]


def read_sheets(
    path: Path,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
    encoding: str | None = None,
    most_cells: int = MAX_CELLS,
) -> list[Sheet]:
    """Every sheet that has something on it."""
    try:
        sheets = [s for s in _read(path, progress, stop, encoding, most_cells) if s.width]
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. It may have been moved or renamed.") from None
    except PermissionError:
        raise InputError(
            f"{path.name} cannot be opened. If it is open in Excel, close it there and try again; "
            "otherwise check that you are allowed to read it."
        ) from None
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror or error}.") from error
    if not sheets:
        raise InputError(
            f"{path.name} is empty. If it is on a synced drive, wait for it to download; "
            "otherwise save or export it again."
        )
    return sheets


def is_workbook(path: Path) -> bool:
    try:
        return _begins_as_zip(beginning := _beginning(path)) or beginning == _OLD_OFFICE
    except OSError:
        return False


def _read(
    path: Path, progress: ShareDone, stop: StopCheck, encoding: str | None, most_cells: int
) -> list[Sheet]:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Choose an .xlsx or .csv file in it.")
    if path.stat().st_size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{path.name} is larger than {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Export fewer weeks or fewer queues."
        )
    beginning = _beginning(path)
    if beginning == _OLD_OFFICE:
        return _read_old_office(path, progress, stop)
    if _begins_as_zip(beginning):
        from core.files.reading.sources.excel_file import read_excel_file

        return read_excel_file(path, progress, stop, most_cells)
    return [read_text_file(path, progress, stop, encoding, most_cells)]


def _beginning(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def _begins_as_zip(beginning: bytes) -> bool:
    return beginning.startswith(_ZIP) and beginning[2:3] < b"\t"


def _read_old_office(path: Path, progress: ShareDone, stop: StopCheck) -> list[Sheet]:
    """Excel wraps a workbook that is encrypted in the same container as an old .xls."""
    from core.files.reading.sources.excel_file import read_excel_file

    with path.open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as content:
        is_labelled = any(content.find(name) >= 0 for name in _RIGHTS_MANAGED)
        is_encrypted = content.find(_ENCRYPTED) >= 0
    if is_labelled:
        raise InputError(
            f"{path.name} is encrypted by a sensitivity label, so only Office can open it. In "
            "Excel, save a copy under a label that does not encrypt (Home, Sensitivity), if your "
            "organisation allows it."
        )
    if is_encrypted:
        raise InputError(
            f"{path.name} is protected by a password. Open it in Excel, remove the password "
            "(File, Info, Protect Workbook) and save a copy."
        )
    try:
        return read_excel_file(path, progress, stop, is_old=True)
    except InputError as error:
        raise InputError(
            f"{path.name} is in the old .xls format, and has a password or is damaged. Open it in "
            "Excel and use Save As to make an .xlsx workbook with no password."
        ) from error
