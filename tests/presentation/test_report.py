import pytest

from drt_core.presentation.report.document import write_report
from drt_core.roads.area_lookup import known_area
from drt_core.routing.solvers.search import Search
from drt_core.studies.door_to_door import door_to_door
from tests.tiny import on_a_line, small_service, solved


def report_of(result, anonymous=False):
    door = door_to_door(result, Search(iterations=10))
    return write_report(result, door, known_area(result.scenario), anonymous).decode()


def test_the_demo_report_is_small_and_whole(demo):
    page = report_of(demo)
    assert len(page.encode()) < 5_000_000
    assert page.count('class="driver"') == len(demo.days)
    assert all(words in page for words in ("OpenStreetMap contributors", "made up", "Assumptions"))


@pytest.mark.parametrize("anonymous", [False, True])
def test_the_report_says_that_it_assumes_empty_roads_while_the_factor_is_1(anonymous):
    scenario = on_a_line([{"km": 1}], [{"km": 2}])
    assert "assumes empty roads" in report_of(solved(scenario), anonymous)
    page = report_of(solved(scenario.with_settings(traffic_factor=1.3)), anonymous)
    assert "assumes empty roads" not in page
    assert "1.3 times as long" in page


def test_a_service_gets_a_run_sheet_for_each_car():
    page = report_of(solved(small_service()))
    assert page.count('class="driver"') == 2
    assert "5 riders on 3 runs" in page


@pytest.mark.parametrize("anonymous", [False, True])
@pytest.mark.parametrize(
    ("parties", "cars"), [([], []), ([{"km": 1}], []), ([{"km": 1}], [{"km": 2}])]
)
def test_own_matrices_and_empty_plans_get_a_report_with_a_map(parties, cars, anonymous):
    assert '"kind":"hub"' in report_of(solved(on_a_line(parties, cars)), anonymous)
