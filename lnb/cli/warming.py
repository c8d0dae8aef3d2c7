"""Compiling the engine before it is needed, on all cores. Each worker runs this module."""

import os
import platform
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any

import lnb
from lnb.support.cores import usable_cores
from lnb.support.quick_imports import without_collecting

PACKAGE = Path(__file__).parents[1]
ANY_CPU = {"NUMBA_CPU_NAME": "generic"}  # What is compiled with this serves every machine.


def _machine() -> None:
    lnb.LSystem("Axiom: F\nF < F : count(F) --> FF").word.count("F")


def _turtle() -> None:
    """On a word that is made by hand, so that it does not wait for the machine."""
    import numpy as np

    from lnb.lsystem.machine.word import Alphabet, Word
    from lnb.lsystem.turtle.drawing import draw
    from lnb.lsystem.turtle.view import View

    alphabet = Alphabet((("F", 1),))
    word = Word(alphabet, np.zeros(1, np.uint16), np.ones(1))
    draw(word, np.zeros(1, np.int32), View(), 100)


def _organs() -> None:
    import numpy as np

    from lnb.geometry.blades import whorl
    from lnb.geometry.solids import Frames, copies

    axis = np.eye(1, 3)
    frames = Frames(axis, axis, axis, axis, np.zeros(1, int))
    blades = whorl(3, 40, 1, 1, 0, np.ones(3), 50)
    copies(blades, frames, np.ones(1))


def _pictures() -> None:
    from lnb.geometry.solids import sphere
    from lnb.rendering.raster import render

    render(sphere(20), 20, 16, 50)


def _welding() -> None:
    from lnb.geometry.solids import sphere
    from lnb.geometry.welding import welded

    welded(sphere(20), 1.0)


def _phyllotaxis() -> None:
    lnb.Phyllotaxis().appearance.mesh()
    lnb.Meristem(time=9).appearance.mesh()


def _light() -> None:
    lnb.light(lnb.LSystem.preset("shade", time=2))


def _all_that_is_left() -> None:
    polygon = "Lsystem: 1\nAxiom: %(1)?P(0){.f(9)-(170)f(9)+(160)f(9)-(170)f(9)}"
    models = [
        lnb.LSystem(polygon),
        lnb.LSystem.preset("signal"),
        lnb.Aster(time=9),
        lnb.Branching(time=9),
        lnb.Cotton(time=9),
        lnb.Arabidopsis(time=200),
    ]
    for model in models:
        model.appearance.mesh()


FIRST_PAGE = _machine, _turtle, _organs, _pictures
JOBS = *FIRST_PAGE, _welding, _phyllotaxis, _light, _all_that_is_left


def _stamp(environment: Mapping[str, str]) -> bytes:
    """A digest of all that compiled code depends on."""
    settings = {name: value for name, value in environment.items() if name.startswith("NUMBA_")}
    machine = "" if settings == ANY_CPU else platform.node()
    setup = sys.version, version("numba"), sorted(settings.items()), machine
    stamp = sha256(repr(setup).encode())
    for path in sorted(PACKAGE.rglob("[!.]*.py")):
        stamp.update(path.read_bytes())
    return stamp.digest()


def _receipt(job: Callable[[], None]) -> Path:
    """It holds the stamp of a finished job. With numba's suffix, it is cleared with the cache."""
    return PACKAGE / "__pycache__" / f"warming.{job.__name__}.nbi"


def is_warm() -> bool:
    """Whether every job has been done. If this is wrong, a cell compiles what it needs."""
    with suppress(OSError):
        recorded = {_receipt(job).read_bytes() for job in JOBS}
        current = {_stamp(os.environ), _stamp(ANY_CPU)}
        return recorded <= current
    return False


def start_workers(give_way: bool = False, **options: Any) -> list[subprocess.Popen[bytes]]:
    """With `give_way`, other programs come first. The options are those of `subprocess.Popen`."""
    count = min(usable_cores(), len(JOBS))
    # Without -P, a clone in the working folder would be compiled in place of the installed package.
    command = [sys.executable, "-P", "-m", "lnb.cli.warming"]
    workers = []
    for number in range(count):
        arguments = [str(number), str(count), str(int(give_way))]
        workers.append(subprocess.Popen(command + arguments, **options))
    return workers


def _work(number: int, count: int, give_way: int) -> None:
    stamp = _stamp(os.environ)
    for job in JOBS[number::count]:
        if give_way and hasattr(os, "nice"):
            os.nice(2 if job in FIRST_PAGE else 8)
        job()
        with suppress(OSError):  # The install may be read-only.
            _receipt(job).write_bytes(stamp)


if __name__ == "__main__":
    with without_collecting():
        _work(*map(int, sys.argv[1:]))
