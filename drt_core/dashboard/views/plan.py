"""The Plan page's headline, map, status and tables."""

from functools import partial

import streamlit as st

from drt_core.dashboard.frame import Current, next_step, planning_progress
from drt_core.dashboard.live_map import show_map
from drt_core.dashboard.map_events import apply_edit
from drt_core.dashboard.planner import PROOF_SECONDS, Planned, start_proof
from drt_core.dashboard.text import Tile, figure_tile, say, tiles
from drt_core.dashboard.widgets import acting, table, watch
from drt_core.dashboard.workspace import Workspace
from drt_core.limits import MAX_PROVABLE_PARTIES
from drt_core.maps.markers import markers_of
from drt_core.maps.scene import plan_scene
from drt_core.results.figures import DEFINITIONS, show
from drt_core.results.stories import proof_story, walking_story
from drt_core.results.tables import cars_table, idle_table, stops_table, unserved_table
from drt_core.solvers.scope import why_declined
from drt_core.words import counted

_HEADLINE = ("served_persons", "min_per_rider", "walk_min", "ride_min", "vehicle_km", "cars_used")
_AGAINST = "Against door to door"


def headline(current: Current) -> None:
    if (planned := current.planned) is None:
        empty = [Tile(DEFINITIONS[key].label, "–", DEFINITIONS[key].meaning) for key in _HEADLINE]
        tiles([*empty, Tile(_AGAINST, "–", "What walking to a neighbour's stop changes.")])
    else:
        tiles([*(figure_tile(key, planned.figures) for key in _HEADLINE), _against_door(planned)])


def _against_door(planned: Planned) -> Tile:
    walking, door = planned.figures, planned.door_figures
    if door is None:
        return Tile(_AGAINST, "…", "The plan without walks is still being worked out.")
    story = walking_story(walking, door)
    if more := int(walking["served_persons"] - door["served_persons"]):
        return Tile(_AGAINST, f"{more:+} served", story, tone="good" if more > 0 else "bad")
    change = round(walking["total_min"] - door["total_min"], 1)
    tone = "good" if change < 0 else "bad" if change > 0 else ""
    return Tile(_AGAINST, show("total_min", change, sign="+"), story, tone=tone)


def editable_map(workspace: Workspace, current: Current) -> None:
    # Under the lock, so that the markers and the acknowledged events belong together.
    with workspace.lock:
        scenario, seen, planned = workspace.scenario, workspace.seen, current.planned
    scene = planned.scene if planned else plan_scene(scenario, None)
    if planned and planned.result.scenario is not scenario:
        scene = scene._replace(markers=markers_of(scenario, planned.result))
    state = {
        "seen": seen,
        "selected": workspace.selected,
        "canUndo": bool(workspace.undo_stack),
        "canRedo": bool(workspace.redo_stack),
        "stale": current.stale,
        "hint": next_step(workspace),
    }
    show_map(workspace, "plan", "edit", scenario, scene, partial(apply_edit, workspace), **state)


def status(workspace: Workspace, current: Current) -> None:
    planned = current.planned
    with st.container(key="status"):
        if planned and planned.result.unserved and workspace.scenario.cars:
            party, reason = next(iter(planned.result.unserved.items()))
            behind = counted(int(planned.figures["unserved_persons"]), "rider")
            say(
                f"{behind} left behind. {planned.result.parties[party].label}: {reason}.", "warning"
            )
        if current.job and (
            current.job.running or current.job.error or current.job.version != current.version
        ):
            planning_progress(current)
        elif planned and planned.result.days:
            _proof(workspace, planned)
    if workspace.scenario.description:
        say(workspace.scenario.description, "soft")


def _proof(workspace: Workspace, planned: Planned) -> None:
    job, result = workspace.jobs.get("proof"), planned.result
    if job:
        watch(job, job.version if job.error else 0, "proof")
    elif story := proof_story(result.plan):
        say(story, "success")
    elif not why_declined(result.problem, "exact"):
        too_large = result.problem.n_parties > MAX_PROVABLE_PARTIES
        st.button(
            "Could it be better?",
            icon=":material/verified:",
            width="stretch",
            disabled=too_large,
            help=f"Proofs are possible for up to {MAX_PROVABLE_PARTIES} parties."
            if too_large
            else (
                f"Looks for a proof that no better plan exists, for up to {PROOF_SECONDS} seconds."
            ),
            on_click=lambda: workspace.start("proof", start_proof(result, workspace.memory)),
        )


def start_afresh(workspace: Workspace) -> None:
    st.button(
        "Start from an empty map",
        icon=":material/note_add:",
        type="tertiary",
        help="Opens a new scenario in the same area. This one stays in your list on the Data page.",
        on_click=acting(
            workspace, lambda: workspace.create_empty("New scenario", workspace.scenario.area)
        ),
    )


def tables(current: Current) -> None:
    if current.planned is None:
        return
    result = current.planned.result
    for title, frame in (
        ("Riders left behind", unserved_table(result)),
        ("Who boards where and when", stops_table(result)),
        ("Each car's route", cars_table(result)),
        ("Idle cars", idle_table(result)),
    ):
        if len(frame):
            with st.container(key=f"table-{title}"):
                say(title, "title")
                table(frame, title)
