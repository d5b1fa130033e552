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
    Sample("help-desk", "Help desk", "Long calls, all day and night."),
    Sample("office", "Weekday office", "A named team with part-timers, leave and lunch breaks."),
    Sample("large-centre", "Large centre", "Hundreds, and a penalty."),
    Sample("customer-care", "Customer care", "Named people, mixed contracts."),
    Sample("three-queues", "Three queues", "People with different skills."),
    Sample("web-shop", "Web shop", "Calls, chats and email together."),
)
MIDWEEK = Sample("office", "Wednesday", "A busy start. Will it pass?", midweek=True)
CARDS = (SAMPLES[0], SAMPLES[3], SAMPLES[2], *SAMPLES[4:], MIDWEEK)
