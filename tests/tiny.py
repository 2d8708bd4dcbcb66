"""Tiny scenarios with their own matrices, and the exhaustive search that solvers must match."""

import itertools
import math
import random
from pathlib import Path

from drt_core.figures.result import Result
from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.scenario import Scenario
from drt_core.planning import open_network, problem_for, run_solver
from drt_core.routing.segments import chain_duty, objective_min, run_segment, violation
from drt_core.routing.solution import Duty, Score, Visit, riders_of
from drt_core.routing.solvers.search import Search

# The service example as it was released: vans without shifts, and every trip known beforehand.
RELEASED_SERVICE = Path(__file__).parent / "formats" / "scenario-2-service.json"
AWKWARD_NAMES = ["</script>", "${x}", "{{7*7}}", "*a*", "重庆", "=1+1", "{% raw", "a_b :smile: <b>"]


PROMISES = ("max_wait_min", "max_detour_min", "walk_to_hub_m")
PRICES = ("rider_weight", "cost_weight", "cost_per_km", "cost_per_hour", "cost_per_day")
SERVICE = (*PROMISES, *PRICES, "max_runs", "layover_s", "direction", "hubs", "stops", "door_stops")

ROSTERED = (*SERVICE, "shifts")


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
    return problem_for(scenario, open_network(scenario))


def solved(scenario, iterations=30):
    network = open_network(scenario)
    problem = problem_for(scenario, network)
    return Result(problem, run_solver(problem, "hybrid", Search(iterations=iterations)), network)


def on_a_line(parties, cars, *, stops=(), hubs=(), hub_walk_m=0, **settings):
    """Places `km` from the hub on one straight road: a minute by car for each kilometre."""

    def place(place_id, km):
        where[place_id] = km
        return {"id": place_id, "lat": 47 + km / 111, "lon": 9.5}

    where = {}
    hub, demand, fleet = place("M", 0), [], []
    for number, party in enumerate(map(dict, parties), 1):
        demand.append(place(f"D{number}", party.pop("km")) | party)
    listed = [place(f"B{number}", km) for number, km in enumerate(stops, 1)]
    further = [place(f"M{number}", km) for number, km in enumerate(hubs, 2)]
    for number, car in enumerate(map(dict, cars), 1):
        origin = place(f"O{number}", car.pop("km"))
        end = origin if car.pop("returns", False) else hub
        fleet.append({"id": f"R{number}", "seats": 4, "origin": origin, "destination": end} | car)
    metres = [[round(abs(a - b) * 1000) for b in where.values()] for a in where.values()]
    walks = [[hub_walk_m, *metres[0][1:]], *metres[1:]]
    seconds = [[m * 0.06 for m in row] for row in metres]
    matrices = {"ids": list(where), "drive_s": seconds, "drive_m": metres, "walk_m": walks}
    return Scenario.from_dict(
        {"hub": hub, "hubs": further, "stops": listed, "demand": demand, "cars": fleet}
        | {"settings": settings, "matrices": matrices}
    )


def shifts(text):
    """Such as "06:00-09:00 16:00-19:00", as a file has them."""
    return [dict(zip(("from", "to"), part.split("-"), strict=True)) for part in text.split()]


def split_shift_service(**settings):
    """One van at the hub with two shifts of 3 h, and a rider each way, 5 and 4 km out.

    Its day costs 50 + 6 h × 30 + 18 km × 0.5 = 239.
    """
    parties = [
        {"km": 5, "arrive_by": "07:30"},
        {"km": 4, "direction": "from_hub", "earliest": "17:30"},
    ]
    van = {"km": 0, "returns": True, "shifts": shifts("06:00-09:00 16:00-19:00")}
    van |= {"cost_per_day": 50, "cost_per_hour": 30, "cost_per_km": 0.5}
    return on_a_line(
        parties, [van], **{"cost_weight": 2, "max_wait_min": 10, "buffer_min": 3} | settings
    )


def with_walks(scenario, **metres):
    """Such as `D1_D1=800`: from the first place to the second one's kerb."""
    matrices = scenario.to_dict()["matrices"]
    for pair, walk_m in metres.items():
        row, column = map(matrices["ids"].index, pair.split("_"))
        matrices["walk_m"][row][column] = walk_m
    return scenario.replace(matrices=matrices)


def small_service():
    """A van and a private car, with every key of a service."""
    home = {"direction": "from_hub", "earliest": "07:34"}
    parties = [
        {"km": 4, "persons": 2, "arrive_by": "07:00"},
        {"km": 4.2, "arrive_by": "07:00"},
        {"km": 3, "arrive_by": "07:30", "max_walk_m": 0},
        {"km": 4.3} | home,
        {"km": 2, "max_walk_m": 0} | home,
        {"km": -4.2, "hub": "M2", "arrive_by": "07:15"},
        {"km": 0.3, "arrive_by": "07:30"},
        {"km": 9, "arrive_by": "07:30"},
    ]
    rates = {"cost_per_km": 0.5, "cost_per_hour": 35, "cost_per_day": 40, "co2_g_per_km": 240}
    cars = [{"km": 0, "seats": 8, "max_runs": 10} | rates, {"km": -5}, {"km": 20, "seats": 0}]
    settings = {"rider_weight": 2, "cost_weight": 5, "layover_s": 60, "door_stops": False}
    settings |= {"max_detour_min": 5, "max_wait_min": 10, "walk_to_hub_m": 500}
    scenario = on_a_line(parties, cars, stops=[4.1, -4], hubs=[-2], hub_walk_m=80, **settings)
    return scenario.replace(name="A small service", made_up=True, rates={"cost_per_day": 1})


def random_scenario(seed, parties=5, cars=2, keys=()):
    """Every rule is on or off at random. Matrices are asymmetric, with gaps and short cuts.

    `keys` names what it may use beyond the paper's model.
    """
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
        names = ("depart_earliest", "depart_latest", "arrive_earliest", "arrive_latest")
        fleet.append(
            {"id": f"R{number}", "seats": rng.randint(2, 7), "origin": place(f"O{number}")}
            | {"destination": maybe(hub, 0.3) or place(f"A{number}")}
            | dict(zip(names, times, strict=True))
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
    more = {}

    def given(key, value, chance=0.5):
        return {key: value} if key in keys and rng.random() < chance else {}

    if keys:
        more = given("stops", [place("B1"), place("B2")]) | given("hubs", [place("M2")], 0.3)
        settings |= given("max_wait_min", rng.choice([0, 3, 10])) | given("layover_s", 90)
        settings |= given("max_detour_min", rng.choice([0, 2, 5])) | given(
            "walk_to_hub_m", 200, 0.3
        )
        settings |= given("cost_weight", rng.choice([1, 5, 30]), 0.7) | given(
            "door_stops", False, 0.2
        )
        settings |= given("rider_weight", rng.choice([0, 2] if "cost_weight" in settings else [2]))
        if "max_runs" in keys and rng.random() < 0.7:  # room for a second run
            settings |= {
                key: settings[key] and 3 * settings[key]
                for key in ("max_route_km", "max_route_min")
            }
        for party in demand:
            party |= given("direction", "from_hub", 0.4)
            party |= {"hub": maybe("M2", 0.3)} if "hubs" in more else {}
            if "max_runs" in keys and rng.random() < 0.4:
                _put_off(party, ("earliest", "latest", "arrive_by"), 20)
        for car in fleet:
            car |= given("cost_per_km", 1.5) | given("cost_per_hour", rng.choice([0, 40]))
            car |= given("cost_per_day", 8) | given("max_runs", rng.choice([2, 3]), 0.7)
            if "max_runs" in car:
                _put_off(car, ("arrive_earliest", "arrive_latest"), 25)
    if "shifts" in keys:
        for car in fleet[: rng.randint(1, cars)]:
            start, first_end = rng.randint(375, 395), rng.randint(402, 418)
            second = (start_2 := first_end + rng.choice([0, 4]), start_2 + rng.randint(12, 40))
            spans = [(start, first_end), second][: rng.choice([1, 2, 2])]
            car |= dict.fromkeys(names)
            car["shifts"] = [
                {"from": write_clock(60 * a), "to": write_clock(60 * b)} for a, b in spans
            ]
        settings["exit_min"] = rng.choice([0, 2])
    matrices = {
        "ids": list(spots),
        "drive_s": matrix(0.15, 0.04, lambda: 0),
        "drive_m": matrix(1, 0, lambda: 0),
        "walk_m": matrix(0.3, 0.1, lambda: rng.choice([0, 0, 15, 120])),
    }
    return Scenario.from_dict(
        {"hub": hub, "demand": demand, "cars": fleet, "settings": settings, "matrices": matrices}
        | more
    )


def _put_off(entry, keys, minutes):
    entry |= {
        key: write_clock(parse_clock(entry[key]) + 60 * minutes) for key in keys if entry[key]
    }


def every_run(problem):
    """Each party is left out or given a stop, and the stops are put in every order."""
    p = problem

    def grown(run, free):
        for count in range(1, len(free) + 1):
            for riders in itertools.combinations(free, count):
                for at in (*riders, *range(p.n_parties, p.n_kerbs)):
                    if all(p.walk_cost_min[rider, at] < math.inf for rider in riders):
                        yield (longer := (*run, Visit(at, riders)))
                        yield from grown(longer, [n for n in free if n not in riders])

    trips = [(rider.hub, rider.from_hub) for rider in p.riders]
    for trip in dict.fromkeys(trips):
        yield from grown((), [party for party, own in enumerate(trips) if own == trip])


def every_day(problem, car, runs):
    """Each day that can be made of `runs`, a dictionary of their summaries, with its own."""
    vehicle, riders = problem.vehicles[car], {run: set(riders_of(run)) for run in runs}

    def grown(so_far, seated):
        for run in runs:
            if not seated & riders[run]:
                day = (*so_far, run)
                yield Duty(car, day), chain_duty(problem, vehicle, [runs[each] for each in day])
                if len(day) < vehicle.max_runs:
                    yield from grown(day, seated | riders[run])

    return grown((), set())


def valid_days(problem, car):
    """Each with its minutes of the objective."""
    vehicle, runs = problem.vehicles[car], {r: run_segment(problem, r) for r in every_run(problem)}
    runs = {run: s for run, s in runs.items() if s.late_s < 1e-3 and s.load <= vehicle.seats}
    for day, summary in every_day(problem, car, runs):
        if violation(problem, vehicle, summary).fits:
            yield day, objective_min(problem, vehicle, summary)


def exhaustive_score(problem):
    """The best score of all, found by trying every duty of every car and shift."""
    best = {frozenset(): (0, 0.0)}  # parties served: (idle cars, minutes)
    for number, car in enumerate(problem.fleet):
        options = {frozenset(): (0, 0.0)}
        for vehicle in (n for n, owner in enumerate(problem.owners) if owner.car == number):
            own = {frozenset(): (0, 0.0)}
            for day, minutes in valid_days(problem, vehicle):
                riders = frozenset(day.riders)
                own[riders] = min((0, minutes), own.get(riders, (0, minutes)))
            options = _combined(options, own)
        options[frozenset()] = (int(problem.rules.use_every_car), 0.0)
        rates, paid = problem.scenario.rates_of(car), 0
        if car.shifts:
            on_duty_s = sum(parse_clock(s.end) - parse_clock(s.start) for s in car.shifts)
            paid = rates.cost_per_day + rates.cost_per_hour * on_duty_s / 3600
        best = _combined(best, options)
        best = _combined(best, {frozenset(): (0, problem.rules.cost_weight * paid)})
    everyone = problem.persons.sum()
    return min(
        Score(int(everyone - problem.persons[list(served)].sum()), *cost)
        for served, cost in best.items()
    )


def _combined(first, second):
    """The least cost for each set of parties that two sets of options can serve between them."""
    both = {}
    for (served, before), (riders, added) in itertools.product(first.items(), second.items()):
        if not served & riders:
            cost = (before[0] + added[0], before[1] + added[1])
            both[served | riders] = min(cost, both.get(served | riders, cost))
    return both
