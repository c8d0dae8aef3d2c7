"""Making first uses quick, and fitting the work to where lnb runs."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collecting() -> Iterator[None]:
    """Imports make many objects and little garbage, so searching for it only slows them down."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def usable_cores() -> int:
    """Each worker takes some 200 MB, and a shared server may show far more cores than memory."""
    from joblib.externals.loky import cpu_count

    memory = int(os.environ.get("MEM_LIMIT") or 0)
    return int(max(1, min(cpu_count(), memory // 500_000_000 if memory else 1000)))


def is_grading() -> bool:
    """Whether a notebook is being run for its marks, with nobody watching."""
    return os.environ.get("NBGRADER_EXECUTION") == "autograde"
