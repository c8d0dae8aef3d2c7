"""Damaged files end in a result or an LnbError. Set LNB_FUZZ to try more of them."""

import os
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

import lnb
from lnb.io.mtg import parse_mtg
from lnb.io.plants import to_mtg
from lnb.io.saving import loads
from lnb.io.tables import Upload

TRIALS = int(os.environ.get("LNB_FUZZ", "250"))
ROOT = Path(__file__).parent.parent
PIECES = [
    *"()[]{}<>:;,*#\"'\\/\n\t\0-+=^?~@.é",
    "-->",
    "0",
    "-1",
    "1e999",
    "nan",
    "99999999999",
    "null",
    "true",
    "[]",
    "{}",
    "/*",
    "#if",
    "#define",
    "9" * 5000,
    "²",
]
CPFG = """#define N 3
#define TWICE(x) (2*(x))
#if N > 2
Lsystem: 1
#endif
Define: { array a[3] = {1, 2, 3}; }
Start: { k = 0; }
derivation length: N
ignore: +-
ring lsystem
Axiom: ?(2,1)B$ [%(1)F] @L("%g",1) @Gr(9,1) @Gt(2) @Tf @bo(1)
  @#(1) @Gs F(1) @Gc(3) A(1) ?P(0,0,0) @Ge(2)
F(x) < A(y) : { k = k + a[1]; } y < 5 --> F(func(1, 0.5)) [+(30) ~l(TWICE(y))] A(y + ran(1)) : 1
decomposition
maximum depth: 3
A(y) : y > 2 --> @O(y) { . f . + f . }
homomorphism
A(y) --> ;(2) @Ts(1, 0.2) F
endlsystem
Lsystem: 2
B --> F(bran(2,3)) B
endlsystem
"""
VIEW = """angle increment: 30
initial line width: 0.1
initial color: 1
tropism: T: 0 -1 0 S: 0.1
surface: l leaf.s 1.0 4 4
function: f.func 10
contour: 1 c.con
line style: cylinder
torque: T: 0 1 0 E: 0.2
viewpoint: 1,2,9
projection: perspective
box: x: -1,1 y: 0,2 z: -1,1
light: V: 1 1 1 D: 1 1 1
"""
GRID = "".join(" ".join(f"{x} {y} 0" for x in range(4)) + "\n" for y in range(4))
FILES = {
    "leaf.s": "0 3 0 3 0 0\nCONTACT POINT X: 0 Y: 0 Z: 0\nEND POINT X: 0 Y: 3 Z: 0\n"
    "HEADING X: 0 Y: 1 Z: 0\nUP X: 0 Y: 0 Z: 1\nSIZE: 1\npatch\n"
    "TOP COLOR: 0 DIFFUSE: 0 BOTTOM COLOR: 0 DIFFUSE: 0\n"
    "AL: ~ A: ~ AR: ~\nL: ~ R: ~\nBL: ~ B: ~ BR: ~\n" + GRID,
    "f.func": "range: 0.0 1.0\npoints: 4\n0 0\n0.3 1\n0.7 1\n1 0\n",
    "c.con": "4 3 closed\n1 0 0\n0 1 0\n-1 0 0\n0 -1 0\n",
}


def damaged(text, chance):
    tokens = re.findall(r"\w+|\s+|.", text)
    for _ in range(chance.choice((1, 1, 2, 4))):
        at = chance.randrange(len(tokens) + 1)
        new = chance.choice([[], [chance.choice(PIECES)], [chance.choice(tokens or PIECES)]])
        tokens[at : at + chance.choice((0, 1, 1, 1, 6, 10_000))] = new
    return "".join(tokens)


def cpfg(rules=CPFG, view=VIEW, **files):
    return lnb.LSystem(rules, view=view, files=FILES | files, time=3).appearance.mesh()


def texts(pattern):
    return [path.read_text(encoding="utf-8") for path in sorted(ROOT.glob(pattern))]


READERS = {
    "rules": (
        lambda: texts("lnb/models/playground/presets/*.l"),
        lambda text: lnb.LSystem(text, time=3).appearance.mesh(),
    ),
    "pasted": (
        lambda: [
            "A weed\n1. Start: X\n2. Rules:\n   a) X => F[+X]-X (60%)  # fork\n"
            "   b) X => FX (40%)\n3. Angle: 22,5 degrees\nHere F means draw forward.",
            'Premise: FA\nRule 1: A:t<2 = !"[+B]~(9)A:0.5\nRule 2: B=HJ\nVariable b: 3',
            "Koch { ; first\n Angle 6\n Axiom F--F\n F=F+@.5F!\\30D|c2\n}",
        ],
        lambda text: (plant := lnb.LSystem(text, time=3)).appearance.mesh() and plant.notes,
    ),
    "cpfg": (lambda: [CPFG], cpfg),
    "view": (lambda: [VIEW], lambda text: cpfg(view=text)),
    **{
        name: (lambda name=name: [FILES[name]], lambda text, name=name: cpfg(**{name: text}))
        for name in FILES
    },
    "json": (
        lambda: texts("tests/io/saved_v1/*.json"),
        lambda text: loads(text.encode(), "a.json"),
    ),
    "mtg": (
        lambda: [to_mtg(lnb.Aster(time=8)).decode()],
        lambda text: parse_mtg(text.encode(), "a.mtg"),
    ),
    "plant": (
        lambda: [to_mtg(lnb.Arabidopsis(flowers=2)).decode()],
        lambda text: loads(text.encode(), "a.mtg"),
    ),
    "csv": (
        lambda: [
            "hours,leaf,width\n"
            + "".join(f"{t}0,m2,{y}\n" for t, y in enumerate([0.2, 0.9, 3, 5, 5.8, 6]))
        ],
        lambda text: lnb.fit_growth(Upload("a.csv", text.encode()), "hours", "width", "leaf"),
    ),
    "weather": (
        lambda: [
            path.read_text() for path in (Path(__file__).parent / "io/weather").glob("[cls]*")
        ],
        lambda text: lnb.read_weather(Upload("a.csv", text.encode()), fill=2),
    ),
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", READERS)
def test_a_damaged_file_gives_a_result_or_a_message(kind):
    samples, read = READERS[kind]
    whole, chance = samples(), random.Random(kind)
    for text in whole:
        assert read(text) is not None
    for _ in range(TRIALS):
        with suppress(lnb.LnbError):
            read(damaged(chance.choice(whole), chance))
