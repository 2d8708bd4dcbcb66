"""Plans in words: a rider's journey, a car's run sheet, and what sharing and walking change."""

import math
from typing import NamedTuple

from drt_core.model.clock import show_clock
from drt_core.model.plan import Plan
from drt_core.model.scenario import Party, Place, Scenario
from drt_core.results.figures import Figures
from drt_core.results.result import CarDay, Journey, Result
from drt_core.words import counted, listed

CREDIT = "Map data © OpenStreetMap contributors, ODbL 1.0"
MADE_UP = "The riders and cars are made up."
_WORTH_A_WORD_M = 30  # a shorter way to one's own kerb is just stepping outside


class Call(NamedTuple):
    time: str
    place: str
    action: str
    aboard: int


def stop_name(result: Result, stop: Place) -> str:
    if not isinstance(stop, Party):
        return stop.name or f"stop {stop.id}"
    street = result.network.kerb(stop).street
    return f"{street} ({stop.label})" if street else f"the stop of {stop.label}"


def journey_story(result: Result, journey: Journey) -> str:
    j, street = journey, result.network.kerb(journey.stop).street
    board, walk = f"{j.car.label} at {show_clock(j.board_s)}", f"walk {j.walk_m:,.0f} m"
    at_the_door = not j.walks and j.walk_m < _WORTH_A_WORD_M
    door = f"outside the door{f' in {street}' if street else ''}"
    where = stop_name(result, j.stop) if j.walks else street or "the kerb"
    hub_walk_m = j.hub_walk_s / 60 * result.scenario.settings.walk_speed_m_per_min
    hub_walk = f"walk {hub_walk_m:,.0f} m" if hub_walk_m >= _WORTH_A_WORD_M else ""
    if j.from_hub:
        start = f"Board {board} at {j.hub.label}"
        if hub_walk:
            start = f"Leave {j.hub.label} at {show_clock(j.leave_s)}, {hub_walk}, board {board}"
        if at_the_door:
            return f"{start}, get off {door} at {show_clock(j.alight_s)}."
        alight = f"get off at {where} at {show_clock(j.alight_s)}"
        return f"{start}, {alight}, {walk}, there at {show_clock(j.arrive_s)}."
    arrive = f"at {j.hub.label} {show_clock(j.arrive_s)}"
    if hub_walk:
        arrive = f"get off at {show_clock(j.alight_s)}, {hub_walk}, {arrive}"
    if at_the_door:
        return f"Board {board} {door}, {arrive}."
    return f"Leave at {show_clock(max(j.leave_s, 0))}, {walk} to {where}, board {board}, {arrive}."


def party_story(result: Result, party: Party) -> str:
    if party.id in result.unserved:
        return f"Not served: {result.unserved[party.id]}."
    if party.id not in result.journeys:
        hub, way = result.hub_for(party), "from" if party.direction == "from_hub" else "to"
        return f"Needs no car: walks {result.walk(party, hub)[1]:,.0f} m {way} {hub.label}."
    return journey_story(result, result.journeys[party.id])


def run_sheet(result: Result, day: CarDay) -> list[Call]:
    """Leaving, then one call for the end of each leg."""

    def end(role: str, place: Place) -> str:
        return place.name or result.network.kerb(place).street or f"{role} {place.id}"

    calls = [Call(show_clock(day.depart_s), end("origin", day.car.origin), "Leave", 0)]
    for run in day.runs:
        at_hub, at_stop = ("Collect", "Set down") if run.from_hub else ("Set down", "Collect")
        for leg, aboard in zip(run.legs, [*(leg.aboard for leg in run.legs[1:]), 0], strict=True):
            if leg.stop is None:
                action = f"{at_hub} {counted(run.persons, 'rider')}"
                calls.append(Call(show_clock(run.route.hub_s), leg.end.label, action, aboard))
                continue
            riders = [result.parties[rider] for rider in leg.stop.riders]
            names = listed(
                (f"{r.label} ({r.persons})" if r.persons > 1 else r.label for r in riders), 99
            )
            calls.append(
                Call(
                    show_clock(leg.stop.time_s),
                    stop_name(result, leg.end),
                    f"{at_stop} {names}",
                    aboard,
                )
            )
    if day.onward.start.id != day.onward.end.id:
        calls.append(
            Call(show_clock(day.arrive_s), end("destination", day.onward.end), "Arrive", 0)
        )
    return calls


def day_story(day: CarDay) -> str:
    load = f"{day.persons} of {counted(day.car.seats, 'seat')}"
    if len(day.runs) > 1:
        load = f"{counted(day.persons, 'rider')} on {len(day.runs)} runs"
    story = f"{load}, {day.km:.1f} km in {day.minutes:.0f} min"
    if math.isnan(day.extra_km) or day.car.max_runs > 1:
        return f"{story}."
    return (
        f"{story}: {day.extra_km:+z.1f} km and {day.extra_min:+z.0f} min on the driver's own trip."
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
            if not scenario.shows(type(record), key):
                continue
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
