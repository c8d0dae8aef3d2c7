"""JupyterHub, on loopback."""

import socket
import subprocess
import sys
from contextlib import contextmanager
from secrets import token_hex

from selenium.webdriver import Keys

from tests.platforms.visits import (
    drag_an_explorer,
    find,
    free_port,
    leave_notebook,
    until,
)


@contextmanager
def serving(driver, folder, port, *arguments):
    def is_listening():
        assert server.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    server = subprocess.Popen([sys.executable, "-m", *arguments], cwd=folder)
    try:
        until(driver, is_listening)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(60)


def test_an_explorer_in_a_hub_under_a_prefix(driver, tmp_path):
    port, password = free_port(), token_hex()
    leave_notebook(tmp_path / "ann")
    (tmp_path / "jupyterhub_config.py").write_text(f"""
c.JupyterHub.bind_url = "http://127.0.0.1:{port}/course/"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{free_port()}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{free_port()}"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = "{password}"
c.Authenticator.allowed_users = {{"ann"}}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{tmp_path}/{{username}}"
c.Spawner.ip = "127.0.0.1"
c.Spawner.http_timeout = 120
c.Spawner.args = [
    "--allow-root",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
""")
    with serving(driver, tmp_path, port, "jupyterhub") as address:
        until(driver, lambda: driver.get(f"{address}/course/") or "Sign in" in driver.page_source)
        find(driver, "#username_input").send_keys("ann")
        find(driver, "#password_input").send_keys(password, Keys.ENTER)
        drag_an_explorer(driver)
        assert "/course/user/ann/" in driver.current_url
