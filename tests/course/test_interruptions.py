"""However grading is stopped, and in whatever order files come, it ends with a clean run's marks.

LNB_KILLS=20 tries that many seeds in place of one.
"""

import os
import random
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from tests.course.courses import (
    ANSWER,
    answered,
    as_bytes,
    graded,
    hand_in,
    new_course,
    read_marks,
    zipped,
)

COPIED = answered()
COPIED.cells.insert(ANSWER, COPIED.cells[ANSWER])
FILES = {
    "ann": answered(code="import time; time.sleep(1); leaves = 8"),
    "bo": answered(code="leaves = 7", written="I counted."),
    "cy": COPIED,
    "di": as_bytes(answered())[:300],
    "ed": answered(code="import absent"),
}
CLASS_LIST = "\n".join(["id", *FILES])
SEEDS = range(int(os.environ.get("LNB_KILLS", 1)))


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    course = new_course(tmp_path_factory.mktemp("clean") / "course", CLASS_LIST)
    for student, file in FILES.items():
        hand_in(course, student, file)
    marks = graded(course, status=1).sort_index()
    assert marks["score"].tolist() == ["5.0", "2.0", "5.0", "", "0.0"]
    return marks


def stop_a_grader(course, download, chance):
    """By Ctrl-C, by killing it alone, or by killing it and all that it started."""
    command = [sys.executable, "-m", "lnb", "course", "grade", str(course), str(download)]
    # A shell that runs tests in the background would have them ignore Ctrl-C.
    hear = None if os.name == "nt" else lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    grader = psutil.Popen(command, preexec_fn=hear, **quiet)
    started = {"started": grader.open_files, "workers": grader.children}[
        chance.choice(["started", "workers", "workers"])
    ]
    with suppress(psutil.NoSuchProcess):
        while grader.poll() is None and not any(
            "lock" in str(each) or isinstance(each, psutil.Process) for each in started()
        ):
            time.sleep(0.01)
        time.sleep(chance.uniform(0, 7 if started == grader.children else 0.3))
        family = [grader, *grader.children(recursive=True)]
        how = chance.choice(["alone", "all", "all" if os.name == "nt" else "Ctrl-C"])
        for process in [grader] if how == "alone" else chance.sample(family, len(family)):
            with suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGINT) if how == "Ctrl-C" else process.kill()
    grader.wait(60)


@pytest.mark.parametrize("seed", SEEDS)
def test_stopped_and_shuffled_grading_ends_as_a_clean_run_does(clean, tmp_path, seed):
    chance, course = random.Random(seed), new_course(tmp_path / "course", CLASS_LIST)
    order = chance.sample(list(FILES), len(FILES))
    for count in (2, 5, 5):
        files = {f"{student}/tiny.ipynb": FILES[student] for student in order[:count]}
        stop_a_grader(course, download := zipped(tmp_path / "all.zip", files), chance)
        if (course / "marks.csv").exists():
            shown = read_marks(course)["score"]
            assert all(score in ("", clean["score"][id]) for id, score in shown.items())
    assert graded(course, download, status=1).sort_index().equals(clean)
    assert len(list(course.glob("feedback/*/tiny/tiny.html"))) == 4
