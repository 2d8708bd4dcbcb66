"""How the hybrid solver's time and memory grow. Each size runs in a process of its own (Unix)."""

import multiprocessing
import resource
import time

from benchmarks.scenarios import print_table, private_cars, problem_of
from drt_core.model.assemble import assemble_plan, plan_score
from drt_core.planning import run_solver
from drt_core.solvers.search import Progress, Search


def measure(parties: int) -> dict[str, object]:
    run_solver(problem_of(private_cars(10)), "hybrid", Search(iterations=1))  # loads the kernels
    scenario, started_s = private_cars(parties), time.perf_counter()
    problem = problem_of(scenario)
    row: dict[str, object] = {"parties": parties, "cars": problem.n_cars}
    row["matrices (s)"] = round(time.perf_counter() - started_s, 2)
    started_s = time.perf_counter()

    def note_first(progress: Progress) -> None:
        if progress.iterations and "first verified plan (s)" not in row:
            assemble_plan(problem, progress.solution, "hybrid")
            row["first verified plan (s)"] = round(time.perf_counter() - started_s, 2)

    for seconds in (1, 5, 20, 60):
        plan = run_solver(
            problem, "hybrid", Search(seed=1, seconds=seconds, on_progress=note_first)
        )
        behind, _, minutes = plan_score(problem, plan)
        row[f"{seconds} s"] = f"{minutes:,.1f}" + f" ({behind} left)" * bool(behind)
    return row | {"peak MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024}


if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        print_table("Passenger minutes by time allowed", pool.map(measure, [100, 300, 1000], 1))
