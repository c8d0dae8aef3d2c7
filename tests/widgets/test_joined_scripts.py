"""ESLint and tsc see the scripts as modules. These tests see them as Python joins them."""

import re
from collections import Counter
from pathlib import Path

import anywidget
import pytest

import lnb
from lnb.rendering.page.scripts import three_js, without_imports
from lnb.widgets import browser_scripts
from lnb.widgets.player import Player
from lnb.widgets.portable.explorer import PortableExplorer

IMPORTS = re.compile(r"^import \{([^}]*)\}", re.MULTILINE)
DECLARED = re.compile(r"^(?:async )?(?:function\*?|class|const|let) (\w+)", re.MULTILINE)
TRAITS = re.compile(r'\bmodel\.(?:get\("|set\("|on\("change:)(\w+)"')

SOURCES = [path.read_text(encoding="utf-8") for path in Path(lnb.__file__).parent.rglob("*.js")]
WIDGETS = [Player, PortableExplorer]
for member in vars(browser_scripts).values():
    if isinstance(member, type) and issubclass(member, anywidget.AnyWidget):
        WIDGETS.append(member)


def script_of(widget):
    return str(widget._esm).replace(three_js(), "")


def assert_stands_alone(joined):
    """Each imported name is declared in the text, and no two files declare the same name."""
    assert not re.search(r"^(import|export(?! default))\b", joined, re.MULTILINE)
    declared = Counter(DECLARED.findall(joined))
    assert [name for name, count in declared.items() if count > 1] == []

    sources = [source for source in SOURCES if without_imports(source) in joined]
    assert sources
    for source in sources:
        for names in IMPORTS.findall(source):
            assert set(re.findall(r"\w+", names)) <= set(declared)


@pytest.mark.parametrize("widget", WIDGETS)
def test_a_widget_has_the_helpers_that_it_imports(widget):
    assert_stands_alone(script_of(widget))


def test_a_page_has_the_helpers_that_it_imports(tmp_path):
    path = tmp_path / "plant.html"
    lnb.export(lnb.Branching(), path, time=[1])
    _, _, last_script = path.read_text(encoding="utf-8").rpartition("<script>")
    assert_stands_alone(last_script)


@pytest.mark.parametrize("widget", WIDGETS)
def test_a_script_uses_only_traits_that_python_shares(widget):
    used = set(TRAITS.findall(script_of(widget)))
    assert used <= set(widget.class_trait_names(sync=True))
