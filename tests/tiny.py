"""Tiny scenarios with their own matrices, and the exhaustive search that solvers must match."""

import itertools
import math
import random

from drt_core.model.clock import write_clock
from drt_core.model.scenario import Scenario
from drt_core.model.solution import Pickup, Score, Tour
from drt_core.model.timetable import best_timetable
from drt_core.planning import open_network, pose, run_solver
from drt_core.results.result import Result
from drt_core.solvers.search import Search

AWKWARD_NAMES = ["</script>", "${x}", "{{7*7}}", "*a*", "重庆", "=1+1", "{% raw", "a_b :smile: <b>"]


def with_awkward_names(scenario):
    """On the first parties, the first car, the hub and the scenario itself."""
    named = [p.replace(name=name) for p, name in zip(scenario.demand, AWKWARD_NAMES, strict=False)]
    cars = [scenario.cars[0].replace(name="<i>${car}"), *scenario.cars[1:]]
    return scenario.replace(
        name="</title>*a* {{7*7}}",
        hub=scenario.hub.replace(name="`hub` </script>"),
        demand=[*named, *scenario.demand[len(named) :]],
        cars=cars,
    )


def problem_of(scenario):
    return pose(scenario, open_network(scenario))


def solved(scenario, iterations=30):
    network = open_network(scenario)
    problem = pose(scenario, network)
    return Result(problem, run_solver(problem, "hybrid", Search(iterations=iterations)), network)


def on_a_line(parties, cars, **settings):
    """Places `km` from the hub on one straight road: a minute by car for each kilometre."""

    def place(place_id, km):
        where[place_id] = km
        return {"id": place_id, "lat": 47 + km / 111, "lon": 9.5}

    where = {}
    hub, demand, fleet = place("M", 0), [], []
    for number, party in enumerate(map(dict, parties), 1):
        demand.append(place(f"D{number}", party.pop("km")) | party)
    for number, car in enumerate(map(dict, cars), 1):
        origin = place(f"O{number}", car.pop("km"))
        fleet.append({"id": f"R{number}", "seats": 4, "origin": origin, "destination": hub} | car)
    metres = [[round(abs(a - b) * 1000) for b in where.values()] for a in where.values()]
    seconds = [[m * 0.06 for m in row] for row in metres]
    matrices = {"ids": list(where), "drive_s": seconds, "drive_m": metres, "walk_m": metres}
    return Scenario.from_dict(
        {"hub": hub, "demand": demand, "cars": fleet, "settings": settings, "matrices": matrices}
    )


def random_scenario(seed, parties=5, cars=2):
    """Every rule is on or off at random. Matrices are asymmetric, with gaps and short cuts."""
    rng = random.Random(seed)

    def maybe(value, chance=0.5):
        return value if rng.random() < chance else None

    def window(opens_min, spread_min):
        start_s = (opens_min + rng.randint(0, spread_min)) * 60
        return maybe(write_clock(start_s), 0.7), maybe(
            write_clock(start_s + rng.randint(2, 20) * 60)
        )

    def place(place_id):
        spots[place_id] = (rng.uniform(0, 2000), rng.uniform(0, 2000))
        return {"id": place_id, "lat": 47.0, "lon": 9.5}

    def matrix(scale, gaps, diagonal):
        return [
            [
                diagonal()
                if a == b
                else maybe(round(math.dist(a, b) * scale * rng.uniform(0.6, 1.8), 1), 1 - gaps)
                for b in spots.values()
            ]
            for a in spots.values()
        ]

    spots = {}
    hub, demand, fleet = place("M"), [], []
    for number in range(1, parties + 1):
        earliest, latest = window(390, 12)
        demand.append(
            place(f"D{number}")
            | {"persons": rng.randint(1, 3), "earliest": earliest, "latest": latest}
            | {"arrive_by": maybe(write_clock(rng.randint(403, 425) * 60), 0.3)}
            | {"max_walk_m": maybe(rng.choice([0, 200]), 0.2)}
        )
    for number in range(1, cars + 1):
        times = (*window(380, 12), *window(402, 12))
        keys = ("depart_earliest", "depart_latest", "arrive_earliest", "arrive_latest")
        fleet.append(
            {"id": f"R{number}", "seats": rng.randint(2, 7), "origin": place(f"O{number}")}
            | {"destination": maybe(hub, 0.3) or place(f"A{number}")}
            | dict(zip(keys, times, strict=True))
        )
    settings = {
        "max_walk_m": rng.choice([0, 300, 600]),
        "walk_speed_m_per_min": rng.choice([80, 110]),
        "walk_weight": rng.choice([0.5, 1, 2]),
        "dwell_s": rng.choice([0, 30, 90]),
        "min_route_km": maybe(rng.uniform(3, 6), 0.4),
        "max_route_km": maybe(rng.uniform(6, 9), 0.4),
        "max_route_min": maybe(rng.uniform(10, 22), 0.4),
        "allow_waiting": rng.random() < 0.5,
        "use_every_car": rng.random() < 0.5,
        "fleet_size": maybe(rng.randint(1, cars + 1), 0.3),
        "buffer_min": maybe(2, 0.2),
        "traffic_factor": maybe(1.2, 0.2),
    }
    matrices = {
        "ids": list(spots),
        "drive_s": matrix(0.15, 0.04, lambda: 0),
        "drive_m": matrix(1, 0, lambda: 0),
        "walk_m": matrix(0.3, 0.1, lambda: rng.choice([0, 0, 15, 120])),
    }
    return Scenario.from_dict(
        {"hub": hub, "demand": demand, "cars": fleet, "settings": settings, "matrices": matrices}
    )


def every_tour(problem, car):
    parties = range(problem.n_parties)
    for count in range(1, len(parties) + 1):
        for stops in itertools.permutations(parties, count):
            others = [party for party in parties if party not in stops]
            choices = [
                [None, *(at for at in stops if problem.walk_cost_min[party, at] < math.inf)]
                for party in others
            ]
            for targets in itertools.product(*choices):
                walks = list(zip(others, targets, strict=True))
                pickups = (Pickup(at, (at, *(p for p, to in walks if to == at))) for at in stops)
                yield Tour(car, tuple(pickups))


def exhaustive_score(problem):
    """The best score of all, found by trying every tour of every car."""
    best = {frozenset(): (0, 0.0)}  # parties served: (idle cars, minutes)
    for car in range(problem.n_cars):
        options = {frozenset(): (int(problem.use_every_car), 0.0)}
        for tour in every_tour(problem, car):
            if timetable := best_timetable(problem, tour):
                riders = frozenset(r for pickup in tour.pickups for r in pickup.riders)
                cost = (0, timetable.objective_min)
                options[riders] = min(cost, options.get(riders, cost))
        grown = {}
        for (served, before), (riders, added) in itertools.product(best.items(), options.items()):
            if not served & riders:
                cost = (before[0] + added[0], before[1] + added[1])
                grown[served | riders] = min(cost, grown.get(served | riders, cost))
        best = grown
    everyone = problem.persons.sum()
    return min(
        Score(int(everyone - problem.persons[list(served)].sum()), *cost)
        for served, cost in best.items()
    )
