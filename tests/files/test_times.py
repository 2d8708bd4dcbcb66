import pytest

from drt_core import InputError
from tests.files.reading import read, said, times


def due(*cells, header="arrive_by", **options):
    return read(f"lat;lon;{header}\n" + "".join(f"47.1;9.5;{c}\n" for c in cells), **options)


@pytest.mark.parametrize(
    ("cells", "header", "first"),
    [
        (["27000.0"], "arrive_by", "07:30"),
        (["61200", "86399"], "arrive_by", "17:00"),
        (["45000.5", "21851"], "arrive_by", "12:30"),
        (["450", "465"], "arrive_by", "07:30"),
        (["420"], "Arrive by (min)", "07:00"),
        (["420"], "arrive_by_s", "00:07"),
        (["0420"], "arrive_by", "04:20"),
        (["730", "1815"], "arrive_by", "07:30"),
        (["073000"], "arrive_by", "07:30"),
        (["47862.3125"], "arrive_by", "07:30"),
        (["1926138600"], "arrive_by", "07:30"),
        (["1926138600000"], "arrive_by", "07:30"),
        (["203101140730"], "arrive_by", "07:30"),
        (["2031-01-14T06:30:00Z"], "arrive_by", "07:30"),
        (["2031-07-14T05:30:00.000Z"], "arrive_by", "07:30"),
        (["2031-01-14 01:30:00 -0500"], "arrive_by", "07:30"),
        (["2031-01-14 06:30"], "arrive_by_utc", "07:30"),
        (["07:30+01:00"], "arrive_by", "07:30"),
        (["14 Jan 2031 7:30 AM", "Tue, January 14, 2031 at 8:00"], "arrive_by", "07:30"),
        (["14.01.31 07:30"], "arrive_by", "07:30"),
        (["2031年1月14日 午前7時30分"], "arrive_by", "07:30"),
        (["07.30.00"], "arrive_by", "07:30"),
    ],
)
def test_a_time_is_read_in_the_notation_that_the_whole_table_shows(cells, header, first):
    assert times(due(*cells, header=header))[0][2] == first


@pytest.mark.parametrize(
    ("cell", "readings"),
    [
        ("420", {"clock": "04:20", "minutes": "07:00"}),
        ("61200", {"clock": "06:12", "seconds": "17:00"}),
    ],
)
def test_a_number_that_may_be_two_times_is_asked_about(cell, readings):
    [question] = due(cell).messages()
    for unit, time in readings.items():
        assert time in question
        assert times(due(cell, time_unit=unit))[0][2] == time


def test_what_was_inferred_is_said_and_can_be_overruled():
    assert "27000.0 in column arrive_by as 07:30 (seconds" in said(due("27000.0"))
    assert "7.25 in column arrive_by as 07:25" in said(due("7.25"))
    assert times(due("7.25", time_unit="hours"))[0][2] == "07:15"
    assert "Europe/Vaduz" in said(due("1926138600"))
    assert times(due("1926138600", timezone="America/New_York"))[0][2] == "01:30"
    with pytest.raises(InputError, match="no time zone 'Mars'"):
        due("1926138600", timezone="Mars")


def test_utc_without_a_date_is_not_guessed_where_there_is_summer_time():
    assert "depends on the season" in due("06:30Z").messages()[0]
    assert times(due("06:30Z", timezone="Asia/Tokyo"))[0][2] == "15:30"


def test_day_and_month_are_asked_for_unless_some_date_shows_their_order():
    cells = "03/04/2031 07:00", "04/04/2031 08:00"
    assert "3 April or 4 March" in due(*cells).messages()[0]
    assert times(due(*cells, date_order="month-first", day="2031-03-04"))[0][2] == "07:00"
    assert times(due(*cells, "04/13/2031 09:00", day="2031-03-04"))[0][2] == "07:00"
    assert times(due(*cells, "13/04/2031 09:00", day="2031-04-03"))[0][2] == "07:00"
    assert times(due(cells[0]))[0][2] == times(due(cells[0], day="2031-03-04"))[0][2] == "07:00"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["23:55", "00:15"], ["23:55", "24:15"]),
        (["06:00", "23:00", "00:30"], ["06:00", "23:00", "24:30"]),
        (["00:30", "07:00", "18:00"], ["00:30", "07:00", "18:00"]),
        (["04:30", "22:00"], ["04:30", "22:00"]),
        (["2031-01-14 07:00", "2031-01-15 00:30"], ["07:00", "24:30"]),
        (["2031-01-14 23:00", "2031-01-15 04:30"], ["23:00", "28:30"]),
        (["2031-01-14 00:30", "2031-01-14 23:00"], ["00:30", "23:00"]),
        (["900.0", "86000.0"], ["00:15", "23:53:20"]),
    ],
)
def test_a_service_day_goes_on_past_midnight(cells, expected):
    assert [own[2] for own in times(due(*cells))] == expected


def test_an_evening_and_the_next_morning_are_two_days():
    assert "2 days" in due("2031-01-14 23:00", "2031-01-15 06:45").messages()[0]


def test_a_train_after_midnight_follows_a_latest_pick_up_before_it():
    assert times(read("lat,lon,latest,arrive_by\n47.1,9.5,23:50,00:15")) == [
        (None, "23:50", "24:15")
    ]


def test_a_column_of_dates_belongs_to_the_times_beside_it():
    table = "Date,lat,lon,earliest,latest\n2031-01-14,47.1,9.5,23:50,00:10\n"
    table += "2031-01-15,47.1,9.5,00:20,00:30"
    assert times(read(table)) == [("23:50", "24:10", None), ("24:20", "24:30", None)]
    by_service = read(table.replace("Date", "Service date"), day="2031-01-15")
    assert times(by_service) == [("24:20", "24:30", None)]


@pytest.mark.parametrize("date", ["", "2031-01-14 "])
@pytest.mark.parametrize("riders_first", [True, False])
def test_riders_and_cars_share_one_night_in_whichever_order_they_come(date, riders_first):
    tables = {
        "riders": f"lat,lon,earliest,latest\n47.1,9.5,{date.replace('14', '15')}00:05,00:15",
        "cars": f"lat,lon,depart_earliest,depart_latest\n47.1,9.6,{date}23:50,{date}23:59",
    }
    first, second = list(tables)[:: 1 if riders_first else -1]
    both = read(tables[second], second, read(tables[first], first).scenario)
    assert times(both) == [("24:05", "24:15", None)]
    assert both.scenario.cars[0].depart_earliest == "23:50"


def test_one_wished_time_becomes_a_window_that_does_not_start_before_a_train_is_in():
    table = "lat,lon,direction,Requested time\n47.1,9.5,to_hub,07:00\n47.1,9.5,from_hub,17:00"
    assert times(read(table)) == [("06:50", "07:10", None), ("17:00", "17:10", None)]
    assert times(read(table, tolerance_min=5))[0] == ("06:55", "07:05", None)
    own = "lat,lon,pickup time,tolerance (min)\n47.1,9.5,07:00,15"
    assert times(read(own)) == [("06:45", "07:15", None)]
