"""The vans' cost a rider at other levels of demand."""

from types import SimpleNamespace

import pytest

from drt_core.files.tables.shift_cells import read_roster
from drt_core.routing.solvers.search import Search
from drt_core.studies.roster.other_demand import demand_point, doubled
from drt_core.studies.roster.roster_study import study_rosters
from tests.studies.peak_town import day, peak_town, written_study


@pytest.mark.parametrize(("drawn", "km"), [(20, 80), (25, 100), (16, 64)])
def test_a_point_does_not_depend_on_how_many_riders_its_days_drew(drawn, km):
    usual = written_study([day(40)] * 2).answer
    half = written_study([day(drawn, km=km)] * 2, "06:00-20:00").answer
    cost = (50 + 14 * 30 + 80 * 0.5) * 1.1
    assert demand_point(half, usual, 0.5) == pytest.approx((cost / 20, 100, 15))


def test_a_doubled_roster_keeps_its_shape_with_the_fewest_vans_that_do():
    known = written_study([day(40)] * 2, "06:00-20:00\n06:00-09:00").answer
    planner = SimpleNamespace(run_days=lambda vans, n, _: [day(80, 9 * (len(vans) < 3))] * n)
    assert doubled(planner, known, 4).roster == read_roster("06:00-20:00\n06:00-09:00\n06:00-09:00")


def test_a_study_ends_with_the_outer_points():
    *_, inner, quarter, whole = study_rosters(peak_town(), None, Search())
    assert [list(study.by_demand) for study in (inner, quarter, whole)] == [
        [0.5, 2],
        [0.25, 0.5, 2],
        [0.25, 0.5, 2, 4],
    ]
    assert whole.by_demand[0.25].cost_per_rider > whole.by_demand[4].cost_per_rider
