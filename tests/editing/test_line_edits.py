import pytest

from drt_core.editing import line_edits
from drt_core.errors import InputError
from drt_core.model.scenario import Scenario
from tests.tiny import on_a_line

TOWN = Scenario(hub={"id": "LS1", "lat": 47, "lon": 9})
A, B, C = (
    {"id": i, "lat": lat, "lon": lon}
    for i, lat, lon in zip("ABC", (47, 47.1, 47.1), (9.1, 9.1, 9), strict=True)
)


def with_lines(*rounds):
    return TOWN.replace(
        lines=[{"id": f"L{n}", "stops": stops} for n, stops in enumerate(rounds, 1)]
    )


def rounds(scenario):
    return [[stop.label for stop in line.stops] for line in scenario.lines]


def test_the_first_stop_starts_a_line_under_an_id_of_its_own():
    scenario = line_edits.add_line_stop(TOWN, 47.01, 9, "Mill")
    assert rounds(scenario) == [["Mill"]]
    assert scenario.lines[0].stops[0].id == "LS2"
    assert scenario.stops == ()


@pytest.mark.parametrize(
    ("point", "expected"),
    [((47, 9.05), "xABC"), ((47.05, 9.11), "AxBC"), ((47.1, 9.05), "ABxC"), ((47.05, 9), "ABCx")],
)
def test_a_stop_goes_where_it_adds_least(point, expected):
    far = {"id": "F", "lat": 46.9, "lon": 8.9}
    added = line_edits.add_line_stop(with_lines([far], [A, B, C]), *point, "x")
    assert rounds(added) == [["F"], list(expected)]


def test_a_further_loop_starts_at_the_nearest_hub():
    scenario = with_lines([A]).replace(hubs=[{"id": "N", "lat": 48, "lon": 9}])
    line = line_edits.start_line(scenario, 47.9, 9, None).lines[1]
    assert (line.id, line.label, line.hub) == ("L2", "Loop 2", "N")


def test_a_move_takes_all_calls_of_one_line_and_leaves_the_others():
    first, second = line_edits.move_line_stop(
        with_lines([A, B, A], [A]), "L1", "A", 47.2, 9, "x"
    ).lines
    assert [stop.lat for stop in first.stops] == [47.2, 47.1, 47.2]
    assert first.stops[0].id != second.stops[0].id == "A"
    assert second.stops[0].lat == 47


def test_a_line_goes_with_its_last_stop():
    scenario = line_edits.remove_line_stop(with_lines([A, B, A], [A]), "L1", "A")
    assert rounds(scenario) == [["B"], ["A"]]
    assert rounds(line_edits.remove_line_stop(scenario, "L1", "B")) == [["A"]]
    assert rounds(line_edits.remove_line(scenario, "L2")) == [["B"]]


def test_what_is_gone_cannot_be_edited():
    scenario = with_lines([A])
    assert line_edits.move_line_stop(scenario, "L1", "B", 47.2, 9, None) == scenario
    assert line_edits.remove_line_stop(scenario, "L9", "A") == scenario


def test_buses_are_set_within_their_limits():
    assert line_edits.set_buses(with_lines([A]), "L1", 3).lines[0].buses == 3
    with pytest.raises(InputError):
        line_edits.set_buses(with_lines([A]), "L1", 0)


def test_own_matrices_fix_the_stops():
    with pytest.raises(InputError, match="own travel matrices"):
        line_edits.add_line_stop(on_a_line([{"km": 2}], []), 47.01, 9.5, None)
