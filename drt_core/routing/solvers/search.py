"""What every solver is asked, and what it answers."""

import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

import numpy as np

from drt_core.routing.problem import Problem
from drt_core.routing.segments import duty_objective_min, score_of
from drt_core.routing.solution import Score, Solution
from drt_core.routing.solvers.paper_parameters import PaperParameters

_PULSE_S = 0.25
_WATCH_S = 0.01

Found = TypeVar("Found")


class Progress(NamedTuple):
    """A report from a search that is still running."""

    elapsed_s: float
    iterations: int
    score: Score
    solution: Solution  # the best so far; it keeps every rule
    lower_bound_min: float | None = None


@dataclass(frozen=True, kw_only=True)
class Search:
    """What a solver is given beside the problem: its seed, limits, start and callbacks.

    A search ends at the first limit that it meets. With none, the solver picks its own.
    """

    seed: int = 0
    seconds: float | None = None  # compiling the kernels is not counted
    iterations: int | None = None  # with the seed, this fixes the plan on any number of cores
    warm_start: Solution | None = None  # may break rules; if not, the answer is never worse
    on_progress: Callable[[Progress], None] | None = None  # at each improvement, and now and then
    cancelled: Callable[[], bool] = lambda: False  # when true, return the best so far at once
    threads: int = 2
    explains: bool = True  # why parties get no ride, which can take longer than the search
    paper: PaperParameters = field(default_factory=PaperParameters)

    def with_usual(self, problem: Problem, iterations: int) -> "Search":
        """Return the search with this budget, unless it has one.

        A dispatched day keeps the dispatcher's own, so that it runs alike wherever it is planned.
        """
        is_open = self.seconds is None and self.iterations is None and not problem.is_dispatched
        return replace(self, iterations=iterations) if is_open else self


class Outcome(NamedTuple):
    """A solver's best solution, and what it has proved about it."""

    solution: Solution
    lower_bound_min: float | None = None
    optimal: bool = False


class Tracker:
    """Keeps a search's clock, its count of work and its best solution, and reports them."""

    def __init__(self, search: Search, nobody_served: Score) -> None:
        self.search = search
        self.iterations = 0
        self.score = nobody_served
        self.solution: Solution = ()
        self.lower_bound_min: float | None = None
        self.halt = np.zeros(1, np.int64)  # a flag that running kernels watch
        self._started_s = self._reported_s = time.perf_counter()

    def start_clock(self) -> None:
        """Start counting the search's time. Call it once the kernels are compiled."""
        self._started_s = time.perf_counter()

    @property
    def elapsed_s(self) -> float:
        return time.perf_counter() - self._started_s

    @property
    def used(self) -> float:
        """The share of the search's budget that is spent."""
        return self.used_after(0)

    def used_after(self, more_iterations: int) -> float:
        """Return the share of the budget that will be spent after so many more iterations."""
        seconds, iterations = self.search.seconds, self.search.iterations
        return max(
            self.elapsed_s / seconds if seconds else 0,
            (self.iterations + more_iterations) / iterations if iterations else 0,
        )

    @property
    def iterations_left(self) -> float:
        """The iterations still to come. Under a time limit, it is a guess from the pace so far."""
        if self.search.iterations:
            return max(self.search.iterations - self.iterations, 1)
        return max(self.iterations * (1 / max(self.used, 1e-9) - 1), 1)

    @property
    def over(self) -> bool:
        return self.used >= 1 or self.search.cancelled()

    def offer(self, score: Score, solution: Solution) -> None:
        """Keep and report a solution if it beats the best so far."""
        if score.beats(self.score):
            self.score, self.solution = score, solution
            self.report()

    def report(self) -> None:
        self._reported_s = time.perf_counter()
        if self.search.on_progress:
            found = (self.score, self.solution, self.lower_bound_min)
            self.search.on_progress(Progress(self.elapsed_s, self.iterations, *found))

    def pulse(self) -> None:
        """Report if nothing has been heard for a while."""
        if time.perf_counter() - self._reported_s > _PULSE_S:
            self.report()

    def first_done(self, futures: list[Future[Found]]) -> Future[Found]:
        """Wait for a kernel on another thread, and raise `halt` for all when the search is over."""
        try:
            while not (done := wait(futures, _WATCH_S, FIRST_COMPLETED).done):
                self.pulse()
                if self.over:
                    self.halt[0] = 1
        except BaseException:
            self.halt[0] = 1
            raise
        self.pulse()
        return next(future for future in futures if future in done)

    def gather(self, futures: list[Future[Found]]) -> list[Found]:
        """Return all results in their order, so that threads never change a seeded search."""
        return [self.first_done([future]).result() for future in futures]


def start_tracking(problem: Problem, search: Search) -> Tracker:
    """Return a tracker that holds the warm start, as far as that keeps the rules."""
    idle_cars = len(problem.fleet) if problem.rules.use_every_car else 0
    tracker = Tracker(search, Score(int(problem.persons.sum()), idle_cars, problem.roster_min))
    valid = tuple(d for d in search.warm_start or () if duty_objective_min(problem, d) is not None)
    if score := score_of(problem, valid):
        tracker.offer(score, valid)
    return tracker
