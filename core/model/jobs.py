"""What every long job accepts, so that the window and the command line can watch and stop it."""

from collections.abc import Callable

StopCheck = Callable[[], bool]
"""Polled often; true once the user wants the job to end."""

ShareDone = Callable[[float], None]
"""Told how much of the job is done, from 0 to 1."""


def never() -> bool:
    """The stop check of a job that runs to its end."""
    return False


def ignore(_: object) -> None:
    """The progress callback of a job that nobody watches."""
