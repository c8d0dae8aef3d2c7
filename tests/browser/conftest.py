from uuid import uuid4

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.lab import QUIET_CHROMIUM, Notebook, laptop_page, running_lab, write_notebook


@pytest.fixture(scope="package")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="package")
def address(chromium, home):
    with running_lab(home) as address:
        yield address


@pytest.fixture(scope="package")
def browser(chromium):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A page of the test's own."""
    page = laptop_page(browser)
    yield page
    page.close()


@pytest.fixture(scope="package")
def shared_page(browser):
    return laptop_page(browser)


@pytest.fixture
def open_notebook(request, address):
    page = request.getfixturevalue("page" if "page" in request.fixturenames else "shared_page")
    opened = []

    def open_one(name, run=True):
        opened.append(Notebook(page, address, name, run))
        return opened[-1]

    yield open_one
    for lab in opened:
        lab.close()
    if not opened:
        page.goto("about:blank")  # Opening failed, and may have left something behind.


@pytest.fixture
def explore(open_notebook, home):
    """Open a new notebook on `lnb.explore(lnb.MODEL)`, with any further cells left to run."""

    def explore(model, *cells):
        name = f"{uuid4().hex}.ipynb"
        write_notebook(home / "notebooks" / name, f"import lnb\nlnb.explore(lnb.{model})", *cells)
        return open_notebook(name)

    return explore
