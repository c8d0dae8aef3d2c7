"""The memory of JupyterLab and its kernels, while a student works through three lessons."""

import shutil
import tempfile
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

from tests.benchmarks.measure import Result
from tests.browser.lab import LAPTOP, QUIET_CHROMIUM, Notebook, running_lab

LESSONS = "01_phyllotaxis.ipynb", "02_lsystems.ipynb", "03_aster.ipynb"


def megabytes():
    """Pages that the processes share are counted once, as a container's limit counts them."""
    server = next(p for p in psutil.Process().children() if "jupyterlab" in p.cmdline())
    running = [p for p in [server, *server.children(True)] if p.status() != psutil.STATUS_ZOMBIE]
    return sum(p.memory_full_info().pss for p in running) / 2**20


def work_through(lab):
    lab.button("Play").click()
    expect(lab.button("Pause")).to_be_visible()
    expect(lab.button("Play")).to_be_visible()
    lab.settled()
    lab.page.get_by_role("menuitem", name="Run", exact=True).click()
    lab.page.get_by_text("Run All Cells", exact=True).click()
    expect(lab.page.locator("#jp-main-statusbar")).to_contain_text("| Busy")
    lab.wait_until_idle()
    expect(lab.errors).to_have_count(0)


def results():
    with (
        tempfile.TemporaryDirectory() as home,
        running_lab(Path(home)) as address,
        sync_playwright() as playwright,
    ):
        chromium = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET_CHROMIUM
        )
        for count, name in enumerate(LESSONS, start=1):
            work_through(Notebook(chromium.new_page(viewport=LAPTOP), address, name))
            yield Result(f"The server, with {count} of them open", megabytes(), "MB", at_most=1024)
