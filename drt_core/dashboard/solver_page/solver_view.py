"""Run the solvers on the current scenario, and show how they converge and how they compare."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, field_input, table, watch
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import STUDIES
from drt_core.dashboard.state.plan_jobs import COMPILING, PROOF_SECONDS, Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.planning import SOLVERS, SolverName
from drt_core.presentation.charts.sweep_charts import convergence_chart
from drt_core.presentation.findings.solver_findings import finding
from drt_core.routing.problem import Problem, build_problem
from drt_core.routing.solvers.hybrid.evolution import default_seconds
from drt_core.routing.solvers.paper_parameters import PaperParameters
from drt_core.routing.solvers.scope import why_declined
from drt_core.routing.solvers.search import Progress, Search
from drt_core.storage.memory import PlanMemory
from drt_core.studies import trials
from drt_core.studies.door_to_door import without_walks

_ABOUT: dict[SolverName, tuple[str, str]] = {
    "hybrid": ("Hybrid", "The planner's own: a genetic algorithm with local search."),
    "paper": ("Paper", "The two-stage genetic algorithm of Sun, Wei & Wu (2019)."),
    "exact": ("Exact", "Proves a plan best, or says how far from the best it can be."),
}


def _posed(planned: Planned) -> Problem:
    """Return the problem that the solvers are given: the plan's own, with every trip known."""
    problem = planned.result.problem
    if problem.is_dispatched:
        return build_problem(problem.scenario.with_foresight(), problem.travel)
    return problem


def controls(workspace: Workspace, planned: Planned) -> None:
    problem = _posed(planned)
    if planned.result.problem.is_dispatched:
        say(
            "A day that took its bookings as they came cannot be bettered afterwards. So the "
            "solvers plan it here as if every trip were known the evening before.",
            "soft",
        )
    usual_s = {
        "hybrid": default_seconds(problem.n_parties),
        "paper": 30.0,
        "exact": float(PROOF_SECONDS),
    }
    limits_s: dict[SolverName, float] = {}
    for solver in SOLVERS:
        label, about = _ABOUT[solver]
        left, right = st.columns(2, vertical_alignment="bottom")
        if declined := why_declined(problem, solver):
            left.checkbox(label, False, f"declined-{solver}", declined, disabled=True)
            continue
        wanted = left.checkbox(label, True, f"use-{solver}", about, persist_state="session")
        seconds = right.number_input(
            "Time limit (s)",
            0.1,
            3600.0,
            float(usual_s[solver]),
            1.0,
            "%g",
            f"limit-{solver}",
            disabled=not wanted,
        )
        limits_s |= {solver: seconds} if wanted else {}
    seeds = st.slider("Runs with different seeds", 1, 20, 3, key="seeds", persist_state="session")
    run = st.container()
    with st.expander("The paper's parameters"):
        given = {
            name: field_input(PaperParameters, name, value=value, key=f"paper-{name}")
            for name, value in PaperParameters()
        }

    start = acting(workspace, partial(_start, workspace, limits_s, seeds, given))
    run.button("Run", type="primary", width="stretch", disabled=not limits_s, on_click=start)


def _start(
    workspace: Workspace, limits_s: dict[SolverName, float], seeds: int, paper: dict[str, Any]
) -> None:
    with st.spinner("Finishing the plan first …"):
        problem, memory = _posed(workspace.finished_plan()), workspace.memory

    def work(job: Job[list[trials.Trial]]) -> None:
        search = Search(cancelled=job.cancelled, paper=PaperParameters.from_dict(paper))
        problems = {trials.WITH_WALKS: problem, trials.DOOR_TO_DOOR: without_walks(problem)}
        searches = {
            solver: replace(search, seconds=seconds) for solver, seconds in limits_s.items()
        }
        _run_all(job, memory, trials.plan_trials(problems, searches, seeds))
        workspace.replan()

    workspace.start("trials", Job(problem.key, work, STUDIES, memory.owner))


def _run_all(job: Job[list[trials.Trial]], memory: PlanMemory, planned: list[trials.Trial]) -> None:
    for number, trial in enumerate(planned):
        doing = f"Run {number + 1} of {len(planned)}: {trial.solver}, {trial.service.lower()}"

        def on_progress(progress: Progress, doing: str = doing, number: int = number) -> None:
            used = min(progress.elapsed_s / (planned[number].search.seconds or 1), 1)
            job.doing, job.share = doing, (number + used) / len(planned)

        first_of_its_solver = number == 0 or planned[number - 1].solver != trial.solver
        job.report(f"{doing}. {COMPILING}" if first_of_its_solver else doing, number / len(planned))
        memory.offer(trial.problem, trial.run(on_progress), settled=False)
        job.publish(planned)


def outcome(workspace: Workspace, planned: Planned) -> None:
    """Draw the trials' progress, finding, convergence chart and table."""
    job = workspace.jobs.get("trials")
    if job is None:
        say(
            "Press Run to see how fast each solver finds a good plan for this scenario, with and "
            "without walking, and how near the best possible they end.",
            "info",
        )
        return
    version, done = job.version, job.value
    with st.container():
        watch(job, version, "trials")
        if job.about != _posed(planned).key:
            say("The scenario has changed since this run. Press Run again.", "warning")
    if done:
        summary = trials.summary(done)
        say(finding(summary), "finding")
        if planned.result.scenario.settings.cost_weight:
            say("These minutes include the service cost, at the worth of a rider's hour.", "soft")
        service = section("service", {s: s for s in (trials.WITH_WALKS, trials.DOOR_TO_DOOR)})
        with st.container():
            if len(curves := trials.curves(done, service)):
                chart = convergence_chart(curves, trials.bound_of(done, service))
                st.altair_chart(chart, width="stretch")
        table(summary, "solvers", workspace.scenario)
        say(
            "A line is a solver's median run, and its band spans the others. Minutes count only "
            "runs that serve as many riders as the best one.",
            "soft",
        )
