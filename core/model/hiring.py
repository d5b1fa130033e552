"""What a hiring plan assumes, what can be offered, and the intakes that the user has settled."""

from dataclasses import dataclass
from datetime import date

from core.model.errors import InputError, check_range
from core.model.limits import MAX_CALLS, MAX_MONEY, MAX_PEOPLE
from core.model.shift_types import check_name

MAX_MONTHS, MAX_OFFERS = 18, 6
TRAINING = "Training"  # the kind of absence that a new person starts with
_YEARS = 1971, 2999


@dataclass(frozen=True)
class Offer:
    """A job for new people. `contract` may also be a shift type, or hours that some now work."""

    contract: str
    skills: tuple[str, ...] = ()  # queues. Empty: the same mix as the team has
    most_percent: float = 100  # of an intake

    def __post_init__(self) -> None:
        check_name("contract", self.contract)
        check_range(f"The share of an intake on {self.contract}", self.most_percent, 1, 100, "%")

    @property
    def name(self) -> str:
        return f"{self.contract} ({', '.join(self.skills)})" if self.skills else self.contract


@dataclass(frozen=True)
class Intake:
    """So many start that day on the offer of that name."""

    day: date
    offer: str
    people: int

    def __post_init__(self) -> None:
        check_range("The year of an intake", self.day.year, *_YEARS)
        check_range(f"The intake of {self.day}", self.people, 0, MAX_PEOPLE, " people")


@dataclass(frozen=True)
class MonthCalls:
    month: date  # any day in it
    calls: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "month", self.month.replace(day=1))
        check_range("The year of a month's calls", self.month.year, *_YEARS)
        check_range(f"The number of calls in {self.month:%B %Y}", self.calls, 1, 3000 * MAX_CALLS)


@dataclass(frozen=True)
class Hiring:
    months: int = 12
    attrition_percent: float = 2  # of the team, in a month
    recruit_weeks: int = 0  # from the decision to the first day
    training_weeks: int = 0
    drop_out_percent: float = 0  # of a class, by the end of its training
    ramp_weeks: int = 0  # after training, in which they come evenly up to full speed
    ramp_percent: float = 60  # their speed in the first of those
    least_class: int = 1
    most_class: int | None = None
    every_weeks: int = 4  # between start dates, where none are listed
    start_dates: tuple[date, ...] = ()
    offers: tuple[Offer, ...] = ()  # empty: the team's commonest contract
    cost_per_hire: float = 0  # beside their wages in training
    overtime_hours: float = 0  # a week for each person, where their contract allows less
    growth_percent: float = 0  # a year, for a forecast that is repeated
    drift_percent: float = 10  # how far off its level may be in a year, where no history tells
    volumes: tuple[MonthCalls, ...] = ()  # these go before any forecast
    intakes: tuple[Intake, ...] = ()  # on their dates, nobody else starts

    def __post_init__(self) -> None:
        for what, value, low, high, unit in (
            ("number of months", self.months, 1, MAX_MONTHS, ""),
            ("share who leave in a month", self.attrition_percent, 0, 50, "%"),
            ("time to recruit", self.recruit_weeks, 0, 52, " weeks"),
            ("length of training", self.training_weeks, 0, 52, " weeks"),
            ("drop-out in training", self.drop_out_percent, 0, 90, "%"),
            ("time to reach full speed", self.ramp_weeks, 0, 52, " weeks"),
            ("speed straight after training", self.ramp_percent, 5, 100, "%"),
            ("smallest class", self.least_class, 1, MAX_PEOPLE, ""),
            ("largest class", self.most_class, 1, MAX_PEOPLE, ""),
            ("time between start dates", self.every_weeks, 1, 78, " weeks"),
            ("cost of a hire", self.cost_per_hire, 0, MAX_MONEY, ""),
            ("overtime for each person", self.overtime_hours, 0, 20, " h"),
            ("growth in a year", self.growth_percent, -90, 500, "%"),
            ("uncertainty a year ahead", self.drift_percent, 0, 100, "%"),
            ("number of contracts on offer", len(self.offers), 0, MAX_OFFERS, ""),
        ):
            check_range(f"The {what}", value, low, high, unit)
        for day in self.start_dates:
            check_range("The year of a start date", day.year, *_YEARS)
        if self.least_class > (self.most_class or MAX_PEOPLE):
            raise InputError(
                f"The smallest class ({self.least_class}) is larger than the largest "
                f"({self.most_class}). Change one of them."
            )
        if self.offers and sum(offer.most_percent for offer in self.offers) < 100:
            raise InputError("The contracts on offer make up under 100% of an intake. Raise one.")
        for names in (
            [offer.name for offer in self.offers],
            [f"{each.month:%B %Y}" for each in self.volumes],
            [f"{each.offer} on {each.day}" for each in self.intakes],
        ):
            for name in (name for name in names if names.count(name) > 1):
                raise InputError(f"{name} is listed twice. Remove one.")

    @property
    def weekly_staying(self) -> float:
        """The chance that someone is still there a week on."""
        return float((1 - self.attrition_percent / 100) ** (7 * 12 / 365.25))
