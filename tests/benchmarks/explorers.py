"""Every slider of every explorer, what a frame of Play weighs, and the first explorer."""

import json
import statistics

from tests.benchmarks.measure import PEAK_MB, Result, in_kernel, printed_in_kernel

OPENINGS = {
    "Phyllotaxis": 'Phyllotaxis.preset("matched")',
    "Meristem": "Meristem()",
    "L-system": "LSystem()",
    "Aster": "Aster()",
    "Branching": "Branching()",
    "Cotton": 'Cotton.preset("ms")',
    "Arabidopsis": "Arabidopsis()",
}
LIBRARIES = "import numpy, pandas, numba, ipywidgets, pythreejs, bqplot"
TIMED = "import time\nstart = time.perf_counter()\n{}\nprint(time.perf_counter() - start, {})"


def first_use(code):
    return in_kernel(None, TIMED.format(code, PEAK_MB))


def results():
    for name, model in OPENINGS.items():
        measured = json.loads(
            printed_in_kernel(
                None,
                "import json, lnb\nfrom tests.benchmarks.dragging import measure\n"
                f"print(json.dumps(measure(lnb.explore(lnb.{model}))))",
            )
        )
        sliders = measured["sliders"]
        stand = sliders.pop("density", None)
        slowest = max(sliders, key=sliders.get)
        yield Result(f"{name}: time slider", sliders["time"], "ms", at_most=16)
        yield Result(
            f"… slowest of its {len(sliders)} sliders, {slowest}",
            sliders[slowest],
            "ms",
            at_most=25,
        )
        if stand:
            yield Result("… and density, which grows two shaded seasons", stand, "ms", at_most=25)
        yield Result("… finishing the picture, on letting go", measured["finish"], "ms")
        yield Result(
            "… heaviest frame while any slider moves", measured["sketch"], "kB", at_most=600
        )
        yield Result("… the opening picture in full", measured["full"], "kB")

        # By turns, as the machine's speed drifts.
        code = f"import lnb\ndisplay(lnb.explore(lnb.{model}))"
        pairs = [(first_use(LIBRARIES), first_use(code)) for _ in range(3)]
        seconds = statistics.median(ours[0] for _, ours in pairs)
        ratio = statistics.median(ours[0] / theirs[0] for theirs, ours in pairs)
        yield Result(
            f"… as the first explorer, {seconds:.1f} s", ratio, "× the imports", at_most=2.5
        )
        yield Result(
            "… and the kernel's peak memory", max(ours[1] for _, ours in pairs), "MB", at_most=320
        )
