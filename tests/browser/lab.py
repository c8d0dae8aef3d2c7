"""A real JupyterLab, started by `lnb lab`, and a page on it."""

import itertools
import json
import os
import re
import socket
import subprocess
import sys
import time
from base64 import b64decode
from contextlib import contextmanager

import nbformat
from playwright.sync_api import expect

QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
QUIET_CHROMIUM += ["--disable-gpu-compositing", "--disable-smooth-scrolling"]  # These save time.
ERRORS = ".lnb-error, .jupyter-widgets-error-widget, [data-mime-type$='jupyter.stderr']"
LAPTOP = {"width": 1366, "height": 650}  # What a browser leaves of a 1366×768 screen.
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}
OPEN = """async path => {
    const panel = await jupyterapp.commands.execute("docmanager:open", {path});
    await panel.sessionContext.ready;
    await panel.sessionContext.session.kernel.info;
}"""
CLOSE = """async () => {
    [...jupyterapp.shell.widgets("main")].forEach(widget => widget.dispose());
    if (document.body.dataset.jpThemeLight === "false") {
        await jupyterapp.commands.execute("apputils:change-theme", {theme: "JupyterLab Light"});
    }
}"""

PATIENCE = 120_000  # Milliseconds for any step, since other tests may be using the CPU.
expect.set_options(timeout=PATIENCE)


def laptop_page(browser):
    page = browser.new_page(viewport=LAPTOP)
    page.set_default_timeout(PATIENCE)
    return page


def running_lab(home, python=sys.executable):
    options = "--ip=127.0.0.1", "--LabApp.extension_manager=readonly", "--expose-app-in-browser"
    return running(home, "lnb", "lab", str(home / "notebooks"), *options, python=python)


def running(home, module, *arguments, python=sys.executable):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [python, "-m", module, *arguments, "--no-browser", f"--port={port}"]
    return running_command(home, command, cwd=home)


@contextmanager
def running_command(home, command, cwd):
    """Start a server, and yield the address that it prints, token included."""
    for name, values in SETTINGS.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    private = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    log = home / "lab.log"
    with log.open("w") as output:
        environment = os.environ | {key: str(home / name) for key, name in private.items()}
        server = subprocess.Popen(
            command,
            stdout=output,
            stderr=output,
            env=environment | {"PYTHONUNBUFFERED": "1", "BROWSER": "true"},
            cwd=cwd,
        )
    try:
        deadline = time.monotonic() + 600
        while not (found := re.search(r"http://127\.0\.0\.1:\d+/\S*token=\w+", log.read_text())):
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield found.group()
    finally:
        server.terminate()
        server.wait(30)


def write_notebook(path, *cells):
    """With text below the cells, so that the page can scroll."""
    below = nbformat.v4.new_markdown_cell("Text.\n\n" * 40)
    book = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells), below])
    book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(book, path)


class Notebook:
    """An open notebook, by default run as far as its first explorer."""

    def __init__(self, page, address, name, run=True):
        self.page, self.name = page, name
        self._base, self._token = re.match(r"(http://[^/]+).*(token=\w+)", address).groups()
        self.attend_to(page.locator(".lnb").first)
        self.errors = page.locator(ERRORS)
        self.open()
        if run:
            self._run_to_the_explorer()

    def attend_to(self, explorer):
        self.explorer, self.headline = explorer, explorer.locator(".lnb-headline")

    def _run_to_the_explorer(self):
        cells = self.page.locator(".jp-CodeCell")
        for index in itertools.count():
            self.run(index)
            source = cells.nth(index).locator(".cm-content").inner_text()
            if re.search(r"lnb\.(explore|phase_diagram)\(", source):
                break
        expect(self.explorer.locator(".lnb-scene canvas").first).to_be_attached()
        self.explorer.evaluate("element => element.scrollIntoView({block: 'center'})")

    def open(self):
        """Loading JupyterLab takes longer than most tests, so a page that has it is used again."""
        if self.page.evaluate("Boolean(window.jupyterapp)"):
            self.page.evaluate(OPEN, self.name)
            self.wait_until_idle()
            return
        workspace = self.name.split(".")[0]
        self.page.goto(
            f"{self._base}/lab/workspaces/{workspace}/tree/{self.name}?reset&{self._token}"
        )
        self.wait_until_idle()

    def close(self):
        self.page.set_viewport_size(LAPTOP)
        self.page.evaluate(CLOSE)
        self.stop_kernels()

    def run(self, index):
        self.page.locator(".jp-CodeCell .jp-InputPrompt").nth(index).click()
        self.page.keyboard.press("Control+Enter")

    def api(self, path):
        return self.page.request.get(f"{self._base}/api/{path}?{self._token}").json()

    def stop_kernels(self):
        for session in self.api("sessions"):
            self.page.request.delete(f"{self._base}/api/sessions/{session['id']}?{self._token}")

    def end_kernels_as_binder_does(self):
        for kernel in self.api("kernels"):
            self.page.request.delete(f"{self._base}/api/kernels/{kernel['id']}?{self._token}")

    def choose_from_kernel_menu(self, command):
        """JupyterLab asks first, if there is a kernel to lose."""
        is_asked = bool(self.api("kernels"))
        self.page.get_by_role("menuitem", name="Kernel", exact=True).click()
        self.page.locator(".lm-Menu-itemLabel", has_text=command).click()
        if is_asked:
            self.page.locator(".jp-Dialog .jp-mod-accept").click()

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE / 1000
        while not condition():
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(200)

    def button(self, name):
        return self.explorer.get_by_role("button", name=name, exact=True).first

    def wait_until_idle(self):
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("| Idle")

    def settled(self):
        """The 3D view as a PNG, once two in a row are alike."""
        previous, canvas = None, self.explorer.locator(".lnb-scene canvas").first
        for _ in range(60):
            self.page.wait_for_timeout(500)
            self.wait_until_idle()
            picture = canvas.evaluate("canvas => canvas.toDataURL()")
            if picture == previous:
                return b64decode(picture.split(",")[1])
            previous = picture
        raise AssertionError("The plant never stopped changing")

    def control(self, label):
        return self.explorer.locator(".lnb-control", has_text=label).first

    def drag(self, label, share):
        control = self.control(label)
        track = control.locator(".noUi-base").bounding_box()
        control.locator(".noUi-handle").hover()
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + share * track["width"], track["y"], steps=8)
        self.page.mouse.up()

    def type(self, label, text):
        box = self.control(label).locator("input")
        box.fill(text)
        box.press("Enter")

    def click(self, selector, across, down):
        box = self.explorer.locator(selector).first.bounding_box()
        self.page.mouse.click(box["x"] + across * box["width"], box["y"] + down * box["height"])

    def upload(self, label, files):
        with self.page.expect_file_chooser() as chooser:
            self.explorer.locator("button", has_text=label).click()
        chooser.value.set_files(
            [
                {"name": name, "mimeType": "text/plain", "buffer": data}
                for name, data in files.items()
            ]
        )
