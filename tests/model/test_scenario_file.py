import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from drt_core import InputError, Scenario, load_scenario, save_scenario
from drt_core.limits import MAX_PARTIES
from drt_core.model.clock import window_s
from drt_core.model.scenario_file import dump_scenario, parse_scenario
from tests.tiny import on_a_line, random_scenario

HUB = {"id": "M", "lat": 47, "lon": 9.5}
PARTY = {"id": "D1", "lat": 47.01, "lon": 9.5}


def fault_of(**document):
    with pytest.raises(InputError) as caught:
        parse_scenario(json.dumps({"hub": HUB} | document).encode(), "f.json")
    return str(caught.value)


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ({"setings": {}}, "setings: unknown key; the nearest known one is 'settings'"),
        (
            {"demand": [PARTY | {"person": None}]},
            "(D1).person: unknown key; the nearest known one is 'persons'",
        ),
        ({"demand": [PARTY | {"persons": 0}]}, "demand[0] (D1).persons: 0 must be at least 1"),
        ({"demand": [PARTY | {"persons": True}]}, "true is not a number"),
        ({"demand": [PARTY | {"persons": 10**9}]}, "must be at most 1,000"),
        ({"demand": [PARTY | {"lat": float("nan")}]}, "lat: nan is not a finite number"),
        ({"settings": {"dwell_s": float("inf")}}, "dwell_s: inf is not a finite number"),
        ({"demand": [PARTY | {"earliest": "6.30"}]}, "earliest: '6.30' is not a time"),
        (
            {"demand": [PARTY | {"earliest": "07:00", "latest": "06:30"}]},
            "07:00–06:30 ends before it starts",
        ),
        ({"demand": [PARTY, PARTY]}, "more than one has 'D1'"),
        ({"demand": [PARTY | {"id": "M"}]}, "the id 'M' names two places"),
        ({"demand": [PARTY] * (MAX_PARTIES + 1)}, "the limit is 5,000"),
        ({"format": "drt-scenario/4"}, "drt-scenario/4, which is newer"),
        ({"format": "drt-plan/1"}, "a drt-scenario file is needed"),
        ({"area": {"id": "../secret"}}, "area.id"),
        (
            {"matrices": {"ids": ["M"], "drive_s": [[-1]], "drive_m": [[0]], "walk_m": [[0]]}},
            "drive_s: [0][0] is -1",
        ),
        (
            {"matrices": {"ids": [], "drive_s": [], "drive_m": [], "walk_m": []}},
            "matrices.ids lacks M",
        ),
    ],
)
def test_a_fault_is_named_with_its_place(document, expected):
    assert expected in fault_of(**document)


def test_all_faults_are_listed_at_once():
    assert len(fault_of(nmae="x", demand=[PARTY | {"persons": -1, "lon": 999}]).splitlines()) == 4


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b"", "is empty"),
        (b'{\n"name": }', "line 2, column 9"),
        (b"[" * 100_000, "nested more than 20"),
        (b'{"name": "a", "name": "b"}', "'name' stands twice"),
        (b'{"name": "\xfc"}', "not UTF-8"),
        (b"[]", "one object"),
    ],
)
def test_broken_json_is_explained(content, expected):
    with pytest.raises(InputError, match=expected):
        parse_scenario(content, "f.json")


def test_null_means_the_default():
    scenario = Scenario.from_dict({"hub": HUB, "settings": {"dwell_s": None}, "cars": None})
    assert (scenario.settings.dwell_s, scenario.cars) == (30, ())


def test_scenarios_cannot_be_changed():
    scenario = random_scenario(0)
    with pytest.raises(ValidationError):
        scenario.name = "other"
    with pytest.raises(ValueError, match="read-only"):
        scenario.matrices.drive_s[0, 0] = 1


def test_windows_cross_midnight():
    assert window_s("23:50", "00:10") == window_s("23:50", "24:10") == (85_800, 87_000)


def test_the_fleet_goes_round_the_list_again():
    scenario = on_a_line([], [{"km": 1}, {"km": 2}], fleet_size=5)
    assert [car.id for car in scenario.fleet()] == ["R1", "R2", "R1#2", "R2#2", "R1#3"]


def test_a_map_file_is_found_beside_its_scenario(tmp_path):
    save_scenario(
        Scenario.from_dict({"hub": HUB, "area": {"file": "town.osm"}}), tmp_path / "s.json"
    )
    assert load_scenario(tmp_path / "s.json").area.file == str(tmp_path / "town.osm")


@given(st.integers(0, 10_000), st.text(max_size=40))
def test_saving_and_loading_changes_nothing(seed, name):
    scenario = random_scenario(seed)
    scenario = scenario.replace(name=name, demand=[p.replace(name=name) for p in scenario.demand])
    assert parse_scenario(dump_scenario(scenario), "f") == scenario


ANY_JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=6)
    | st.just("\ud800"),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=3)
    ),
    max_leaves=5,
)


@settings(max_examples=400)
@given(st.data())
def test_a_wrong_value_anywhere_loads_or_gives_our_own_message(data):
    document = holder = random_scenario(1, parties=2, cars=1).to_dict()
    while True:
        key = data.draw(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
        if not (isinstance(holder[key], dict | list) and data.draw(st.integers(0, 4))):
            break
        holder = holder[key]
    holder[key] = data.draw(ANY_JSON)
    try:
        outcome = dump_scenario(parse_scenario(json.dumps(document).encode(), "f.json")).decode()
    except InputError as error:
        outcome = str(error)
    assert outcome.startswith(("f.json", "{"))
