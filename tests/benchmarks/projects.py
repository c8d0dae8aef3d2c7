"""A plant that senses light, beside release 0.3.0; and many runs of cotton."""

import subprocess
import sys
import tarfile
import time
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import numpy as np
import pandas as pd

import lnb
from lnb.support.cores import usable_cores
from tests.benchmarks.measure import NOTEBOOKS, Result

RELEASE = "8d79442"
GROW = """import sys, time, numpy, lnb
rules = sys.stdin.read()
lnb.LSystem(rules, time=5).word
start = time.perf_counter()
numpy.save(sys.argv[1], lnb.LSystem(rules, time=70).word.numbers)
print(time.perf_counter() - start)
"""
SWEEP = """import sys, time, lnb
plant = lnb.LSystem(sys.stdin.read(), time=45)
def sweep(runs):
    lnb.sweep(plant, lambda run: len(run.word), seed=range(runs), progress=False)
sweep(4)
start = time.perf_counter()
sweep(12)
print(time.perf_counter() - start)
"""


def fed_plant():
    cells = nbformat.read(NOTEBOOKS / "09_your_own_plant.ipynb", 4).cells
    return next(c.source for c in cells if c.source.startswith("%%lsystem fed")).partition("\n")[2]


def seconds(program, folder, *arguments):
    """The package in `folder` is the one that is imported."""
    command = sys.executable, "-c", program, *arguments
    done = subprocess.run(
        command, cwd=folder, input=fed_plant(), text=True, stdout=subprocess.PIPE, check=True
    )
    return float(done.stdout)


def beside_the_release(released):
    packed = subprocess.check_output(["git", "archive", RELEASE, "lnb"], cwd=NOTEBOOKS.parent)
    with tarfile.open(fileobj=BytesIO(packed)) as archive:
        archive.extractall(released, filter="data")
    words = {released: released / "old.npy", NOTEBOOKS.parent: released / "new.npy"}
    # In turn, since a machine's speed drifts.
    times = np.array([[seconds(GROW, *each) for each in words.items()] for _ in range(5)])
    yield Result("The fed plant at 70 steps", np.median(times[:, 1]), "s")
    yield Result("… as fast as 0.3.0", np.median(times[:, 0] / times[:, 1]), "×", at_least=1.5)
    old, new = map(np.load, words.values())
    yield Result("… and the largest difference", np.abs(new - old).max(), "", at_most=1e-9)
    times = np.array([[seconds(SWEEP, folder) for folder in words] for _ in range(3)])
    ratio = np.median(times[:, 1] / times[:, 0])
    yield Result("A sweep of it, over the time in 0.3.0", ratio, "×", at_most=1.05)


def many_cottons():
    points = np.random.default_rng(1).uniform([28, 0.0012], [42, 0.0021], (1000, 2))
    samples = pd.DataFrame(points, columns=["plastochron", "photosynthesis"])

    def swept(rows):
        start = time.perf_counter()
        runs = lnb.sweep(lnb.Cotton(), lambda plant: plant.harvest, samples=rows, progress=False)
        assert not runs["error"].any()
        return time.perf_counter() - start

    assert lnb.Cotton().harvest
    start = time.perf_counter()
    assert all(lnb.Cotton(**row).harvest for row in samples.to_dict("records"))
    shared = (time.perf_counter() - start) / usable_cores()
    first = swept(samples)
    yield Result("1,000 lone cottons, while the workers start", first, "s")
    yield Result("… over the bare runs shared among the cores", first / shared, "×")
    yield Result("… and once they have started", swept(samples) / shared, "×", at_most=1.2)


def results():
    with TemporaryDirectory() as folder:
        yield from beside_the_release(Path(folder))
    yield from many_cottons()
