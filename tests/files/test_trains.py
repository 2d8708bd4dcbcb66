import datetime as dt

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drt_core import InputError, load_scenario
from drt_core.cli.main import main
from drt_core.files.gtfs.station_timetable import read_station
from drt_core.files.imports.train_lists import typed_calls
from tests.files.reading import DAMAGE, damaged, read
from tests.tiny_feed import FILES, feed

HUB, TUESDAY = (47.17, 9.51), dt.date(2031, 1, 14)


def calls(content, day=TUESDAY):
    table = read_station(content, "feed.zip", HUB).timetable(day)
    return list(zip(table["kind"].str[:3], table["time"], table["trip_id"], strict=True))


@pytest.mark.parametrize("folder", ["", "a/b/"])
def test_a_day_has_each_call_that_a_rider_can_use(folder):
    assert calls(feed(folder)) == [
        ("arr", "07:29:00", "through"),
        ("dep", "07:30:00", "through"),
        ("dep", "08:00:00", "starts"),  # from a platform 445 m away
        ("dep", "09:05:00", "blank"),  # a quarter of the way
        ("arr", "12:05:00", "often"),
        ("arr", "12:35:00", "often"),
        ("arr", "17:10:00", "ends"),
        ("arr", "18:10:00", "no pickup"),
        ("arr", "24:15:00", "night"),
    ]


def test_a_call_has_its_line_and_its_ends():
    table = read_station(feed(), "f", HUB).timetable(TUESDAY).set_index("time")
    about = table[["line", "origin", "destination", "mode", "estimated"]]
    assert list(about.loc["07:30:00"]) == ["S3", "South", "Far North", "rail", False]
    assert list(about.loc["09:05:00"]) == ["S3", "South", "North", "rail", True]
    assert list(about.loc["12:05:00"]) == ["Ring", "South", "Central 1", "bus", False]


def test_holidays_weekends_and_calendars_by_exception_only():
    holiday = [("dep", "10:00:00", "holiday")]
    assert calls(feed(), dt.date(2031, 1, 1)) == holiday
    assert calls(feed(calendar=None), dt.date(2031, 1, 1)) == holiday
    assert calls(feed(), dt.date(2031, 1, 18)) == []
    assert read_station(feed(), "f", HUB).usual_day(dt.date(2040, 1, 1)) == dt.date(2031, 1, 2)


def with_slip(name, right, wrong):
    return feed(**{name: FILES[f"{name}.txt"].replace(right, wrong)})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"stop_id,stop_name", "not a ZIP"),
        (feed()[:300], "damaged or cut off"),
        (feed(stop_times=None), "has no stop_times.txt"),
        (feed(trips="route_id,trip_id\n"), "trips.txt has no column service_id"),
        (feed(calendar=None, calendar_dates=None), "no day of service"),
        (with_slip("calendar", "0131", "0231"), "calendar.txt, line 2: end_date"),
        (with_slip("calendar", "0131", "0110"), "covers 2031-01-01 to 2031-01-10"),
        (with_slip("stop_times", "24:15:00,P", "late,P"), "line 14: departure_time"),
        (with_slip("frequencies", "1800", "0"), "line 2: needs two times"),
        (with_slip("stops", "9.51", "9.52"), "The nearest is Central 1 at 47.17,9.52, 756 m"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_feed_is_told_its_cause_and_place(content, message):
    with pytest.raises(InputError, match=message):
        calls(content)


def test_a_long_feed_is_read_in_pieces_with_progress_and_within_a_limit(monkeypatch):
    whole, shares = calls(feed()), []
    monkeypatch.setattr("drt_core.files.gtfs.feed._PIECE_ROWS", 4)
    assert calls(feed()) == whole
    read_station(feed(), "f", HUB, report=lambda _, share: shares.append(share))
    assert len(shares) > 5
    assert shares == sorted(shares)
    monkeypatch.setattr("drt_core.files.gtfs.stop_times.MAX_STOP_TIMES", 10)
    with pytest.raises(InputError, match="more than 10 stop times"):
        calls(feed())


@settings(max_examples=50)
@given(st.sampled_from(sorted(FILES)), DAMAGE)
def test_a_damaged_feed_is_read_or_ends_in_our_own_message(name, damage):
    for content in (damaged(feed(), *damage), feed(**{name[:-4]: damaged(FILES[name], *damage)})):
        try:
            outcome = [calls(content)]
        except InputError as error:
            outcome = "feed.zip" in str(error)
        assert outcome


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("6:12 am, 06.42; 7:15 pm 0800", "06:12 06:42 08:00 19:15"),
        ("every 30 minutes from 06:12 to 07:12, 17:05", "06:12 06:42 07:12 17:05"),
        ("Every 30 minutes from 22:42", "22:42 23:12 23:42"),
        ("6:12-8:30 hourly", "06:12 07:12 08:12"),
        ("every half hour, from 23:30 until 00:30", "23:30 24:00 24:30"),
        ("every 2 hours between 6 am and 10 am", "06:00 08:00 10:00"),
        ("23:42 and 00:12", "23:42 24:12"),
        ("", ""),
    ],
)
def test_trains_can_be_typed(text, times):
    assert [call.time for call in typed_calls(text, "departure")] == times.split()


@pytest.mark.parametrize(
    "text",
    ["soon", "7:75", "every 30 minutes", "every 0 min from 6:00", "hourly 9:00-6:00", "6:00-9:00"],
)
def test_typed_nonsense_is_quoted(text):
    with pytest.raises(InputError, match=f"Arrivals: “{text}”"):
        typed_calls(f"06:00, {text}", "arrival")


def test_typed_trains_may_name_their_ends_but_not_leave_the_half_of_the_day_open():
    typed = typed_calls(
        "towards Cardiff hourly from 6:12 until about 8, 9:00, to Bath: 7:00", "departure"
    )
    assert [(call.time, call.destination[0]) for call in typed] == [
        *(("06:12", "C"), ("07:00", "B"), ("07:12", "C"), ("09:00", "C"))
    ]
    with pytest.raises(InputError, match="“5:20” needs its am or pm"):
        typed_calls("5:20, 5:50pm", "arrival")


def test_a_feed_is_no_table_of_riders_but_does_for_their_stops():
    with pytest.raises(InputError, match="is a GTFS timetable"):
        read(feed())
    assert read("stop,pax\nZ,1", stops=feed()).scenario.demand[0].lat == 47.14


def test_the_commands_list_the_trains_and_move_wished_times_to_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.zip").write_bytes(feed())
    (tmp_path / "r.csv").write_text(
        "lat,lon,direction,time\n47.16,9.51,to,07:10\n47.16,9.51,to,07:25\n47.16,9.51,from,17:14"
    )
    assert (
        main(["trains", "f.zip", "--near", "47.17,9.51", "--day", "2031-01-14", "--out", "t.csv"])
        == 0
    )
    assert list(pd.read_csv("t.csv").iloc[-1][["kind", "time"]]) == ["arrival", "24:15:00"]
    assert (
        main(
            [
                "import",
                "--demand",
                "r.csv",
                "--trains",
                "t.csv",
                "--hub",
                "47.17,9.51",
                "--out",
                "s.json",
            ]
        )
        == 0
    )
    scenario = load_scenario("s.json")
    assert [party.train_s / 3600 for party in scenario.demand] == [
        7.5,
        8,
        pytest.approx(17 + 1 / 6),
    ]
    assert (len(scenario.trains), scenario.settings.buffer_min) == (9, 5)
    assert (
        main(["trains", "f.zip", "--near", "-47.17,9.51", "--day", "2031-01-14", "--out", "t.csv"])
        == 2
    )
