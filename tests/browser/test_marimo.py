"""The portable explorer, in a real marimo."""

import os
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import lnb
from tests.browser.lab import laptop_page

NOTEBOOK = """
import marimo

app = marimo.App(width="medium")

@app.cell
def _():
    import lnb
    lnb.explore(lnb.Aster())
    return (lnb,)

@app.cell
def _(lnb):
    lnb.explore(lnb.LSystem("Axiom: !(3)F(10)"), controls=["rules"])
"""


@pytest.fixture
def marimo(browser, tmp_path):
    (tmp_path / "plants.py").write_text(NOTEBOOK)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = ["run", "plants.py", "--headless", "--host", "127.0.0.1", "--port", str(port)]
    private = dict.fromkeys(["XDG_CONFIG_HOME", "XDG_STATE_HOME"], str(tmp_path))
    environment = os.environ | private | {"MARIMO_SERVER_SKIP_UPDATE_CHECK": "1"}
    server = subprocess.Popen(
        [sys.executable, "-m", "marimo", *command], cwd=tmp_path, env=environment
    )
    own_page = laptop_page(browser)
    try:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            own_page.wait_for_timeout(200)
        own_page.goto(f"http://127.0.0.1:{port}")
        yield own_page
    finally:
        own_page.close()
        server.terminate()
        server.wait(60)


@pytest.mark.thorough
def test_sliders_play_clicks_and_typing(marimo):
    aster, own = (marimo.locator(".lnb-portable").nth(place) for place in (0, 1))
    expect(aster).to_contain_text("Flowering: 36 flowers")
    expect(aster.locator(".footer")).to_contain_text("JupyterLab")
    canvas = aster.locator("canvas")
    before = canvas.evaluate("canvas => canvas.toDataURL()")
    aster.get_by_role("slider", name="switch").fill("20")
    expect(aster).to_contain_text(f"{len(lnb.Aster(switch=20).units)} internodes")
    assert canvas.evaluate("canvas => canvas.toDataURL()") != before

    time = aster.get_by_role("textbox", name="time")
    time.fill("3")
    time.press("Enter")
    expect(aster).to_contain_text("No flowers yet")
    aster.get_by_role("button", name="Play").click()
    expect(aster).to_contain_text("Flowering")
    aster.get_by_role("button", name="Reset").click()
    expect(aster).to_contain_text("Flowering: 36 flowers")
    expect(time).to_have_value("45")

    own.locator("canvas").click()
    expect(own.locator(".name")).to_have_text("F(10)")
    own.locator("textarea").press_sequentially("[<b>")
    expect(own.locator(".error")).to_contain_text("[<b>")
