"""Plans in words: a rider's journey, a car's run sheet, and what sharing and walking change."""

import math
from typing import NamedTuple

from drt_core.model.clock import show_clock
from drt_core.model.plan import Plan
from drt_core.model.scenario import Party, Scenario
from drt_core.results.figures import Figures
from drt_core.results.result import Journey, Result, Run
from drt_core.words import counted, listed

CREDIT = "Map data © OpenStreetMap contributors, ODbL 1.0"
MADE_UP = "The riders and cars are made up."
_WORTH_A_WORD_M = 30  # a shorter way to one's own kerb is just stepping outside


class Call(NamedTuple):
    time: str
    place: str
    action: str
    aboard: int


def stop_name(result: Result, stop: Party) -> str:
    street = result.network.kerb(stop).street
    return f"{street} ({stop.label})" if street else f"the stop of {stop.label}"


def journey_story(result: Result, journey: Journey) -> str:
    street = result.network.kerb(journey.stop).street
    board = f"{journey.car.label} at {show_clock(journey.board_s)}"
    arrive = f"at {result.hub.label} {show_clock(journey.hub_s)}"
    if not journey.walks and journey.walk_m < _WORTH_A_WORD_M:
        return f"Board {board} outside the door{f' in {street}' if street else ''}, {arrive}."
    where = stop_name(result, journey.stop) if journey.walks else street or "the kerb"
    leave = (
        f"Leave at {show_clock(max(journey.leave_s, 0))}, walk {journey.walk_m:,.0f} m to {where}"
    )
    return f"{leave}, board {board}, {arrive}."


def party_story(result: Result, party: Party) -> str:
    if party.id in result.unserved:
        return f"Not served: {result.unserved[party.id]}."
    return journey_story(result, result.journeys[party.id])


def run_sheet(result: Result, run: Run) -> list[Call]:
    def end(role: str, leg_end: int) -> str:
        place = (run.car.origin, run.car.destination)[leg_end]
        return place.name or result.network.kerb(place).street or f"{role} {place.id}"

    calls = [Call(show_clock(run.route.depart_s), end("origin", 0), "Leave", 0)]
    for stop, onward in zip(run.route.stops, run.legs[1:], strict=False):
        riders = [result.parties[rider] for rider in stop.riders]
        names = listed(
            (f"{r.label} ({r.persons})" if r.persons > 1 else r.label for r in riders), 99
        )
        place = stop_name(result, result.parties[stop.at])
        calls.append(Call(show_clock(stop.board_s), place, f"Collect {names}", onward.aboard))
    drop = f"Set down {counted(run.persons, 'rider')}"
    calls.append(Call(show_clock(run.route.hub_s), result.hub.label, drop, 0))
    if run.car.destination.id != result.hub.id:
        calls.append(Call(show_clock(run.route.arrive_s), end("destination", 1), "Arrive", 0))
    return calls


def run_story(run: Run) -> str:
    story = (
        f"{run.persons} of {counted(run.car.seats, 'seat')}, {run.km:.1f} km in "
        f"{run.minutes:.0f} min"
    )
    if math.isnan(run.extra_km):
        return f"{story}."
    return (
        f"{story}: {run.extra_km:+z.1f} km and {run.extra_min:+z.0f} min on the driver's own trip."
    )


def proof_story(plan: Plan) -> str | None:
    if plan.optimal:
        return "Proven best: no better plan exists."
    if not plan.lower_bound_min:
        return None
    gap_percent = math.ceil(1000 * (plan.objective_min / plan.lower_bound_min - 1)) / 10
    among = " that serves as many" if plan.unserved else ""
    return f"At most {gap_percent:g} % above the best possible plan{among}."


def walking_story(walking: Figures, door: Figures) -> str:
    """Minutes compare only between plans that serve as many."""
    more = int(walking["served_persons"] - door["served_persons"])
    if more:
        return (
            f"With walks, {counted(abs(more), 'rider')} {'more' if more > 0 else 'fewer'} can be "
            "served than door to door, so the total minutes do not compare."
        )
    if not walking["served_persons"]:
        return "Nobody is served, with or without walks."
    if not walking["walkers"]:
        return "Walking does not help here: everyone is collected at their own door."
    saved_min = door["total_min"] - walking["total_min"]
    who = (
        f"{counted(int(walking['walkers']), 'rider')} walking {walking['mean_walk_m']:,.0f} "
        "m on average"
    )
    if abs(saved_min) < 0.05:
        return f"With {who}, the total travel time is the same as door to door."
    percent = 100 * abs(saved_min) / max(door["total_min"], 1e-9)
    change = (
        f"{abs(saved_min):,.1f} minutes ({percent:.1f} %) {'less' if saved_min > 0 else 'more'}"
    )
    return f"With {who}, all riders together travel {change} than door to door."


def alone_story(alone: Figures) -> str:
    if not alone["served_persons"]:
        return "No rider can reach the hub by road."
    return (
        f"If everyone drives, {counted(int(alone['cars_on_road']), 'car')} "
        f"cover {alone['road_km']:,.0f} km, and the trip takes "
        f"{alone['min_per_rider']:.1f} minutes, "
        "not counting the search for a parking space."
    )


def sharing_story(shared: Figures, alone: Figures) -> str:
    if not shared["served_persons"]:
        return "No car can take any of the riders, so sharing changes nothing."
    fewer_cars = int(alone["cars_on_road"] - shared["cars_on_road"])
    saved_km = alone["road_km"] - shared["road_km"]
    longer_min = shared["min_per_rider"] - alone["min_per_rider"]
    story = (
        f"Sharing takes {counted(max(fewer_cars, 0), 'car')} off the road "
        f"{'and saves' if saved_km >= 0 else 'but adds'} {abs(saved_km):,.0f} km of driving"
    )
    if behind := int(shared["unserved_persons"]):
        return f"{story}. It has no seat for {counted(behind, 'rider')}."
    return (
        f"{story}; a trip takes {abs(longer_min):.1f} minutes "
        f"{'longer' if longer_min >= 0 else 'less'}."
    )


def assumptions(scenario: Scenario, follows_roads: bool) -> list[tuple[str, str]]:
    rows = []
    for record in (scenario.settings.replace(fleet_size=len(scenario.fleet())), scenario.rates):
        for key, field in type(record).model_fields.items():
            value = getattr(record, key)
            if isinstance(value, bool):
                value = "yes" if value else "no"
            text = f"{value:,g}" if isinstance(value, int | float) else value or "no limit"
            rows.append((field.title or key, text))
    source = (
        "OpenStreetMap's roads, with speeds by class and limit"
        if follows_roads
        else "its own matrices"
    )
    return [*rows, ("Travel times", f"From {source}")]
