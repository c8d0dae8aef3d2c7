"""Saying what a table's columns are, seeing how it was read, and confirming."""

import re
from io import BytesIO
from pathlib import Path

import ipywidgets as w
import numpy as np
import pandas as pd
import pytest

import lnb
from tests.widgets.driving import upload

TESTS = Path(__file__).parents[1]
HOURS = np.arange(150, 500, 50)


def sizes(final):
    return final / (1 + np.exp(0.03 * (300 - HOURS)))


def file(name):
    return next(TESTS.glob(f"*/*/{name}")).read_bytes()


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


@pytest.fixture
def leaves():
    explorer = lnb.explore(lnb.Arabidopsis(), controls=["measurements"])
    yield explorer
    explorer.close()


@pytest.fixture
def cotton():
    explorer = lnb.explore(lnb.Cotton(time=20), controls=["season"], view="bolls")
    yield explorer
    explorer.close()


def opened(explorer, data, name="a.csv"):
    parts = explorer.parts
    button = (
        parts["season"].widget.children[1] if "season" in parts else parts["measurements"].widget
    )
    upload(explorer, {name: data}, button)
    assert explorer.message.errors == []
    return explorer.upload_panel


def confirmed(explorer):
    assert "lnb-error" not in explorer.upload_panel.report.value
    explorer.upload_panel.confirm.click()
    return {name: round(final, 1) for name, _, final, *_ in explorer.model.growth}


def assert_speaks_of_the_panel(panel):
    text = re.sub("<.*?>", " ", panel.report.value)
    assert not re.search(r"\w=|lnb\.", text), text


def test_replicate_plants_are_ordinary_and_nothing_changes_until_it_is_confirmed(leaves):
    panel = opened(leaves, file("three_plants.csv"))
    assert [menu.value for menu in panel.menus.values()] == ["plant", "leaf", "time", "size"]
    assert "m4: 10 mm, the mean of 3 plants" in panel.report.value
    assert (len(panel.points.x), list(panel.names.text)) == (42, ["m4", "m5"])
    for part in ("(not used)", "plant"):
        panel.menus["Plant"].value = part
        assert "lnb-note" not in panel.report.value
    assert leaves.model.growth == ()
    assert confirmed(leaves) == {"m4": 10, "m5": 12}
    leaves.toolbar.undo.click()
    assert leaves.model.growth == ()


def test_a_second_upload_replaces_the_first_unless_it_is_added(leaves):
    opened(leaves, file("three_plants.csv")).confirm.click()
    opened(leaves, file("centimetres.csv"))
    assert confirmed(leaves) == {"m5": 12}
    panel = opened(leaves, file("leaves_from_one.csv"))
    assert "Leaf 1 → m2: 8 mm" in panel.report.value
    panel.fields["first_true_leaf"].label = "m1, a cotyledon"
    assert "Leaf 1 → m1, a cotyledon" in panel.report.value
    panel.fields["first_true_leaf"].label = "the first true leaf"
    panel.fields["adds"].value = True
    assert confirmed(leaves) == {"m5": 12, "m2": 8, "m3": 8, "m4": 11}
    assert "4 curves now shape the plant" in leaves.selection.value


@pytest.mark.parametrize(
    "data",
    [
        csv(day=HOURS / 24, **{"Leaf 4 (cm)": sizes(0.9), "leaf 5 width (mm)": sizes(13)}),
        csv(
            leaf=["m4", "m5"], **{str(h): [sizes(9)[k], sizes(13)[k]] for k, h in enumerate(HOURS)}
        ),
        csv(a=np.r_[HOURS, HOURS], Blatt=np.repeat([4, 5], 7), mm=np.r_[sizes(9), sizes(13)]),
    ],
)
def test_each_layout_is_guessed(leaves, data):
    opened(leaves, data)
    assert confirmed(leaves) == {"m4": 9, "m5": 13}


def test_what_is_wanting_is_asked_for_by_the_name_of_its_field(leaves):
    dates = (pd.Timestamp("2024-03-01") + pd.to_timedelta(np.arange(7), "D")).strftime("%d/%m/%Y")
    panel = opened(leaves, csv(date=dates, width=sizes(9)))
    for label, name, value in [
        ("order of dates", "dayfirst", True),
        ("sown on", "start", "2024-02-20"),
        ("the leaf is", "leaf", "m6"),
    ]:
        assert f"“{label}”" in panel.report.value
        assert_speaks_of_the_panel(panel)
        assert (panel.confirm.disabled, panel.fields[name].layout.display) == (True, None)
        panel.fields[name].value = value
    assert confirmed(leaves) == {"m6": 9}
    assert leaves.model.growth[0][-1] == pytest.approx(13 * 24)


def test_doubts_are_grouped_and_give_no_python(leaves):
    names = [f"m{number}" for number in range(3, 16)]
    panel = opened(
        leaves, csv(hours=HOURS, **dict.fromkeys(names, np.where(HOURS == 400, -99, sizes(900))))
    )
    assert panel.report.value.count("lnb-note") == 3  # The code, the poor fit, and no such leaves.
    assert "Left out, m11, m12, m13, m14, m15" in panel.report.value
    assert_speaks_of_the_panel(panel)


def test_a_workbooks_sheets_can_be_tried_in_turn(leaves):
    with pd.ExcelWriter(book := BytesIO()) as writer:
        pd.DataFrame().to_excel(writer, sheet_name="empty")
        for name, final in (("wild", 9), ("mutant", 5)):
            pd.DataFrame({"hours": HOURS, "m4": sizes(final)}).to_excel(
                writer, sheet_name=name, index=False
            )
    panel = opened(leaves, book.getvalue(), "a.xlsx")
    panel.sheet.value = "empty"
    assert panel.confirm.disabled
    panel.sheet.value = "mutant"
    assert confirmed(leaves) == {"m4": 5}


def test_cancel_leaves_the_plant_and_no_widget_and_text_stays_text(cotton):
    data = b'date,<b>"x"$y$,mean\n2024-05-01,<img>,25\n2024-05-02,1,26'
    opened(cotton, data).cancel.click()
    before = len(w.widget._instances)
    panel = opened(cotton, data, "<i>.csv")
    pages = [
        each.value for each in lnb.widgets.markup.descendants(panel) if isinstance(each, w.HTML)
    ]
    assert not re.search("<(b|i|img)>", "".join(pages))
    panel.cancel.click()
    assert (len(w.widget._instances), cotton.model.weather) == (before, ())


def test_the_unit_is_guessed_and_can_be_overruled(cotton):
    panel = opened(cotton, file("tenths.csv"))
    assert (panel.fields["unit"].value, panel.fields["start"].value) == ("tenths", "2023-05-10")
    panel.fields["unit"].value = "C"
    assert "set “unit” to tenths of a °C" in panel.report.value
    panel.fields["unit"].value = "tenths"
    panel.fields["start"].value = "12 May 2023"
    panel.confirm.click()
    assert cotton.model.weather[:3] == (26, 25.5, 24.5)
    assert "emerges on 12 May 2023" in cotton.message.value


def test_a_year_of_weather_waits_for_the_day_of_emergence_and_its_columns(cotton):
    days = pd.date_range("2022-01-01", "2022-12-31")
    panel = opened(cotton, csv(when=days, a=20 - 8 * np.cos(days.day_of_year / 58), b=25))
    assert "Choose the columns in the menus" in panel.report.value
    panel.menus["a"].value = "mean"
    assert "When did the plants emerge?" in panel.report.value
    assert len(panel.curves.x.ravel()) == 365
    panel.menus["b"].value = "mean"
    assert panel.menus["a"].value == "(not used)"
    for name, text in (("start", "soon"), ("start", "2022-05-01"), ("days", "-3"), ("days", "9")):
        assert panel.confirm.disabled or name == "days"
        panel.fields[name].value = text
        assert_speaks_of_the_panel(panel)
    panel.confirm.click()
    assert cotton.model.weather == (25,) * 9


def test_a_second_file_that_fails_leaves_no_table_on_show(leaves):
    opened(leaves, csv(hours=HOURS, m4=sizes(9)))
    upload(leaves, {"b.csv": b""}, leaves.parts["measurements"].widget)
    assert leaves.upload_panel.children == ()
    assert "lnb-error" in leaves.message.value
