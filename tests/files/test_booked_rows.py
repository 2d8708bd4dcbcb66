"""Booking times and no-shows in tables. All rows are made up."""

import datetime as dt

import pandas as pd
import pytest

from drt_core import import_tables
from drt_core.cli.main import main
from drt_core.editing.logged_days import (
    has_own_booking_times,
    logged_parties,
    with_drawn_bookings,
    with_logged_day,
)
from drt_core.files.exports.scenario_tables import editable_frame, own_table
from drt_core.files.exports.spreadsheets import table_csv, tables_workbook
from drt_core.files.imports.edited_tables import apply_frame
from drt_core.model.clock import parse_clock
from drt_core.model.scenario_file import dump_scenario, load_scenario, parse_scenario
from drt_core.presentation.sentences.log_wording import booking_times_in_words
from tests.files.reading import BASE, read, said, times

DAY, NEXT = "2031-01-14", "2031-01-15"


def table(header, *rows):
    return "\n".join([f"lat,lon,{header}", *(f"47.15,9.52,{row}" for row in rows)])


def booked(reading):
    assert reading.messages() == []
    return [party.booked_at for party in reading.scenario.demand]


@pytest.mark.parametrize(
    "header",
    [
        "Booked at",
        "Booking time",
        "Created",
        "created_at",
        "Request time",
        "Requested at",
        "Buchungszeit",
        "Gebucht am",
        "Booking date",
    ],
)
def test_a_booking_of_an_earlier_day_is_the_evening_before(header):
    cells = (f"{DAY} 06:10", "2031-01-13 06:10", "2030-12-01 00:00", "")
    reading = read(table(f"{header},Pickup time", *(f"{cell},{DAY} 07:00" for cell in cells)))
    assert booked(reading) == ["06:10", None, None, None]
    assert (reading.day, times(reading)) == (DAY, [("06:50", "07:10", None)] * 4)
    assert f"By column {header}, 1 of 4 trips had a booking on the day" in said(reading)
    assert booking_times_in_words(reading.scenario) == "The booking times are the riders' own."


@pytest.mark.parametrize("trip", ["Date,Pickup time", "Note,Pickup time"])
@pytest.mark.parametrize("booking", ["Booking date,Booking time", "Gebucht am,Gebucht um"])
def test_a_bookings_date_may_have_a_column_of_its_own(booking, trip):
    when = f"{DAY},07:00" if "Date" in trip else f"x,{DAY} 07:00"
    rows = (f"{DAY},06:10,{when}", f"2031-01-13,06:10,{when}", f"{DAY},,{when}")
    reading = read(table(f"{booking},{trip}", *rows))
    assert (reading.day, booked(reading)) == (DAY, ["06:10", None, None])
    assert "1 row (booked on the day, but at no given time): row 4" in said(reading)


def test_a_workbooks_dates_are_not_bookings_at_midnight():
    day = dt.datetime(2031, 1, 14)
    row = {"lat": 47.15, "lon": 9.52, "Created": day, "Pickup time": day.replace(hour=7)}
    assert booked(read(tables_workbook({"riders": pd.DataFrame([row])}))) == [None]


@pytest.mark.parametrize("dates", [(f"{DAY} ", f"{NEXT} "), ("", "")])
def test_bookings_follow_their_trip_past_midnight(dates):
    rows = [f"{dates[0]}23:50,{NEXT} 00:20", f"{dates[1]}00:05,{NEXT} 00:20"]
    rows += [f"{dates[0]}00:05,{DAY} 07:00", f"{dates[0]}23:00,{NEXT} 07:00"]
    reading = read(table("Booked at,Pickup time", *rows), day=DAY)
    assert booked(reading) == ["23:50", "24:05", "00:05"]
    following = with_logged_day(reading.scenario, NEXT)
    assert (following.demand[0].booked_at, following.format) == (None, "drt-scenario/3")


def test_a_booking_has_no_say_in_the_night_of_undated_rows():
    rows = ("23:00,23:55", "23:50,00:20", "24:05,24:40", "00:30,07:00")
    reading = read(table("Booked at,arrive_by", *rows))
    assert booked(reading) == ["23:00", "23:50", "24:05", "00:30"]
    assert [own[2] for own in times(reading)] == ["23:55", "24:20", "24:40", "07:00"]


def test_a_booking_in_utc_may_be_of_the_next_local_day():
    rows = (f"2031-01-13T23:30:00Z,{DAY} 07:00", f"2031-01-13T22:30:00Z,{DAY} 07:00")
    assert booked(read(table("created_at,Pickup time", *rows))) == ["00:30", None]
    assert booked(read(table("Booked at UTC,Pickup time", f"23:30,{DAY} 07:00"))) == ["00:30"]


def test_a_booking_after_its_trip_is_named_and_its_row_stays():
    cells = (f"{DAY} 07:04", "2031-01-20 06:00", "18:00")
    reading = read(table("Booked at,Pickup time", *(f"{cell},{DAY} 07:00" for cell in cells)))
    assert booked(reading) == ["07:04", None, None]
    assert "1 row (booked after the trip's own time): row 2" in said(reading)
    assert "2 rows (booked over an hour after the trip's own time): row 3 and" in said(reading)
    faulty = read(table("Booked at,Pickup time", "06:00,07:00", "soon,07:00"))
    assert "row 3, column Booked at: 'soon' is not a time" in faulty.messages()[0]


def test_a_bookings_date_does_not_date_its_trip():
    reading = read(table("created,arrive_by", f"{DAY} 06:00,07:00", f"{NEXT} 06:00,07:00"))
    assert (reading.day, booked(reading)) == ("", [None, None])
    assert "the booking has a date, but the trip has none" in said(reading)
    assert "Not used: column created" in said(read(table("created", f"{DAY} 06:00")))


def test_doubtful_headers_mean_the_trip_where_nothing_else_does():
    reading = read(table("Booking date,Request time", f"{DAY},07:00"))
    assert (reading.day, times(reading)) == (DAY, [("06:50", "07:10", None)])
    assert booked(reading) == [None]
    assert "Column Booking date is taken for the day of the trip" in said(reading)
    assert booked(read(table("rq_time,earliest,latest", "06:30,07:00,07:20"))) == ["06:30"]
    assert read(table("rq_time,earliest,latest", f"{DAY} 06:30,07:00,07:20")).day == DAY


def test_no_shows_stay_if_a_car_called_and_the_log_says_when():
    rows = ("Done,,1,07:00", "No-show,,0,07:10", "Cancelled,yes,2,07:20", "Done,FALSCH,1,07:30")
    rows += ("Driver no-show,,1,07:40", "No show,,1,")
    reading = read(table("Status,no_show,Passengers,Pickup time", *rows))
    kept = [(party.persons, party.no_show) for party in reading.scenario.demand]
    assert kept == [(1, False), (1, True), (2, True), (1, False)]
    assert "Kept 2 rows (no-show): row 3 and row 4" in said(reading)
    assert "1 row (cancelled): row 6" in said(reading)
    assert "1 row (a no-show that lacks its time or place): row 7" in said(reading)


OWN = BASE.replace(
    demand=[
        {"id": f"D{number}", "lat": 47.15, "lon": 9.52} | more
        for number, more in enumerate(
            [
                {"arrive_by": "07:00", "booked_at": "06:10:30"},
                {"arrive_by": "07:00", "booked_at": "18:00"},
                {"arrive_by": "29:00", "booked_at": "04:30", "no_show": True},
                {"no_show": True},
                {"arrive_by": "07:00"},
            ]
        )
    ]
)


@pytest.mark.parametrize("write", [table_csv, lambda frame: tables_workbook({"riders": frame})])
@pytest.mark.parametrize("scenario", [OWN, with_drawn_bookings(OWN)])
def test_our_own_tables_come_back_unchanged(scenario, write):
    assert read(write(own_table(scenario, "riders"))).scenario == scenario


def test_the_editor_has_both_columns_only_with_bookings():
    frame = editable_frame(OWN, "riders")
    assert apply_frame(OWN, frame, "riders").scenario == OWN
    frame.loc[4, ["booked_at", "no_show"]] = ["6:20", True]
    changed = apply_frame(OWN, frame, "riders").scenario.demand[4]
    assert (changed.booked_at, changed.no_show) == ("06:20", True)
    plain = own_table(OWN.replace(demand=OWN.demand[4:]), "riders")
    assert " ".join(plain) == "id name lat lon persons earliest latest arrive_by max_walk_m"


LOG = table(
    "Pickup time", *(f"{day} 09:{minute:02}" for day in (DAY, NEXT) for minute in range(40))
)


def test_booking_times_are_drawn_for_every_day_of_a_log_on_request():
    plain = read(LOG, day=DAY)
    assert plain.findings.offers["draw_bookings"].taken is False
    assert (plain.scenario.format, booking_times_in_words(plain.scenario)) == ("drt-scenario/2", "")
    drawn = read(LOG, day=DAY, draw_bookings=True).scenario
    assert drawn == with_drawn_bookings(plain.scenario) == parse_scenario(dump_scenario(drawn), "s")
    assert "made up, since the log has none" in booking_times_in_words(drawn)
    assert not has_own_booking_times(drawn)
    days = [logged_parties(drawn, day) for day in drawn.log.days]
    assert days[0] != days[1] == read(LOG, day=NEXT, draw_bookings=True).scenario.demand
    for day in days:
        notices_s = [parse_clock(p.latest) - parse_clock(p.booked_at) for p in day if p.booked_at]
        assert 12 <= len(notices_s) <= 32  # 55 % of 40, within three standard deviations
        assert min(notices_s) >= 15 * 60
    edited = with_logged_day(drawn.replace(demand=drawn.demand[1:]), NEXT)
    assert with_logged_day(edited, DAY).demand == drawn.demand[1:]
    assert with_drawn_bookings(edited, False).format == "drt-scenario/2"


def test_own_booking_times_are_never_drawn_over():
    drawn = read(LOG, day=DAY, draw_bookings=True).scenario
    reading = read(table("Booked at,Pickup time", "06:00,07:00"), base=drawn, draw_bookings=True)
    assert (booked(reading), reading.scenario.study.drawn_bookings) == (["06:00"], False)
    assert "No booking times were drawn" in said(reading)


def test_the_command_and_the_function_draw_the_same(tmp_path, capsys):
    (log := tmp_path / "log.csv").write_text(LOG)
    out = tmp_path / "day.json"
    flags = ["--demand", log, "--hub", "47.17,9.51", "--day", DAY, "--out", out, "--draw-bookings"]
    main(["import", *map(str, flags)])
    assert "Made up booking times" in capsys.readouterr().err
    assert load_scenario(out) == import_tables(log, hub=(47.17, 9.51), day=DAY, draw_bookings=True)
    assert load_scenario(out).has_bookings
