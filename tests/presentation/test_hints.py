import pytest

from drt_core.figures.plan_figures import figures_of
from drt_core.presentation.sentences.hints import hints_for
from drt_core.presentation.sentences.names import fleet_in_words
from tests.tiny import on_a_line, solved

VAN = {"km": 0, "max_runs": 5, "returns": True}
EARLY = {"km": 5, "earliest": "06:50", "latest": "06:50"}
SILLY = {
    "D2 waits 94 min at the hub for the 08:30 train.": on_a_line(
        [EARLY, {"km": 5, "arrive_by": "08:30"}], [{"km": 6}], dwell_s=60
    ),
    "D1 is driven, although the hub is a walk of only 80 m.": on_a_line(
        [{"km": 0.08}, {"km": 2}], [{"km": 3}]
    ),
    "D1 rides 30 min longer than on the direct way.": on_a_line(
        [EARLY, {"km": 20, "earliest": "07:00"}], [{"km": 5}], dwell_s=0
    ),
    "There is less than a minute to catch the train for 1 rider.": on_a_line(
        [{"km": 5, "arrive_by": "07:00"}], [VAN]
    ),
}


@pytest.mark.parametrize("text", SILLY)
def test_a_silly_plan_gets_a_hint_whose_offer_mends_it(text):
    [hint] = hints_for(solved(SILLY[text]))
    assert hint.text == text
    assert hints_for(solved(hint.mend(SILLY[text]))) == []


def test_a_paid_break_can_be_split_into_two_shifts():
    trips = [
        {"km": 5, "arrive_by": "07:00"},
        {"km": 5, "direction": "from_hub", "earliest": "17:00"},
    ]
    scenario = on_a_line(trips, [VAN | {"cost_per_day": 50}], buffer_min=3, max_wait_min=5)
    [hint] = hints_for(solved(scenario))
    assert hint.text.startswith("R1 stands idle for 10 h 03 min")
    figures = figures_of(solved(hint.mend(scenario)))
    assert (figures["unserved_persons"], figures["cars_used"]) == (0, 1)
    assert figures["service_cost"] == pytest.approx(50 + 20 * 0.3 + 21 / 60 * 12)


def test_two_vans_that_are_never_out_together_can_become_one():
    trips = [
        {"km": 5, "arrive_by": "07:00"},
        {"km": 5, "direction": "from_hub", "earliest": "17:00"},
    ]
    scenario = on_a_line(
        trips,
        [VAN | {"cost_per_day": 50}],
        buffer_min=3,
        cost_weight=5,
        fleet_size=2,
        max_wait_min=5,
    )
    before = solved(scenario)
    [hint] = hints_for(before)
    assert hint.text.startswith("No van is out from 06:57 to 17:00")
    after = solved(hint.mend(scenario))
    assert [figures_of(each)["cars_used"] for each in (before, after)] == [2, 1]
    assert figures_of(before)["service_cost"] - figures_of(after)["service_cost"] == pytest.approx(
        50
    )
    assert (fleet_in_words(after.scenario), hints_for(after)) == ("2 vans on 4 shifts", [])


def test_the_examples_need_no_hint(demo, service):
    assert hints_for(demo) == hints_for(service) == []
