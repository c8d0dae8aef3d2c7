"""`lnb course grade` on the model answers of every assignment, with their experiments."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import pandas as pd
import psutil

from lnb.cli.lab import compile_kernels
from scripts.make_assignments import SOURCES
from tests.benchmarks.measure import Result

STUDENTS = [f"s{number}" for number in range(1, 11)]


def busy_seconds():
    """Of the whole machine, since kernels outlive the processes that would count them."""
    times = psutil.cpu_times()
    return times.user + times.system + times.nice


def results():
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        course, lnb = Path(folder, "course"), [sys.executable, "-m", "lnb", "course"]
        (class_list := Path(folder, "class.csv")).write_text("\n".join(["id", *STUDENTS]))
        subprocess.run([*lnb, "setup", class_list, course], check=True, capture_output=True)
        for source in SOURCES:
            for student in STUDENTS:
                notebook = nbformat.read(source, 4)
                for cell in notebook.cells:
                    cell.source = cell.source.replace('"guest"', f'"{student}"')
                nbformat.write(notebook, course / "submitted" / student / source.name)
        start, busy = time.perf_counter(), busy_seconds()
        subprocess.run([*lnb, "grade", course], check=True, capture_output=True)
        busy, passed = busy_seconds() - busy, time.perf_counter() - start
        marks = pd.read_csv(course / "marks.csv")
    assert set(marks["score"]) == {10}
    yield Result("Grading a notebook, with its feedback", busy / len(marks), "CPU s", at_most=5)
    yield Result("… and the time that passes", passed / len(marks), "s")
