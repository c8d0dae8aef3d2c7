"""Files of weather, laid out as services and loggers do it, all holding the same fortnight."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lnb
from lnb import Cotton, LnbError, read_weather
from lnb.io.tables import Upload

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FILES = Path(__file__).parent / "weather"
DATES = pd.date_range("2023-05-10", periods=14)
HIGH = 30.0 + np.arange(14) % 3
LOW = 18.0 + np.arange(14) % 4
MEANS = (HIGH + LOW) / 2
TABLE = pd.DataFrame({"date": DATES, "tmin": LOW, "tmax": HIGH})


def text_file(head, row, foot=""):
    rows = [
        row.format(d=day, low=low, high=high, mean=(low + high) / 2, f=(low + high) * 0.9 + 32)
        for day, low, high in zip(DATES, LOW, HIGH, strict=True)
    ]
    return Upload("weather.txt", "\n".join([*head.splitlines(), *rows, foot]).encode())


def hourly(head, row):
    moments = pd.date_range(DATES[0], periods=14 * 24, freq="h")
    degrees = np.repeat(MEANS, 24) - 6 * np.cos(2 * np.pi * moments.hour / 24)
    rows = [
        row.format(d=moment, c=c, k=c + 273.15, hour=moment.hour + 1, epoch=moment.timestamp())
        for moment, c in zip(moments, degrees, strict=True)
    ]
    return Upload("weather.txt", "\n".join([head, *rows]).encode())


def assert_the_fortnight(means):
    assert means.tolist() == pytest.approx(MEANS, abs=0.01)
    assert means.index.tolist() == DATES.tolist()


LAYOUTS = {
    "day, month, year": text_file("Day,Month,Year,Temp", "{d.day},{d:%b},{d.year},{mean}"),
    "compact under DAY": text_file("DAY,TMIN,TMAX", "{d:%Y%m%d},{low},{high}"),
    "APSIM": text_file(
        "[weather.met.weather]\nlatitude = 42 (DECIMAL DEGREES)\ntav = 9.4 (oC) ! annual\n"
        "year day radn maxt mint\n() () (MJ/m^2) (oC) (oC)",
        "{d.year} {d.day_of_year} 21 {high} {low}",
    ),
    "DSSAT with gaps and flags": text_file(
        "*WEATHER\n@DATE  SRAD  TMAX  TMIN  RAIN   PAR",
        "{d:%y%j}      {high:6.1f}N{low:5.1f}   0.0",
    ),
    "KNMI": text_file(
        "# STN LON LAT NAME\n# 260 5.18 52.1 Somewhere\n# TG : mean (in 0.1 degrees Celsius); x\n"
        "#\n# STN,YYYYMMDD,   FG,   TG\n#",
        "  260,{d:%Y%m%d},   31,{mean:5.1f}e1",
    ),
    "DWD": text_file(
        "STATIONS_ID;MESS_DATUM; TMK; UPM; TXK; TNK; TGK;eor",
        "   44;{d:%Y%m%d};{mean};-999;{high};{low};9;eor",
    ),
    "Canada": text_file(
        '"Name","Date/Time","Max Temp (°C)","Max Temp Flag","Mean Temp (°C)","Heat Deg Days (°C)"',
        '"A, B","{d:%Y-%m-%d}","{high}","","{mean}","0"',
    ),
    "Fahrenheit": text_file("Date,Avg Air Temp (F),Avg Soil Temp (F)", "{d:%m/%d/%Y},{f},60"),
    "spaces in headings": text_file(
        "Date        Min Temp  Max Temp\n----------  --------  --------",
        "{d:%d.%m.%Y}  {low}      {high}",
        "Total: 14 days",
    ),
    "no year": text_file("day\ttemperature", "{d:%d %B %Y}\t{mean}"),
    "bars": text_file("Date|Air temperature, °C", "{d:%b %d, %Y}|{mean}"),
    "serial": Upload(
        "a.csv", TABLE.assign(date=np.arange(45056.0, 45070)).to_csv(sep=";", decimal=",").encode()
    ),
    "DWD by the hour": hourly(
        "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU", "44;{d:%Y%m%d%H};3;{c};88"
    ),
    "POWER by the hour": hourly("YEAR,MO,DY,HR,T2M", "{d.year},{d.month},{d.day},{d.hour},{c}"),
    "hours from 1 to 24": hourly("# STN,YYYYMMDD,HH,T", "260,{d:%Y%m%d},{hour},{c}"),
    "date and time apart": hourly("Date Time Temp", "{d:%d/%m/%y} {d:%H:%M} {c}"),
    "kelvin": hourly("valid_time,t2m (K)", "{d},{k}"),
    "epoch": hourly("dt,temp,feels_like", "{epoch:.0f},{c},40"),
    "zone": hourly("time,temperature_2m,dew_point_2m (°C)", "{d:%Y-%m-%dT%H:%M}+10:00,{c},9"),
    "Campbell": hourly(
        '"TOA5","Plot","CR1000","12","Std.3"\n"TIMESTAMP","RECORD","PTemp_C","AirTC_Avg","RH"\n'
        '"TS","RN","Deg C","Deg C","%"\n"","","Smp","Avg","Smp"',
        '"{d}",7,33,{c},"NAN"',
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_table_is_found_by_what_it_holds(name):
    assert_the_fortnight(read_weather(LAYOUTS[name]))


@pytest.mark.parametrize("file", ["year_and_day.csv", "site_block.csv", "crop_model.WTH"])
def test_a_cotton_grows_in_it_and_says_when_it_emerged(file):
    plant = Cotton(weather=FILES / file)
    assert (plant.weather, plant.time) == (tuple(MEANS), 14)
    assert "emerges on 10 May 2023" in plant.with_changes(time=5).notes[0]


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from(["Site: 3, 4; 5", "lat,lon", "33.5,-101.9", "", "# a\tb", "2023 1"])),
    st.sampled_from([",", ";", "\t", "|", " ", "   "]),
    st.permutations(["{d:%Y-%m-%d}", "{low}", "{high}", "61"]),
)
def test_whatever_stands_above_it(above, separator, cells):
    names = {"{d:%Y-%m-%d}": "date", "{low}": "tmin", "{high}": "tmax", "61": "rh"}
    head = "\n".join([*above, separator.join(map(names.get, cells))])
    assert_the_fortnight(read_weather(text_file(head, separator.join(cells))))


def test_a_workbook_with_a_title_and_a_sheet_of_notes(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "a.xlsx") as book:
        pd.DataFrame({"latitude": [33.5], "height": [980]}).to_excel(book, sheet_name="site")
        TABLE.to_excel(book, sheet_name="days", startrow=3, startcol=1, index=False)
    assert_the_fortnight(read_weather(path))


def test_days_that_follow_each_other_settle_the_order_of_a_date():
    table = TABLE[:3].assign(date=DATES[:3].strftime("%d/%m/%Y"))
    assert read_weather(table).index.tolist() == DATES[:3].tolist()


def test_londons_days_pass_a_change_of_the_clocks(tmp_path):
    days = pd.date_range("2023-03-20", periods=14, tz="Europe/London")
    TABLE.assign(date=days).to_csv(path := tmp_path / "a.csv", index=False)
    assert read_weather(path).index[-1] == pd.Timestamp("2023-04-02")
    assert Cotton(weather=pd.Series(MEANS, days)).weather == Cotton(weather=path).weather


def follow(source, **options):
    """Make the call that a refusal offers."""
    with pytest.raises(LnbError) as refusal:
        read_weather(source, **options)
    call = str(refusal.value).rpartition("Try ")[2]
    return eval(call, {"lnb": lnb, "table": source})


@pytest.mark.parametrize(
    "source",
    [
        FILES / "tenths.csv",
        TABLE.assign(tmin=LOW * 1.8 + 32, tmax=HIGH * 1.8 + 32),
        TABLE.assign(tmin=LOW + 273.15, tmax=HIGH + 273.15),
        TABLE.assign(tmin=HIGH, tmax=LOW),
        pd.DataFrame({"date": DATES, "temp in": MEANS, "temp out": 9}),
    ],
)
def test_a_refusal_gives_the_call_that_settles_it(source):
    assert_the_fortnight(follow(source))


def test_the_user_may_name_any_column():
    table = pd.DataFrame({"a": DATES.day, "b": DATES.month, "c": 2023, "d": LOW, "e": HIGH})
    with pytest.raises(LnbError, match=r"(?s)No date was found.*are 'a', 'b'.*date=\.\.\."):
        read_weather(table)
    assert_the_fortnight(read_weather(table, date=["c", "b", "a"], minimum="d", maximum="e"))
    bare = text_file("", "{d:%Y-%m-%d},{mean},0")
    assert_the_fortnight(read_weather(bare, mean="column 2"))


def test_a_loggers_days_are_the_means_of_its_readings_and_its_loose_ends_are_left_out():
    assert read_weather(FILES / "logger.csv").tolist() == pytest.approx([24, 25, 26, 27])
    rows = LAYOUTS["kelvin"].data.splitlines()
    means = read_weather(Upload("a.csv", b"\n".join(rows[:1] + rows[16:-9])))
    assert means.tolist() == pytest.approx(MEANS[1:-1])
    assert "Left out at the ends, for lack of readings: 10 May 2023, 23 May 2023" in repr(means)
    with pytest.warns(UserWarning, match="part of the day has readings: 12 May 2023"):
        read_weather(Upload("a.csv", b"\n".join(rows[:54] + rows[70:])))


def test_a_mean_must_lie_midway_between_its_extremes():
    assert read_weather(FILES / "mean_of_humidity.csv").tolist()[:3] == [22, 23, 24]
    for other in (LOW + 1, 35):
        with pytest.warns(UserWarning, match="temp does not lie midway between tmin and tmax"):
            assert_the_fortnight(read_weather(TABLE.assign(temp=other)))
    assert read_weather(TABLE.assign(temp=MEANS - 1)).tolist() == (MEANS - 1).tolist()
    with pytest.warns(UserWarning, match="outside the extremes.*: 12 May 2023"):
        assert_the_fortnight(read_weather(TABLE.assign(temp=np.where(DATES.day == 12, 2, MEANS))))


@pytest.mark.parametrize("code", [-9.9, -99, -999, 9999.9, "M"])
def test_a_code_for_no_value_is_named_and_filled_on_request(code):
    table = TABLE.astype({"tmin": object})
    table.loc[3:4, "tmin"] = code
    with pytest.raises(LnbError, match=f"13 May 2023 to 14 May 2023. tmin has '?{code}"):
        read_weather(table, fill=1)
    means = follow(table)
    assert means.iloc[2:6].tolist() == pytest.approx(np.linspace(MEANS[2], MEANS[5], 4))
    assert "Filled in from the days on either side: 13 May 2023 to 14 May" in means.attrs["reading"]


def test_a_frost_is_no_code():
    winter = TABLE.assign(tmin=np.where(DATES.day == 13, -9.9, LOW - 22), tmax=HIGH - 30)
    assert read_weather(winter).iloc[3] == -4.95


def test_a_dead_or_stuck_sensor_is_named():
    with pytest.warns(UserWarning, match="dead: 8 July 2023 to 13 July 2023.*fill=6"):
        assert "8 July" in Cotton(weather=FILES / "outage.csv").notes[1]
    assert read_weather(FILES / "outage.csv", fill=6).min() >= 24
    stuck = pd.Series(np.r_[MEANS, [21.3] * 8, MEANS], pd.date_range(DATES[0], periods=36))
    with pytest.warns(UserWarning, match="stuck: 24 May 2023 to 31 May 2023"):
        read_weather(stuck.to_frame("mean"))
    chamber = stuck.mask(stuck != 21.3, 28)
    assert read_weather(chamber.to_frame("mean")).tolist() == chamber.tolist()


def test_two_stations_are_not_averaged():
    both = pd.concat([TABLE.assign(STATION="a"), TABLE.assign(STATION="b", tmax=20)])
    with pytest.raises(LnbError, match="several places, as STATION has a, b"):
        read_weather(both)


def test_start_chooses_a_season_and_only_its_gaps_matter():
    days = pd.date_range("2019-01-01", "2021-12-31")
    years = pd.DataFrame({"date": days, "mean": 20 - 8 * np.cos(days.day_of_year / 58)}).drop(400)
    means = read_weather(years, start="15 June 2020")
    assert (len(means), means.index[0]) == (180, pd.Timestamp("2020-06-15"))
    assert Cotton(weather=means).time == 180
    assert len(read_weather(years, "2021-12-01", days=100)) == 31
    assert follow(years, start="1999-05-01").index[0].month == 4
    with pytest.warns(UserWarning, match="no temperature for 5 February 2020"):
        assert len(read_weather(years)) == len(days)
    with pytest.raises(LnbError, match=re.escape("weather=lnb.read_weather(table, start='2019-04")):
        Cotton(weather=years[:380])
    with pytest.warns(UserWarning, match="emerges on 1 January 2019.*start="):
        Cotton(weather=years[:365])


@pytest.mark.parametrize(
    ("source", "options", "error"),
    [
        (Upload("a.csv", b""), {}, "no rows with a date"),
        (Upload("a.png", bytes(range(256)) * 9), {}, "not a text table"),
        (Upload("a.csv", b"date,mean\n2023-05-10,24,5\n2023-05-11,25,5"), {}, "more cells"),
        (TABLE, {"unit": "R"}, "unit must be"),
        (TABLE, {"fill": -1}, "fill must be"),
        (TABLE, {"mean": "tman"}, "no column 'tman'"),
        (TABLE, {"start": "soon"}, "start must be a date"),
        (TABLE.assign(date="x"), {"date": "date"}, "no date that can be read"),
        (TABLE[:0], {}, "No date"),
        (3, {}, "Give a DataFrame"),
    ],
)
def test_bad_input_gets_a_clear_error(source, options, error):
    with pytest.raises(LnbError, match=error):
        read_weather(source, **options)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_rows_of_unequal_length_are_read_without_a_warning(separator):
    lines = [
        "date,mean,remark",
        "2023-05-10,24,sown",
        "2023-05-11,25",
        "",
        "2023-05-12,26,rain,,",
        "",
    ]
    text = "\n".join(lines).replace(",", separator)
    assert read_weather(Upload("a.csv", text.encode())).tolist() == [24, 25, 26]
