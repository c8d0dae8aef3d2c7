"""The light on a mature cotton, beside Embree if the package embreex is installed."""

import time
from importlib.util import find_spec
from unittest.mock import patch

import numpy as np

import lnb
from lnb.geometry import shadows
from lnb.geometry.sky import overcast, sun
from lnb.models.cotton import canopy, look
from tests.benchmarks.measure import Result, median_ms

SUN = 120, 50
MEADOW = """n = 1
Axiom: A({})
decomposition
A(k) : k > 0 --> [@M({size}*(0.618*k % 1), ran(3), {size}*ran(1)) /(ran(360)) &(ran(90)) ~l(1)]
    A(k - 1)
"""


def embree(mesh, direction, side=450):
    """A function that casts about as many rays as lnb does, and gives the light on each owner."""
    from embreex.mesh_construction import TriangleMesh
    from embreex.rtcore_scene import EmbreeScene

    scene = EmbreeScene()
    TriangleMesh(scene, mesh.vertices.copy(), mesh.faces.astype(np.int32))
    across = np.cross(direction, [0, 1, 0]) / np.hypot(*direction[::2])
    axes = np.array([across, np.cross(direction, across)])
    seen = mesh.vertices @ axes.T
    low, size = seen.min(axis=0), np.ptp(seen, axis=0)
    grid = (np.indices((side, side)).reshape(2, -1).T + 0.5) / side
    starts = ((low + grid * size) @ axes + 1000 * direction).astype("f4")
    ways = np.tile(-direction, (len(starts), 1)).astype("f4")

    def cast(_=None):
        hits = scene.run(starts, ways)
        counts = np.bincount(mesh.owners[hits[hits >= 0]], minlength=mesh.owners.max() + 1)
        return counts * size.prod() / side**2 / direction[1]

    return cast


def errors(name, found, truth, leaves):
    wrong = np.abs(found - truth)[leaves] / truth[leaves].mean()
    yield Result(f"{name}: error of the total", 100 * abs(found.sum() / truth.sum() - 1), "%")
    yield Result("… of a leaf, over a leaf's mean light: median", 100 * np.median(wrong), "%")
    yield Result("… and worst", 100 * wrong.max(), "%")


def quick_against_full():
    """Stands at random densities, temperatures and rates of photosynthesis."""
    chance, errors, ratios, doubts = np.random.default_rng(3), [], [], []
    in_full = lnb.Cotton().rules.replace("QUICK_LIGHT_UP_TO 14", "QUICK_LIGHT_UP_TO 0")
    for density, temperature, rate in chance.uniform([1, 25, 0.9], [14, 29, 1.1], (30, 3)):
        quick = lnb.Cotton(density=density, temperature=temperature, photosynthesis=0.00165 * rate)
        full, times = quick.with_changes(rules=in_full), [time.perf_counter()]
        for plant in quick, full:
            assert plant.harvest
            times.append(time.perf_counter())
        errors.append(100 * abs(quick.harvest / full.harvest - 1))
        with patch.object(canopy, "DIRECTIONS", canopy.DIRECTIONS + 1):
            doubts.append(100 * abs(full.with_changes().harvest / full.harvest - 1))
        ratios.append((times[2] - times[1]) / (times[1] - times[0]))
    yield Result("… as fast as with the full light, over 30 stands", np.median(ratios), "×")
    yield Result("… and the difference in yield: median", np.median(errors), "%", at_most=2)
    yield Result("… and worst", max(errors), "%", at_most=2)
    yield Result("… and the stands within 2%", sum(error <= 2 for error in errors), "of 30")
    yield Result("The full light from 13 directions against 12: median", np.median(doubts), "%")
    yield Result("… and worst", max(doubts), "%")


def results():
    cotton = lnb.Cotton(time=100)
    mesh = cotton.appearance.surfaces()
    yield Result(
        f"One sun on a cotton of {len(mesh.faces):,} triangles",
        median_ms(lambda _: lnb.light(cotton, SUN)),
        "ms",
        at_most=15,
    )
    yield Result(
        "An overcast sky", median_ms(lambda _: lnb.light(cotton), range(7)), "ms", at_most=300
    )
    yield Result("… in a stand", median_ms(lambda _: lnb.light(cotton, spacing=40), range(7)), "ms")
    yield Result(
        "Building its true mesh, which is done once",
        median_ms(lambda _: look.appearance(cotton).surfaces()),
        "ms",
    )
    season = median_ms(lambda density: lnb.Cotton(density=density).harvest, (2, 6, 12)) / 1000
    yield Result("A shaded season", season, "s", at_most=0.32)
    yield from quick_against_full()

    times = []
    for count in (500, 5000):
        meadow = lnb.LSystem(MEADOW.format(count, size=count**0.5 / 2))
        assert len(lnb.light(meadow, SUN)) == count
        times.append(median_ms(lambda _, meadow=meadow: lnb.light(meadow, SUN), range(5)) / count)
    yield Result(
        "Time per leaf, at 5,000 leaves against 500", times[1] / times[0], "×", at_most=1.5
    )

    table = lnb.light(cotton, SUN)
    leaves, found = (table["name"] == "L").to_numpy(), table["intercepted"].to_numpy()
    finer = shadows.light(mesh, overcast(1024), fineness=0.5).intercepted
    yield from errors(
        "Overcast, against 1,024 directions", lnb.light(cotton)["intercepted"], finer, leaves
    )
    if find_spec("embreex"):
        (direction,) = sun(*SUN)
        yield Result("Embree, 202,500 rays from one sun", median_ms(embree(mesh, direction)), "ms")
        truth = embree(mesh, direction, 2500)()[table["module"]]
        yield from errors("One sun, against Embree's 6 million rays", found, truth, leaves)
