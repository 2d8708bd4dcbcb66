"""A solver's answer: which car calls where, and who boards there. Times follow from it."""

from typing import NamedTuple


class Pickup(NamedTuple):
    at: int  # the party at whose kerb the car stands
    riders: tuple[int, ...]  # the parties that board, `at` among them


class Tour(NamedTuple):
    car: int
    pickups: tuple[Pickup, ...]  # in driving order, at least one

    @property
    def riders(self) -> list[int]:
        return [rider for pickup in self.pickups for rider in pickup.riders]


Solution = tuple[Tour, ...]


class Score(NamedTuple):
    """Plans compare in this order; smaller is better."""

    unserved_persons: int
    idle_cars: int  # counted only when every car must be used
    objective_min: float

    def beats(self, other: "Score") -> bool:
        """Better by more than rounding."""
        return self < other._replace(objective_min=other.objective_min - 1e-6)
