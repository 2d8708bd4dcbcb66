import json

import pytest

from drt_core import Scenario
from drt_core.exchange.exports import EXPORTS
from drt_core.maps.scene import plan_scene
from drt_core.model.scenario import AreaRef
from drt_core.report.document import write_report
from drt_core.results.long_ways import long_ways
from drt_core.results.stories import party_story
from drt_core.results.tables import all_tables
from tests.tiny import on_a_line, solved, with_walks
from tests.tiny_map import TinyMap, place


@pytest.mark.parametrize(
    ("walk_m", "limit_m", "told"),
    [(839, None, True), (250, None, False), (150, 0, True), (60, 0, False)],
)
def test_a_way_is_long_in_itself_or_beyond_the_riders_limit(walk_m, limit_m, told):
    scenario = with_walks(on_a_line([{"km": 5, "max_walk_m": limit_m}], [{"km": 6}]), D1_D1=walk_m)
    sentence = f"D1 walks {walk_m} m, since no car can get to the door."
    assert long_ways(solved(scenario)) == [sentence] * told


@pytest.fixture(scope="module")
def remote(tmp_path_factory):
    """The hub is 420 m up a footpath, and the rider's street hangs on a 600 m path."""
    town = TinyMap()
    town.way((0, 0), (100, 0), (1500, 0), (3000, 0), name="Low Road")
    town.way((1500, 0), (1500, 420), highway="footway")
    town.way((100, 0), (100, 600), highway="footway")
    town.way((100, 600), (100, 900))
    area, hub = town.area(tmp_path_factory.mktemp("map")), place(1500, 420).replace(id="M")
    rider = dict(place(100, 700)) | {"id": "A", "arrive_by": "07:30"}
    car = {"id": "R1", "seats": 4, "origin": place(100, 800), "destination": hub}
    return solved(Scenario(area=AreaRef(id=area.id), hub=hub, demand=[rider], cars=[car]))


def test_the_way_from_the_hubs_kerb_counts_against_the_train(remote):
    assert remote.plan.routes[0].hub_s <= 7.5 * 3600 - 420 / 80 * 60 + 1


def test_riders_hubs_and_cars_are_told(remote):
    assert long_ways(remote) == [
        "A walks 700 m, since its street is not joined to the hub's roads.",
        "Cars set down in Low Road, 420 m from the hub. "
        "That walk takes 5 min, which is allowed for.",
        "The trip of R1 starts or ends on a street that is not joined to the hub's roads. "
        "Only the part on those is counted.",
    ]


def test_every_output_shows_it(remote):
    why = "its street is not joined to the hub's roads"
    markers = {m["kind"]: m for m in plan_scene(remote.scenario, remote).markers}
    assert markers["rider"]["far"]
    assert markers["set-down"]["way"][0] == pytest.approx([remote.hub.lat, remote.hub.lon])
    assert markers["set-down"]["at"] == pytest.approx([place(1500, 0).lat, place(1500, 0).lon])
    assert why in party_story(remote, remote.parties["A"])
    assert all_tables(remote)["riders"]["Long walk, because"].tolist() == [why]
    features = json.loads(EXPORTS["geojson"].write(remote))["features"]
    by_kind = {feature["properties"]["kind"]: feature["properties"] for feature in features}
    assert (by_kind["walk"]["long_because"], by_kind["hub"]["set_down_m"]) == (why, 420)
    assert b'<p class="caution">A walks 700 m' in write_report(remote, remote, None)


def test_a_hub_far_from_any_road_is_told_before_there_are_riders(remote):
    alone = solved(Scenario(area=remote.scenario.area, hub=place(1500, -900).replace(id="M")))
    assert long_ways(alone) == [
        "No car can get to the hub: it is 900 m from the nearest road that cars can use."
    ]


def test_the_examples_have_none(demo, service):
    assert long_ways(demo) == long_ways(service) == []
