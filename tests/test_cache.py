"""The cache of compiled code, tried in new processes on a function of one line."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

SOURCE = """
from lnb.support.jit import compiled
from helper import times

@compiled
def double(x):
    return times(x)
"""
HELPER = """
from lnb.support.jit import compiled
from numbers_used import (
    FACTOR,
)

@compiled
def times(x):
    return FACTOR * x
"""
RUN = "from tiny import double; print(double(21), len(double.stats.cache_hits))"
COMPILED, LOADED = "42 0", "42 1"
# Root may write anywhere, so a read-only folder is one in which no file can be made.
READ_ONLY = """
import tempfile
make = tempfile.TemporaryFile
def refuse(dir=None, **options):
    if str(dir).startswith({folder!r}):
        raise PermissionError(13, "Permission denied")
    return make(dir=dir, **options)
tempfile.TemporaryFile = refuse
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "tiny.py").write_text(SOURCE)
    (tmp_path / "site" / "helper.py").write_text(HELPER)
    (tmp_path / "site" / "numbers_used.py").write_text("FACTOR = 2")

    def run(before="", **variables):
        usual = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
        done = subprocess.run(
            [sys.executable, "-B", "-c", f"{before}\n{RUN}"],
            cwd=tmp_path / "site",
            env=usual | {"XDG_CACHE_HOME": str(tmp_path / "home")} | variables,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        run.said = done.stderr
        return done.stdout.strip()

    return run


def test_code_for_any_cpu_serves_this_one_even_from_a_read_only_install(run, tmp_path):
    assert run(NUMBA_CPU_NAME="generic") == COMPILED
    assert run(READ_ONLY.format(folder=str(tmp_path / "site"))) == LOADED
    assert run(READ_ONLY.format(folder=str(tmp_path))) == LOADED


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_an_emptied_file_is_replaced(run, tmp_path, suffix):
    run()
    (file,) = tmp_path.rglob(f"tiny*.{suffix}")
    file.write_bytes(b"")
    assert [run(), run()] == [COMPILED, LOADED]


def test_a_full_disk_costs_only_a_line(run):
    full = (
        "import os\ndef full(*_): raise OSError(28, 'No space left on device')\nos.replace = full"
    )
    assert run(full) == COMPILED
    assert run.said.count("cannot keep its compiled code (No space left on device)") == 1


def test_old_code_is_not_run_as_new_after_a_write_that_failed(run, tmp_path):
    full_after_the_index = """
import os
replace = os.replace
def fail_for_code(source, target):
    if str(target).endswith(".nbc"):
        raise OSError(28, "No space left on device")
    replace(source, target)
os.replace = fail_for_code
"""
    run()
    (tmp_path / "site" / "numbers_used.py").write_text("FACTOR = 3")
    assert [run(full_after_the_index), run(), run()] == ["63 0", "63 0", "63 1"]


def test_a_private_option_that_numba_has_dropped_is_left_out(run):
    code = "import lnb.support.jit as j; j.compiled = lambda f: j._compile(f, _no_such_option=True)"
    assert [run(code), run(code)] == [COMPILED, LOADED]
    moved = f"import numba.core.caching as c; del c.InTreeCacheLocator\n{code}"
    assert run(moved).startswith("42 ")


def test_a_change_to_a_helper_or_a_constant_in_another_file_takes_effect(run, tmp_path):
    assert [run(), run()] == [COMPILED, LOADED]
    (tmp_path / "site" / "helper.py").write_text(HELPER.replace("* x", "+ x"))
    assert run() == "23 0"
    (tmp_path / "site" / "numbers_used.py").write_text("FACTOR = 3")
    assert run() == "24 0"


@pytest.mark.parametrize(
    "change",
    [
        "import numba.core.caching as c; del c.InTreeCacheLocator",
        "import lnb.support.code_cache as c; c._Cache._load = 0",
    ],
    ids=["on import", "on loading"],
)
def test_if_numbas_insides_move_its_ordinary_cache_serves(run, change):
    assert [run(change), run(change)] == [COMPILED, LOADED]


def test_of_two_processes_one_compiles_and_the_other_waits_and_says_so(run, tmp_path):
    # Neither goes on until both have found the cache empty.
    meet = f"""
import os, pathlib, time, lnb.support.jit
say, here = lnb.support.jit._announce, pathlib.Path({str(tmp_path)!r})
def meet():
    say()
    (here / f"{{os.getpid()}}.here").touch()
    while len(list(here.glob("*.here"))) < 2:
        time.sleep(0.01)
lnb.support.jit._announce = meet
"""
    with ThreadPoolExecutor(2) as threads:
        assert sorted(threads.map(run, [meet] * 2)) == [COMPILED, LOADED]
    assert "lnb is compiling its engine" in run.said
