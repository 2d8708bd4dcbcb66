"""How the hybrid solver's time and memory grow. Each size runs in a process of its own (Unix)."""

import multiprocessing
import resource
import time
from collections.abc import Callable

from benchmarks.scenarios import print_table, private_cars, problem_of, van_service
from drt_core import Scenario
from drt_core.planning import run_solver
from drt_core.routing.assemble import assemble_plan, plan_score
from drt_core.routing.solvers.search import Progress, Search


def measure(make: Callable[[int], Scenario], parties: int) -> dict[str, object]:
    run_solver(problem_of(make(25)), "hybrid", Search(iterations=1))  # loads the kernels
    scenario, started_s = make(parties), time.perf_counter()
    problem = problem_of(scenario)
    row: dict[str, object] = {"parties": parties, "cars": problem.n_vehicles}
    row["matrices (s)"] = round(time.perf_counter() - started_s, 2)
    started_s, overrun_s = time.perf_counter(), 0.0

    def note_first(progress: Progress) -> None:
        if progress.iterations and "first verified plan (s)" not in row:
            assemble_plan(problem, progress.solution, "hybrid")
            row["first verified plan (s)"] = round(time.perf_counter() - started_s, 2)

    for seconds in (1, 5, 20):
        began_s, search = (
            time.perf_counter(),
            Search(seed=1, seconds=seconds, on_progress=note_first),
        )
        plan = run_solver(problem, "hybrid", search)
        overrun_s = max(overrun_s, time.perf_counter() - began_s - seconds)
        behind, used = plan_score(problem, plan).unserved_persons, len({r.car for r in plan.routes})
        row[f"{seconds} s"] = f"{plan.objective_min:,.1f} ({used} cars, {behind} left)"
    row["longest overrun (s)"] = round(overrun_s, 2)
    return row | {"peak MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024}


if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for title, make in (("Private cars", private_cars), ("A van service", van_service)):
            rows = pool.starmap(measure, [(make, parties) for parties in (100, 300, 1000)], 1)
            print_table(f"{title}: the objective by time allowed", rows)
