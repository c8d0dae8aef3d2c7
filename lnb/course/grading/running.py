"""One submission, run in a kernel and a folder of its own. Nothing here writes to the course."""

import os
import re
import subprocess
import warnings
from collections import Counter
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader import utils
from nbgrader.preprocessors import Execute, LimitOutput
from traitlets.config import Config

from lnb.course.base import MISMATCH
from lnb.course.grading.cell_repair import answers_digest, mended, read_cells
from lnb.course.grading.folder import store
from lnb.course.grading.plain_text import as_text_and_pictures
from lnb.course.grading.releases import Release, label
from lnb.errors import LnbError

MOST_CRASHES = 6  # in one notebook
MOST_OUTPUT = 5_000_000  # characters from one cell
_NO_ROOM = re.compile("No space left on device|Disk quota exceeded")
_WRONG_ANSWER = "AssertionError", "NotYet", "NotImplementedError"
_OUT_OF_TIME = "CellTimeoutError", "KeyboardInterrupt"


class Job(NamedTuple):
    submission: Path
    variant: str  # The ID that seeds the student's tasks.
    refusal: str  # Why every check fails, if the notebook is signed by someone else.
    release: Release
    files: dict[str, Path]  # Data that go beside the notebook.
    config: Config


class _Kernel(AsyncKernelManager):
    """This Python, whatever kernels and IPython profile the lecturer has."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        home = Path(options["cwd"]).parents[2]
        environment = os.environ | {
            "NBGRADER_EXECUTION": "autograde",
            "IPYTHONDIR": str(home),
            "PYTHONOPTIMIZE": "",  # It would switch every assert off.
            "OPENBLAS_NUM_THREADS": "1",  # The other cores have notebooks of their own.
            # A student's `%pip install` would change the libraries for all who come after.
            "PIP_DRY_RUN": "1",
            "PIP_NO_INDEX": "1",
        }
        # Imports make many objects and little garbage, so searching for it often only slows them.
        collect_seldom = "__import__('gc').set_threshold(50_000)"
        arguments = [*options["extra_arguments"], f"--IPKernelApp.exec_lines={collect_seldom}"]
        self.connection_file = str(home / "kernel.json")
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        options |= quiet | {"extra_arguments": arguments}
        await super().start_kernel(**options, env=environment)


def _error(kind: str, reason: str) -> NotebookNode:
    output: NotebookNode = v4.new_output("error", ename=kind, evalue=reason, traceback=[reason])
    return output


class _Run(Execute):  # type: ignore[misc]
    """nbgrader's runner, which also passes over given cells and stops a flood of output."""

    skipped: tuple[int, ...] = ()
    position = -1  # of the cell that is running
    printed = 0  # characters, by that cell

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.position = index
        self.printed = 0
        if index in self.skipped:
            reason = "It crashed or froze the kernel twice, so the notebook was run without it."
            cell.outputs = [_error("Crash", reason)]
            return cell, resources
        return super().preprocess_cell(cell, resources, index)

    def on_cell_executed(self, **about: Any) -> None:
        requests = about["execute_reply"]["content"].get("payload", ())
        if any(request.get("source") == "ask_exit" for request in requests):
            raise DeadKernelError("The cell calls exit().")
        super().on_cell_executed(**about)

    def handle_comm_msg(self, *message: Any) -> None:
        """No widget is imitated, so what is printed into one stays in its cell."""

    def output(self, outputs: Any, message: Any, *where: Any) -> Any:
        self.printed += len(str(message["content"]))
        if self.printed < MOST_OUTPUT or message["msg_type"] == "error":
            return super().output(outputs, message, *where)
        return None


def _new_run(config: Config, crashes: Counter[int]) -> _Run:
    run = _Run(config=config, kernel_name="python3", kernel_manager_class=_Kernel)
    run.skipped = tuple(position for position, count in crashes.items() if count > 1)
    run.iopub_timeout = 20
    run.store_widget_state = False
    run.record_timing = False
    run.shutdown_kernel = "immediate"
    return run


def _executed(notebook: NotebookNode, job: Job) -> NotebookNode:
    """A cell is blamed only for a second crash, since the first may have been the machine's."""
    warnings.filterwarnings("ignore", "Proactor event loop")  # On Windows zmq warns, and copes.
    crashes = Counter[int]()
    while crashes.total() <= MOST_CRASHES:
        run = _new_run(job.config, crashes)
        with TemporaryDirectory(prefix="lnb-", ignore_cleanup_errors=True) as home:
            # An assignment reads its variant from this path, as under nbgrader's own command.
            folder = Path(home, "autograded", job.variant, job.release.name)
            store(folder / f"{job.release.name}.ipynb", nbformat.writes(notebook).encode())
            for name, path in job.files.items():
                store(folder / name, path.read_bytes())
            try:
                done, _ = run.preprocess(deepcopy(notebook), {"metadata": {"path": str(folder)}})
                limited: NotebookNode
                limited, _ = LimitOutput(config=job.config).preprocess(done, {})
                return limited
            except (RuntimeError, CellTimeoutError):  # A dead kernel is a RuntimeError.
                crashes[run.position] += 1
    raise LnbError("its kernel kept crashing")


def _errors(cell: NotebookNode) -> list[NotebookNode]:
    return [output for output in cell.get("outputs", ()) if output.output_type == "error"]


def _refuse(notebook: NotebookNode, reason: str) -> None:
    """Fail every check, also those that do not ask whose notebook it is."""
    for cell in notebook.cells:
        if cell.cell_type == "code" and utils.is_grade(cell) and not utils.is_solution(cell):
            cell.outputs = [_error("NotYet", reason)]


def _reasons(notebook: NotebookNode, timeout: Any) -> list[str]:
    """Why marks were lost, where that was not a wrong answer."""
    reasons: list[str] = []
    earlier: list[str] = []  # Errors that matter only if marks are lost after them.
    cut_short = False  # After a cell has stopped, the names that it should have made are missing.
    for number, cell in enumerate(notebook.cells, start=1):
        errors = _errors(cell)
        if not errors:
            continue
        kind = errors[-1].ename
        text = " ".join(errors[-1].evalue.split())
        name = f"The cell {label(cell)}" if label(cell) else f"Cell {number}"
        if text.startswith(MISMATCH):
            return [text]

        is_wrong_answer = kind in _WRONG_ANSWER or (kind == "NameError" and cut_short)
        if any(error.ename in _OUT_OF_TIME for error in errors):
            earlier.append(f"{name} was stopped after {timeout} seconds.")
        elif kind == "Crash":
            earlier.append(f"{name} crashed or froze the kernel, and was left out.")
        elif not is_wrong_answer or re.search("ModuleNotFound|FileNotFound", text):
            earlier.append(f"{name} stopped with {kind}: {text[:150].rstrip('.')}.")

        if utils.is_grade(cell):
            reasons += earlier
            earlier = []
        else:
            cut_short = True
    return reasons


def run_submission(job: Job) -> NotebookNode:
    """The notebook with its outputs. Its metadata say what was run, and hold the notes."""
    cells = read_cells(job.submission.read_bytes())
    notebook, repairs = mended(cells, job.release)
    notebook = _executed(notebook, job)
    for cell in notebook.cells:
        if any(_NO_ROOM.search(error.evalue) for error in _errors(cell)):
            raise LnbError("the disk was full while it ran")

    if job.refusal:
        _refuse(notebook, job.refusal)
    as_text_and_pictures(notebook, job.release)
    timeout = Execute(config=job.config).timeout
    reasons = [job.refusal] if job.refusal else _reasons(notebook, timeout)
    notes = [*reasons, *repairs]
    notebook.metadata["lnb"] = {"answers": answers_digest(cells), "notes": notes}
    return notebook
