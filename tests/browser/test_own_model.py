import re

from playwright.sync_api import expect

from scripts.update_docs import DOCS
from tests.browser.lab import write_notebook


def test_the_manuals_own_model_is_seen_and_answers(open_notebook, home):
    page = (DOCS / "own-model.md").read_text(encoding="utf-8")
    code = re.search(r"```python\n(.*?)\nhead = ", page, re.S)[1]
    write_notebook(home / "notebooks" / "own.ipynb", f"import lnb\n{code}\nlnb.explore(Head())")
    lab = open_notebook("own.ipynb")
    first = lab.settled()
    assert lab.explorer.locator(".lnb-scene").bounding_box()["height"] > 380
    lab.type("divergence", "144")
    assert lab.settled() != first
    lab.button("Show as code").click()
    expect(lab.explorer.locator(".lnb-copy")).to_have_text("Head(divergence=144.0)")
    expect(lab.errors).to_have_count(0)
