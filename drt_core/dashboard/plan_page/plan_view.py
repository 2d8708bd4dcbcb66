"""The Plan page's headline, map, status and tables."""

from functools import partial

import streamlit as st

from drt_core.dashboard.parts.frame import Current, link_to, next_step, planning_progress
from drt_core.dashboard.parts.live_map import show_map
from drt_core.dashboard.parts.map_events import apply_edit
from drt_core.dashboard.parts.shift_controls import offer_shifts
from drt_core.dashboard.parts.text import Tile, figure_tile, say, tiles, warn_of_long_ways
from drt_core.dashboard.parts.timeline_panel import timeline
from drt_core.dashboard.parts.widgets import acting, table, watch
from drt_core.dashboard.state.plan_jobs import (
    PROOF_SECONDS,
    SECOND_PROOF_SECONDS,
    Planned,
    start_proof,
)
from drt_core.dashboard.state.workspace import NEW_NAME, Workspace
from drt_core.editing.version_2_vans import count_vehicles
from drt_core.figures.definitions import DEFINITIONS
from drt_core.limits import MAX_PROVABLE_PARTIES
from drt_core.presentation.figure_format import show
from drt_core.presentation.maps.markers import markers_of
from drt_core.presentation.maps.scene import plan_scene
from drt_core.presentation.plan_tables import (
    cars_table,
    for_reading,
    idle_table,
    no_shows_table,
    runs_table,
    stops_table,
    unserved_table,
)
from drt_core.presentation.sentences.hints import hints_for
from drt_core.presentation.sentences.names import unserved_word
from drt_core.presentation.sentences.verdicts import cost_story, proof_story, walking_story
from drt_core.routing.solvers.scope import why_declined
from drt_core.words import counted, plural, vehicle_noun

_HEADLINE = ("served_persons", "min_per_rider", "walk_min", "ride_min", "vehicle_km", "cars_used")
_WITH_VANS = (
    *("served_persons", "service_cost", "service_cost_per_rider", "min_per_rider"),
    *("mean_hub_wait_min", "cars_used", "runs"),
)
_AGAINST = "Against door to door"
_MOST_HINTS = 2


def headline(workspace: Workspace, current: Current) -> None:
    planned = current.planned
    scenario, figures = (
        (planned.result.scenario, planned.figures) if planned else (workspace.scenario, {})
    )
    if scenario.vans():
        shown = {key: figure_tile(key, figures, scenario) for key in _WITH_VANS}
        if planned:
            label, value, meaning, *_ = shown["service_cost"]
            shown["service_cost"] = Tile(
                label, f"{value} this day", f"{cost_story(planned.result)} {meaning}"
            )
            if any(car.shifts for car in planned.result.idle_cars):  # which are paid all the same
                used, paid = shown["cars_used"], count_vehicles(scenario.fleet())
                shown["cars_used"] = used._replace(value=f"{used.value} of {paid:,}")
        tiles(shown.values(), "strip vans")
    else:
        tiles([*(figure_tile(key, figures, scenario) for key in _HEADLINE), _against_door(planned)])


def _against_door(planned: Planned | None) -> Tile:
    if planned is None:
        return Tile(_AGAINST, "–", "What walking to a neighbour's stop changes.")
    scenario, walking, door = planned.result.scenario, planned.figures, planned.door_figures
    if door is None:
        return Tile(_AGAINST, "…", "The plan without walks is still being worked out.")
    story = walking_story(scenario, walking, door)
    if more := int(walking["served_persons"] - door["served_persons"]):
        return Tile(_AGAINST, f"{more:+} served", story, tone="good" if more > 0 else "bad")
    key = "total_min"
    if scenario.settings.cost_weight and walking[key] >= door[key]:  # then it walks to save money
        key = "service_cost"
    change = round(walking[key] - door[key], DEFINITIONS[key].decimals)
    tone = "good" if change < 0 else "bad" if change > 0 else ""
    return Tile(_AGAINST, show(key, change, scenario.rates.currency, "+"), story, tone=tone)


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
        "service": workspace.shows_a_service,
    }
    show_map(workspace, "plan", "edit", scenario, scene, partial(apply_edit, workspace), **state)


def status(workspace: Workspace, current: Current) -> None:
    """Draw the plan's warnings and hints, and its progress or its proof."""
    planned = current.planned
    with st.container(key="status"):
        if planned and planned.result.left_behind and workspace.scenario.cars:
            party, reason = next(iter(planned.result.left_behind.items()))
            behind = counted(int(planned.figures["unserved_persons"]), "rider")
            fate, who = unserved_word(planned.result.scenario), planned.result.parties[party].label
            say(f"{behind} {fate}. {who}: {reason}.", "warning")
        if planned and not current.stale:
            warn_of_long_ways(planned.result)
            _hints(workspace, planned)
        if current.job and (
            current.job.running or current.job.error or current.job.version != current.version
        ):
            planning_progress(current)
        elif planned and planned.result.days:
            _proof(workspace, planned)
    with st.container(gap="xsmall"):
        offer_shifts(workspace)
    if workspace.scenario.description:
        say(workspace.scenario.description, "soft")


def _hints(workspace: Workspace, planned: Planned) -> None:
    for hint in hints_for(planned.result)[:_MOST_HINTS]:
        say(hint.text, "info")
        if hint.mend:
            mend = acting(workspace, partial(workspace.edit, hint.mend))
            st.button(hint.offer, icon=":material/build:", width="stretch", on_click=mend)


def _proof(workspace: Workspace, planned: Planned) -> None:
    job, result = workspace.jobs.get("proof"), planned.result
    if job:
        watch(job, job.version if job.error else 0, "proof")
        if not job.error:
            return
    if story := proof_story(result.plan):
        say(story, "success" if result.plan.optimal else "info")
    if result.plan.optimal or why_declined(result.problem, "exact"):
        return
    too_large = result.problem.n_parties > MAX_PROVABLE_PARTIES
    again = bool(result.plan.lower_bound_min)
    seconds = SECOND_PROOF_SECONDS if again else PROOF_SECONDS

    def prove() -> None:
        now = workspace.finished_plan().result
        workspace.start("proof", start_proof(now, workspace.memory, seconds))

    st.button(
        "Look longer for a proof" if again else "Could it be better?",
        icon=":material/verified:",
        width="stretch",
        disabled=too_large,
        help=f"Proofs are possible for up to {MAX_PROVABLE_PARTIES} parties."
        if too_large
        else f"Looks for a proof that no better plan exists, for up to {seconds // 60} min.",
        on_click=acting(workspace, prove),
    )


def start_afresh(workspace: Workspace) -> None:
    if not workspace.scenario.forecast:
        link_to("data", "Study a town of your own", section="Scenarios")
    st.button(
        "Start from an empty map",
        icon=":material/note_add:",
        type="tertiary",
        help="Opens a new scenario in the same area. This one stays in your list on the Data page.",
        on_click=acting(
            workspace, lambda: workspace.create_empty(NEW_NAME, workspace.scenario.area)
        ),
    )


def tables(workspace: Workspace, current: Current) -> None:
    if current.planned is None:
        return
    result = current.planned.result
    word, many = vehicle_noun(result.scenario.cars), result.has_many_runs
    # Until the searches are over the last timeline stays, so that the map is not kept waiting.
    settled = current.planned if current.planned.door else workspace.last_planned or current.planned
    if settled.result.has_many_runs or (settled.result.days and settled.result.problem.is_rostered):
        timeline(settled.result)
    both_ways = any(party.from_hub for party in result.scenario.demand)
    for title, frame in (
        (f"Riders {unserved_word(result.scenario)}", unserved_table(result)),
        ("No-shows", no_shows_table(result)),
        *([("Runs", runs_table(result))] if many else []),
        (f"Who {'gets on and off' if both_ways else 'boards'} where and when", stops_table(result)),
        (f"Each {word}'s {'day' if many else 'route'}", cars_table(result)),
        (f"Idle {plural(word)}", idle_table(result)),
    ):
        if len(frame):
            with st.container(key=f"table-{title}"):
                say(title, "title")
                table(frame, title, result.scenario, for_reading(frame, result))
