import numpy as np
import pytest

import lnb


def test_an_uploaded_table_in_days_shapes_the_leaf_and_says_how_it_was_read():
    rows = (f"m5,{day},{14 / (1 + np.exp(-0.72 * (day - 12.5))):.3f}\n" for day in range(6, 22, 2))
    data = ("metamer,day,width_mm\n" + "".join(rows)).encode()
    explorer = lnb.explore(plant := lnb.Arabidopsis(), controls=["measurements"])
    upload = explorer.parts["measurements"].upload
    upload._handle_custom_msg({"names": ["a.csv"], "size": len(data)}, [memoryview(data)])
    ((name, organ, *curve),) = plant.growth
    assert (name, organ, curve) == ("m5", "leaf", pytest.approx([14, 0.03, 300], rel=0.01))
    assert "Times, in days" in explorer.message.value


def test_an_option_that_the_form_lacks_comes_with_the_way_to_give_it():
    rows = (f"m5,0{day}/03/2024,{day}\n" for day in range(1, 9))
    data = ("metamer,date,width_mm\n" + "".join(rows)).encode()
    explorer = lnb.explore(plant := lnb.Arabidopsis(), controls=["measurements"])
    upload = explorer.parts["measurements"].upload
    upload._handle_custom_msg({"names": ["a.csv"], "size": len(data)}, [memoryview(data)])
    ((_, error),) = explorer.message.errors
    assert "dayfirst=" in error
    assert "call lnb.fit_growth" in error
    assert plant.growth == ()


def test_nobody_is_sent_to_use_fits_with_a_curve_that_it_refuses():
    rows = (f"m5,{h},{2 + 12 / (1 + np.exp(-0.03 * (h - 300))):.3f}\n" for h in range(60, 540, 40))
    data = ("metamer,hours,width_mm\n" + "".join(rows)).encode()
    explorer = lnb.explore(lnb.Arabidopsis(), controls=["measurements"])
    upload = explorer.parts["measurements"].upload
    upload._handle_custom_msg({"names": ["a.csv"], "size": len(data)}, [memoryview(data)])
    assert "baseline" in explorer.selection.value
    assert "use_fits" not in explorer.selection.value
