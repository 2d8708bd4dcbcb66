"""The tables that pages show and exports write."""

import math
from typing import Any

import pandas as pd

from drt_core.model.clock import show_clock
from drt_core.results.figures import DEFINITIONS, figures_of
from drt_core.results.result import Result
from drt_core.results.stories import CREDIT, MADE_UP, party_story
from drt_core.words import listed


def _table(columns: str, rows: list[tuple[Any, ...]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=columns.split("|"))


def summary_table(result: Result) -> pd.DataFrame:
    scenario, rows = result.scenario, list[tuple[Any, ...]]()
    rows.append(("Scenario", scenario.name, "", MADE_UP if scenario.made_up else ""))
    for key, value in figures_of(result).items():
        label, unit, decimals, meaning = DEFINITIONS[key]
        rounded = None if math.isnan(value) else round(value, decimals or None)
        rows.append((label, rounded, unit.replace("$", scenario.rates.currency), meaning))
    if result.network.follows_roads:
        rows.append(("Source", CREDIT, "", ""))
    return _table("Figure|Value|Unit|Definition", rows)


def riders_table(result: Result) -> pd.DataFrame:
    rows = [
        (
            *(j.party.id, j.party.name or "", j.party.persons, j.car.label, j.stop.label),
            *(round(j.walk_m), show_clock(j.leave_s), show_clock(j.board_s), show_clock(j.hub_s)),
            *(round(j.walk_min, 2), round(j.ride_min, 2)),
        )
        for j in result.journeys.values()
    ]
    return _table(
        "Party|Name|Persons|Car|Stop|Walk (m)|Leaves|Boards|At the hub|Walking (min)|Riding (min)",
        rows,
    )


def journeys_table(result: Result) -> pd.DataFrame:
    rows = [(p.label, p.persons, party_story(result, p)) for p in result.scenario.demand]
    return _table("Party|Persons|Journey", rows)


def stops_table(result: Result) -> pd.DataFrame:
    """The paper's Table 5."""
    rows = []
    for day in result.days:
        stops = (stop for run in day.runs for stop in run.route.stops)
        for number, stop in enumerate(stops, 1):
            at, using = result.stops[stop.at], [result.journeys[r] for r in stop.riders]
            walkers = listed((f"{j.party.label} ({j.walk_m:.0f} m)" for j in using if j.walks), 99)
            where = (at.label, result.network.kerb(at).street or "")
            rows.append(
                (
                    day.car.label,
                    number,
                    show_clock(stop.time_s),
                    *where,
                    walkers,
                    result.persons_at(stop),
                )
            )
    return _table("Car|Stop|Time|At the door of|Street|Walking there|Persons", rows)


def cars_table(result: Result) -> pd.DataFrame:
    """The paper's Table 6."""
    rows = []
    for day in result.days:
        places = [day.car.origin, *(leg.end for leg in day.legs)]
        if day.onward.start.id == day.onward.end.id:
            places.pop()
        at_hub = ", ".join(show_clock(run.route.hub_s) for run in day.runs)
        times = show_clock(day.depart_s), at_hub, show_clock(day.arrive_s)
        amounts = (round(x, 1) for x in (day.km, day.minutes, day.extra_km, day.extra_min))
        route = " → ".join(place.label for place in places)
        rows.append((day.car.label, route, day.persons, day.car.seats, *times, *amounts))
    return _table(
        "Car|Route|Riders|Seats|Leaves|At the hub|Arrives|km|Minutes|Extra km|Extra minutes", rows
    )


def unserved_table(result: Result) -> pd.DataFrame:
    parties = ((result.parties[party], reason) for party, reason in result.unserved.items())
    return _table(
        "Party|Name|Persons|Why", [(p.id, p.name or "", p.persons, why) for p, why in parties]
    )


def idle_table(result: Result) -> pd.DataFrame:
    idle = (car for car in result.problem.fleet if car.id in result.idle)
    return _table("Car|Seats|Why", [(car.label, car.seats, result.idle[car.id]) for car in idle])


def all_tables(result: Result) -> dict[str, pd.DataFrame]:
    return {
        "summary": summary_table(result),
        "riders": riders_table(result),
        "stops": stops_table(result),
        "cars": cars_table(result),
        "unserved": unserved_table(result),
        "idle cars": idle_table(result),
    }
