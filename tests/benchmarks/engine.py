"""Install lsys to measure that too."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec

import lnb
from tests.benchmarks.measure import PEAK_MB, Result, median_ms, slider_ms

FIBONACCI = "Axiom: A\nA --> AB\nB --> A\n"
TREE = "Axiom: A(1,10)\nA(l,w) --> !(w)F(l)[&(45)A(l*0.6,w*0.707)]/(137.5)A(l*0.9,w*0.707)\n"
SUCCESSORS = "0", "1[+F1F1]", "1", "1", "0", "1F1", "0", "0"
SIGNALS = "ignore: +-F\nAxiom: F1F1F1\n+ --> -\n- --> +\n" + "".join(
    "{} < {} > {} --> {}\n".format(*f"{n:03b}", successor) for n, successor in enumerate(SUCCESSORS)
)
# The name, the rules, the steps, the modules then, and the steps that give ten times as many.
MODELS = [
    ("Fibonacci word", FIBONACCI, 33, 9_227_465, 38),
    ("Parametric tree", TREE, 17, 917_498, 20),
    ("Context-sensitive plant", SIGNALS, 50, 836_986, 61),
]


def derive(rules, steps):
    return lnb.LSystem(rules, time=steps).word


def fresh_python(code, **environment):
    output = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | environment, stderr=subprocess.DEVNULL
    )
    return float(output or 0)


def added_mb(rules, steps):
    warm = f"import lnb; lnb.LSystem({rules!r}, time=2).word; before = {PEAK_MB}\n"
    return fresh_python(
        f"{warm}lnb.LSystem({rules!r}, time={steps}).word; print({PEAK_MB} - before)"
    )


def names_and_sums():
    named = "module Bud(length, width)\n" + TREE.replace("Axiom", "ω").replace("A(", "Bud(")
    pipes = named + "!(w) --> !(sqrt(count(Bud)))"
    texts = {"with one letter": TREE, "with names": named, "with a sum": pipes}
    for how, rules in texts.items():
        time = median_ms(lambda _, rules=rules: derive(rules, 17), range(9))
        yield Result(f"Parametric tree {how}", time, "ms")


def peers():
    def translate(_):
        word, table = "A", str.maketrans({"A": "AB", "B": "A"})
        for _step in range(33):
            word = word.translate(table)

    yield Result("Fibonacci word by `str.translate`", median_ms(translate, range(3)), "ms")
    if find_spec("lsys"):
        from lsys import Lsys

        def by_lsys(_):
            return Lsys.expand("A", {"A": "AB", "B": "A"}, 33, memory_check=False)

        yield Result("Fibonacci word by lsys", median_ms(by_lsys, range(3)), "ms")


def results():
    for name, rules, steps, modules, more in MODELS:
        assert len(derive(rules, steps)) == modules
        ours = median_ms(lambda _, r=rules, n=steps: derive(r, n), range(9))
        yield Result(f"{name}, {modules:,} modules", ours, "ms")
        growth = len(derive(rules, more)) / modules
        larger = median_ms(lambda _, r=rules, n=more: derive(r, n), range(3))
        per_module = f"per module at {growth:.0f} times the size"
        yield Result(f"… time {per_module}", larger / ours / growth, "×", at_most=1.5)
        memory = added_mb(rules, more) / added_mb(rules, steps) / growth
        yield Result(f"… memory {per_module}", memory, "×", at_most=1.5)
    yield from names_and_sums()
    yield from peers()
    peak = fresh_python(f"import lnb; lnb.LSystem({FIBONACCI!r}, time=33).word; print({PEAK_MB})")
    yield Result(
        "Peak memory of a process that derives the Fibonacci word", peak, "MB", at_most=300
    )

    big = lnb.LSystem(TREE, time=20)
    assert big.word.count("F") > 1_000_000
    yield Result(
        "A million segments: turtle and live mesh",
        median_ms(lambda _: big.appearance.draw(80_000), range(5)),
        "ms",
    )
    yield Result(
        "… as tubes of three sides",
        median_ms(lambda _: big.appearance.draw(9_000_000), range(3)),
        "ms",
    )
    edit = slider_ms(
        "lnb.LSystem()",
        "rules",
        "[lnb.LSystem().rules.replace('42', str(n)) for n in range(20, 60)]",
    )
    yield Result("From an edit to all views, 5,114 modules", edit, "ms", at_most=50)
    with tempfile.TemporaryDirectory() as cold:
        # A copy, because the cache beside the source is always read.
        shutil.copytree(
            lnb.__path__[0], f"{cold}/lnb", ignore=shutil.ignore_patterns("*.nbi", "*.nbc")
        )
        for what, code, target in [
            ("the engine, turtle and mesh", "import lnb; lnb.LSystem().appearance.mesh()", 20),
            ("all that is left", "from lnb.cli.warming import JOBS\nfor job in JOBS: job()", None),
        ]:
            start = time.perf_counter()
            fresh_python(code, PYTHONPATH=cold, PYTHONSAFEPATH="1", NUMBA_CACHE_DIR=cold)
            yield Result(
                f"Compiling {what}, once", time.perf_counter() - start, "s", at_most=target
            )
