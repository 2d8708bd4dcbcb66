"""A roster study's speed, and how its answer holds: python -m benchmarks.roster [MAP LAT LON]

Each study starts with an empty cache of days, and with its map and the dispatcher ready.
"""

import os
import sys
import tempfile
import time

from benchmarks.scenarios import print_table
from drt_core import Scenario, load_scenario, solve
from drt_core.demand.seeded_days import days_of
from drt_core.editing.promises import with_usual_exit, with_usual_promises
from drt_core.editing.rosters import as_studied
from drt_core.editing.van_type import van_type_of, with_vans
from drt_core.folders import cache_folder
from drt_core.model.clock import write_clock
from drt_core.model.forecast import REAL_HABITS
from drt_core.presentation.findings.roster_findings import answer
from drt_core.presentation.findings.what_if_findings import walking_story
from drt_core.roads.area_lookup import area_for
from drt_core.routing.solvers.search import Search
from drt_core.studies.roster.roster_days import RosterPlanner
from drt_core.studies.roster.roster_study import study_rosters
from drt_core.studies.roster.trial import RosterTrial

_RIDERS, _TRAFFIC = 150, 1.2
_SEEDS, _FURTHER_DAYS, _FURTHER_SEED = range(5), 100, 1000


def new_study() -> Scenario:
    """Return a new study as the dashboard starts it, round Nendeln or on the map that is named."""
    service = load_scenario("service")
    where: dict[str, object] = {"area": service.area, "hub": service.hub}
    if sys.argv[1:]:
        path, lat, lon = sys.argv[1:]
        where = {"area": {"file": path}, "hub": {"id": "M", "lat": lat, "lon": lon}}
    trains = [
        {"kind": kind, "time": write_clock(time_s + later_s)}
        for time_s in range(6 * 3600, 21 * 3600, 1800)
        for kind, later_s in (("departure", 0), ("arrival", 600))
    ]
    demand = {"trains": trains, "forecast": REAL_HABITS.replace(riders_per_day=_RIDERS)}
    town = Scenario.from_dict(where | demand | {"study": {"corners": True}})
    town = with_vans(with_usual_exit(with_usual_promises(town)), van_type_of(town), 1)
    return town.with_settings(traffic_factor=_TRAFFIC)


def _speed(name: str, town: Scenario) -> dict[str, object]:
    (cache_folder("") / "days.sqlite").unlink(missing_ok=True)  # in the temporary folder
    area, times_s, started_s = area_for(town), dict[str, float](), time.perf_counter()
    for study in study_rosters(town, area, Search()):
        stage = "Everything" if 4 in study.by_demand else "Roster" if study.is_chosen else "First"
        times_s.setdefault(f"{stage} (s)", round(time.perf_counter() - started_s, 1))
    print(answer(study), walking_story(study), flush=True)
    return {"Riders book": name, **times_s}


def _how_it_holds(town: Scenario) -> list[dict[str, object]]:
    """Run each seed's recommended roster, and the lean one below it, on many further days."""
    area, studied = area_for(town), as_studied(town)
    many = studied.replace(study=studied.study.replace(days=_FURTHER_DAYS))
    further, rows = RosterPlanner(days_of(many, area, _FURTHER_SEED), Search()), []
    for seed in _SEEDS:
        study = next(s for s in study_rosters(town, area, Search(seed=seed)) if s.has_all_rosters)
        for name in ("lean", "recommended"):
            if own := study.trials.get(name):
                trial = RosterTrial(many, own.roster, further.run_days(own.roster, _FURTHER_DAYS))
                row: dict[str, object] = {"Seed": seed, "Roster": name, "Van-hours": own.van_hours}
                met = {"Met of its 30": own.days_met, f"Of {_FURTHER_DAYS} more": trial.days_met}
                rows.append(row | {"A year": round(own.cost_per_year, -3)} | met)
    return rows


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DRT_CACHE_DIR"] = folder
        solve(load_scenario("service"), iterations=1)
        town = new_study()
        assert town.forecast
        known = town.replace(forecast=town.forecast.replace(booked_before_percent=100))
        rows = [_speed("As at real services", town), _speed("The evening before", known)]
        print_table(f"30 days of {_RIDERS} riders", rows)
        print_table("Days on target", _how_it_holds(town))
