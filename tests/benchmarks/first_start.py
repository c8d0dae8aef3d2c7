"""From `lnb lab` on a new install to the first page's live plant, in a browser."""

import os
import shutil
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from playwright.sync_api import sync_playwright

import lnb
from tests.benchmarks.measure import NOTEBOOKS, Result
from tests.browser.lab import LAPTOP, QUIET_CHROMIUM, Notebook, running_lab


def results():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        home, site = Path(folder), Path(folder, "site")
        without_code = shutil.ignore_patterns("*.nb[ic]")
        shutil.copytree(Path(lnb.__file__).parent, site / "lnb", ignore=without_code)
        shutil.copytree(NOTEBOOKS, site / "notebooks")
        chromium = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET_CHROMIUM
        )
        page, start = chromium.new_page(viewport=LAPTOP), time.perf_counter()
        with patch.dict(os.environ, PYTHONPATH=str(site)), running_lab(home) as address:
            opened = time.perf_counter() - start
            Notebook(page, address, "00_start_here.ipynb")
            live = time.perf_counter() - start
    yield Result("First start, until JupyterLab answers", opened, "s")
    yield Result("… and until the first page's plant is live", live, "s")
