"""`python -m tests.benchmarks [NAME ...]` measures speed and memory, and fails on a miss."""

import sys
from importlib import import_module

NAMES = [
    "explorers",
    "distant",
    "lessons",
    "first_start",
    "first_hour",
    "phyllotaxis",
    "patterns",
    "engine",
    "cpfg",
    "aster_and_branching",
    "cotton_and_arabidopsis",
    "light",
    "projects",
    "fitting",
    "long_texts",
    "sharing",
    "grading",
]

if sys.platform != "linux":
    sys.exit("The benchmarks read a process's memory from /proc, so they need Linux.")

missed = False
for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}\n\n| Measure | Result | Target |\n|---|---|---|")
    for result in import_module(f"tests.benchmarks.{name}").results():
        print(result, flush=True)
        missed |= not result.met
sys.exit(missed)
