"""What every solver is asked, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from drt_core.model.solution import Score, Solution


class Progress(NamedTuple):
    elapsed_s: float
    iterations: int
    score: Score
    solution: Solution  # the best so far; it keeps every rule
    lower_bound_min: float | None = None


@dataclass(frozen=True)
class Search:
    """A search ends at the first limit that it meets. With none, the solver picks its own."""

    seed: int = 0
    seconds: float | None = None  # compiling the kernels is not counted
    iterations: int | None = None  # with the seed, this fixes the plan on any number of cores
    warm_start: Solution | None = None  # may break rules; if not, the answer is never worse
    on_progress: Callable[[Progress], None] | None = None  # at each improvement, and now and then
    cancelled: Callable[[], bool] = lambda: False  # when true, return the best so far at once
    threads: int = 2


class Outcome(NamedTuple):
    solution: Solution
    lower_bound_min: float | None = None
    optimal: bool = False
