"""Sweeps of one setting, and the running of any sweep."""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from os import cpu_count

import pandas as pd
import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, table, watch
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import STUDIES
from drt_core.dashboard.state.local_roads import required_network
from drt_core.dashboard.state.plan_jobs import SMALL, Planned
from drt_core.dashboard.state.workspace import Workspace
from drt_core.errors import InputError
from drt_core.figures.definitions import DEFINITIONS
from drt_core.figures.result import Result
from drt_core.model.scenario import Scenario
from drt_core.presentation.charts.sweep_charts import figure_chart, minutes_chart
from drt_core.presentation.findings.sweep_findings import finding
from drt_core.presentation.sentences.names import unserved_word
from drt_core.presentation.sentences.verdicts import cost_matters
from drt_core.routing.solvers.search import Search
from drt_core.studies.sweep import SWEEPABLE, Sweep, parse_values, sweep_table, vary
from drt_core.studies.sweep_values import usual_values, worth_varying

_REDRAWS = 12  # of the page in one sweep; each takes time from the solver
_SHOWN = (
    *("served_persons", "unserved_persons", "total_min", "ride_min", "walk_min", "min_per_rider"),
    *("vehicle_km", "cost", "cars_used", "service_cost"),
)


def values_input(result: Result, name: str, key: str, most: int = 10) -> list[float]:
    usual = ", ".join(f"{value:g}" for value in usual_values(result, key, most))
    label = f"{SWEEPABLE[key]}: values to try"
    text = st.text_input(label, usual, key=f"values-{name}-{key}-{usual}", persist_state="session")
    return parse_values(text or usual, SWEEPABLE[key])


def run_sweep(workspace: Workspace, name: str, axes: Mapping[str, Sequence[float]]) -> Sweep | None:
    """Start or rejoin a sweep and show its progress. Return it once it has a cell."""
    scenario, memory, job_name = workspace.scenario, workspace.memory, f"sweep-{name}"

    def question(of: Scenario) -> object:
        """Return what a sweep depends on. Moving the swept settings' own sliders keeps it."""
        return vary(of, {key: values[0] for key, values in axes.items()}), dict(axes)

    about = question(scenario)

    def work(job: Job[Sweep]) -> None:
        sweep = Sweep(scenario, required_network(scenario), axes)
        size = len(sweep.grid)
        with ThreadPoolExecutor(cpu_count()) as executor:
            search = Search(cancelled=job.cancelled, threads=1)
            for done, _ in enumerate(sweep.run(executor, memory, search, job.cancelled), 1):
                job.doing, job.share = f"{done} of {size} plans", done / size
                if done % max(size // _REDRAWS, 1) == 0 or job.value is None:
                    job.publish(sweep)
        workspace.replan()  # a cell may have found a better plan for the present settings

    def applies_to(edited: Scenario) -> bool:
        with suppress(InputError):  # the values may no longer suit it
            return question(edited) == about
        return False

    def start() -> Job[Sweep]:
        workspace.start(job_name, job := Job(about, work, STUDIES, memory.owner, applies_to))
        return job

    if (job := workspace.jobs.get(job_name)) and job.about != about:
        workspace.stop(job_name)
        job = None
    if job is None and len(scenario.demand) <= SMALL:
        job = start()
        job.wait(0.4)
    with st.container():
        if job is None:
            st.button(
                "Run the sweep", f"run-{name}", type="primary", on_click=acting(workspace, start)
            )
            return None
        version, sweep = job.version, job.value
        watch(job, version, name)
        if job.cancelled() and not job.running and not (sweep and sweep.complete):
            st.button("Go on with the sweep", f"resume-{name}", on_click=acting(workspace, start))
    return sweep


def conclusion(sweep: Sweep) -> None:
    say(finding(sweep) if sweep.complete else f"So far: {finding(sweep)}", "finding")


def numbers(sweep: Sweep, name: str, cells: pd.DataFrame) -> None:
    """Draw a sweep's table, with a warning if its plans serve different numbers."""
    if cells["unserved_persons"].nunique() > 1:
        say(
            "Red marks plans that leave riders behind. Their minutes are lower only because they "
            "carry fewer, so they do not compare.",
            "warning",
        )
    labels = {key: SWEEPABLE[key] for key in sweep.axes} | {
        key: DEFINITIONS[key].label for key in _SHOWN
    }
    labels |= {
        "ride_min": "Riding (min)",
        "walk_min": "Walking (min)",
        "left_behind": unserved_word(sweep.scenario).capitalize(),
    }
    frame = cells[list(labels)].round(dict.fromkeys(_SHOWN, 1) | {"service_cost": 2})
    frame = frame.rename(columns=labels)
    table(frame, f"sweep-{name}", sweep.scenario, frame.drop(columns=labels["cost"]))


def _one_setting(
    workspace: Workspace, planned: Planned, name: str, key: str, figures: Sequence[str]
) -> None:
    answer = st.container()
    values = values_input(planned.result, name, key)
    with answer:
        if (sweep := run_sweep(workspace, name, {key: values})) is None:
            return
        cells = sweep_table(sweep)
        conclusion(sweep)
        st.altair_chart(minutes_chart(cells, key), width="stretch")
        for column, figure in zip(st.columns(len(figures) or 1), figures, strict=False):
            column.altair_chart(
                figure_chart(cells, key, figure, workspace.scenario.rates.currency), width="stretch"
            )
    numbers(sweep, name, cells)


def walk(workspace: Workspace, planned: Planned) -> None:
    figures = ("min_per_rider", "service_cost") if cost_matters(workspace.scenario) else ()
    _one_setting(workspace, planned, "walk", "max_walk_m", figures)


def fleet(workspace: Workspace, planned: Planned) -> None:
    _one_setting(
        workspace,
        planned,
        "fleet",
        "fleet_size",
        ("served_persons", "min_per_rider", "vehicle_km", "service_cost"),
    )


def other(workspace: Workspace, planned: Planned) -> None:
    """Draw a sweep of a setting that the user picks."""
    asked_already = ("max_walk_m", "fleet_size")
    keys = [key for key in worth_varying(workspace.scenario) if key not in asked_already]
    key = st.selectbox(
        "What to vary",
        keys,
        format_func=SWEEPABLE.__getitem__,
        key="varied",
        width=360,
        persist_state="session",
    )
    _one_setting(
        workspace, planned, "other", key, ("served_persons", "min_per_rider", "service_cost")
    )
