"""The dispatcher. It starts with the roads and the fleet, and learns of each party as it books."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records
from drt_core.model.matrices import Floats, Ints
from drt_core.routing.day_as_run import NextRun
from drt_core.routing.solution import Duty, Run, Visit
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.dispatch.desk import Drafts, new_desk
from drt_core.routing.solvers.dispatch.dispatch_tuning import DispatchParameters
from drt_core.routing.solvers.dispatch.driving import drive_until
from drt_core.routing.solvers.dispatch.offers import promise, take_over
from drt_core.routing.solvers.dispatch.replanning import find_seat
from drt_core.routing.solvers.genome import CAR, NOBODY, in_order
from drt_core.routing.solvers.hybrid.draft import new_draft
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.hybrid.options import JOIN_STOP, OPEN_STOP, START_RUN, Option
from drt_core.routing.solvers.hybrid.tuning import GeneticParameters, LocalSearchParameters

_MOST_KERBS = GeneticParameters().kerbs


class Booking(NamedTuple):
    """All that a party says when it books."""

    party: int
    trips: Records  # its trip as kernels take it: the times it would like best first, all last
    walk_cost: Floats  # by kerb
    walked_s: Floats  # by kerb: when it can be there
    kerbs: Sequence[int]  # at which a car could stop for it alone, nearest first
    wished_s: float  # from when it would like its window; infinity means as late as can be
    luck: int  # seeds its search. It is the party's own, so that other bookings never change it.


class Miss(NamedTuple):
    """The nearest that a car came to taking a party, and how that car stood at the time."""

    duty: Duty  # its runs that were still open, with the party in one of them
    position: int  # of that run
    car: Records
    free_s: float  # when the car is done with the runs before that one


class Dispatcher:
    """Answers bookings one by one, and drives the cars between them."""

    def __init__(
        self, roads: Model, n_parties: int, window_s: float, seed: int, tuning: DispatchParameters
    ) -> None:
        """Prepare for up to `n_parties`. Of `roads` it takes only the legs, cars and rules."""
        shape = n_parties, roads.walk_cost.shape[1]
        self._model = roads._replace(
            parties=np.zeros(n_parties, roads.parties.dtype),
            cars=roads.cars.copy(),
            walk_cost=np.full(shape, np.inf),
            walked_s=np.zeros(shape),
        )
        self._guide = _blank_guide(*shape, len(roads.cars))
        self._drafts = Drafts(*(new_draft(self._model) for _ in range(3)))
        self.desk = new_desk(self._model, self._drafts.tried, tuning)
        self.told_s: dict[int, float] = {}  # the start of each accepted party's window
        self.next_runs: list[NextRun] = []
        self._window_s, self._seed, self._now_s, self._n_accepted = window_s, seed, 0.0, 0

    def start_day(self, bookings: Sequence[Booking], genome: Ints) -> None:
        """Take over the plan for those who booked beforehand. Nobody is told anything yet."""
        for booking in bookings:
            self._learn(booking)
            if genome[CAR, booking.party] != NOBODY:
                self._accept(booking.party)
        take_over(self._model, genome, in_order(genome), self._drafts)

    def drive_until(self, now_s: float) -> None:
        """Carry out the plan up to this time."""
        drive_until(self._model, self.desk, self._drafts, now_s)
        for car, runs, *calls in self.desk.outlooks[: self.desk.n_outlooks[0]].tolist():
            self.next_runs.append(NextRun(car, runs, self._now_s, (*calls[: calls.index(NOBODY)],)))
        self._now_s = now_s

    def seat(self, booking: Booking, steps: int) -> Miss | None:
        """Seat a party if any way is found. If none is, return the nearest miss, if any."""
        self._learn(booking)
        for trip in booking.trips:
            self._model.parties[booking.party] = trip
            task = booking.party, self._seed ^ booking.luck, steps
            miss = Option(*find_seat(self._model, self._guide, self.desk, self._drafts, *task))
            if self.has_seat(booking.party):
                self._accept(booking.party)
                return None
        return None if miss.car == NOBODY else self._miss(booking.party, miss)

    def has_seat(self, party: int) -> bool:
        return bool(self._drafts.safe.parties["stop"][party] != NOBODY)

    def promise(self, booking: Booking) -> None:
        """Tell a seated party its stop and its window."""
        task = booking.party, (self._window_s, booking.wished_s)
        told_s = promise(self._model, self._guide, self.desk, self._drafts, *task)
        self.told_s[booking.party] = told_s

    def _learn(self, booking: Booking) -> None:
        party, model, kerbs = booking.party, self._model, booking.kerbs[:_MOST_KERBS]
        model.parties[party] = booking.trips[-1]
        model.walk_cost[party], model.walked_s[party] = booking.walk_cost, booking.walked_s
        self._guide.kerbs[party, : len(kerbs)] = kerbs
        self._guide.may_walk_to[:, party] = booking.walk_cost < math.inf

    def _accept(self, party: int) -> None:
        self.desk.accepted[self._n_accepted] = party
        self._n_accepted += 1

    def _miss(self, party: int, option: Option) -> Miss:
        draft, (_, kind, car, position, rank, kerb) = self._drafts.safe, option
        numbers = draft.gaps["run"][car, : draft.days["count"][car]].tolist()
        runs = [list(self._stops_inwards(number)) for number in numbers]
        if kind == START_RUN:
            runs.insert(position, [Visit(kerb, (party,))])
        elif kind == OPEN_STOP:
            runs[position].insert(rank, Visit(kerb, (party,)))
        elif kind == JOIN_STOP:
            runs[position][rank] = Visit(kerb, (*runs[position][rank].riders, party))
        before = draft.gaps["before"][car, position]
        duty = Duty(car, tuple(map(self._in_driving_order, runs)))
        free_s = float(before["opens_s"] + before["duration_s"])
        return Miss(duty, position, self._model.cars[car].copy(), free_s)

    def _stops_inwards(self, run: int) -> Iterator[Visit]:
        draft = self._drafts.safe
        next_rider, kerbs = draft.parties["next_rider"], draft.parties["kerb"]
        for stop in draft.order[run, : draft.runs["count"][run]].tolist():
            riders = [stop]
            while (rider := int(next_rider[riders[-1]])) != NOBODY:
                riders.append(rider)
            yield Visit(int(kerbs[stop]), tuple(riders))

    def _in_driving_order(self, stops: list[Visit]) -> Run:
        from_hub = self._model.parties["from_hub"][stops[0].riders[0]]
        return tuple(stops[::-1] if from_hub else stops)

    def boarding_s(self, party: int, kerb: int) -> tuple[float, float]:
        """Return the window in which a party may still board, if its stop is this kerb."""
        me = self._model.parties[party]
        if me["from_hub"]:
            return -float(me["hub_latest_s"]), -float(me["hub_earliest_s"])
        return float(max(me["earliest_s"], self._model.walked_s[party, kerb])), float(
            me["latest_s"]
        )


def is_warm() -> bool:
    """Return whether this process has the dispatcher's kernels, compiled or from the cache."""
    return bool(getattr(find_seat, "signatures", True))


def _blank_guide(n_parties: int, n_kerbs: int, n_cars: int) -> Guide:
    """Return a guide that knows no party, and no shortcut that would rest on the day's others."""
    return Guide(
        neighbours=np.zeros((2, n_parties, 1), np.int64),
        kerbs=np.full((n_parties, _MOST_KERBS + 1), NOBODY),
        may_walk_to=np.zeros((n_kerbs, n_parties), np.bool_),
        walks=np.ones(n_parties, np.bool_),
        floor=np.zeros(n_parties),
        twin=np.full(n_cars, NOBODY),
        owner=np.arange(n_cars),
        hopeless=np.zeros(n_parties, np.int64),
        persons=0,
        has_listed_stops=True,
        has_long_days=True,
        tuning=LocalSearchParameters(near_rate=0.0, own_run_rate=1.0),
        halt=np.zeros(1, np.int64),
    )
