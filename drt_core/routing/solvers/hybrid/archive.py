"""Remember the children's runs, and breed from all at once by diving into a covering LP.

A private car's run is its whole day, so its cost is exact. What a van's run costs depends on the
runs beside it. It is priced as a round trip from its hub, and no more runs may be under way at
once than there are vans. Local search then makes real days of the runs that were chosen.
"""

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.routing.problem import NO_WAY, Problem
from drt_core.routing.segments import chain_duty, objective_min, run_segment
from drt_core.routing.solution import Duty, Solution
from drt_core.routing.solvers.genome import CAR, NOBODY, decode, encode
from drt_core.routing.solvers.hybrid.cover import NONE, WHOLE, Cover, RunColumn
from drt_core.routing.solvers.hybrid.tuning import DiveParameters
from drt_core.routing.solvers.search import Tracker


class Archive:
    """The pool of runs from earlier children, from which dives make new genomes.

    Each run is held as a duty of its own, in the first car of its kind.
    """

    def __init__(
        self, problem: Problem, kinds: dict[int, list[int]], tuning: DiveParameters
    ) -> None:
        self.problem, self.kinds, self.tuning = problem, kinds, tuning
        self._kind_of = {car: kind for kind, cars in kinds.items() for car in cars}
        self._one_way = len({rider.from_hub for rider in problem.riders}) == 1
        self._unread: list[Ints] = []
        self._columns: dict[Duty, RunColumn] = {}
        self._cover: Cover | None = None

    def keep(self, genome: Ints) -> None:
        """Add a child's runs to the archive, unless the problem is too large for dives."""
        if self.problem.n_parties <= self.tuning.most_parties:
            self._unread.append(genome)

    def dive(self, tracker: Tracker, rng: np.random.Generator) -> Ints | None:
        """Return a genome of archived runs that may rival the best solution, or None.

        It may leave parties unseated.
        """
        best = self._runs_of(tracker.solution)
        cover = self._updated_cover(best)
        fewest_runs = len(tracker.solution) if self.problem.rules.use_every_car else 0
        cover.require(most_unserved=tracker.score.unserved_persons, fewest_runs=fewest_runs)
        best_min = sum(self._column(run).cost_min for run in best)
        shares = cover.dive(best_min + abs(best_min) * self.tuning.slack, rng, lambda: tracker.over)
        return None if shares is None else self._rounded(cover, shares)

    def _rounded(self, cover: Cover, shares: Floats) -> Ints:
        """Round an LP solution to a genome: all whole runs, then fractional ones that fit.

        Vans' runs are left without a car.
        """
        max_runs, seated, chosen = self.problem.all_vehicles.max_runs, set[int](), []
        free = {kind: cars[::-1] for kind, cars in self.kinds.items()}
        used = np.flatnonzero(shares > NONE)
        for number in used[np.argsort(-shares[used], kind="stable")].tolist():
            run = cover.runs[number]
            if free[run.vehicle] and (shares[number] > WHOLE or seated.isdisjoint(run.riders)):
                seated.update(run.riders)
                car = run.vehicle if max_runs[run.vehicle] > 1 else free[run.vehicle].pop()
                chosen.append((self._column(run).busy_from_s, run._replace(vehicle=car)))
        genome = encode(self.problem, tuple(run for _, run in sorted(chosen)))
        genome[CAR, max_runs[genome[CAR]] > 1] = NOBODY
        return genome

    def _updated_cover(self, best: list[Duty]) -> Cover:
        runs = list(best)
        while self._unread:
            runs += self._runs_of(decode(self.problem, self._unread.pop()))
        if self._cover is None or len(self._cover.runs) > self.tuning.most_runs:
            runs += self._cover.most_promising(self.tuning.most_runs // 2) if self._cover else []
            self._columns = {run: self._column(run) for run in runs}
            self._cover = Cover(self.problem, self.kinds, self._columns, self.tuning)
        self._cover.add({run: self._column(run) for run in runs})
        return self._cover

    def _runs_of(self, solution: Solution) -> list[Duty]:
        return [Duty(self._kind_of[day.vehicle], (run,)) for day in solution for run in day.runs]

    def _column(self, day: Duty) -> RunColumn:
        if day not in self._columns:
            self._columns[day] = self._price(day)
        return self._columns[day]

    def _price(self, day: Duty) -> RunColumn:
        p, vehicle = self.problem, self.problem.vehicles[day.vehicle]
        run = run_segment(p, day.runs[0])
        if vehicle.max_runs == 1:
            return RunColumn(float(objective_min(p, vehicle, chain_duty(p, vehicle, [run]))))
        empty_s, empty_m = (float(each[run.last, run.first]) for each in (p.drive_s, p.drive_m))
        if empty_s >= NO_WAY:
            empty_s, empty_m = run.busy_s, run.distance_m
        trip = run._replace(
            duration_s=run.duration_s + empty_s, distance_m=run.distance_m + empty_m
        )
        cost_min = objective_min(p, vehicle._replace(fixed_cost=0), trip)
        # With trips both ways, a run the other way may take the place of the empty leg.
        sure_s = empty_s if self._one_way else 0.0
        until_s = run.opens_s + run.duration_s
        if run.first >= p.n_kerbs:  # from the hub, so the empty leg follows the run
            return RunColumn(cost_min, run.closes_s, until_s + sure_s)
        return RunColumn(cost_min, run.closes_s - sure_s, until_s)
