"""What is measured from known riders, and what is said of a study's demand."""

import pytest

from drt_core import Scenario
from drt_core.demand.habits import fitted_habits, habits_of
from drt_core.demand.homes import homes_of
from drt_core.demand.sample import usual_forecast, with_forecast
from drt_core.demand.seeded_days import days_of
from drt_core.demand.zone_checks import roadless_share, shares_of_other_stations
from drt_core.editing.logged_days import packed, with_drawn_bookings
from drt_core.model.forecast import Forecast
from drt_core.model.party import Party
from drt_core.presentation.findings.day_sources import days_story, demand_doubts
from tests.tiny_map import TinyMap, place

HUB = place(0, 0)
BARE = Scenario(hub=HUB, trains=[{"kind": "arrival", "time": "17:00"}])


@pytest.fixture(scope="module")
def area(tmp_path_factory):
    """A street of 4 km, with the hub's station, another at its east end, and a bus station."""
    town = TinyMap()
    town.way(*((east_m, 0) for east_m in range(-2000, 2001, 100)))
    for east_m, tags in (
        (100, {"railway": "station", "name": "Own"}),
        (2000, {"railway": "halt", "name": "East"}),
        (-2000, {"amenity": "bus_station", "name": "Buses"}),
        (-1500, {"railway": "tram_stop", "name": "Trams"}),
    ):
        town.line((east_m, 30), (east_m, 40), **tags)
    return town.area(tmp_path_factory.mktemp("map"))


def parties(count, **more):
    home = place(900, 0).to_dict() | {"direction": "from_hub", "earliest": "17:00"}
    return [Party(**home | {"id": f"P{n}"} | more) for n in range(count)]


def logged(days):
    """3 March 2031 is a Monday."""
    days = [packed(f"2031-03-{3 + n:02}", each) for n, each in enumerate(days)]
    return BARE.replace(log={"source": "log.csv", "days": days})


WEEK = logged([parties(count) for count in (13, 19, 25, 31, 37, 2, 4)])


def test_habits_are_measured_from_the_parties():
    kinds = [{"persons": 3}, {"booked_at": "16:50"}, {"booked_at": "16:30", "no_show": True}]
    kinds.append({"booked_at": "15:00", "direction": "to_hub"})
    own = [parties(1, id=f"P{n}", **kind)[0] for n, kind in enumerate(kinds)]
    assert habits_of(BARE.replace(demand=own), own) == {
        "from_hub_percent": 80,
        "persons_per_booking": 1.67,
        "no_show_percent": 20,
        "booked_before_percent": 25,
        "notice_min": 30,
        "least_notice_min": 10,
    }


def test_a_forecast_is_fitted_to_a_logs_working_days_and_borrows_the_rest(area):
    # Their variance is 90, of which chance makes 25, and √65 ÷ 25 is 32 %.
    fitted = {"riders_per_day": 25, "day_spread_percent": 32}
    fitted |= {"persons_per_booking": 1, "from_hub_percent": 100}
    assert usual_forecast(WEEK) == Forecast(**fitted, booked_before_percent=45, no_show_percent=0.6)
    assert days_story(days_of(with_forecast(WEEK, riders_per_day=50), area)).endswith(
        "Fitted to the working days of log.csv: the share going home, party size and the spread "
        "between days. Borrowed from real services: the share booked earlier and no-shows. "
        "The notice is a guess."
    )
    assert fitted_habits(with_drawn_bookings(WEEK)) == fitted


def test_a_short_or_empty_log_fits_what_it_can():
    assert usual_forecast(logged([parties(3)] * 4)).day_spread_percent == 8
    assert usual_forecast(logged([parties(3)] * 5)).day_spread_percent == 0
    assert fitted_habits(logged([[], parties(1, no_show=True)])) == {}


def test_each_source_tells_notice_party_size_no_shows_and_spread(area):
    own = BARE.replace(demand=parties(2, booked_at="16:20", persons=2))
    stories = {
        with_forecast(BARE): "45 % book on an earlier day, and the others typically 45 min ahead, "
        "and at least 15. A booking is for 1.25 persons on average. Another 0.6 % book, and do "
        "not turn up. Days differ by chance, and typically by 8 % beyond it.",
        own: "All book on the day, 40 min ahead. A booking is for 2 persons on average. All turn "
        "up. Days differ by chance alone.",
        WEEK: "All book by the evening before. A booking is for one person. All turn up. The log "
        "has 25 riders on a working day, and 3 on a Saturday or Sunday. Working days differ by "
        "chance, and typically by 32 % beyond it.",
    }
    for scenario, story in stories.items():
        assert story in days_story(days_of(scenario, area))


def test_a_forecast_draws_its_party_size_and_its_spread(area):
    forecast = {"riders_per_day": 20, "persons_per_booking": 2, "day_spread_percent": 100}
    days = days_of(BARE.replace(forecast=forecast), area)
    # A geometric count with a mean of 10 stays under k with a chance of 1 − (10 / 11)^k.
    assert [[p.persons for p in days.scenario(n).demand] for n in (0, 1)] == [[2] * 7, [2]]


@pytest.mark.parametrize("homes", ["population", "streets"])
def test_trips_are_set_against_the_zones_residents(area, homes):
    points = [(place(-300, 0).lat, place(-300, 0).lon, 8000)]
    districts = [{"people": 500, "rings": [[(1, 1), (1, 2), (2, 2)]]}]  # beyond the zone
    population = {"source": "census", "points": points, "districts": districts}
    days = days_of(BARE.replace(forecast={"homes": homes, "population": population}), area)
    assert "7.5 trips a day for each 1,000 of the zone's 8,000 residents" in days_story(days)
    assert "residents" not in days_story(days_of(BARE.replace(forecast={}), area))


def test_homes_nearer_to_a_railway_station_that_is_no_hub_are_pointed_out(area):
    scenario = BARE.replace(forecast={})
    spots = homes_of(scenario, scenario.forecast, area).spots
    assert shares_of_other_stations(scenario, spots, area) == pytest.approx(
        {"East": 0.25}, abs=0.01
    )
    assert (
        "% of the homes are nearer to another station: East."
        in demand_doubts(days_of(scenario, area)).pop()
    )
    assert shares_of_other_stations(scenario.replace(hubs=[place(1900, 0)]), spots, area) == {}


def test_a_wide_stretch_without_roads_is_pointed_out_and_fields_are_not(area):
    def zone(north_m):
        corners = (place(x, y) for x, y in ((-900, 0), (900, 0), (900, north_m), (-900, north_m)))
        return Forecast(zone=[[(corner.lat, corner.lon) for corner in corners]])

    assert roadless_share(BARE, zone(1100), area) == 0
    assert demand_doubts(days_of(BARE.replace(forecast=zone(1100)), area)) == []
    assert roadless_share(BARE, zone(2000), area) == pytest.approx(1, abs=0.05)
    (doubt,) = demand_doubts(days_of(BARE.replace(forecast=zone(2000)), area))
    assert "of the zone is water, wild land or off the map" in doubt


def test_days_far_busier_than_the_known_ones_are_doubted(area):
    own = BARE.replace(demand=parties(10))
    assert demand_doubts(days_of(own, area, riders=20)) == []
    assert "3.0 times as many riders" in demand_doubts(days_of(own, area, riders=30))[0]
