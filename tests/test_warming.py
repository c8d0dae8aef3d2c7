"""`lnb lab` compiles only when there may be something to compile."""

import os
import subprocess
from unittest.mock import Mock

import pytest

from lnb.cli import lab, warming


@pytest.fixture
def starts_workers(tmp_path, monkeypatch):
    """Whether `lnb lab` would, in an install with one source file and two empty jobs."""

    def first(): ...
    def second(): ...

    (tmp_path / "__pycache__").mkdir()
    (tmp_path / "engine.py").write_text("A = 1")
    monkeypatch.setattr(warming, "PACKAGE", tmp_path)
    monkeypatch.setattr(warming, "JOBS", (first, second))
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        monkeypatch.delenv(name)
    monkeypatch.setattr(lab, "copy_notebooks", Mock())
    monkeypatch.setattr(os, "execv", Mock())
    monkeypatch.setattr(subprocess, "call", Mock())

    def starts_workers():
        monkeypatch.setattr(lab, "start_workers", start := Mock())
        lab.open_lab(tmp_path, [])
        return start.called

    return starts_workers


def test_workers_start_until_all_have_finished_and_again_after_a_change(starts_workers, tmp_path):
    for number in range(2):
        assert starts_workers()
        warming._work(number, 2, 0)
    assert not starts_workers()
    (tmp_path / "engine.py").write_text("A = 2")
    assert starts_workers()


@pytest.mark.parametrize("for_any_cpu", [False, True])
def test_only_code_for_any_cpu_serves_another_machine(starts_workers, monkeypatch, for_any_cpu):
    with monkeypatch.context() as building:
        building.setattr("platform.node", lambda: "where the image was built")
        if for_any_cpu:
            building.setenv("NUMBA_CPU_NAME", "generic")
        warming._work(0, 1, 0)
    assert starts_workers() != for_any_cpu


def test_a_place_for_receipts_is_not_needed(starts_workers, tmp_path):
    (tmp_path / "__pycache__").rmdir()
    warming._work(0, 1, 0)
    assert starts_workers()
