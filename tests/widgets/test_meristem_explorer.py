import numpy as np
import pytest

import lnb


@pytest.mark.parametrize(
    "make", [lambda: lnb.Meristem(widening=1.5), lambda: lnb.Phyllotaxis.design(2, 3, 2)]
)
def test_the_dot_is_at_the_heading_s_angle_on_a_tree_of_pairs(make):
    explorer = lnb.explore(model := make())
    chart = explorer.parts["packings"]
    (x,), (y,) = chart._place.x, chart._place.y
    assert f"{x:.1f}°" in explorer.heading.words.title
    assert 65 < x < 73
    assert np.nanmin(np.hypot(chart._own_tree.x - x, 100 * (chart._own_tree.y - y))) < 3
    assert list(chart._own_name.text) == ["orange: 2 leaves at a time"]
    explorer.load(type(model)().parameters)
    assert (len(chart._own_tree.x), chart._place.x[0] > 125) == (0, True)
    explorer.close()


def test_the_first_leaves_are_charted():
    explorer = lnb.explore(head := lnb.Meristem(time=12), view=["angles", "plastochrons"])
    assert explorer.parts["angles"].marks[0].y[:3].round().tolist() == [180, 98, 171]
    assert (
        explorer.parts["plastochrons"].marks[0].y.tolist() == np.diff(head.leaves["born"]).tolist()
    )
    explorer.close()
