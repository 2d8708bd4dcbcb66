import pytest

from drt_core.presentation.sentences.hints import hints_for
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


def test_the_examples_need_no_hint(demo, service):
    assert hints_for(demo) == hints_for(service) == []
