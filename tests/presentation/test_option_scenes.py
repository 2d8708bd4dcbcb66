"""The maps of a study's options, and their playbacks."""

import numpy as np
import pytest

from drt_core.editing.line_edits import add_line_stop, set_buses
from drt_core.model.scenario_file import load_example
from drt_core.presentation.maps.layers import still_script
from drt_core.presentation.maps.option_playback import bus_scene, neighbours_scene, taxi_scene
from drt_core.presentation.maps.option_scene import option_scene
from drt_core.roads.area_lookup import known_area
from drt_core.studies.lines.boarding import own_day_by_bus
from drt_core.studies.options.option_figures import Minutes, OptionFigures, Served
from tests.tiny import solved


@pytest.fixture(scope="module")
def result():
    scenario = load_example("service")
    for party in scenario.demand[:6]:
        scenario = add_line_stop(scenario, party.lat, party.lon, "</script>")
    return solved(set_buses(scenario, "L1", 2), 1)


def position(scene, car, time_s):
    """As the playback finds it: [lat, lon]."""
    own = [line for line in scene.lines if line["properties"]["car"] == car]
    driven = [line for line in own if line["properties"]["kind"] != "walk"]
    times_s = np.concatenate([line["properties"]["times"] for line in driven])
    assert (np.diff(times_s) >= 0).all()
    lons, lats = np.vstack([line["geometry"]["coordinates"] for line in driven]).T
    return [np.interp(time_s, times_s, axis) for axis in (lats, lons)]


def test_homes_are_grouped_by_cause_under_the_loop(result):
    scenario = result.scenario
    timetable = own_day_by_bus(scenario, known_area(scenario))[0][0]
    timetable = timetable._replace(loop=timetable.loop._replace(awkward=(1,)))
    parties = [Served(47, 9, 3), Served(47, 9, 3), Served(47.1, 9, 1, "a"), Served(47.2, 9, 3, "b")]
    option = OptionFigures("line", scenario.rates, 2, parties, Minutes(0, 0, 0), 0, 0, 1)
    scene = option_scene(scenario, option, [timetable])
    assert [(group["words"], group["share"], group["points"]) for group in scene.homes] == [
        ("Carried", "60 %", [(47, 9)]),
        ("B", "30 %", [(47.2, 9)]),
        ("A", "10 %", [(47.1, 9)]),
    ]
    assert [line["properties"]["kind"] for line in scene.lines] == [
        "loop",
        "awkward",
        *["loop"] * 5,
    ]
    assert [marker["kind"] for marker in scene.markers] == ["hub", *["bus-stop"] * 6]
    assert "<" not in still_script("map", scene)


def test_a_bus_makes_every_trip_and_is_at_the_stop_when_its_riders_are(result):
    area = known_area(result.scenario)
    scene, ([timetable], trips, rides) = (
        bus_scene(result, area),
        own_day_by_bus(result.scenario, area),
    )
    loops = [line["properties"] for line in scene.lines if line["properties"]["kind"] == "loop"]
    assert [loop["times"][0] for loop in loops] == pytest.approx(timetable.departs_s)
    markers = {marker["id"]: marker for marker in scene.markers}
    assert {"left-out", "walker"} <= {marker.get("state") for marker in scene.markers}
    for trip, ride in zip(trips, rides, strict=True):
        marker = markers[trip.party.id]
        if isinstance(ride, str):
            assert marker["text"] == f"Left out because {ride}."
        else:
            at = position(scene, marker["cars"][0], marker["times"][1 + trip.party.from_hub])
            assert at == pytest.approx(timetable.loop.kerbs[ride.stop], abs=1e-4)


def test_a_taxi_comes_from_the_hub_and_goes_back(result):
    scene, kerb = taxi_scene(result), result.network.kerb
    for marker in (marker for marker in scene.markers if "times" in marker):
        party, car = result.parties[marker["id"]], marker["cars"][0]
        times_s = 0, marker["times"][1 + party.from_hub], 1e6
        for time_s, place in zip(times_s, (result.hub, party, result.hub), strict=True):
            assert position(scene, car, time_s) == pytest.approx(kerb(place)[:2], abs=1e-4)


def test_no_van_is_among_the_neighbours(result):
    scene = neighbours_scene(result, known_area(result.scenario))
    assert scene.lines
    assert all(car["title"].startswith("Neighbour") for car in scene.cars)
