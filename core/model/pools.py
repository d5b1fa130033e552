"""People who take the same calls are a pool. A cover has a row for each."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.model.by_queue import hours_of
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.queues import MAX_SKILL_SETS, Channel, Skill
from core.model.roster import Line, Pause, Roster, Shift
from core.model.rules import Rules
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats, Ints

MAIN, BACKUP = 1, 2
EVERY_SKILL = 0  # the pool that has them all, and stands for last week's night shifts

_Skills = tuple[tuple[int, float], ...]  # by queue: none, main or backup, and how much slower


class Pools:
    """Someone with several channels is in one pool while their blocks are yet to be chosen, and
    then in another for each channel. Arrays by (queue, pool) say who takes what."""

    def __init__(self, rules: Rules, team: tuple[tuple[str, tuple[Skill, ...]], ...]) -> None:
        self._rules, self._numbers = rules, dict[_Skills, int]()
        self._number(self._held(()))
        self._open = self._number(self._held(tuple(map(Skill, rules.open_skills))))
        self._by_name = {name: self._number(self._held(skills)) for name, skills in team}
        if (count := len(set(self._by_name.values()))) > MAX_SKILL_SETS:
            raise InputError(
                f"The team has {count:,} different sets of skills, and the most is "
                f"{MAX_SKILL_SETS}. Map the small queues into a few."
            )
        # By pool, its pool on each channel. The first is where they are outside any block.
        self.channels = {pool: self._channels(own) for own, pool in list(self._numbers.items())}
        table = (
            np.array(list(self._numbers), float).reshape(len(self._numbers), len(rules.queues), 2).T
        )
        self.levels: Ints = table[0].astype(np.int64)
        self.slowness: Floats = 1 + table[1] / 100
        self.is_live: Bools = np.array([queue.is_live for queue in rules.queues], bool)

    def __len__(self) -> int:
        return len(self._numbers)

    def of(self, name: str) -> int:
        return self._by_name.get(name, self._open)

    def choices(self, pool: int) -> dict[Channel, int]:
        """The channels among which a build chooses their blocks. Empty where they need none."""
        own = self.channels.get(pool, {})
        own = {
            c: at for c, at in own.items() if c is not Channel.EMAIL or self._rules.email_in_blocks
        }
        return own if len(own) > 1 else {}

    def by_minute(self, name: str, shift: Shift) -> Ints:
        """The pool that they are in, in each minute of the shift."""
        own = self.channels[pool := self.of(name)]
        pools = np.full(shift.minutes, next(iter(own.values()), pool))
        for block in (block for block in shift.blocks if block.channel in own):
            pools[block.offset : block.offset + block.minutes] = own[block.channel]
        return pools

    def minutes(self, roster: Roster, on_breaks: bool = False) -> Floats:
        """As (pools, minutes of the week), the people on duty, or on shift."""
        lines = defaultdict(list)
        people = np.zeros((len(self), WEEK_MINUTES + DAY_MINUTES))
        for line in roster.lines:
            own = self.channels[pool := self.of(line.name)]
            for shift in (shift for shift in line.shifts if shift.blocks):
                there = np.ones(shift.minutes)
                for pause in (
                    b for b in shift.pauses if not on_breaks or b.kind is not Pause.BREAK
                ):
                    there[pause.offset : pause.offset + pause.minutes] = 0
                people[
                    self.by_minute(line.name, shift), shift.first_minute + np.arange(shift.minutes)
                ] += there
            plain = tuple(shift for shift in line.shifts if not shift.blocks)
            lines[next(iter(own.values()), pool)].append(
                line if plain == line.shifts else Line(line.name, "", plain)
            )
        if roster.carried_in:
            last_week = Roster((), roster.carried_in).by_minute(on_breaks)
            nights = [*self.channels[EVERY_SKILL].values()] or [EVERY_SKILL]
            people[nights, :WEEK_MINUTES] += last_week / len(nights)
        people[:, :DAY_MINUTES] += people[:, WEEK_MINUTES:] * (roster.carried_in is None)
        for pool, those in lines.items():
            alone = replace(roster, lines=tuple(those), carried_in=roster.carried_in and ())
            people[pool, :WEEK_MINUTES] += alone.by_minute(on_breaks)
        return people[:, :WEEK_MINUTES]

    def _number(self, skills: _Skills) -> int:
        return self._numbers.setdefault(skills, len(self._numbers))

    def _held(self, skills: tuple[Skill, ...]) -> _Skills:
        """Of two that are mapped into one queue, a main skill counts."""
        held = {}
        for skill in sorted(skills, key=lambda each: not each.is_backup):
            if queue := self._rules.queue(skill.queue):
                held[queue.name] = BACKUP if skill.is_backup else MAIN, skill.slower_percent
        return tuple(
            held.get(queue.name, (0 if skills else MAIN, 0)) for queue in self._rules.queues
        )

    def _channels(self, skills: _Skills) -> dict[Channel, int]:
        queues, blends = self._rules.queues, not self._rules.email_in_blocks
        has = {queue.channel for queue, (level, _) in zip(queues, skills, strict=True) if level}

        def on(channel: Channel) -> _Skills:
            kept = (channel, Channel.EMAIL) if blends else (channel,)
            return tuple(
                own if q.channel in kept else (0, 0) for q, own in zip(queues, skills, strict=True)
            )

        return {channel: self._number(on(channel)) for channel in Channel if channel in has}


def pools_of(plan: Plan) -> Pools:
    return _pools(plan.rules, tuple((person.name, person.skills) for person in plan.team))


_pools = lru_cache(16)(Pools)


def cover_of(plan: Plan, roster: Roster, on_breaks: bool = False) -> Floats:
    """As (pools, intervals)."""
    people = pools_of(plan).minutes(roster, on_breaks)
    return people.reshape(len(people), plan.grid.size, -1).mean(axis=2)


def least_by_skill(plan: Plan) -> Floats:
    """As (queues, minutes), the people with each skill who must be in."""
    queues = plan.rules.queues
    is_open = plan.rules.opening_hours.by_minute
    least = [q.min_agents * q.is_live * (hours_of(plan, q).by_minute & is_open) for q in queues]
    return np.array(least, float).reshape(len(queues), WEEK_MINUTES)


def missing_by_skill(plan: Plan) -> dict[str, Floats]:
    """By queue and then by minute, how many with its skill the plan's roster is short."""
    if not plan.rules.queues:
        return {}
    pools = pools_of(plan)
    there = (pools.levels > 0) @ pools.minutes(plan.roster or Roster(), on_breaks=True)
    missing = (least_by_skill(plan) - there).round(6).clip(0)
    return {q.name: own for q, own in zip(plan.rules.queues, missing, strict=True) if own.any()}
