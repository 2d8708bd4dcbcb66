"""Long ways to a kerb. They break no rule and no plan can mend them, so they must be told."""

import math

from drt_core.figures.result import FAR_FROM_KERB_M, WORTH_A_WORD_M, Journey, Result
from drt_core.model.distance import apart_m
from drt_core.model.place import Place
from drt_core.presentation.sentences.names import hub_name
from drt_core.routing.problem import or_unlimited
from drt_core.routing.reasons.reason_wording import off_road_in_words
from drt_core.words import listed

LONG_M = 300
LONG_FROM_HUB_M = 150


def _is_long(result: Result, journey: Journey) -> bool:
    """Return whether the walk that no car can spare a party is long, or beyond its limit."""
    needed_m = min(journey.walk_m, journey.own_kerb_m)
    return math.isfinite(journey.own_kerb_m) and (
        needed_m >= FAR_FROM_KERB_M and needed_m > min(_limit_m(result, journey), LONG_M)
    )


def _limit_m(result: Result, journey: Journey) -> float:
    return min(result.scenario.settings.max_walk_m, or_unlimited(journey.party.max_walk_m))


def why_long(result: Result, journey: Journey) -> str:
    """Return why a party's walk is long, as a clause; empty if it is not."""
    if not _is_long(result, journey):
        return ""
    if journey.party.id in result.problem.travel.on_other_roads:
        return "on this map no car can get from the hub to that street"
    return "no car can get to the door"


def long_ways(result: Result) -> list[str]:
    """Return sentences on the riders, hubs and cars that are far from their kerbs."""
    hubs = (_far_hub(result, hub) for hub in result.scenario.all_hubs())
    return list(filter(None, [_far_riders(result), *hubs, _far_cars(result)]))


def set_down_story(result: Result, hub: Place) -> str:
    """Return where cars set down for a hub, and how far that is from it."""
    name = hub_name(result.scenario, hub) if result.scenario.hubs else "the hub"
    if fault := result.problem.travel.off_road.get(hub.id):
        return f"No car can get to {name}: it {off_road_in_words(fault)}."
    street, (walk_s, walk_m) = result.network.kerb(hub).street, result.walk(hub, hub)
    where = f"Cars set down in {street}," if street else "Cars set down"
    if not WORTH_A_WORD_M <= walk_m < math.inf:
        return f"{where} right at {name}."
    minutes = "under a minute" if walk_s < 60 else f"{walk_s / 60:.0f} min"
    return f"{where} {walk_m:,.0f} m from {name}. That adds {minutes} on foot to every journey."


def _far_riders(result: Result) -> str | None:
    far = [j for j in result.ridden if _is_long(result, j)]
    if not far:
        return None
    j, *others = sorted(far, key=lambda journey: -journey.walk_m)
    limit_m = _limit_m(result, j)
    over = f", despite a limit of {limit_m:,g} m" if j.walk_m > limit_m else ""
    text = f"{j.party.label} must walk {j.walk_m:,.0f} m{over}, since {why_long(result, j)}"
    if j.walk_m < j.own_kerb_m:
        text += f": even the nearest kerb is {j.own_kerb_m:,.0f} m away"
    like = listed(f"{other.party.label} ({other.walk_m:,.0f} m)" for other in others)
    return f"{text}. Also far from any car: {like}." if others else f"{text}."


def _far_hub(result: Result, hub: Place) -> str | None:
    if hub.id in result.problem.travel.off_road:
        return set_down_story(result, hub)
    if not LONG_FROM_HUB_M < (walk_m := result.walk(hub, hub)[1]) < math.inf:
        return None
    near = [
        j.party.label
        for j in result.ridden
        if j.hub == hub and apart_m((hub.lat, hub.lon), (j.party.lat, j.party.lon)) < walk_m / 2
    ]
    pointless = f" For {listed(near)}, the hub itself may be nearer than that." if near else ""
    return set_down_story(result, hub) + pointless


def _far_cars(result: Result) -> str | None:
    apart = result.problem.travel.on_other_roads - {hub.id for hub in result.scenario.all_hubs()}
    far = [
        day.car.label
        for day in result.days
        if any(
            end.id in apart and result.walk(end, end)[1] > LONG_M
            for end in (day.car.origin, day.car.destination)
        )
    ]
    if not far:
        return None
    return (
        f"On this map no road for cars joins the start or the end of {listed(far)} to the hub. "
        "The plan begins and ends such a trip at the nearest road that does."
    )
