import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from lnb.lab import compile_kernels

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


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
