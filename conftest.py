import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from lnb.cli.lab import compile_kernels

# The workers already fill the cores. Kernels and servers inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # The usual searches for garbage take a twentieth of the tests' time.

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


# What `pytest --quick` leaves out, besides notebooks, doctests and the tests marked slow.
SLOW = {
    *("browser", "course", "figures", "installs.py", "lessons", "released_lessons.py"),
    *(
        "widgets",
        "test_phyllotaxis_start.py",
        "test_phyllotaxis_design.py",
        "test_cotton_what_if.py",
        "test_cotton_stand.py",
        "test_lighting.py",
        "test_senses.py",
        "test_bridge.py",
        "test_samples.py",
    ),
    *("test_discovery.py", "test_docs.py", "test_exporting.py", "test_fuzzing.py"),
    *("test_released_api.py", "test_sweeping.py", "test_cache.py", "test_site.py"),
}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests")
    parser.addoption("--thorough", action="store_true", help="add the rest of the browser tests")


def pytest_ignore_collect(collection_path, config):
    if config.getoption("quick"):
        parts = collection_path.relative_to(config.rootpath).parts
        return parts[0] != "tests" or bool(SLOW.intersection(parts)) or None
    return None


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    if not config.getoption("thorough"):
        items[:] = [item for item in items if not item.get_closest_marker("thorough")]
    # The browser's tests are the longest job for one worker, so they start first.
    items.sort(key=lambda item: not item.nodeid.startswith("tests/browser/"))


@pytest.fixture(autouse=True)
def _examples_write_to_a_scratch_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadFileScheduling

    class OneBrowser(LoadFileScheduling):
        """Two browsers that draw in software starve each other, so one worker gets them all."""

        def _split_scope(self, nodeid):
            in_browser = nodeid.startswith("tests/browser/")
            return "browser" if in_browser else super()._split_scope(nodeid)

    return OneBrowser(config, log)


def pytest_runtest_setup(item):
    """The browser's tests take longest, so all others give way to them."""
    if hasattr(os, "nice") and not item.nodeid.startswith("tests/browser/"):
        os.nice(max(0, 5 - os.nice(0)))


def pytest_sessionstart():
    # A notebook that compiled would say so, and differ from its stored output.
    compile_kernels()


@pytest.fixture(scope="session")
def chromium():
    path = (
        os.environ.get("LNB_CHROMIUM")
        or shutil.which("chromium")
        or shutil.which("chromium-browser")
    )
    if not path:
        reason = "Browser tests need Chromium: install it, or set LNB_CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return path
