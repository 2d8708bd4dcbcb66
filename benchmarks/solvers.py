"""The form of the paper's Tables 7 and 8, for all three solvers in one run."""

from benchmarks.scenarios import like_the_paper, print_table, problem_of
from drt_core import Scenario
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import Result
from drt_core.planning import SolverName, open_network
from drt_core.routing.solvers.search import Search
from drt_core.studies.trials import WITH_WALKS, Trial, plan_trials, summary

SEEDS = 3


def run_all(scenario: Scenario) -> list[Trial]:
    searches: dict[SolverName, Search] = {"hybrid": Search(), "paper": Search(), "exact": Search()}
    trials = plan_trials({WITH_WALKS: problem_of(scenario)}, searches, SEEDS)
    for trial in trials:
        trial.run()
    return trials


def by_fleet_size() -> None:
    rows: list[dict[str, object]] = []
    for cars in (3, 4, 5):
        scenario = like_the_paper(25, 5).with_settings(fleet_size=cars)
        for trial in run_all(scenario):
            if trial.plan and trial.search.seed == 1:
                figures = figures_of(Result(trial.problem, trial.plan, open_network(scenario)))
                shown = ("unserved_persons", "total_min", "ride_min", "walk_min", "vehicle_km")
                rows.append(
                    {"cars": cars, "solver": trial.solver}
                    | {key: round(figures[key], 1) for key in shown}
                    | {"proven": trial.plan.optimal, "s": round(trial.history[-1].elapsed_s, 1)}
                )
    print_table("Table 7: 25 parties, seed 1", rows)


def by_size() -> None:
    rows: list[dict[str, object]] = []
    for parties in (25, 50, 75, 100, 150, 200):
        table = summary(run_all(like_the_paper(parties))).drop(columns=["Service", "Runs"])
        rows += [{"parties": parties, **row} for _, row in table.iterrows()]
    print_table(f"Table 8: {SEEDS} seeds", rows)


if __name__ == "__main__":
    by_fleet_size()
    by_size()
