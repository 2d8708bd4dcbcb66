import pytest

from drt_core import InputError, Scenario
from drt_core.editing import additions, edits
from drt_core.editing.train_choice import calls_at, meet_trains, on_train, with_calls
from drt_core.files.imports.train_lists import typed_calls

BARE = Scenario.from_dict({"hub": {"id": "M", "lat": 47.17, "lon": 9.51}})
CALLS = typed_calls("07:00 07:30 08:00", "departure") + typed_calls("17:00 17:30", "arrival")
TIMETABLED = with_calls(BARE.with_settings(buffer_min=5), None, CALLS)
HOME = {"id": "A", "lat": 47.16, "lon": 9.51}  # about three minutes from the hub


def times(party):
    return party.earliest, party.latest, party.arrive_by


@pytest.mark.parametrize(
    ("wish", "expected"),
    [
        ({"arrive_by": "07:27"}, (None, None, "07:30")),
        ({"arrive_by": "07:31"}, (None, None, "08:00")),
        ({"earliest": "07:20", "arrive_by": "07:30"}, ("07:20", None, "07:30")),
        ({"earliest": "07:10", "latest": "07:30"}, ("07:10", None, "07:30")),
        ({"earliest": "07:15", "latest": "07:35"}, ("07:15", None, "08:00")),  # by the margin
        (
            {"direction": "from_hub", "earliest": "17:32", "latest": "17:42"},
            ("17:30", "17:40", None),
        ),
        ({"direction": "from_hub", "earliest": "16:50"}, ("16:50", None, None)),
        ({"arrive_by": "05:30"}, (None, None, "05:30")),
        ({}, (None, None, None)),
    ],
)
def test_a_wished_time_moves_to_its_train_once(wish, expected):
    met = meet_trains(TIMETABLED.replace(demand=[HOME | wish]))
    assert times(met.scenario.demand[0]) == expected
    assert bool(met.stranded) == ({"16:50", "05:30"} & set(expected) != set())
    assert meet_trains(met.scenario).moved == []


def test_another_train_takes_the_pick_up_window_along():
    window = {"earliest": "06:55", "latest": "07:20", "arrive_by": "07:30"}
    [party] = BARE.replace(demand=[HOME | window]).demand
    assert times(on_train(party, 7 * 3600)) == ("06:25", "06:50", "07:00")
    assert times(on_train(party, None)) == ("06:55", "07:20", None)


def test_a_new_rider_is_on_a_listed_train():
    scenario = with_calls(BARE, None, typed_calls("06:12 07:12", "departure"))
    assert additions.add_party(scenario, 47.16, 9.51).demand[0].arrive_by == "07:12"


def test_each_hub_has_its_own_trains_which_go_with_it():
    two = with_calls(additions.add_hub(TIMETABLED, 47.2, 9.54), "M1", CALLS[:1])
    assert (len(calls_at(two, "M")), len(calls_at(two, "M1"))) == (5, 1)
    assert edits.delete_place(two, "M1").trains == TIMETABLED.trains
    with pytest.raises(InputError, match=r"trains\[\d\].hub: 'M1' is not a hub"):
        two.replace(hubs=())


def test_trains_keep_a_scenario_within_the_papers_model():
    assert (TIMETABLED.is_service, TIMETABLED.format) == (False, "drt-scenario/2")
