"""Hand a day's bookings to the dispatcher in their order, and write down the day as it ran."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.routing.day_as_run import DayAsRun
from drt_core.routing.problem import Problem
from drt_core.routing.reasons.causes import Reason
from drt_core.routing.solution import Duty, Visit
from drt_core.routing.solvers import hybrid
from drt_core.routing.solvers.compiled_segments import compile_model
from drt_core.routing.solvers.dispatch.bookings import booking_of
from drt_core.routing.solvers.dispatch.dispatch_tuning import DispatchParameters
from drt_core.routing.solvers.dispatch.dispatcher import Booking, Dispatcher
from drt_core.routing.solvers.dispatch.refusals import why_refused
from drt_core.routing.solvers.genome import CAR, KERB, NOBODY, encode
from drt_core.routing.solvers.search import Search
from drt_core.routing.timetable import RunTimes

_TUNING = DispatchParameters()
_IDLE_CAR_COST = 1e5  # in the objective's seconds, where every car must be used
_SECONDS_PER_M = 0.12  # at 30 km/h; the evening's price on time is one on distance


def dispatch(problem: Problem, search: Search, tuning: DispatchParameters = _TUNING) -> DayAsRun:
    """Run a day. `search.iterations` are the steps of replanning for each booking."""
    p, model = problem, compile_model(problem)
    if p.rules.use_every_car:
        model.cars["fixed_cost"] -= _IDLE_CAR_COST
    window_s = p.scenario.settings.pickup_window_min * 60.0
    dispatcher = Dispatcher(model, p.n_parties, window_s, search.seed, tuning)
    dispatcher.desk.duties["is_van"] = [p.car_of(n).is_van for n in range(p.n_vehicles)]
    dispatcher.desk.duties["is_rostered"] = [owner.shift is not None for owner in p.owners]
    times_s = {n: p.booked_s[q.id] for n, q in enumerate(p.parties) if q.id in p.booked_s}
    refused = dict[int, Reason | None]()
    usual_steps = tuning.usual_steps(len(p.fleet))
    steps = usual_steps if search.iterations is None else search.iterations

    def seat(booking: Booking, steps: int) -> bool:
        miss = dispatcher.seat(booking, 0 if search.cancelled() else steps)
        if not (is_seated := dispatcher.has_seat(booking.party)):
            refused[booking.party] = (
                why_refused(p, dispatcher, booking.party, miss) if search.explains else None
            )
        return is_seated

    early = [booking_of(p, model, n, tuning) for n in range(p.n_parties) if n not in times_s]
    genome = _plan_evening(
        p, [booking.party for booking in early], search, steps / usual_steps, tuning
    )
    dispatcher.start_day(early, genome)
    for booking in [b for b in early if genome[CAR, b.party] != NOBODY or seat(b, steps)]:
        dispatcher.promise(booking)

    pace = _Pace(search.seconds and search.seconds / max(p.n_parties, 1), steps)
    for party in sorted(times_s, key=times_s.__getitem__):
        dispatcher.drive_until(times_s[party])
        if seat(booking := booking_of(p, model, party, tuning), pace.next_steps()):
            dispatcher.promise(booking)
    dispatcher.drive_until(math.inf)
    times = _times_as_run(p, dispatcher)
    return DayAsRun(times, dispatcher.told_s, dict(sorted(refused.items())), dispatcher.next_runs)


class _Pace:
    """Gives each booking the same steps, or as many as its share of a time limit pays for."""

    def __init__(self, seconds_each: float | None, steps: int) -> None:
        self._seconds_each, self._steps = seconds_each, steps
        self._bookings = self._spent_steps = 0
        self._started_s = 0.0

    def next_steps(self) -> int:
        self._bookings += 1
        if self._bookings <= 2:  # the first may compile the kernels, which is not counted
            self._started_s, self._spent_steps = time.perf_counter(), 0
        elif self._seconds_each:
            spent_s = max(time.perf_counter() - self._started_s, 1e-6)
            in_hand_s = min(self._seconds_each * (self._bookings - 1) - spent_s, self._seconds_each)
            self._steps = max(int(in_hand_s * self._spent_steps / spent_s), 0)
        self._spent_steps += self._steps + 1
        return self._steps


def _plan_evening(
    problem: Problem,
    parties: Sequence[int],
    search: Search,
    effort: float,
    tuning: DispatchParameters,
) -> Ints:
    """Plan those who booked beforehand together, and return that as a genome of the whole day."""
    genome = encode(problem, ())
    if parties and effort:
        own = _with_time_priced(problem.with_only(parties), tuning.evening_price)
        search = replace(search, iterations=None, warm_start=None, on_progress=None)
        if search.seconds:
            search = replace(search, seconds=search.seconds * len(parties) / problem.n_parties)
        else:
            usual = max(tuning.evening_iterations * len(parties), tuning.least_evening_iterations)
            usual *= 1 if any(car.is_van for car in own.fleet) else tuning.private_evening_factor
            search = replace(search, iterations=math.ceil(effort * usual))
        found = encode(own, hybrid.solve(own, search).solution)
        kerbs = np.array([*parties, *range(problem.n_parties, problem.n_kerbs), NOBODY])
        found[KERB] = kerbs[found[KERB]]
        genome[:, parties] = found
    return genome


def _with_time_priced(problem: Problem, price: float) -> Problem:
    """Return the problem with a further price on the vans' driving, in seconds of a rider."""
    p, rules = problem, problem.rules
    if not rules.cost_weight and not all(car.shifts for car in p.fleet):
        return p  # `hybrid` tidies such vans' days only as long as nothing has a price
    per_m = price * (rules.rider_weight or 1) * _SECONDS_PER_M / 60
    vehicles = tuple(
        v._replace(
            fixed_cost=v.fixed_cost * rules.cost_weight,
            cost_per_m=v.cost_per_m * rules.cost_weight + per_m * p.car_of(number).is_van,
            cost_per_s=v.cost_per_s * rules.cost_weight,
        )
        for number, v in enumerate(p.vehicles)
    )
    return replace(p, vehicles=vehicles, rules=rules._replace(cost_weight=1.0))


def _times_as_run(problem: Problem, dispatcher: Dispatcher) -> dict[Duty, list[RunTimes]]:
    """Return each vehicle's duty, with the times of its runs."""
    columns = ["car", "run", "rank", "kerb", "depart_s", "hub_s", "stop_s"]
    trips = dispatcher.desk.trips[columns].tolist()
    riders, duties = sorted(dispatcher.told_s, key=trips.__getitem__), {}
    for vehicle, of_the_duty in groupby(riders, lambda rider: trips[rider][0]):
        runs, times = [], []
        for _, of_the_run in groupby(of_the_duty, lambda rider: trips[rider][1]):
            stops = [(trip, (*own,)) for trip, own in groupby(of_the_run, trips.__getitem__)]
            runs.append(tuple(Visit(trip[3], own) for trip, own in stops))
            depart_s, hub_s = stops[0][0][4:6]
            stops_s = tuple(trip[6] for trip, _ in stops)
            times.append(RunTimes(depart_s, stops_s, hub_s, max(hub_s, stops_s[-1])))
        duty = Duty(vehicle, tuple(runs))
        times[-1] = times[-1]._replace(arrive_s=_home_s(problem, duty, times[-1].arrive_s))
        duties[duty] = times
    return duties


def _home_s(problem: Problem, duty: Duty, done_s: float) -> float:
    """Return when a car is at its destination.

    A rostered van cannot know that nobody else will book, so it stays out until its shift ends.
    """
    p, vehicle, last = problem, problem.vehicles[duty.vehicle], duty.runs[-1][-1]
    rider = p.riders[last.riders[0]]
    drive_s = float(p.drive_s[last.at if rider.from_hub else rider.hub, vehicle.destination])
    if drive_s and p.rules.allow_waiting and p.owners[duty.vehicle].shift is not None:
        return float(vehicle.arrive_latest_s)
    return float(max(done_s + drive_s, vehicle.arrive_earliest_s))
