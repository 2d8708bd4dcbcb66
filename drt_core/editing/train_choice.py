"""The trains that a scenario keeps, and how riders come to be on one.

A party's train is its `arrive_by`, or from the hub its `earliest`. The transfer margin is the
setting `buffer_min`: cars are at the hub that long before the train.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from drt_core.editing.booking_times import rough_drive_s, with_booking_moved
from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.model.train_call import CallKind, TrainCall

FARTHEST_MOVE_MIN = 60


class Met(NamedTuple):
    """A scenario whose riders were moved to trains, with who moved and who could not."""

    scenario: Scenario
    moved: list[Party]
    stranded: list[Party]  # with no train near their time, which they keep


def calls_at(
    scenario: Scenario, hub_id: str | None, kind: CallKind | None = None
) -> list[TrainCall]:
    """Return a hub's departures, arrivals or both, in the order of time."""
    hub = scenario.hub_by_id(hub_id)
    calls = (call for call in scenario.trains if scenario.hub_by_id(call.hub) is hub)
    return sorted((c for c in calls if kind in (None, c.kind)), key=lambda call: call.time_s)


def calls_for(scenario: Scenario, party: Party) -> list[TrainCall]:
    """Return the trains that a party could take, or come off."""
    return calls_at(scenario, party.hub, "arrival" if party.from_hub else "departure")


def with_calls(scenario: Scenario, hub_id: str | None, calls: Iterable[TrainCall]) -> Scenario:
    """Return the scenario with these trains in place of that hub's."""
    hub = scenario.hub_by_id(hub_id)
    others = [call for call in scenario.trains if scenario.hub_by_id(call.hub) is not hub]
    own_id = hub.id if hub and hub is not scenario.hub else None
    own = dict.fromkeys(call.replace(hub=own_id) for call in calls)
    return scenario.replace(trains=sorted([*others, *own], key=lambda call: call.time_s))


def on_train(party: Party, train_s: float | None) -> Party:
    """Return the party with this train, or with none.

    Its other times and its booking move along with its train. If it had none, they yield to the
    train.
    """
    key = "earliest" if party.from_hub else "arrive_by"
    if train_s is None:
        return party.replace(**{key: None})
    times_s, own_s = {}, (*party.board_window_s, party.arrive_by_s)
    if party.train_s is not None:
        later_s = train_s - party.train_s
        for name, time_s in zip(("earliest", "latest", "arrive_by"), own_s, strict=True):
            if getattr(party, name):
                times_s[name] = max(time_s + later_s, 0)
    else:
        if party.earliest and own_s[0] < train_s:
            times_s["earliest"] = own_s[0]
        later_s = min(train_s - max(time_s for time_s in own_s if time_s < math.inf), 0)
        if party.booked_at and parse_clock(party.booked_at) + later_s >= train_s:
            party = party.replace(booked_at=None)
    party = with_booking_moved(party, later_s)
    times = {name: write_clock(time_s) for name, time_s in (times_s | {key: train_s}).items()}
    return party.replace(**{"earliest": None, "latest": None, "arrive_by": None} | times)


def put_on_train(scenario: Scenario, party_id: str, train_s: float | None) -> Scenario:
    demand = [on_train(p, train_s) if p.id == party_id else p for p in scenario.demand]
    return scenario.replace(demand=demand)


def on_nearest_train(scenario: Scenario, party_id: str) -> Scenario:
    """Move a party to the listed train that is nearest to its own time.

    This is for a party that is new, or has changed its direction or hub.
    """
    party = next(party for party in scenario.demand if party.id == party_id)
    times_s, wish_s = [call.time_s for call in calls_for(scenario, party)], party.train_s
    if wish_s is None or not times_s:
        return scenario
    return put_on_train(scenario, party_id, min(times_s, key=lambda time_s: abs(time_s - wish_s)))


def meet_trains(scenario: Scenario, only: Iterable[Party] | None = None) -> Met:
    """Move each party, or `only` these, to a listed train.

    To the hub, that is the first train that a party can catch; from it, the last one in by its
    time.
    """
    wanted = {party.id for party in (scenario.demand if only is None else only)}
    timetables: dict[tuple[str | None, bool], list[int]] = {}
    demand, moved, stranded = [], [], []
    for party in scenario.demand:
        if (way := (party.hub, party.from_hub)) not in timetables:
            timetables[way] = [call.time_s for call in calls_for(scenario, party)]
        times_s, wish_s = timetables[way], _wish_s(scenario, party)
        if party.id in wanted and times_s and wish_s is not None and party.train_s not in times_s:
            if (train_s := _train_s(times_s, wish_s, party.from_hub)) is None:
                stranded.append(party)
            else:
                # Whoever named a pick-up time is ready by then, but need not be collected by it.
                freed = party if party.from_hub else party.replace(latest=None, arrive_by=None)
                moved.append(party := on_train(freed, train_s))
        demand.append(party)
    logged_day = scenario.logged_day and scenario.logged_day.replace(meets_trains=True)
    return Met(scenario.replace(demand=demand, logged_day=logged_day), moved, stranded)


def _train_s(times_s: Sequence[int], wish_s: float, from_hub: bool) -> int | None:
    place = bisect_right(times_s, wish_s) - 1 if from_hub else bisect_left(times_s, wish_s)
    if 0 <= place < len(times_s) and abs(times_s[place] - wish_s) <= FARTHEST_MOVE_MIN * 60:
        return times_s[place]
    return None


def _wish_s(scenario: Scenario, party: Party) -> float | None:
    """Return when a party would be ready for a train, or wants to leave the hub."""
    first_s, last_s = party.board_window_s
    pick_ups_s = [first_s] if party.earliest else []
    if party.latest:
        pick_ups_s.append(last_s)
    if party.from_hub or not (pick_ups_s and scenario.hub_by_id(party.hub)):
        return pick_ups_s[0] if pick_ups_s else party.train_s
    lead_s = rough_drive_s(scenario, party) + scenario.settings.buffer_min * 60
    if party.train_s is None:
        return sum(pick_ups_s) / len(pick_ups_s) + lead_s
    return max(party.train_s, first_s + lead_s)
