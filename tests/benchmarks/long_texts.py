"""Awkward texts, in which one short piece is repeated many times."""

import tempfile
import time
import warnings
from contextlib import suppress
from itertools import count
from pathlib import Path

import lnb
from tests.benchmarks.measure import Result

PASTED = "Start symbol: F\n"
# Each is what comes before, the piece, and what comes after.
LINES = [
    *((f"{PASTED}F = F", piece, "x") for piece in [*" \t1(-=*", "FF  ", ", A"]),
    *((PASTED, piece, "x") for piece in [*"1-=$|", ":{a[", "A, "]),
    (f"{PASTED}F -", " ", "x → F"),
    (f"{PASTED}F → F p", " ", "x"),
    (f"{PASTED}Rules: ", "F", "x"),
    (f"{PASTED}Angle: ", "(", ""),
]
TEXTS = [
    (f"{PASTED}F = F", " ", "x"),
    (f"{PASTED}F = F\n  F", "  FF", " stem"),
    ("", "\n", "F\nF --> FF"),
    ("", "production:\n", ""),
    ("a", " ", "b{"),
    ("#define A ", "1", "x\nAxiom: F"),
    ("#define A ", "\\", "x\nAxiom: F"),
    ("Axiom: F\n", "seed = 1, ", "n = 1"),
    ("Axiom: F\n", "n = 1, ", "n = 1"),
    ("Koch {\nAngle 4\nAxiom F\n", "F=F+F\n", "}"),
]
CPFG = [("Lsystem: 1\nAxiom: F", piece, "x\nendlsystem\n") for piece in (" ", "\n", "/* ")]
TABLES = [("time,size\n1,2\n", piece, "x,3\n") for piece in " 1"]
TABLES.append(("time,size\n1,2\nsum", "(", "x,3\n"))
MTGS = [("CODE: FORM-A\nMTG:\nENTITY-CODE\n/P", piece, "!\n") for piece in " \t1<"]


def results():
    fresh = count()  # So that no text is answered from a cache.

    def seconds(read, text):
        times = []
        for _ in range(3):
            another = text + "\n" * (next(fresh) % 100)
            start = time.perf_counter()
            with suppress(lnb.LnbError), warnings.catch_warnings(action="ignore"):
                read(another)
            times.append(time.perf_counter() - start)
        return min(times)

    def rules(text):
        lnb.LSystem(text, time=0)

    with tempfile.TemporaryDirectory() as folder:

        def saved(name, text):
            (path := Path(folder, name)).write_text(text, "utf-8")
            return path

        for name, read, cases, size in [
            ("pasted line", rules, LINES, 4800),  # A line of over 5,000 is not tidied.
            ("rule text", rules, TEXTS, 40_000),
            ("cpfg file", lambda text: lnb.LSystem.from_file(saved("a.l", text)), CPFG, 40_000),
            ("table", lambda text: lnb.fit_growth(saved("a.csv", text), "time"), TABLES, 40_000),
            ("MTG file", lambda text: lnb.read_mtg(saved("a.mtg", text)), MTGS, 40_000),
        ]:
            pairs = [
                [seconds(read, head + piece * (n // len(piece)) + tail) for n in (size // 4, size)]
                for head, piece, tail in cases
            ]
            slowest = max(long for _, long in pairs)
            growth = max(long / short for short, long in pairs)  # 4 if linear, 16 if quadratic
            yield Result(f"Most awkward {name} of {size:,} characters", slowest, "s", at_most=2)
            yield Result("… and the worst against a quarter of the length", growth, "×", at_most=8)
