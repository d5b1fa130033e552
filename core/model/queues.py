"""Several queues, the channels that they come by, and the skills that take them."""

from dataclasses import dataclass
from enum import StrEnum

from core.model.errors import InputError, check_range
from core.model.hours import WeeklyHours
from core.model.limits import MAX_AGENTS, MAX_MONEY
from core.model.shift_types import check_name

MAX_QUEUES, MAX_SKILL_SETS = 40, 300
_LONGEST_LIVE_WAIT, _LONGEST_EMAIL_WAIT, _SHORTEST_EMAIL_WAIT = 3600, 100 * 3600, 1800


class Channel(StrEnum):
    PHONE = "phone"
    CHAT = "chat"
    EMAIL = "email"  # also tickets and back-office work: whatever can wait


@dataclass(frozen=True)
class CallQueue:
    """None leaves a setting to the plan's rules. Its calls are among the forecast's `parts`."""

    name: str
    channel: Channel = Channel.PHONE
    target_percent: float | None = None
    target_seconds: float | None = None  # for email, of the time that the centre is open
    penalty_per_point: float | None = None
    handle_seconds: float | None = None  # where its forecast gives none. A chat's whole length
    patience_seconds: float | None = None
    opening_hours: WeeklyHours | None = None  # within the centre's
    min_agents: int = 1  # with its skill, whenever it is open. Email needs none
    at_once: int = 1  # chats that one person holds
    has_target: bool = True  # False: it counts only in a group's agreement
    sources: tuple[str, ...] = ()  # what the phone system calls the queues that it stands for

    def __post_init__(self) -> None:
        check_name("queue", self.name)
        if "," in self.name or ";" in self.name:
            raise InputError(f'The queue "{self.name}" cannot have a comma or a semicolon.')
        of = f"of {self.name}"
        check_range(f"The target {of}", self.target_percent, 1, 99.9, "%")
        check_range(f"The penalty {of}", self.penalty_per_point, 0, MAX_MONEY)
        check_range(f"The handle time {of}", self.handle_seconds, 1, 14_400, " s")
        check_range(f"The patience {of}", self.patience_seconds, 1, 1_000_000, " s")
        check_range(f"The minimum staff {of}", self.min_agents, 0, MAX_AGENTS)
        check_range(f"The number at once {of}", self.at_once, 1, 20)
        check_range(f"The answer threshold {of}", self.target_seconds, 0, _LONGEST_EMAIL_WAIT, " s")
        seconds = self.target_seconds
        if self.at_once > 1 and self.channel is not Channel.CHAT:
            raise InputError(
                f"{self.name} is {self.channel}, and only chats are held several at once."
            )
        if self.is_live and (seconds or 0) > _LONGEST_LIVE_WAIT:
            raise InputError(
                f"{self.name} is {self.channel}, and nobody holds for {(seconds or 0) / 3600:g} h. "
                "Write its target in seconds, like 80/20, or make its channel email."
            )
        if not self.is_live and (seconds or 0) < _SHORTEST_EMAIL_WAIT:
            raise InputError(
                f"{self.name} is email, so its target is in open hours, and at least half of one. "
                "Write it like 90/8h."
            )

    @property
    def is_live(self) -> bool:
        """Whether its customers hold on until they are answered."""
        return self.channel is not Channel.EMAIL

    def answers_to(self, name: str) -> bool:
        return name.casefold() in (each.casefold() for each in (self.name, *self.sources))


@dataclass(frozen=True)
class QueueGroup:
    """An agreement on the calls of several queues together, each by its own threshold."""

    name: str
    queues: tuple[str, ...] = ()  # empty: all of them
    target_percent: float = 80
    penalty_per_point: float | None = None

    def __post_init__(self) -> None:
        check_name("group of queues", self.name)
        check_range(f"The target of {self.name}", self.target_percent, 1, 99.9, "%")
        check_range(f"The penalty of {self.name}", self.penalty_per_point, 0, MAX_MONEY)


@dataclass(frozen=True)
class Skill:
    """A backup takes a call only when nobody with it as a main skill is free."""

    queue: str
    is_backup: bool = False
    slower_percent: float = 0  # how much longer their calls take

    def __post_init__(self) -> None:
        check_name("skill", self.queue)
        check_range(
            f"How much slower someone is at {self.queue}", self.slower_percent, -50, 400, "%"
        )
