"""Each lesson from its first cell to its last, in a new kernel."""

import time

from tests.benchmarks.measure import PEAK_MB, Result, in_kernel
from tests.lessons.reader import LESSONS


def results():
    for path in LESSONS:
        start = time.perf_counter()
        (peak,) = in_kernel(path.name, f"print({PEAK_MB})")
        yield Result(f"{path.stem}, run through", time.perf_counter() - start, "s", at_most=15)
        yield Result("… and the kernel's peak memory", peak, "MB", at_most=500)
