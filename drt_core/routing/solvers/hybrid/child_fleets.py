"""Which vans a child may use.

A van's day costs far more than any one step can win or lose, so annealing alone hardly ever parks
a van, and seldom calls one out. Some children are therefore given a fleet to make the best of.
"""

import numpy as np

from drt_core.model.matrices import Ints
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import CAR, NOBODY
from drt_core.routing.solvers.hybrid.tuning import FleetParameters


class Fleets:
    """Draws the vans that each child may use: now and then one fewer, or one more for free."""

    def __init__(self, model: Model, tuning: FleetParameters) -> None:
        cars = model.cars
        self.model, self.cars, self.tuning = model, cars, tuning
        paid = (cars["fixed_cost"] > 0) | (cars["cost_per_s"] > 0)
        self.is_van = (cars["max_runs"] > 1) & paid & (not model.rules.use_every_car)
        self._tries: dict[tuple[int, int], int] = {}
        alike: dict[object, list[int]] = {}
        for van in sorted(
            np.flatnonzero(self.is_van).tolist(), key=lambda van: -cars["seats"][van]
        ):
            features = tuple(cars[name][van] for name in cars.dtype.names if name != "seats")
            alike.setdefault(features, []).append(van)
        self._by_size = list(alike.values())  # vans that differ only in seats, the largest first

    def draw(self, genome: Ints, like: Ints, rng: np.random.Generator) -> tuple[Model, bool]:
        """Return the model with a child's cars, and whether it has a van fewer than genome `like`.

        In `genome`, the runs of a van that is parked lose their car.
        """
        if not self.is_van.any():
            return self.model, False
        riders = np.bincount(like[CAR][like[CAR] != NOBODY], minlength=len(self.cars))
        used = np.flatnonzero(self.is_van & (riders > 0))
        cars, size, draw = self.cars.copy(), len(used), rng.random()
        if fewer := size > 1 and self._is_tried(size, -1, draw):
            used = np.delete(used, (riders[used] * rng.uniform(0.5, 1.5, size)).argmin())
        spare = self._into_largest_vans(genome, set(used.tolist()))
        if not fewer and spare and self._is_tried(size, +1, 1 - draw):
            cars["fixed_cost"][rng.choice(spare)] = 0
        elif fewer or rng.random() < self.tuning.same_rate:
            cars["seats"][spare] = 0
        return self.model._replace(cars=cars), fewer

    def _into_largest_vans(self, genome: Ints, used: set[int]) -> list[int]:
        """Move the genome's runs into the largest like vans, and return the vans left spare.

        More seats at the same price can only help.
        """
        # The entry past the last car is the one that NOBODY picks.
        new_car = np.append(np.where(self.is_van, NOBODY, np.arange(len(self.cars))), NOBODY)
        spare = []
        for vans in self._by_size:
            out = [van for van in vans if van in used]
            new_car[out] = vans[: len(out)]
            spare += vans[len(out) :]
        genome[CAR] = new_car[genome[CAR]]
        return spare

    def waived_cost(self, model: Model, genome: Ints) -> float:
        """Return what the genome's cars really cost beyond what the child was charged."""
        used = np.unique(genome[CAR][genome[CAR] != NOBODY])
        return float((self.cars["fixed_cost"] - model.cars["fixed_cost"])[used].sum())

    def _is_tried(self, size: int, change: int, draw: float) -> bool:
        """Decide whether to try this change of the fleet's size. Each is tried ever more rarely."""
        tuning, tries = self.tuning, self._tries.get((size, change), 0)
        rate = tuning.fewer_rate if change < 0 else tuning.more_rate
        tried = draw < rate * tuning.patience / (tuning.patience + tries)
        self._tries[size, change] = tries + tried
        return tried
