"""Play with a kernel that is far away."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

import lnb
from tests.browser.lab import Notebook, laptop_page, write_notebook
from tests.browser.slow_link import through_a_link

# At each paint: the time in its box, and the heading.
WATCH = """explorer => {
    window.seen = new Map();
    const look = () => {
        const time = explorer.querySelector(".lnb-time input").value;
        seen.set(`${time} ${explorer.querySelector(".lnb-facts").title}`, +time);
        requestAnimationFrame(look);
    };
    look();
}"""


@pytest.fixture
def lab(browser, home, address):
    name = f"{uuid4().hex}.ipynb"
    write_notebook(home / "notebooks" / name, "import lnb\nlnb.explore(lnb.Aster(time=0))")
    own_page = laptop_page(browser)
    with through_a_link(address) as (link, far_address):
        lab = Notebook(own_page, far_address, name)
        lab.settled()
        link.like_binder()
        link.delay = 0.3  # So that several frames are always on their way.
        yield lab
        link.at_hand()
        lab.stop_kernels()
        own_page.close()


def press_at(lab, name, time):
    """Press it as the picture of that time or a later one shows, and give the picture's time."""
    return lab.button(name).evaluate(
        """(button, least) => new Promise(done => {
            const look = () => {
                const time = +button.closest(".lnb").querySelector(".lnb-time input").value;
                if (time < least) return requestAnimationFrame(look);
                for (const type of ["pointerdown", "pointerup"])
                    button.dispatchEvent(new PointerEvent(type, {bubbles: true}));
                button.click();
                done(time);
            };
            look();
        })""",
        time,
    )


@pytest.mark.thorough
def test_frames_are_whole_and_pause_and_buttons_act_on_what_is_seen(lab):
    lab.explorer.evaluate(WATCH)
    lab.button("Play").click()
    paused = press_at(lab, "Pause", 6)
    picture = lab.settled()
    seen = dict(lab.page.evaluate("[...seen]"))
    assert max(seen.values()) == paused
    assert len(seen) > 2
    for text, time in seen.items():
        assert f" {len(lnb.Aster(time=time).units)} internodes" in text

    lab.type("time", "0")
    lab.settled()
    lab.type("time", str(paused))
    expect(lab.explorer).to_contain_text(f" {len(lnb.Aster(time=paused).units)} internodes")
    assert any(lab.settled() == picture for _ in range(5))

    lab.button("Play").click()
    switched = press_at(lab, "Switch to flowering now", paused + 2)
    expect(lab.control("switch").locator("input")).to_have_value(str(switched))
    expect(lab.headline).to_contain_text("Flowering")
    expect(lab.button("Play")).to_be_visible()
    expect(lab.errors).to_have_count(0)
