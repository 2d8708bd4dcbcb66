"""The numbers of a study of fleets, as tables."""

import math
from collections.abc import Iterable, Sequence

import pandas as pd

from drt_core.editing.version_2_vans import count_vehicles
from drt_core.figures.definitions import DEFINITIONS
from drt_core.figures.plan_figures import rounded
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.studies.days.day_plans import DayPlan
from drt_core.studies.days.sizing import Sizing


def with_fleet(sizing: Sizing, size: int) -> Scenario:
    return sizing.days.own.with_settings(fleet_size=size)


def vehicles(sizing: Sizing, size: int) -> int:
    """Return how many cars or vans a `fleet_size` makes."""
    return count_vehicles(with_fleet(sizing, size).fleet())


def out_of_reach_percent(sizing: Sizing) -> float:
    size = max(sizing.plans)
    beyond = sum(plan.out_of_reach_persons for plan in sizing.plans[size])
    riders = sizing.total(size, "served_persons") + sizing.total(size, "unserved_persons")
    return 100 * beyond / max(riders, 1)


def trips_of(
    plans: Sequence[DayPlan], riders: Iterable[Sequence[Party]]
) -> list[tuple[float, float, int, int, int]]:
    """Return the trips of all days: (lat, lon, persons, those left behind, those out of reach)."""
    trips = []
    for plan, parties in zip(plans, riders, strict=True):
        behind, beyond = set(plan.left_behind), {party for party, *_ in plan.out_of_reach}
        trips += [
            (
                p.lat,
                p.lon,
                p.persons,
                p.persons if n in behind else 0,
                p.persons if n in beyond else 0,
            )
            for n, p in enumerate(parties)
            if n not in plan.on_foot and not p.no_show
        ]
    return trips


def days_table(sizing: Sizing) -> pd.DataFrame:
    """Return a table with one row for each day and fleet size.

    `drt days` writes these columns; new ones go last.
    """
    rows, names = [], sizing.days.names
    counts = {size: vehicles(sizing, size) for size in sizing.plans}
    for day in sorted(range(sizing.n_days), key=lambda day: (len(names[day]), names[day])):
        for size, plans in sizing.plans.items():
            plan = plans[day]
            figures = {
                key: int(value) if DEFINITIONS[key].is_count else rounded(value, 3)
                for key, value in plan.figures.items()
            }
            persons = sum(figures[f"{kind}_persons"] for kind in ("served", "unserved", "on_foot"))
            in_reach = figures["served_persons"] + plan.left_behind_persons
            rows.append(
                {"day": names[day], "fleet_size": size, "persons": persons}
                | {"unserved_persons": figures["unserved_persons"]}
                | {"objective_min": plan.objective_min, "service_cost": figures["service_cost"]}
                | {"out_of_reach_persons": plan.out_of_reach_persons}
                | {"served_percent": round(plan.served_percent, 2) if in_reach else math.nan}
                | {"vehicles": counts[size]}
                | figures
            )
    return pd.DataFrame(rows)
