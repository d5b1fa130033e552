"""Email is done oldest first, in the time that calls and chats leave.

Time runs over the open intervals alone, which are each array's last axis.
"""

import numpy as np

from core.model.week import Bools, Floats


def arrivals(emails: Floats, is_open: Bools, backlog: float = 0, first: int = 0) -> Floats:
    """From emails by interval of the week. What comes while closed arrives at the next opening.

    The backlog is what waits at interval `first`, and stands for all that came before it.
    """
    so_far = np.where(np.arange(len(is_open)) < first, 0, emails).cumsum(axis=-1)
    so_far += backlog * (np.arange(len(is_open)) >= first)
    return np.diff(so_far[..., is_open], prepend=0)


def waiting(came: Floats, room: Floats) -> Floats:
    """The backlog at the end of each interval, where `room` emails could be done in it."""
    ahead = (came - room).cumsum(axis=-1)
    return ahead - np.minimum(np.minimum.accumulate(ahead, axis=-1), 0)


def in_time(came: Floats, room: Floats, due: int) -> tuple[Floats, Floats]:
    """Of each interval's emails, those done by the end of the interval `due` later, and those that
    count. Any that fall due after the week count in the next."""
    total, left = came.cumsum(axis=-1), waiting(came, room)
    good, counted, last = np.zeros(left.shape), np.zeros(left.shape), max(came.shape[-1] - due, 0)
    counted[..., :last] = came[..., :last]
    done = (total - left)[..., due:] - (total - came)[..., :last]
    good[..., :last] = done.clip(0, counted[..., :last])
    return good, counted
