import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import LAPTOP, QUIET_CHROMIUM, Notebook, running_lab


@pytest.fixture(scope="package")
def address(chromium, tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("lab")) as address:
        yield address


@pytest.fixture
def page(chromium):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield browser.new_page(viewport=LAPTOP)
        browser.close()


@pytest.fixture
def open_notebook(page, address):
    return lambda name: Notebook(page, address, name)
