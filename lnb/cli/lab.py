"""`lnb lab`: hand out the notebooks and start JupyterLab."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lnb.cli.handouts import copy_notebooks
from lnb.cli.warming import ANY_CPU, PACKAGE, is_warm, start_workers
from lnb.errors import LnbError

FIRST_NOTEBOOK = "00_start_here.ipynb"


def compile_kernels() -> None:
    """Fill the on-disk cache, so that no notebook waits for the compiler."""
    for worker in start_workers():
        worker.wait()


def warm_install() -> int:
    """Compile into the install itself, for every user and every CPU of this kind of machine."""
    if not os.access(PACKAGE, os.W_OK):
        raise LnbError(f"Cannot write to {PACKAGE}. Run this as the user who installed lnb.")
    usual = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    workers = start_workers(env=usual | ANY_CPU, umask=0o022)
    status = max(abs(worker.wait()) for worker in workers)
    if status == 0:
        print(f"The compiled engine is in {PACKAGE}, for all who use this install.")
    return status


def open_lab(folder: Path, options: Sequence[str]) -> int:
    copy_notebooks(folder)
    # They compile while JupyterLab opens. A cell that needs their work waits for it, and says so.
    if not is_warm():
        start_workers(give_way=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}",
        *options,
    ]
    if sys.platform == "win32":
        return subprocess.call(command)
    if os.geteuid() == 0 and "--allow-root" not in options:
        command.append("--allow-root")  # In a container there is often no other user.
    # Jupyter takes this process over, so that Ctrl-C and signals reach it directly.
    os.execv(sys.executable, command)
