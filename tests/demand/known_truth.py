"""A forecast as the known truth, and what each way of drawing days makes of a sample of it.

The benchmarks use this too.
"""

from collections import Counter

from drt_core import Scenario
from drt_core.demand.seeded_days import days_of
from drt_core.editing.logged_days import packed
from drt_core.editing.promises import with_usual_promises
from drt_core.editing.van_type import van_type_of, with_vans
from drt_core.files.imports.train_lists import typed_calls
from drt_core.routing.solvers.search import Search
from drt_core.studies.days.day_planner import DayPlanner, Variant

_SAMPLE_SEED = 1000  # the samples share no rider with the days that they are judged by
_LOG_DAYS = 10


def truth_round(hub, vans, **forecast):
    """Return a service with a train each way every half hour."""
    trains = [*typed_calls("every 30 min from 6:00 to 20:00", "departure")]
    trains += typed_calls("every 30 min from 6:10 to 20:10", "arrival")
    zone = Scenario(hub=hub, trains=trains, forecast=forecast, study={"days": 100})
    return with_vans(with_usual_promises(zone), van_type_of(zone), vans)


def own_riders(truth, area, number):
    """Return a scenario that knows one day of the truth, and nothing else."""
    return days_of(truth, area, _SAMPLE_SEED).scenario(number)


def log_with_regulars(truth, area, number):
    """Return a scenario with a log of the truth, in which half of the riders come every day."""
    halves = days_of(truth, area, _SAMPLE_SEED + 1 + number)
    regulars = days_of(truth, area, _SAMPLE_SEED).scenario(number, 0.5).demand
    regulars = [party.replace(id=f"regular {party.id}") for party in regulars]
    days = [
        packed(f"day {n}", [*regulars, *halves.scenario(n, 0.5).demand]) for n in range(_LOG_DAYS)
    ]
    return truth.replace(forecast=None, log={"source": "log.csv", "days": days})


def planned(all_days, vans, iterations=None):
    """Return the figures of day 1 of the first `Days`, day 2 of the second and so on, together."""
    sums = Counter()
    for number, days in enumerate(all_days):
        plan = DayPlanner(days, Search(iterations=iterations)).best(Variant(), number, vans)
        sums.update(plan.figures)
    served, refused = sums["served_persons"], sums["unserved_persons"]
    return {
        "km a rider": sums["vehicle_km"] / served,
        "Walk (%)": 100 * sums["walkers"] / served,
        "Refused (%)": 100 * refused / (served + refused),
        "Cost a rider": sums["service_cost"] / served,
    }
