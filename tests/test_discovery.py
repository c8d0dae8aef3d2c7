"""What Shift-Tab, Tab and a type checker see."""

import inspect
import re
import subprocess
import sys

import pytest
from IPython.core.completer import IPCompleter, provisionalcompleter
from IPython.core.formatters import DisplayFormatter

import lnb
from lnb.models.base import declarations
from lnb.models.catalogue import MODELS
from scripts.update_docs import DOCS


@pytest.mark.parametrize("kind", MODELS.values())
def test_the_signature_and_the_docstring_have_every_parameter(kind):
    parameters = inspect.signature(kind).parameters
    assert set(parameters) == set(kind().parameters)
    for name, declared in declarations(kind).items():
        assert re.search(rf"(?m)^{name} : \w+, default ", kind.__doc__)
        assert not declared.help.startswith(("Of ", "On ", "Between ", "Added "))


def test_a_parameter_is_described_with_its_default_unit_and_range():
    assert inspect.signature(lnb.Cotton).parameters["boll_mass"].default == 5
    described = "boll_mass : float, default 5 The final mass of a well-fed boll. "
    assert f"{described}It must be a number from 0.2 to 50, in g." in " ".join(
        lnb.Cotton.__doc__.split()
    )


def test_tab_completes_a_parameter():
    from IPython.core.interactiveshell import InteractiveShell

    line = "lnb.Cotton(leaf_a"
    completer = IPCompleter(InteractiveShell.instance(), {"lnb": lnb})
    with provisionalcompleter():
        found = {each.text for each in completer.completions(line, len(line))}
    assert "leaf_area=" in found


def test_a_type_checker_sees_the_names_and_the_parameters(tmp_path):
    pytest.importorskip("mypy")
    lines = ["import lnb", "lnb.Cotton(leaf_area=90).time + 1", "lnb.LSystem('Axiom: F', time=2)",
             "lnb.Coton()", "lnb.Cotton(leaf_aera=90)", "lnb.Cotton(leaf_area='big')",
             "lnb.LSystem('Axiom: F', tme=2)"]  # fmt: skip
    (script := tmp_path / "user.py").write_text("\n".join(lines))
    command = [sys.executable, "-m", "mypy", script]
    report = subprocess.run(command, capture_output=True, text=True).stdout
    assert re.findall(r"user\.py:(\d+): error", report) == ["4", "5", "6", "7"]


def test_a_model_in_a_cell_shows_its_picture_and_what_was_changed():
    shown, _ = DisplayFormatter().format(lnb.LSystem("Axiom: F /* <b> */", seed=3))
    assert {"image/png", "text/html", "text/plain"} <= set(shown)
    assert "<th>seed</th><td>3</td>" in shown["text/html"]
    assert "&lt;b&gt;" in shown["text/html"]
    assert "<th>view</th>" not in shown["text/html"]
    failing, _ = DisplayFormatter().format(lnb.LSystem("Axiom: F(1/(step))"))
    assert "divides by zero" in failing["text/html"]


def test_the_public_names_and_the_version():
    assert all(getattr(lnb, name) is not None for name in lnb.__all__)
    assert {"Cotton", "limits", "LnbError", "lattice"} <= set(dir(lnb))
    assert re.fullmatch(r"\d+\.\d+\.\d+", lnb.__version__)


@pytest.mark.parametrize("kind", MODELS.values())
def test_all_that_tab_offers_is_in_the_manual(kind):
    from IPython.core.interactiveshell import InteractiveShell

    completer = IPCompleter(InteractiveShell.instance(), {"plant": kind()})
    with provisionalcompleter():
        offered = {each.text.lstrip(".") for each in completer.completions("plant.", 6)}
    own = "language" if kind is lnb.LSystem else kind.__name__.lower()
    pages = "".join(
        (DOCS / f"{page}.md").read_text("utf-8") for page in ("using", "own-model", own)
    )
    code = " ".join(re.findall(r"(?s)```.*?```|`[^`]+`", pages))
    assert {"time", "update", "appearance"} <= offered
    assert offered - set(re.findall(r"\w+", code)) == set()
