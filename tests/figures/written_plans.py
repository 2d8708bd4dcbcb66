"""Plans that are written out by the clock, and need no search."""

from drt_core.figures.result import Result
from drt_core.model.clock import parse_clock
from drt_core.model.plan import Plan
from drt_core.planning import open_network
from tests.tiny import problem_of


def route(car, times, *stops, **more):
    """`times` are those of leaving, the hub and arriving. A stop is its time, then its riders."""
    key = "alight_s" if more.get("direction") == "from_hub" else "board_s"
    calls = [
        {"at": ids[0], key: parse_clock(time), "riders": ids}
        for time, *ids in map(str.split, stops)
    ]
    keys = ("depart_s", "hub_s", "arrive_s")
    return dict(
        zip(keys, map(parse_clock, times.split()), strict=True), car=car, stops=calls, **more
    )


def written(scenario, routes, unserved=()):
    left = [{"id": party, "reason": "No seat."} for party in unserved]
    plan = Plan(objective_min=0, routes=routes, unserved=left)
    return Result(problem_of(scenario), plan, open_network(scenario))
