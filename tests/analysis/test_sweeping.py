import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from multiprocessing import get_context

import pandas as pd
import pytest

import lnb
from lnb.rendering.phases import phases


@contextmanager
def dask_executor():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        yield client.get_executor()


@pytest.mark.parametrize("pool", [nullcontext, ThreadPoolExecutor, dask_executor])
def test_a_sweep_equals_a_loop_and_a_failure_is_a_row(pool):
    model, levels, thresholds = lnb.Phyllotaxis(time=600), [20, 50, 150], [0.4, 1]
    with pool() as executor:
        runs = lnb.sweep(
            model, lambda m: len(m.leaves), executor, leaf_level=[*levels, -1], threshold=thresholds
        )
    loop = [
        len(lnb.Phyllotaxis(time=600, leaf_level=level, threshold=t).leaves)
        for level in levels
        for t in thresholds
    ]
    assert runs["value"][:6].tolist() == loop
    assert runs["error"].str.contains("leaf_level").tolist() == [False] * 6 + [True] * 2
    assert model.leaf_level == 50


def test_a_measure_may_give_several_columns_or_fail():
    with ThreadPoolExecutor() as pool:
        runs = lnb.sweep(lnb.Aster(), lambda m: {"a": 1 / m.time, "b": m.switch}, pool, time=[0, 4])
    assert runs.loc[1].tolist() == [4, 0.25, 35, ""]
    assert runs.loc[0, "error"] == "ZeroDivisionError: division by zero"


def test_a_measure_called_error_is_no_failure_also_after_a_csv_file(tmp_path):
    with ThreadPoolExecutor() as pool:
        runs = lnb.sweep(lnb.Aster(), lambda m: {"error": m.time}, pool, time=[1, 2], seed=[0, 1])
    assert runs[["error_measured", "error"]].to_numpy().tolist() == [[1, ""]] * 2 + [[2, ""]] * 2
    runs.to_csv(path := tmp_path / "runs.csv")
    assert list(phases(pd.read_csv(path), "error_measured").key) == ["1", "2"]


@pytest.mark.parametrize(
    "pool", [nullcontext, lambda: ProcessPoolExecutor(2, get_context("spawn"))]
)
def test_a_crash_fails_its_own_run_and_limits_reach_the_workers(pool, monkeypatch):
    monkeypatch.setattr(lnb.limits, "work", 2e9)
    with pool() as executor:
        runs = lnb.sweep(
            lnb.Aster(),
            lambda m: os._exit(1) if m.time == 3 else lnb.limits.work,
            executor,
            time=range(70),
        )
    assert runs.index[runs["error"] != ""].tolist() == [3]
    assert "crashed" in runs["error"][3]
    assert runs["value"].dropna().tolist() == [2e9] * 69


@pytest.mark.parametrize("axes", [{}, {"time": 3}, {"time": []}, {"tim": [3]}])
def test_bad_axes_are_refused(axes):
    with pytest.raises(lnb.LnbError, match=r"list of values|Did you mean"):
        lnb.sweep(lnb.Aster(), len, **axes)


@pytest.mark.parametrize("measure", [lambda m: str(m.pattern), lambda m: m.predicted_radius])
def test_a_click_on_the_phase_diagram_loads_that_run(measure):
    model = lnb.Phyllotaxis(time=600)
    with ThreadPoolExecutor() as pool:
        runs = lnb.sweep(
            model, measure, pool, leaf_level=[150, 50, 80, 30], threshold=[0.4, 1, 2, -1]
        )
    diagram = lnb.phase_diagram(model, runs)
    diagram._load(3.2 + 1, 1.9 + 1)
    assert (model.leaf_level, model.threshold) == (150, 1)
    assert str(measure(model)) in diagram.explorer.selection.value
    assert "failed" in diagram._found.key
    diagram.close()


def test_an_axis_too_long_to_hold_is_refused():
    with pytest.raises(lnb.LnbError, match="limited to 1,000,000 runs"):
        lnb.sweep(lnb.Aster(), len, time=range(10**18))


def test_in_grading_a_sweep_shuts_down_its_thread_pool(monkeypatch):
    pool = ThreadPoolExecutor(1)
    monkeypatch.setattr("lnb.analysis.sweeping.ThreadPoolExecutor", lambda count: pool)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert lnb.sweep(lnb.Aster(), lambda m: m.time, time=[1, 2])["value"].tolist() == [1, 2]
    with pytest.raises(RuntimeError, match="after shutdown"):
        pool.submit(print)
