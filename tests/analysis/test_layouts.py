"""Tables as people keep them: the right curves, and a word on whatever was assumed."""

import zipfile
from datetime import time

import numpy as np
import pandas as pd
import pytest

import lnb

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HOURS = np.arange(0, 288, 36)
SOWN = pd.Timestamp("2025-04-21")


def sizes(final, middle=140):
    return final / (1 + np.exp(0.03 * (middle - HOURS)))


def long(finals, label="leaf"):
    parts = (
        pd.DataFrame({label: name, "hours": HOURS, "size": sizes(a)}) for name, a in finals.items()
    )
    return pd.concat(parts, ignore_index=True)


def finals(source, time="hours", size="size", by="leaf", **options):
    fits = lnb.fit_growth(source, time, size, by, **options)
    return dict(zip(fits.iloc[:, 0], fits["A"].round(3), strict=True))


@pytest.fixture(params=["csv", "xlsx"])
def saved(request, tmp_path):
    def save(table):
        path = tmp_path / f"table.{request.param}"
        (table.to_csv if request.param == "csv" else table.to_excel)(path, index=False)
        return path

    return save


@pytest.mark.parametrize("names", [("TT", "Tt", "tt"), ("PIN1", "pin1", "none"), ("Na", "NA", "-")])
def test_every_label_is_a_name(saved, names):
    wanted = dict(zip(names, (24, 18, 6), strict=True))
    assert finals(saved(long(wanted))) == wanted
    wide = pd.DataFrame({"hours": HOURS} | {name: sizes(a) for name, a in wanted.items()})
    assert finals(saved(wide), size=None, by=None) == wanted


def test_an_unknown_code_page_is_pointed_out(tmp_path):
    long({"лист": 8}).to_csv(path := tmp_path / "a.csv", index=False, encoding="cp1251")
    with pytest.warns(UserWarning, match="not UTF-8"):
        assert list(finals(path).values()) == [8]


def test_a_stray_capital_is_mended_aloud():
    table = long({"m2": 8})
    table.loc[2, "leaf"] = "M2"
    with pytest.warns(UserWarning, match="'M2' is read as 'm2': line 3"):
        assert finals(table) == {"m2": 8}


def test_groups_that_were_not_asked_for_are_pointed_out():
    with pytest.warns(UserWarning, match="give by=|fits poorly") as heard:
        finals(long({"TT": 24, "tt": 6}, "genotype"), by=None)
    assert "give by=['genotype']" in str(heard[0].message)


@pytest.mark.parametrize("column", ["leaf", "hours"])
def test_a_cell_written_once_serves_the_rows_below(saved, column):
    table = long({"shade": 30, "sun": 50, "dark": 5}).sort_values(column, kind="stable")
    table[column] = table[column].mask(table[column].duplicated())
    assert finals(saved(table)) == {"shade": 30, "sun": 50, "dark": 5}


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        (3, "leaf", "row above is used: line 5"),
        (3, "hours", "no hours: line 5"),
        (8, "leaf", "line 10|1 of 3"),
    ],
)
def test_a_lone_gap_is_reported(saved, row, column, words):
    table = long({"m2": 8, "m3": 9}).astype(object)
    table.loc[row, column] = None
    with pytest.warns(UserWarning, match=words):
        assert finals(saved(table)).items() >= {"m2": 8, "m3": 9}.items()


@pytest.mark.parametrize("row", [["Total", None, 99], [None, "total:", 99], ["m2", "Mean (mm)", 4]])
def test_a_row_of_totals_is_left_out_aloud(saved, row):
    table = long({"m2": 8}).astype(object)
    table.loc[len(table)] = row
    with pytest.warns(UserWarning, match="total or an average: line 10"):
        assert finals(saved(table)) == {"m2": 8}


@pytest.mark.parametrize(
    "heading", [int, "{} h".format, "day {}".format, lambda h: SOWN + pd.Timedelta(hours=h)]
)
def test_times_may_run_across(saved, heading):
    rows = [["m3", *sizes(9)], ["m4", *sizes(13)]]
    path = saved(pd.DataFrame(rows, columns=["leaf", *map(heading, HOURS.tolist())]))
    fits = lnb.fit_growth(path, time="hours", by="leaf")
    assert fits[["A", "t_m"]].round(3).to_numpy().tolist() == [[9, 140], [13, 140]]


MOMENTS = SOWN + pd.to_timedelta(HOURS, "h")
SERIALS = (MOMENTS - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)


@pytest.mark.parametrize("dates", [MOMENTS.strftime("%Y%m%d%H%M").astype(int), SERIALS])
@pytest.mark.parametrize(("start", "middle"), [(None, 140), ("2025-04-20", 164), (20250420, 164)])
def test_dates_written_as_numbers(saved, dates, start, middle):
    path = saved(pd.DataFrame({"date": dates, "size": sizes(10)}))
    fit = lnb.fit_growth(path, "date", start=start).iloc[0]
    assert [fit.A, fit.k, fit.t_m] == pytest.approx([10, 0.03, middle])


def test_compact_dates_cross_the_end_of_a_month():
    days = pd.date_range(SOWN, periods=len(HOURS), freq="3D").strftime("%Y%m%d").astype(int)
    assert lnb.fit_growth(pd.DataFrame({"t": days, "y": sizes(10)}), "t")["t_m"][
        0
    ] == pytest.approx(280)


def test_start_is_never_ignored():
    table = long({"m2": 8})
    assert lnb.fit_growth(table, "hours", "size", start=40)["t_m"][0] == pytest.approx(100)
    with pytest.raises(lnb.LnbError, match="plain numbers"):
        finals(table, start="2025-04-20")
    with pytest.raises(lnb.LnbError, match="Write it as 2024-03-31"):
        finals(table.assign(date=250421 + HOURS // 36), "date")
    with pytest.warns(UserWarning, match="spreadsheet's dates"):
        finals(table.assign(when=SERIALS), "when")


@pytest.mark.parametrize("clock", [lambda at: time(at.hour), lambda at: at.strftime("%I:%M %p")])
def test_the_date_and_the_time_of_day_may_have_a_column_each(saved, clock):
    path = saved(pd.DataFrame({"date": MOMENTS.date, "time": MOMENTS.map(clock), "y": sizes(10)}))
    assert lnb.fit_growth(path, ["date", "time"])["t_m"].item() == pytest.approx(140)
    for one in ("date", "time"):
        with pytest.warns(UserWarning, match="dates in date, at the hours in time"):
            assert lnb.fit_growth(path, one)["t_m"].item() == pytest.approx(140)


def test_a_workbook_that_understates_its_rows_is_read_whole(tmp_path):
    long({"m2": 8, "m3": 9}).to_excel(right := tmp_path / "right.xlsx", index=False)
    with zipfile.ZipFile(right) as old, zipfile.ZipFile(path := tmp_path / "a.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'ref="A1:C17"', b'ref="A1:C9"'))
    assert path.stat().st_size != right.stat().st_size
    assert finals(path, sheet=np.int64(0)) == {"m2": 8, "m3": 9}


def test_arguments_may_come_from_pandas_and_numpy():
    table = pd.DataFrame(np.column_stack([HOURS, sizes(8), sizes(9)]))
    assert finals(table, np.int64(0), table.columns[1:], None) == {"1": 8, "2": 9}
    assert finals(long({"m2": 8}), by=pd.Index(["leaf"])) == {"m2": 8}


def two_plants():
    rows = [
        pd.DataFrame(
            {
                "pot": pot,
                "leaf": f"m{n}",
                "hours": HOURS,
                "size": sizes(10 * pot, 30 * n - 130 + pot),
            }
        )
        for pot in (1, 2)
        for n in (10, 7, 9)
    ]
    return pd.concat(rows)


@pytest.mark.parametrize("by", [["pot", "leaf"], ["leaf", "pot"]])
def test_replicates_are_averaged_aloud_and_timed_apart(by):
    fits, plant = lnb.fit_growth(two_plants(), "hours", "size", by), lnb.Arabidopsis()
    assert plant.use_fits(fits)[0] == "m10: combined as the mean of 2 curves, over pot."
    assert plant.growth[0] == ("m10", "leaf", *map(pytest.approx, (15, 0.03, 171.5)))
    timed = lnb.plastochrons(fits, 5)
    assert timed["leaf"].tolist() == ["m7", "m9", "m10"] * 2
    assert timed["plastochron"].tolist() == pytest.approx([np.nan, 30, 30] * 2, nan_ok=True)


@pytest.mark.parametrize(("label", "names"), [("pot", (1, 2)), ("light", ("sun", "shade"))])
def test_pots_and_treatments_are_not_metamers(label, names):
    fits = lnb.fit_growth(long(dict.fromkeys(names, 8), label), "hours", "size", label)
    assert lnb.plastochrons(fits)["plastochron"].isna().all()
    with pytest.raises(lnb.LnbError, match="No column names a metamer"):
        lnb.Arabidopsis().use_fits(fits)


def test_the_plant_refuses_curves_of_another_shape():
    fits = lnb.fit_growth(long({"m4": 8}), "hours", "size", "leaf", curve="gompertz")
    with pytest.raises(lnb.LnbError, match="Boltzmann"):
        lnb.Arabidopsis().use_fits(fits)
