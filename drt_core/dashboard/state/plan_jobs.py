"""Plans a scenario in the background: a first plan at once, then better ones, then door to door."""

import gc
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from drt_core.dashboard.state import job_queues
from drt_core.dashboard.state.background import Job
from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import Result
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.model.travel import Network
from drt_core.planning import problem_for, run_solver
from drt_core.presentation.maps.alternatives import Alternative, alternatives_of
from drt_core.presentation.maps.scene import Scene, plan_scene
from drt_core.routing.assemble import assemble_plan, solution_from
from drt_core.routing.problem import Problem
from drt_core.routing.solution import Score
from drt_core.routing.solvers.dispatch import dispatcher
from drt_core.routing.solvers.hybrid.evolution import default_seconds, is_warm
from drt_core.routing.solvers.search import Progress, Search
from drt_core.storage.memory import PlanMemory
from drt_core.studies.door_to_door import no_worse_than, without_walks

SMALL = 40  # parties; up to here a search is over before anyone would watch it
PROOF_SECONDS, SECOND_PROOF_SECONDS = 60, 300
COMPILING = "The very first run compiles it, which takes up to half a minute"
_ITERATIONS_PER_PARTY, _MOST_ITERATIONS = 5, 125
_REDRAW_EVERY_S = 3.0
_TURN_S = 2.0
_LONGEST_SEARCH_S = 20  # the Solver page can go on for longer


@dataclass(frozen=True, eq=False)
class Planned:
    """A result with its door-to-door twin once that is found, and what pages derive from them."""

    result: Result
    door: Result | None = None

    @cached_property
    def figures(self) -> Figures:
        return figures_of(self.result)

    @cached_property
    def door_figures(self) -> Figures | None:
        return figures_of(self.door) if self.door else None

    @cached_property
    def scene(self) -> Scene:
        return plan_scene(self.result.scenario, self.result)

    def drawn(self) -> "Planned":
        """Make the scene now, while the search leaves the cores free, and return this plan."""
        _ = self.scene
        return self

    @cached_property
    def ways(self) -> dict[str, Alternative]:
        return alternatives_of(self.result, self.door) if self.door else {}


def start_planning(
    scenario: Scenario, network: Network, memory: PlanMemory, earlier: Plan | None
) -> Job[Planned]:
    def work(job: Job[Planned]) -> None:
        job.report("Timing the roads", 0)
        problem = problem_for(scenario, network)

        def show(plan: Plan) -> None:
            job.publish(Planned(Result(problem, plan, network)).drawn())

        plan = _best_plan(job, "Planning", problem, memory, earlier, show)
        result, door_problem = Result(problem, plan, network), without_walks(problem)
        job.publish(Planned(result))
        job.take_turn()  # whoever has no plan at all yet comes before this comparison
        door_plan = _best_plan(job, "Comparing with door to door", door_problem, memory, plan, None)
        door = Result(door_problem, door_plan, network)
        if (better := no_worse_than(result, door)) is not result:
            result = replace(result, plan=memory.offer(problem, better.plan, settled=True))
        job.publish(Planned(result, door))

    queue = job_queues.SMALL_PLANS if len(scenario.demand) <= SMALL else job_queues.LARGE_PLANS
    return Job(scenario, work, queue, memory.owner)


def _best_plan(
    job: Job[Planned],
    doing: str,
    problem: Problem,
    memory: PlanMemory,
    earlier: Plan | None,
    show: Callable[[Plan], None] | None,
) -> Plan:
    if known := memory.recall(problem):
        if known.settled:
            return known.plan
        earlier = known.plan
    if problem.is_dispatched:
        return _dispatched_day(job, doing, problem, memory)
    job.report(doing if is_warm() else f"Starting the solver. {COMPILING}", 0)
    spent_s, seconds = 0.0, min(default_seconds(problem.n_parties), _LONGEST_SEARCH_S)
    while True:
        turn = _Turn(job, doing, problem, show, spent_s, seconds)
        earlier = turn.search(earlier)
        job.report(doing, turn.share)  # a cancelled search stops here, and is not remembered
        if not turn.gave_way:
            return memory.offer(problem, earlier, settled=True)
        if show:
            show(earlier)
        spent_s += turn.elapsed_s
        job.take_turn()


def _dispatched_day(job: Job[Planned], doing: str, problem: Problem, memory: PlanMemory) -> Plan:
    is_ready = is_warm() and dispatcher.is_warm()
    job.report(doing if is_ready else f"Starting the dispatcher. {COMPILING}", 0)
    plan = run_solver(problem, "hybrid", Search(cancelled=job.cancelled))
    _spare_the_collector()
    job.report(doing, 1)  # a cancelled search stops here, and is not remembered
    return memory.offer(problem, plan, settled=True)


@dataclass
class _Turn:
    """A search, or a part of one that gives way to other visitors who are waiting for a plan."""

    job: Job[Planned]
    doing: str
    problem: Problem
    show: Callable[[Plan], None] | None
    spent_s: float  # in earlier turns
    seconds: float  # for all turns
    elapsed_s: float = 0.0
    gave_way: bool = False
    _shown_s: float = -_REDRAW_EVERY_S
    _shown: Score | None = None

    @property
    def share(self) -> float:
        return min((self.spent_s + self.elapsed_s) / self.seconds, 1)

    def search(self, earlier: Plan | None) -> Plan:
        search = Search(
            seconds=max(self.seconds - self.spent_s, _TURN_S if self.spent_s else 0),
            warm_start=solution_from(self.problem, earlier) if earlier else None,
            on_progress=self._on_progress,
            cancelled=lambda: self.gave_way or self.job.cancelled(),
        )
        if (n := self.problem.n_parties) <= SMALL:
            # Counted in work, so that a busy computer gives no worse a plan.
            iterations = min(_ITERATIONS_PER_PARTY * max(n, 4), _MOST_ITERATIONS)
            search = replace(search, seconds=None, iterations=iterations)
        return run_solver(self.problem, "hybrid", search)

    def _on_progress(self, progress: Progress) -> None:
        _spare_the_collector()
        self.elapsed_s = progress.elapsed_s
        self.job.doing, self.job.share = self.doing, self.share
        if self.problem.n_parties <= SMALL or not progress.iterations:
            return
        if self.elapsed_s >= _TURN_S and self.share < 1 and self.job.queue.is_crowded:
            self.gave_way = True
        due = self.elapsed_s - self._shown_s >= _REDRAW_EVERY_S and progress.score != self._shown
        if self.show and due:
            self._shown_s, self._shown = self.elapsed_s, progress.score
            self.show(assemble_plan(self.problem, progress.solution, "hybrid"))


@cache
def _spare_the_collector() -> None:
    """Exempt all that is loaded from garbage collection, once.

    Scanning the libraries and kernels again would only stall the page.
    """
    gc.freeze()


def start_proof(result: Result, memory: PlanMemory, seconds: float) -> Job[Plan]:
    """Start a job in which the exact solver tries to prove the plan best, or to better it."""

    def work(job: Job[Plan]) -> None:
        def on_progress(progress: Progress) -> None:
            job.doing, job.share = "Looking for a proof", min(progress.elapsed_s / seconds, 1)

        job.report(f"Starting the prover. {COMPILING}", 0)
        start = solution_from(result.problem, result.plan)
        search = Search(
            seconds=seconds,
            warm_start=start,
            on_progress=on_progress,
            cancelled=job.cancelled,
        )
        proven = run_solver(result.problem, "exact", search)
        job.publish(memory.offer(result.problem, proven, settled=True))

    about = result.scenario
    return Job(about, work, job_queues.STUDIES, memory.owner, lambda scenario: scenario is about)
