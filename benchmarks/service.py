"""How planning a van service grows, from 100 parties to 1,000 over a day.

Each size runs in a process of its own (Unix).
"""

import multiprocessing
import resource
import time

from benchmarks.scenarios import print_table, problem_of, van_service
from drt_core.model.assemble import assemble_plan, plan_score
from drt_core.planning import run_solver
from drt_core.solvers.search import Progress, Search


def measure(parties: int) -> dict[str, object]:
    run_solver(problem_of(van_service(25)), "hybrid", Search(iterations=1))  # loads the kernels
    scenario, started_s = van_service(parties), time.perf_counter()
    problem = problem_of(scenario)
    row: dict[str, object] = {
        "parties": parties,
        "vans": problem.n_cars,
        "stops": len(scenario.stops),
    }
    row["matrices (s)"] = round(time.perf_counter() - started_s, 2)
    started_s = time.perf_counter()

    def note_first(progress: Progress) -> None:
        if progress.iterations and "first verified plan (s)" not in row:
            assemble_plan(problem, progress.solution, "hybrid")
            row["first verified plan (s)"] = round(time.perf_counter() - started_s, 2)

    for seconds in (3, 10, 60):
        began_s = time.perf_counter()
        plan = run_solver(
            problem, "hybrid", Search(seed=1, seconds=seconds, on_progress=note_first)
        )
        vans, behind = (
            len({route.car for route in plan.routes}),
            plan_score(problem, plan).unserved_persons,
        )
        row[f"{seconds} s"] = (
            f"{plan.objective_min:,.0f}, {vans} vans" + f" ({behind} left)" * bool(behind)
        )
        row.setdefault("3 s really take (s)", round(time.perf_counter() - began_s, 2))
    return row | {"peak MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024}


if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        print_table("The objective by time allowed", pool.map(measure, [100, 300, 1000], 1))
