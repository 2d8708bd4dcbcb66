"""The minutes that a plan's riders take between their doors and their trains."""

from drt_core.figures.result import Journey, Result
from drt_core.studies.options.option_figures import Minutes


def person_minutes(result: Result) -> Minutes:
    """Return the walks, rides and waits of all who are carried."""
    walk = sum(j.party.persons * (j.walk_s + j.hub_walk_s) for j in result.ridden) / 60
    ride = sum(j.party.persons * j.ride_min for j in result.ridden)
    whole = sum(j.party.persons * _journey_s(result, j) for j in result.ridden) / 60
    return Minutes(walk, ride, whole - walk - ride)


def _journey_s(result: Result, journey: Journey) -> float:
    """Return the time from the door to the train's departure, or from its arrival to the door.

    A rider stands at the stop from the start of the window that they were told.
    """
    party, start_s, end_s = journey.party, journey.leave_s, journey.arrive_s
    if party.from_hub:
        return end_s - (start_s if party.train_s is None else party.train_s)
    waits_s = journey.board_s - result.told_s.get(party.id, (journey.board_s,))[0]
    return (party.train_s or end_s) - start_s + max(waits_s, 0)
