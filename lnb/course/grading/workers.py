"""Jobs on all cores. A job that kills its process fails alone."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from typing import Any, TypeVar

import psutil
from joblib.externals.loky import ProcessPoolExecutor
from tqdm import tqdm

from lnb.support.cores import usable_cores

Key = TypeVar("Key")


def _end_with(parent: int) -> None:
    """A worker whose command was killed would otherwise wait for ever, and so would its kernel."""

    def watch() -> None:
        try:
            psutil.Process(parent).wait()
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class Workers:
    """Each has a pool to itself, since a pool gives up all its jobs when one process dies."""

    def __init__(self) -> None:
        self.idle: list[Any] = []
        self.busy: dict[Future[Any], tuple[Any, Any]] = {}

    def run(
        self, function: Callable[[Any], Any], jobs: Mapping[Key, Any], title: str
    ) -> Iterator[tuple[Key, Future[Any]]]:
        """Give each job's key and outcome as it ends, under a progress bar."""
        waiting = list(reversed(list(jobs)))
        with tqdm(total=len(jobs), desc=title, unit="notebook", disable=not jobs) as bar:
            while waiting or self.busy:
                while waiting and len(self.busy) < usable_cores():
                    pool = self.idle.pop() if self.idle else self._new()
                    key = waiting.pop()
                    future = pool.submit(function, jobs[key])
                    self.busy[future] = pool, key
                for future in wait(self.busy, return_when=FIRST_COMPLETED).done:
                    pool, key = self.busy.pop(future)
                    if not isinstance(future.exception(), BrokenExecutor):
                        self.idle.append(pool)
                    yield key, future
                    bar.update()

    def _new(self) -> Any:
        return ProcessPoolExecutor(1, initializer=_end_with, initargs=(os.getpid(),))

    def close(self) -> None:
        for pool in self.idle:
            pool.shutdown()
        for pool, _ in self.busy.values():
            pool.shutdown(kill_workers=True)
