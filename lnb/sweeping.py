"""`lnb.sweep`: one measurement, over every combination of some parameters."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, as_completed
from itertools import product
from math import prod
from typing import Any

import cloudpickle
import pandas as pd
from joblib.externals.loky import cpu_count, get_reusable_executor
from tqdm.auto import tqdm

from lnb import limits
from lnb.errors import LnbError
from lnb.models.base import Model, require_model
from lnb.models.parameters import is_list

MOST_RUNS, MOST_BATCHES = 1_000_000, 64


def _run(job: bytes, batch: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    kind, parameters, measure, raised = cloudpickle.loads(job)
    vars(limits).update(raised)
    rows = []
    for changes in batch:
        try:
            found = measure(kind(**parameters | changes))
            rows.append(dict(found) if isinstance(found, Mapping | pd.Series) else {"value": found})
        except Exception as error:
            rows.append({"error": _reason(error)})
    return rows


def _reason(error: BaseException) -> str:
    return str(error) if isinstance(error, LnbError) else f"{type(error).__name__}: {error}"


def _usable_cores() -> int:
    """Each worker takes some 200 MB, and a shared server may show far more cores than memory."""
    memory = int(os.environ.get("MEM_LIMIT") or 0)
    return int(max(1, min(cpu_count(), memory // 500_000_000 if memory else 1000)))


def sweep(
    model: Model,
    measure: Callable[[Any], Any],
    executor: Executor | None = None,
    *,
    progress: bool = True,
    **axes: Iterable[Any],
) -> pd.DataFrame:
    """A row per combination: its values, what `measure(model)` gave, and `error` if it failed.

    `measure` returns a value, or a dict of them. The runs go to `executor`, by default processes on
    all cores. The model itself is left as it is.
    """
    require_model(model, "sweep")
    model._require_known(axes)
    if not callable(measure):
        raise LnbError("measure must be a function of a model, such as lambda m: len(m.leaves).")
    executor = getattr(executor, "get_executor", lambda: executor)()  # A Dask client has one.
    if executor is not None and not hasattr(executor, "submit"):
        raise LnbError(
            f"executor must be a concurrent.futures.Executor; got {type(executor).__name__}."
        )
    values = {name: list(axis) if is_list(axis) else [] for name, axis in axes.items()}
    if not values or not all(values.values()):
        raise LnbError("Give each parameter to sweep a list of values, as in threshold=[0.2, 0.4].")
    if prod(map(len, values.values())) > MOST_RUNS:
        raise LnbError(f"A sweep is limited to {MOST_RUNS:,} runs.")
    runs = [
        dict(zip(values, combination, strict=True)) for combination in product(*values.values())
    ]
    raised = {name: value for name, value in vars(limits).items() if isinstance(value, int)}
    try:
        # Plain pickle cannot send a lambda, or a function from a notebook, to another process.
        job = cloudpickle.dumps((type(model), model.parameters, measure, raised))
    except Exception as error:
        raise LnbError(f"measure cannot be sent to the workers ({_reason(error)}).") from None

    pool = executor or get_reusable_executor(_usable_cores(), timeout=30)
    size = -(-len(runs) // MOST_BATCHES)
    starts = {pool.submit(_run, job, runs[at : at + size]): at for at in range(0, len(runs), size)}
    found: list[dict[str, Any]] = [{}] * len(runs)
    try:
        with tqdm(total=len(runs), unit="run", disable=not progress, leave=False) as bar:
            for future in as_completed(starts):
                at, failure = starts[future], future.exception()
                count = len(runs[at : at + size])
                found[at : at + size] = (
                    [{"error": _reason(failure)}] * count if failure else future.result()
                )
                bar.update(count)
    finally:
        for future in starts:
            future.cancel()
    results = pd.DataFrame(found, index=range(len(runs)))
    errors = results.pop("error").fillna("") if "error" in results else ""
    results = results.rename(columns={name: f"{name}_measured" for name in values})
    return pd.DataFrame(runs).join(results).assign(error=errors)
