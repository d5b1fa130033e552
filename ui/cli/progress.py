"""A long job's progress on standard error, in lines that also read well in a log."""

from core.model.jobs import ShareDone
from ui.cli.terminal import tell


def tenths_told(doing: str) -> ShareDone:
    """Says "Simulating: 40%" each time that another tenth is done."""
    told = 0

    def progress(share: float) -> None:
        nonlocal told
        if int(10 * share) > told:
            told = int(10 * share)
            tell(f"{doing}: {10 * told}%")

    return progress
