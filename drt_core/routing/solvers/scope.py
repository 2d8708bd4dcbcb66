"""What `paper` and `exact` cannot plan. `hybrid` plans everything."""

from drt_core.routing.problem import Problem
from drt_core.words import listed

_ONE_RUN_TO_ONE_HUB = ("shifts", "max_runs", "direction", "hubs", "stops", "door_stops")
_BEYOND = {
    "hybrid": (),
    "exact": _ONE_RUN_TO_ONE_HUB,
    "paper": (*_ONE_RUN_TO_ONE_HUB, "cost_weight"),
}
_MEANINGS = {
    "shifts": "rostered vans",
    "max_runs": "several runs for a car",
    "direction": "trips from the hub",
    "hubs": "further hubs",
    "stops": "listed stops",
    "door_stops": "without stops at doors",
    "cost_weight": "with a weight on the cost",
}


def why_declined(problem: Problem, solver: str) -> str | None:
    """Return a sentence on the keys that take a scenario outside the solver's model, if any do."""
    if problem.is_dispatched and solver != "hybrid":
        return (
            f"The {solver} solver cannot take bookings as they come (booked_at). Use hybrid, or "
            "plan with foresight."
        )
    in_use = {
        "shifts": problem.is_rostered,
        "max_runs": any(car.max_runs > 1 and not car.shifts for car in problem.fleet),
        "direction": any(rider.from_hub for rider in problem.riders),
        "hubs": any(rider.hub != problem.main_hub for rider in problem.riders),
        "stops": bool(problem.scenario.stops),
        "door_stops": not problem.scenario.settings.door_stops,
        "cost_weight": problem.rules.cost_weight > 0,
    }
    beyond = listed(f"{_MEANINGS[key]} ({key})" for key in _BEYOND[solver] if in_use[key])
    return f"The {solver} solver cannot plan {beyond}. Use hybrid." if beyond else None
