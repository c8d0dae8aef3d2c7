"""A table is read rightly, or the fit says what is doubtful, and always how it was read."""

import re
import warnings
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

import lnb
from lnb.io.tables import Upload

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

INPUTS = Path(__file__).parent / "inputs"
HOURS = np.arange(0, 24 * 16, 36)
SIZES = 12 / (1 + np.exp(0.03 * (180 - HOURS)))
MOMENTS = pd.Timestamp("2025-05-20 09:15") + pd.to_timedelta(HOURS, "h")


def curve(fits):
    return pytest.approx(fits[["A", "k", "t_m"]].to_numpy().ravel().tolist(), rel=0.01)


def fit(times, name="when", sizes=SIZES, **options):
    return lnb.fit_growth(pd.DataFrame({name: times, "size": sizes}), name, **options)


@pytest.mark.parametrize(
    ("file", "time", "options", "right", "unit"),
    [
        ("hyphen_clock", "taken", {}, [12, 0.1, 36], "hours"),
        ("short_year_first", "date", {"time_format": "%y-%m-%d"}, [12, 0.03, 96], "hours"),
        ("dates_as_decimals", "date", {"time_format": "%m.%d"}, [12, 0.03, 96], "hours"),
        ("hours_then_days", "hours", {"by": "pot"}, [12, 0.02, 180], "hours"),
        ("hours_then_days", "t", {"by": "pot", "time_unit": "days"}, [12, 0.48, 7.5], "days"),
        ("row_numbers", "hours", {}, [8, 0.04, 120, 15, 0.04, 120], "hours"),
        ("worded_times", "day", {}, [12, 1, 4], "days"),
        ("elapsed_times", "elapsed", {}, [12, 0.1, 36], "hours"),
    ],
)
def test_ordinary_files_give_the_right_curve(file, time, options, right, unit):
    fits = lnb.fit_growth(INPUTS / f"{file}.csv", time, **options)
    assert (right, unit) == (curve(fits), fits.attrs["unit"])


@pytest.mark.parametrize(
    ("file", "time", "by", "warning"),
    [
        ("dates_as_decimals", "date", None, "If they are dates, give time_format='%m.%d'"),
        ("marked_heading", "day", "pot", "no time: the column Day 7 (harvest)"),
        ("two_blocks", "day", None, "The header comes again on line 10"),
        ("missing_code", "day", None, "-99 is fitted, on line 4"),
        ("past_midnight", "time", None, "backwards at line 7. If a clock passes midnight"),
    ],
)
def test_doubtful_files_get_a_warning(file, time, by, warning):
    with warnings.catch_warnings(record=True, action="always") as heard:
        lnb.fit_growth(INPUTS / f"{file}.csv", time, by=by)
    assert any(warning in str(each.message) for each in heard)


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d %H_%M_%S", "%Y-%m-%d_%H-%M-%S", "%Y:%m:%d %H:%M:%S", "%Y%m%d_%H%M%S"),
        *("%Y-%m-%dT%H:%M:%S+02:00", "%d/%m/%y %H.%M", "%m/%d/%Y %I:%M %p", "%d-%b-%y %Hh%M"),
        *("%A, %B %d, %Y at %H:%M", "%b %d %H:%M", "%Y/%m/%d %H:%M:%S.%f UTC", "%d.%m.%Y %H:%M"),
    ],
)
def test_any_marks_may_stand_between_the_parts_of_a_date(form):
    assert curve(fit(MOMENTS.strftime(form))) == [12, 0.03, 180]


@given(
    st.datetimes(pd.Timestamp("2001").to_pydatetime(), pd.Timestamp("2031").to_pydatetime()),
    st.sampled_from(["dmy", "mdy", "ymd", "dmY", "mdY", "Ymd"]),
    st.sampled_from("-/_ "),
)
@settings(max_examples=60)
def test_dates_are_read_rightly_or_refused(first, order, mark):
    form = mark.join(f"%{part}" for part in order)
    texts = pd.date_range(first.date(), periods=len(HOURS), freq="3D").strftime(form)
    try:
        fits = fit(texts)
    except lnb.LnbError as error:
        assert re.search("dayfirst=|time_format=", str(error))  # noqa: PT017
        fits = fit(texts, time_format=form)
    assert curve(fits) == [12, 0.015, 360]


def test_two_orders_that_fit_are_refused_and_a_wrong_format_names_its_line():
    with pytest.raises(lnb.LnbError, match=r"25 May 2003 or 03 May 2025.*time_format='%y-%m-%d'"):
        lnb.fit_growth(INPUTS / "short_year_first.csv", "date")
    with pytest.raises(lnb.LnbError, match="Line 1 has the time"):
        fit(MOMENTS.strftime("%Y-%m-%d"), time_format="%d.%m.%Y")
    with pytest.raises(lnb.LnbError, match="is no format"):
        fit(MOMENTS.strftime("%Y-%m-%d"), time_format="%Q")


def test_numbers_that_may_be_dates_whatever_their_heading():
    days = pd.date_range("2025-05-20", periods=len(HOURS), freq="3D").strftime("%y%m%d")
    with warnings.catch_warnings(record=True, action="always") as heard:
        fit(days.astype(int))
    assert "time_format='%y%m%d'" in str(heard[0].message)
    assert curve(fit(days.astype(int), time_format="%y%m%d")) == [12, 0.015, 360]


@pytest.mark.parametrize(
    ("form", "unit"), [("{} h", "hours"), ("{}d", "days"), ("Week {}", "weeks"), ("t={}", "")]
)
def test_a_unit_may_stand_in_each_cell(form, unit):
    fits = fit([form.format(hour) for hour in HOURS])
    assert ([12, 0.03, 180], unit) == (curve(fits), fits.attrs["unit"])


def test_a_workbooks_durations_may_pass_a_day(tmp_path):
    sheet = (book := Workbook()).active
    sheet.append(["elapsed", "size"])
    for hour, size in zip(HOURS, SIZES, strict=True):
        sheet.append([hour / 24, size])
        sheet.cell(sheet.max_row, 1).number_format = "h:mm:ss"
    book.save(tmp_path / "a.xlsx")
    assert curve(lnb.fit_growth(tmp_path / "a.xlsx", "elapsed")) == [12, 0.03, 180]
    assert curve(fit([timedelta(hours=int(hour)) for hour in HOURS])) == [12, 0.03, 180]


def test_days_are_never_taken_for_hours():
    plant, table = lnb.Arabidopsis(), pd.read_csv(INPUTS / "fits_in_days.csv")
    assert "days" in plant.use_fits(lnb.fit_growth(table, "day", "width_mm", "metamer"))[0]
    assert plant.growth[0][2:] == pytest.approx((14, 0.03, 300), rel=0.01)
    unnamed = lnb.fit_growth(table.rename(columns={"day": "age"}), "age", "width_mm", "metamer")
    assert "look like days" in plant.use_fits(unnamed)[0]


@pytest.mark.parametrize(
    ("times", "sizes", "warning"),
    [
        (HOURS, np.where(HOURS > 330, 0, SIZES), "a size of 0 is fitted, on line 11"),
        (HOURS, SIZES + 5 * (np.arange(11) % 2) + 4, "fits poorly"),
        (HOURS, SIZES + 1.5, 'curve="baseline"'),
        (pd.date_range("2024-12-20", periods=11, freq="2D").strftime("%d %b"), SIZES, "New Year"),
    ],
)
def test_the_result_is_checked_too(times, sizes, warning):
    with warnings.catch_warnings(record=True, action="always") as heard:
        fit(times, sizes=sizes)
    assert any(warning in str(each.message) for each in heard)


def test_a_baseline_is_fitted_and_kept_out_of_the_rate():
    fits = fit(HOURS, sizes=SIZES + 1.5, curve="baseline")
    assert (curve(fits), fits["y_0"].item()) == ([12, 0.03, 180], pytest.approx(1.5))
    assert lnb.plastochrons(fits, 7.5)["time"].item() == pytest.approx(180)
    lnb.plot(fits)


def test_the_reading_is_shown_with_the_whole_table_and_stays_text():
    table = pd.DataFrame({"date": MOMENTS.strftime("%d/%m/%Y %H:%M"), "a": SIZES, "<b>": "x"})
    fits = lnb.fit_growth(table, "date", ["a"])
    assert repr(fits).splitlines()[-4:] == [
        "Read with a column for each series: 11 sizes.",
        'Times, in hours: from "20/05/2025 09:15" = 0 (20 May 2025 09:15) '
        'to "04/06/2025 09:15" = 360 (04 June 2025 09:15).',
        "Series (1): a.",
        "Columns left out: <b>.",
    ]
    assert "Columns left out: &lt;b&gt;." in fits._repr_html_()
    assert "Read with" not in repr(fits[["A"]])


@given(st.data(), st.booleans())
@settings(max_examples=60)
def test_every_cell_is_used_or_accounted_for(data, across):
    """Each size is a number of its own, so it can be found among the fitted points."""
    oddities = st.sampled_from([*[None] * 8, "", "NA", "dead"])
    headings = [
        data.draw(st.sampled_from([*["{}"] * 6, "{} (redone)"])).format(k) for k in range(9)
    ]
    labels = ["a", "b", data.draw(st.sampled_from(["c", "Total"]))]
    grid = [
        [f"{100 * n + k}.5" if odd is None else odd for k, odd in enumerate(row)]
        for n, row in enumerate([[data.draw(oddities) for _ in headings] for _ in labels])
    ]
    rows = [["pot", *headings], *([name, *row] for name, row in zip(labels, grid, strict=True))]
    if not across:
        rows[0] = [
            "day",
            *(data.draw(st.sampled_from([*[str(k)] * 6, "", "Mean"])) for k in range(9)),
        ]
        rows = [list(row) for row in zip(*rows, strict=True)]
    rows.insert(data.draw(st.integers(2, len(rows))), rows[0])
    above = data.draw(st.sampled_from([[], ["Trial 7"], ["# By hand"]]))
    text = "\n".join([*above, *map(",".join, rows)])
    with warnings.catch_warnings(action="ignore"):
        try:
            fits = lnb.fit_growth(
                Upload("a.csv", text.encode()), "day", by="pot" if across else None
            )
        except lnb.LnbError:
            return
    fitted, reading = set(re.findall(r"\d+\.5", fits.attrs["points"])), fits.attrs["reading"]

    def named(start):
        return next((x for x in reading.splitlines() if x.startswith(start)), "").rstrip(".")

    def lines(start):
        return re.findall(r"\d+", named(start).rpartition("line")[2])

    assert not above or "1" in lines("Rows left out")
    columns = named("Columns left out").partition(": ")[2].split(", ")
    for line, row in enumerate(rows[1:], start=len(above) + 2):
        for heading, cell in zip(rows[0][1:], row[1:], strict=True):
            is_told = str(line) in lines("Rows left out") + lines(f"Left out of {heading}:")
            assert (cell in fitted) != (is_told or heading in columns) or cell in ("", "NA")


def test_centimetres_become_millimetres_unless_the_user_has_converted_them():
    fits = lnb.fit_growth(INPUTS / "centimetres.csv", "Hours", "Width (cm)", "Leaf")
    for table in (fits, fits.assign(A=10 * fits["A"])):
        plant = lnb.Arabidopsis()
        assert bool(plant.use_fits(table)) == (table is fits)
        assert plant.growth[0][2] == pytest.approx(12, rel=0.01)
    plant.use_fits(fits, unit="mm")
    assert plant.growth[0][2] == pytest.approx(1.2, rel=0.01)


def test_leaves_may_be_counted_from_the_first_true_one():
    fits = lnb.fit_growth(INPUTS / "leaves_from_one.csv", "Hours", "Width (mm)", "Leaf")
    (line,) = lnb.Arabidopsis().use_fits(fits)
    assert "m1, which is a cotyledon" in line
    plant = lnb.Arabidopsis()
    assert plant.use_fits(fits, first_true_leaf=1) == []
    assert [record[0] for record in plant.growth] == ["m2", "m3", "m4"]


def test_replicates_do_not_run_backwards():
    table = pd.read_csv(INPUTS / "three_plants.csv").drop(columns="Plant")
    fits = lnb.fit_growth(table, "Hours", "Width (mm)", "Leaf")
    assert fits["A"].tolist() == pytest.approx([10, 12], rel=0.01)


def test_sizes_with_no_plateau_get_one_warning_for_all():
    hours = np.arange(0, 200, 25)
    sizes = (
        100 / (1 + np.exp(0.03 * (235 - hours))) * (1 + 0.3 * (-1) ** np.arange(8) * (hours < 125))
    )
    table = pd.DataFrame({"hours": hours, "a": sizes, "b": 2 * sizes, "c": 3 * sizes})
    with pytest.warns(UserWarning, match="a: the sizes reach no plateau.* same goes for b, c"):
        fits = lnb.fit_growth(table, "hours")
    assert (fits["A_se"] > fits["A"]).all()
