"""Fitting the work to the cores that lnb may use."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

MOST_THREADS = 4  # Each takes memory, and a shared server's other users want cores too.
MOST_WORKERS = 1000
MEMORY_FOR_A_WORKER = 500_000_000  # bytes
_has_one_core = ContextVar("has_one_core", default=False)


def usable_cores() -> int:
    """Each worker takes some 200 MB, and a shared server may show far more cores than memory."""
    from joblib.externals.loky import cpu_count

    memory = int(os.environ.get("MEM_LIMIT") or 0)
    most = memory // MEMORY_FOR_A_WORKER if memory else MOST_WORKERS
    cores = min(cpu_count(), most)
    return int(max(1, cores))


@contextmanager
def on_one_core() -> Iterator[None]:
    token = _has_one_core.set(True)
    try:
        yield
    finally:
        _has_one_core.reset(token)


@cache
def _threads(_process: int) -> tuple[ThreadPoolExecutor, int]:
    """The helpers, and how many threads work with the caller's. A forked process needs its own."""
    from joblib.externals.loky import cpu_count

    count = min(cpu_count(), MOST_THREADS)
    pool = ThreadPoolExecutor(max_workers=max(count - 1, 1), thread_name_prefix="lnb")
    return pool, count


def share_out(work: Callable[[int], None], count: int) -> None:
    """Do `work` for each number below `count`, on several cores. It must release the GIL."""
    numbers = iter(range(count))

    def take_turns() -> None:
        for number in numbers:
            work(number)

    if count < 2 or _has_one_core.get() or is_grading():
        return take_turns()
    pool, threads = _threads(os.getpid())
    helpers = [pool.submit(take_turns) for _ in range(min(threads, count) - 1)]
    try:
        take_turns()
    finally:
        # This uses up the numbers, so that after an error or Interrupt the other threads stop too.
        deque(numbers, maxlen=0)
    for helper in helpers:
        if not helper.cancel():
            helper.result()


def is_grading() -> bool:
    """Whether a notebook is being run for its marks, with nobody watching."""
    return os.environ.get("NBGRADER_EXECUTION") == "autograde"
