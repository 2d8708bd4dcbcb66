"""A solver's answer: each car's runs, their stops, and who uses them. Times follow from it."""

from typing import NamedTuple


class Visit(NamedTuple):
    """One call of a car at a stop."""

    at: int  # the node of a listed stop, or of the party at whose kerb the car stands
    riders: tuple[int, ...]  # the parties that get on or off


# In driving order, and at least one. Its riders share a hub and a direction.
Run = tuple[Visit, ...]


def riders_of(run: Run) -> list[int]:
    return [rider for visit in run for rider in visit.riders]


class Duty(NamedTuple):
    """The runs of one vehicle: a car's whole day, or one shift of a rostered van."""

    vehicle: int
    runs: tuple[Run, ...]  # in the order of time, and at least one

    @property
    def riders(self) -> list[int]:
        return [rider for run in self.runs for rider in riders_of(run)]


Solution = tuple[Duty, ...]


class Score(NamedTuple):
    """How good a plan is. Scores compare field by field, and smaller is better."""

    unserved_persons: int
    idle_cars: int  # counted only when every car must be used
    objective_min: float

    @property
    def shortfall(self) -> tuple[int, int]:
        """The unserved persons and idle cars. Objectives compare only where these are equal."""
        return self.unserved_persons, self.idle_cars

    def beats(self, other: "Score", by_min: float = 1e-6) -> bool:
        """Return whether this score is better than the other by more than rounding."""
        return self < other._replace(objective_min=other.objective_min - by_min)
