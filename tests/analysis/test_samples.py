import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import lnb
from lnb.building import Integer, Model
from lnb.support.cores import on_one_core, share_out
from scripts.update_docs import DOCS

POST = lnb.LSystem("#define H 1\nAxiom: A\nA --> F(H) A")
TABLE = pd.DataFrame({"H": [0.5, 2, 3], "time": [4, 1, 2]}, index=["a", "b", "c"])


def height(plant):
    return plant.word.parameters("F").sum()


@pytest.mark.parametrize("samples", [TABLE, TABLE.to_dict("list"), TABLE.to_dict("records")])
def test_a_run_for_each_row(samples):
    assert lnb.sweep(POST, height, samples=samples, progress=False)["value"].tolist() == [2, 2, 6]


def test_on_another_executor_with_the_table_s_index_and_a_bad_row():
    with ThreadPoolExecutor(2) as threads:
        runs = lnb.sweep(POST, height, threads, samples=TABLE.assign(time=[4, 1.5, 2]))
    assert runs["value"].dropna().to_dict() == {"a": 2, "c": 6}
    assert "whole number" in runs.loc["b", "error"]


def test_each_row_gets_each_value_of_a_list():
    runs = lnb.sweep(POST, height, samples=TABLE[["H"]], time=[1, 10], progress=False)
    assert runs["value"].tolist() == [0.5, 5, 2, 20, 3, 30]


def test_a_parameter_called_samples_keeps_its_meaning():
    class Counted(Model):
        samples = Integer(1, 1, 9, help="A count.")
        time = Integer(1, 1, 9, help="A time.")

    runs = lnb.sweep(Counted(), lambda run: run.samples**2, samples=[2, 3], progress=False)
    assert runs[["samples", "value"]].to_numpy().tolist() == [[2, 4], [3, 9]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": np.ones((2, 2))}, "columns="),
        ({"samples": 5}, "must be a table"),
        ({"samples": TABLE[:0]}, "must be a table"),
        ({"samples": {"H": [1], "time": [1, 2]}}, "must be a table"),
        ({"samples": {"tme": [1]}}, "time"),
        ({"samples": TABLE[["H", "H"]]}, "two columns called H"),
        ({"samples": TABLE, "time": [1]}, "Give it once"),
    ],
)
def test_bad_samples_are_explained(options, message):
    with pytest.raises(lnb.LnbError, match=message):
        lnb.sweep(POST, height, **options)


def test_the_manual_s_trap_is_as_it_says():
    text = (DOCS / "sampling.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```python\n(.*?)```", text, re.S)
    page = {}
    exec(blocks[0].partition("ranges =")[0] + blocks[-1].partition("print(")[0], page)
    for step in (None, 0.05):
        values, errors = page["calibrated"](page["measured"], step)
        assert f"{values[0]:.1f} ± {errors[0]:.1f}" in text

    def nodes(plastochron):
        return page["simulated"]([plastochron, 1.65])[:7].tolist()

    assert nodes(33) == nodes(33 * (1 + 1.5e-8)) != nodes(33 * 1.05)


def test_light_on_several_cores_is_the_light_on_one():
    cotton = lnb.Cotton(time=60)
    with on_one_core():
        alone = lnb.light(cotton)
    assert lnb.light(cotton).equals(alone)


def test_an_error_on_any_core_is_raised():
    for wrong in (0, 1, 30):
        with pytest.raises(ZeroDivisionError):
            share_out(lambda number, wrong=wrong: 1 / (number - wrong), 40)
