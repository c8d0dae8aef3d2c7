"""`lnb.sweep`: one measurement, over a grid or a table of settings."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from itertools import islice, product
from math import ceil, prod
from typing import Any, NamedTuple, cast

import cloudpickle
import pandas as pd
from joblib.externals.loky import get_reusable_executor
from tqdm.auto import tqdm

from lnb import limits
from lnb.errors import LnbError
from lnb.models.base import Model, require_model
from lnb.models.parameters import is_list
from lnb.support.cores import is_grading, on_one_core, usable_cores

MOST_RUNS = 1_000_000
MOST_BATCHES = 64

Run = Mapping[str, Any]  # The parameters to change.


class Outcome(NamedTuple):
    measured: dict[str, Any]
    error: str = ""


def _run(job: bytes, batch: Sequence[Run]) -> list[Outcome]:
    """This is what a worker does. It takes over the limits of the process that sent the job."""
    model_class, parameters, measure, senders_limits = cloudpickle.loads(job)
    vars(limits).update(senders_limits)
    outcomes = []
    for changes in batch:
        try:
            with on_one_core():  # The other cores have runs of their own.
                found = measure(model_class(**(parameters | changes)))
            row = dict(found) if isinstance(found, Mapping | pd.Series) else {"value": found}
            outcomes.append(Outcome(row))
        except Exception as error:
            outcomes.append(Outcome({}, _reason(error)))
    return outcomes


def _reason(error: BaseException) -> str:
    if isinstance(error, BrokenExecutor):
        return "This run crashed its worker, perhaps for lack of memory."
    if isinstance(error, LnbError):
        return str(error)
    return f"{type(error).__name__}: {error}"


class _Dispatcher:
    """Hands out the runs in batches. A run that kills its worker fails alone."""

    def __init__(self, job: bytes, runs: Sequence[Run], executor: Executor | None) -> None:
        self.job = job
        self.runs = runs
        self.executor = executor

    def outcomes(self) -> Iterator[tuple[range, list[Outcome]]]:
        numbers = range(len(self.runs))
        size = ceil(len(numbers) / MOST_BATCHES)
        waiting = [numbers[start : start + size] for start in numbers[::size]]
        while waiting:
            lost = []
            for batch, future in self._finished(waiting):
                if future.exception() is None:
                    yield batch, future.result()
                else:
                    lost.append(batch)

            # A crash takes the waiting batches with it. Its cause is among the earliest lost.
            lost.sort(key=min)
            suspects = lost[: usable_cores()]
            waiting = lost[usable_cores() :]
            for batch in suspects:
                yield from self._one_by_one(batch)

    def _one_by_one(self, suspect: range) -> Iterator[tuple[range, list[Outcome]]]:
        for number in suspect:
            alone = range(number, number + 1)
            [(_, future)] = self._finished([alone])
            failure = future.exception()
            if failure:
                yield alone, [Outcome({}, _reason(failure))]
            else:
                yield alone, future.result()

    def _finished(self, batches: list[range]) -> Iterator[tuple[range, Future[list[Outcome]]]]:
        pool = self.executor or get_reusable_executor(usable_cores(), timeout=30)
        futures = {self._submit(pool, batch): batch for batch in batches}
        try:
            for future in as_completed(futures):
                if isinstance(future.exception(), BrokenExecutor):
                    # The user's pool cannot start new workers, so the default one takes over.
                    self.executor = None
                yield futures[future], future
        finally:
            for future in futures:
                future.cancel()

    def _submit(self, pool: Executor, batch: range) -> Future[list[Outcome]]:
        try:
            return pool.submit(_run, self.job, self.runs[batch.start : batch.stop])
        except BrokenExecutor as error:
            failed: Future[list[Outcome]] = Future()
            failed.set_exception(error)
            return failed


def _rows(samples: Any) -> list[dict[Any, Any]]:
    usage = "samples must be a table with a row for each run, and a column for each parameter"
    try:
        table = pd.DataFrame(samples)
    except (TypeError, ValueError) as error:
        raise LnbError(f"{usage} ({error}).") from None
    if table.empty or not all(isinstance(name, str) for name in table.columns):
        raise LnbError(f'{usage}, such as pd.DataFrame(numbers, columns=["decay", "threshold"]).')
    if table.columns.has_duplicates:
        repeated = table.columns[table.columns.duplicated()]
        raise LnbError(f"samples has two columns called {repeated[0]}.")
    return table.to_dict("records")


def _runs(model: Model, samples: Any, axes: Mapping[str, Iterable[Any]]) -> list[Run]:
    """Each row of the samples, with each combination of the axes."""
    rows = [{}] if samples is None else _rows(samples)
    sampled = rows[0].keys()
    model.require_known([*sampled, *axes])
    for name in sampled & axes.keys():
        raise LnbError(f"{name} is both a column of samples and a list to sweep. Give it once.")

    # An axis may be endless, so it is read only until it passes the limit.
    values = {
        name: list(islice(axis, MOST_RUNS + 1)) if is_list(axis) else []
        for name, axis in axes.items()
    }
    lengths = [len(axis) for axis in values.values()]
    if not (axes or sampled) or 0 in lengths:
        raise LnbError("Give each parameter to sweep a list of values, as in threshold=[0.2, 0.4].")
    if len(rows) * prod(lengths) > MOST_RUNS:
        raise LnbError(f"A sweep is limited to {MOST_RUNS:,} runs.")

    runs: list[Run] = []
    for row in rows:
        for combination in product(*values.values()):
            runs.append(row | dict(zip(values, combination, strict=True)))
    return runs


def _checked_executor(executor: Any) -> Executor | None:
    if hasattr(executor, "get_executor"):  # It is a Dask client.
        executor = executor.get_executor()
    if executor is not None and not hasattr(executor, "submit"):
        raise LnbError(
            f"executor must be a concurrent.futures.Executor; got {type(executor).__name__}."
        )
    return cast(Executor | None, executor)


def _job(model: Model, measure: Callable[[Any], Any]) -> bytes:
    """Plain pickle cannot send a lambda, or a function from a notebook, to another process."""
    try:
        job: bytes = cloudpickle.dumps((type(model), model.parameters, measure, limits.current()))
    except Exception as error:
        raise LnbError(f"measure cannot be sent to the workers ({_reason(error)}).") from None
    return job


def _run_all(
    job: bytes, runs: Sequence[Run], executor: Executor | None, progress: bool
) -> list[Outcome]:
    """The outcomes are in the order of the runs, whichever finishes first."""
    found = [Outcome({})] * len(runs)
    with ExitStack() as ending:
        if executor is None and is_grading():  # The other cores have notebooks of their own.
            executor = ThreadPoolExecutor(1)
            progress = False
            # Waiting for an endless run would freeze a cell that was stopped for taking too long.
            ending.callback(executor.shutdown, wait=False)
        bar = tqdm(total=len(runs), unit="run", disable=not progress, leave=False)
        ending.enter_context(bar)
        for batch, outcomes in _Dispatcher(job, runs, executor).outcomes():
            found[batch.start : batch.stop] = outcomes
            bar.update(len(batch))
    return found


def _table(runs: Sequence[Run], outcomes: Sequence[Outcome]) -> pd.DataFrame:
    measured = pd.DataFrame([outcome.measured for outcome in outcomes], index=range(len(runs)))
    taken_names = [*runs[0], "error"]
    measured = measured.rename(columns={name: f"{name}_measured" for name in taken_names})
    errors = [outcome.error for outcome in outcomes]
    return pd.DataFrame(runs).join(measured).assign(error=errors)


def sweep(
    model: Model,
    measure: Callable[[Any], Any],
    executor: Executor | None = None,
    *,
    progress: bool = True,
    samples: Any = None,
    **axes: Iterable[Any],
) -> pd.DataFrame:
    r"""Measure a model at every combination of some parameters, or at each row of a table.

    Parameters
    ----------
    model : Model
        It gives the values of all the other parameters, and itself stays as it is.
    measure : callable
        Given a model, it returns a value or a dict of values.
    executor : concurrent.futures.Executor or Dask client, optional
        Where the runs go, by default to processes on all cores.
    progress : bool
        Whether to show a bar.
    samples : DataFrame, dict of columns or list of dicts, optional
        A run for each row, with a column for each parameter to vary.
    **axes
        A list of values for each parameter to vary. With `samples`, each row gets all of them.

    Returns
    -------
    DataFrame
        A row per run: the parameters, then `value` or a column for each key, then `error`,
        which is empty unless the run failed.

    Examples
    --------
    >>> import lnb
    >>> weed = lnb.LSystem("Axiom: F\nF --> FF")
    >>> lnb.sweep(weed, lambda run: len(run.word), time=[1, 2, 3])["value"].tolist()
    [2, 4, 8]
    >>> lnb.sweep(weed, lambda run: len(run.word), samples={"time": [1, 3], "seed": [7, 8]}).shape
    (2, 4)
    """
    require_model(model, "sweep")
    if samples is not None and "samples" in model.known_names():
        # The model has a parameter of this name, so these are values to sweep.
        axes["samples"] = samples
        samples = None
    runs = _runs(model, samples, axes)
    if not callable(measure):
        raise LnbError("measure must be a function of a model, such as lambda m: len(m.leaves).")
    executor = _checked_executor(executor)

    outcomes = _run_all(_job(model, measure), runs, executor, progress)
    table = _table(runs, outcomes)
    if isinstance(samples, pd.DataFrame) and not axes:
        return table.set_axis(samples.index)
    return table
