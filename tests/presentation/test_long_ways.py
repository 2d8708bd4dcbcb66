import json

import pytest

from drt_core import Scenario
from drt_core.editing.edits import change_place, move_set_down
from drt_core.figures.plan_figures import figures_of
from drt_core.files.exports.plan_exports import EXPORTS
from drt_core.model.map_area import AreaRef
from drt_core.presentation.comparison import rider_changes, winners_story
from drt_core.presentation.figure_format import with_hub_walk
from drt_core.presentation.maps.scene import plan_scene
from drt_core.presentation.plan_tables import all_tables
from drt_core.presentation.report.document import write_report
from drt_core.presentation.sentences.long_ways import long_ways
from drt_core.presentation.sentences.stories import party_story, run_sheet
from tests.tiny import on_a_line, solved, with_walks
from tests.tiny_map import TinyMap, place


@pytest.mark.parametrize(
    ("walk_m", "limit_m", "told"),
    [
        (839, 400, "839 m, despite a limit of 400 m"),
        (350, 400, "350 m"),
        (250, 400, None),
        (150, 0, "150 m, despite a limit of 0 m"),
        (60, 0, None),
    ],
)
def test_a_way_is_long_in_itself_or_beyond_the_riders_limit(walk_m, limit_m, told):
    scenario = with_walks(on_a_line([{"km": 5, "max_walk_m": limit_m}], [{"km": 6}]), D1_D1=walk_m)
    sentence = f"D1 must walk {told}, since no car can get to the door."
    assert long_ways(solved(scenario)) == [sentence] * bool(told)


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


def test_the_walk_at_the_hub_is_in_the_headline_the_comparison_and_the_reasons(remote):
    figures, hub = figures_of(remote), remote.hub
    assert with_hub_walk("min_per_rider", figures, "12.1 min") == "12.1 + 5.2 min"
    # 500 m less to drive, and 500 m more to walk.
    spot = place(1000, 0)
    moved = solved(move_set_down(remote.scenario, hub.id, spot.lat, spot.lon))
    assert figures_of(moved)["min_per_rider"] < figures["min_per_rider"]
    assert winners_story(rider_changes(remote, moved)) == "Slower for 1 rider, by up to 5.0 min."
    assert run_sheet(moved, moved.days[0])[-1].place == "the hub (Low Road)"
    late = solved(change_place(remote.scenario, "A", earliest="07:25"))
    assert "counting the 5 min walk from the set-down point" in late.unserved["A"]


def test_riders_hubs_and_cars_are_told(remote):
    rider, hub, car = long_ways(remote)
    assert rider.startswith("A must walk 700 m, despite a limit of 400 m, since on this map no car")
    assert hub == (
        "Cars set down in Low Road, 420 m from the hub. That adds 5 min on foot to every journey."
    )
    assert "no road for cars joins the start or the end of R1 to the hub" in car


def test_every_output_shows_it(remote):
    why = "on this map no car can get from the hub to that street"
    markers = {m["kind"]: m for m in plan_scene(remote.scenario, remote).markers}
    assert markers["rider"]["far"]
    assert markers["set-down"]["way"][0] == pytest.approx([remote.hub.lat, remote.hub.lon])
    assert markers["set-down"]["at"] == pytest.approx([place(1500, 0).lat, place(1500, 0).lon])
    assert why in party_story(remote, remote.parties["A"])
    assert all_tables(remote)["riders"]["Long walk, because"].tolist() == [why]
    features = json.loads(EXPORTS["geojson"].write(remote))["features"]
    by_kind = {feature["properties"]["kind"]: feature["properties"] for feature in features}
    assert (by_kind["walk"]["long_because"], by_kind["hub"]["set_down_m"]) == (why, 420)
    assert b'<p class="caution">A must walk 700 m' in write_report(remote, remote, None)


def test_a_hub_far_from_any_road_is_told_before_there_are_riders(remote):
    alone = solved(Scenario(area=remote.scenario.area, hub=place(1500, -900).replace(id="M")))
    assert long_ways(alone) == [
        "No car can get to the hub: it is 900 m from the nearest road that cars can use."
    ]


def test_the_examples_have_none(demo, service):
    assert long_ways(demo) == long_ways(service) == []
