"""A real JupyterLab, started by `lnb lab`, and a page on it."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect

QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
ERRORS = ".lnb-error, .jupyter-widgets-error-widget, [data-mime-type$='jupyter.stderr']"
LAPTOP = {"width": 1440, "height": 900}
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}

expect.set_options(timeout=60_000)


def running_lab(home, python=sys.executable):
    options = "--ip=127.0.0.1", "--LabApp.extension_manager=readonly"
    return running(home, "lnb", "lab", str(home / "notebooks"), *options, python=python)


@contextmanager
def running(home, module, *arguments, python=sys.executable):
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
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [python, "-m", module, *arguments, "--no-browser", f"--port={port}"]
    log = home / "lab.log"
    with log.open("w") as output:
        environment = os.environ | {key: str(home / name) for key, name in private.items()}
        server = subprocess.Popen(
            command,
            stdout=output,
            stderr=output,
            env=environment | {"PYTHONUNBUFFERED": "1"},
            cwd=home,
        )
    try:
        deadline = time.monotonic() + 300
        while not (found := re.search(r"http://127\.0\.0\.1:\d+/\S*token=\w+", log.read_text())):
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield found.group()
    finally:
        server.terminate()
        server.wait(30)


class Notebook:
    """An open notebook, run as far as its first explorer."""

    def __init__(self, page, address, name):
        self.page = page
        base, token = re.match(r"(http://[^/]+).*(token=\w+)", address).groups()
        page.goto(f"{base}/lab/workspaces/{name[:2]}/tree/{name}?reset&{token}")
        self.wait_until_idle()
        cells = page.locator(".jp-CodeCell")
        for index in range(cells.count()):
            cell = cells.nth(index)
            cell.locator(".jp-InputPrompt").click()
            page.keyboard.press("Control+Enter")
            if re.search(
                r"lnb\.(explore|phase_diagram)\(", cell.locator(".cm-content").inner_text()
            ):
                break
        self.explorer = page.locator(".lnb").first
        expect(self.explorer.locator(".lnb-scene canvas").first).to_be_attached()
        self.explorer.evaluate("element => element.scrollIntoView({block: 'center'})")
        self.headline = self.explorer.locator(".lnb-headline")
        self.errors = page.locator(ERRORS)

    def wait_until_idle(self):
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("| Idle")

    def settled(self, selector):
        """A screenshot, once two in a row are alike."""
        previous = None
        for _ in range(60):
            self.page.wait_for_timeout(400)
            self.wait_until_idle()
            picture = self.explorer.locator(selector).first.screenshot()
            if picture == previous:
                return picture
            previous = picture
        raise AssertionError(f"{selector} never stopped changing")

    def control(self, label):
        """The innermost box that holds this label and a slider."""
        boxes = self.explorer.locator(".widget-box", has=self.page.locator(".noUi-handle"))
        return boxes.filter(has_text=label).last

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
