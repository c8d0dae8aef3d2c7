"""Places at which long work can be put down, and taken up again later.

The work is taken up by asking for the same result again. So it may pause only where all that it
has done so far is cached.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from time import monotonic

_deadline = ContextVar("deadline", default=inf)


class Paused(BaseException):
    """Like KeyboardInterrupt, it is no error, so code that catches errors lets it pass."""

    def __init__(self, unit: str, done: int, total: int) -> None:
        super().__init__(f"{unit} {done:,} of {total:,}")
        self.share = done / total


def may_pause(unit: str, done: int, total: int) -> None:
    """Say how far the work has got, as in "step 3 of 20". Outside `pausing` this does nothing."""
    if done < total and monotonic() >= _deadline.get():
        raise Paused(unit, done, total)


@contextmanager
def pausing(after_seconds: float) -> Iterator[None]:
    token = _deadline.set(monotonic() + after_seconds)
    try:
        yield
    finally:
        _deadline.reset(token)
