import pytest
from playwright.sync_api import expect


@pytest.mark.thorough
def test_switching_an_aster_to_flowering(open_notebook):
    lab = open_notebook("03_aster.ipynb")
    first = lab.settled()
    lab.type("time", "22")
    expect(lab.explorer).to_contain_text("by order: 10,")
    lab.explorer.get_by_role("button", name="Switch to flowering now").click()
    expect(lab.control("switch").locator("input")).to_have_value("22")
    lab.drag("time", 0.9)
    expect(lab.headline).to_contain_text("Flowering")
    assert lab.settled() != first
    expect(lab.errors).to_have_count(0)


@pytest.mark.thorough
def test_choosing_a_branching_system(open_notebook):
    lab = open_notebook("04_branching.ipynb")
    first = lab.settled()
    lab.explorer.get_by_role("button", name="000 → 0").click()
    expect(lab.headline).to_have_text("1.11.1.0.0.1[1].0.0")
    assert lab.settled() != first
    lab.click(".lnb-gallery image >> visible=true", 0.25, 0.5)
    expect(lab.headline).to_have_text("1.11.0.0.0.1[1].0.0")
    for tab, across, down in (("All shapes", 0.91, 0.93), ("Dendrogram", 0.5, 0.9)):
        before = lab.headline.inner_text()
        lab.explorer.get_by_text(tab).click()
        lab.settled()
        lab.click(".lnb-gallery image >> visible=true", across, down)
        expect(lab.headline).not_to_have_text(before)
    expect(lab.errors).to_have_count(0)
