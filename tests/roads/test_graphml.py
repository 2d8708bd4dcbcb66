"""GraphML as osmnx users save it."""

import osmnx as ox
import pytest

from drt_core import InputError
from drt_core.roads.area_lookup import area_from_file
from tests.tiny_map import TinyMap, block, measure, own_kerb


def saved(town, folder, change=lambda graph: graph, **options):
    (folder / "a.osm").write_bytes(town.xml())
    ox.save_graphml(change(ox.graph_from_xml(folder / "a.osm", **options)), folder / "a.graphml")
    return area_from_file(folder / "a.graphml", None)


def with_arms(town):
    town.way((400, 0), (600, 0))
    town.way((0, 0), (-200, 0))
    return town


CHANGES = {
    "as made": lambda graph: graph,
    "projected": ox.project_graph,
    "undirected": ox.convert.to_undirected,
    "undirected, then projected": lambda graph: ox.project_graph(ox.convert.to_undirected(graph)),
    "projected, then undirected": lambda graph: ox.convert.to_undirected(ox.project_graph(graph)),
}


@pytest.mark.parametrize("oneway", ["yes", "-1"])
@pytest.mark.parametrize("change", CHANGES)
def test_a_graph_gives_the_same_times_as_its_map(tmp_path, change, oneway):
    town = with_arms(block(oneway=oneway, maxspeed="50"))
    graph, original = saved(town, tmp_path, CHANGES[change]), town.area(tmp_path)
    for trip in (((0, 20), (500, 0)), ((500, 0), (0, 20))):
        assert measure(graph, *trip) == pytest.approx(measure(original, *trip), abs=0.3)


def test_two_streets_of_one_length_between_two_junctions_both_stay(tmp_path):
    town = with_arms(TinyMap())
    for north_m in (200, -200):
        town.way((0, 0), (200, north_m), (400, 0))
    area = saved(town, tmp_path)
    assert own_kerb(area, (200, 200))[0] == own_kerb(area, (200, -200))[0] == 0


def test_an_undirected_graph_that_has_lost_its_directions_is_refused(tmp_path):
    with pytest.raises(InputError, match="which way its one-way streets go"):
        saved(block(oneway="yes"), tmp_path, lambda graph: graph.to_undirected(), simplify=False)


def test_a_walking_graph_is_refused_with_advice(tmp_path):
    town = TinyMap()
    for x in range(0, 6000, 100):
        town.way((x, 0), (x + 100, 0), oneway="yes")
        town.way((x, 0), (x, 100))
        town.way((x, 0), (x, -100), highway="footway")
    with pytest.raises(InputError, match=r'graph for walking.*network_type="all"'):
        saved(town, tmp_path, bidirectional=True)
    with pytest.raises(InputError, match="graph for walking"):
        saved(with_arms(block(junction="roundabout")), tmp_path, bidirectional=True)
    with pytest.raises(InputError, match="no street that cars can use"):
        saved(paths_only(), tmp_path)


def paths_only():
    town = TinyMap()
    town.way((0, 0), (100, 0), highway="footway")
    return town


def in_two(first, second):
    """The block's south side is two ways, which osmnx merges."""
    town = with_arms(TinyMap())
    town.way((0, 0), (200, 0), **first)
    town.way((200, 0), (400, 0), **second)
    town.way((400, 0), (400, 900), (0, 900), (0, 0))
    return town


@pytest.mark.parametrize(
    "closed",
    [
        {"highway": "steps"},
        {"highway": "footway"},
        {"highway": "track"},
        {"highway": "service", "service": "driveway"},
        {"access": "private"},
        {"width": "1.2"},
    ],
)
def test_no_car_passes_through_a_merged_edge_with_a_closed_part(tmp_path, closed):
    area = saved(in_two({"access": "yes", "width": "10"}, closed), tmp_path)
    assert measure(area, (-100, 0), (500, 0))[1] == pytest.approx(2400, abs=1)


@pytest.mark.parametrize(
    "beyond", [{"highway": "footway"}, {"highway": "service", "service": "driveway"}]
)
def test_a_street_that_goes_on_as_a_path_stays_open(tmp_path, beyond):
    town = with_arms(block())
    town.way((200, 0), (200, -300))
    town.way((200, -300), (200, -400), **beyond)
    assert own_kerb(saved(town, tmp_path), (210, -150)) == (10, (200, -150))


def test_merged_limits_give_the_time_of_equal_parts(tmp_path):
    town = in_two(*({"highway": "primary", "maxspeed": limit} for limit in ("30", "100")))
    seconds = measure(saved(town, tmp_path), (0, 0), (400, 0))[0]
    assert seconds == pytest.approx(200 * 3.6 / 24 + 200 * 3.6 / 80, abs=0.2)


def test_a_small_bridge_does_not_cost_a_street_its_kerbs(tmp_path):
    assert own_kerb(saved(in_two({}, {"bridge": "yes"}), tmp_path), (150, 9)) == (9, (150, 0))
