"""The invented desks on the start page. `python -m resources.make` writes their files."""

from dataclasses import dataclass
from pathlib import Path

from resources import FOLDER


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    summary: str
    midweek: bool = False  # it goes on to the Live page, with invented actuals

    @property
    def path(self) -> Path:
        return FOLDER / "samples" / f"{self.name}.xlsx"

    @property
    def picture(self) -> Path:
        """Its calls as a grey image, a pixel for each half hour and a row for each day."""
        return self.path.with_suffix(".png")


SAMPLES = (
    Sample("help-desk", "24x7 help desk", "Long calls, day and night. How many people?"),
    Sample("office", "Weekday office", "A named team with part-timers, leave and lunch breaks."),
    Sample("large-centre", "Large centre", "Hundreds of people, with a penalty in the contract."),
    Sample("customer-care", "Customer care", "A named team on mixed contracts, with meetings."),
    Sample("three-queues", "Three queues", "A team with skills. Will every queue pass?"),
    Sample("web-shop", "Chat and email", "Calls and chats, with email in the quiet hours."),
)
MIDWEEK = Sample(
    "office", "Wednesday noon", "A busy start to an office's week. Will it pass?", midweek=True
)
CARDS = (SAMPLES[0], SAMPLES[3], SAMPLES[2], *SAMPLES[4:], MIDWEEK)
