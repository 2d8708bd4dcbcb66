"""Each way of drawing days against a known truth: python -m benchmarks.samplers [MAP LAT LON]

The truth is a forecast, round Nendeln or round that point of a map file. Each sampler sees only a
sample of it, and a new one for each day, so that a row shows the sampler's bias and not one
sample's luck.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.scenarios import print_table
from drt_core import Scenario, load_scenario
from drt_core.demand.seeded_days import days_of
from drt_core.model.place import Place
from drt_core.roads.area_lookup import area_for
from drt_core.roads.prepared_area import Area
from tests.demand.known_truth import log_with_regulars, own_riders, planned, truth_round

_DAYS, _RIDERS, _STEPS = 40, 60, 10
_VANS = {30: 1, 60: 1, 120: 2, 240: 3}  # by the riders a day


def _rows(truth: Scenario, area: Area) -> Iterator[dict[str, object]]:
    samples = {
        "Truth": [truth] * _DAYS,
        "Own riders": [own_riders(truth, area, number) for number in range(_DAYS)],
        "Log": [log_with_regulars(truth, area, number) for number in range(_DAYS)],
    }
    for riders, vans in _VANS.items():
        for name, scenarios in samples.items():
            days = [days_of(each, area, riders=riders) for each in scenarios]
            figures = planned(days, vans, _STEPS)
            started_s = time.process_time()
            for number, each in enumerate(days):
                each.scenario(number)
            figures["Drawn in (ms)"] = 1000 * (time.process_time() - started_s) / _DAYS
            row = {"Riders": riders, "Vans": vans, "Days from": name}
            yield row | {key: round(value, 2) for key, value in figures.items()}


if __name__ == "__main__":
    hub, osm = load_scenario("service").hub, None
    if sys.argv[1:]:
        osm, hub = Path(sys.argv[1]), Place(id="M", lat=float(sys.argv[2]), lon=float(sys.argv[3]))
    truth = truth_round(hub, 1, riders_per_day=_RIDERS, within_m=4000, booked_before_percent=45)
    print_table(f"{_DAYS} made-up days in each row", list(_rows(truth, area_for(truth, osm))))
