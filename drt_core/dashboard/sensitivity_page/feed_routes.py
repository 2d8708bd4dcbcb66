"""Take real bus routes from a GTFS feed as the scenario's lines."""

from functools import partial

import streamlit as st

from drt_core.dashboard.data_page.table_input import uploader
from drt_core.dashboard.data_page.trains_step import feed_of_the_trains
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, watch
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import AREAS
from drt_core.dashboard.state.workspace import Workspace
from drt_core.files.gtfs.bus_routes import (
    REACH_M,
    BusRoute,
    on_the_map,
    read_bus_routes,
    with_routes,
)
from drt_core.limits import MAX_FEED_BYTES, MAX_LINES
from drt_core.model.place import Place
from drt_core.roads.prepared_area import Area
from drt_core.words import counted

_BUS_FEED = "bus-feed"


def take_from_feed(workspace: Workspace) -> None:
    """Draw a popover in which the user opens a feed and picks routes from it, given a road map."""
    scenario = workspace.scenario
    if (hub := scenario.hub) is None or scenario.matrices or (area := workspace.area()) is None:
        return
    with st.popover("Real route"), st.container(width=420):
        if scenario.hubs:
            hubs = {each.id: each for each in scenario.all_hubs()}
            hub = hubs[st.selectbox("Hub", hubs, format_func=lambda own: hubs[own].label)]
        if routes := _routes(workspace, hub, area):
            _choose(workspace, routes, None if hub == scenario.hub else hub.id)


def _routes(workspace: Workspace, hub: Place, area: Area) -> list[BusRoute] | None:
    """Draw the upload box, and return the routes of its feed, or else of the trains' feed."""
    own = uploader(_BUS_FEED, "The bus operator's GTFS feed", ["zip"], MAX_FEED_BYTES)
    if (file := own or feed_of_the_trains()) is None:
        workspace.stop(_BUS_FEED)
        return None
    scenario, point = workspace.scenario, (hub.lat, hub.lon)

    def read(job: Job[list[BusRoute]]) -> None:
        is_on_the_map = on_the_map(scenario, area)
        job.publish(read_bus_routes(file.getvalue(), file.name, point, is_on_the_map, job.report))

    about, job = (file.file_id, point, area.id), workspace.jobs.get(_BUS_FEED)
    if job is None or job.about != about:
        job = Job(about, read, AREAS, workspace.library.owner)
        workspace.start(_BUS_FEED, job)
        job.wait(1.5 if own else 0)  # nobody may be looking at the trains' feed
    version, routes = job.version, job.value
    if job.error:
        say(job.error, "error" if own else "soft")
    elif routes is None:
        watch(job, version, _BUS_FEED, stoppable=False)
    else:
        found = counted(len(routes), "route")
        say(f"{file.name} has {found} within {REACH_M} m of the hub.", "soft")
    return routes


def _choose(workspace: Workspace, routes: list[BusRoute], hub_id: str | None) -> None:
    by_label = {route.label: route for route in routes}
    key = f"feed-routes-{hash(tuple(by_label))}"
    chosen = st.multiselect("Routes", by_label, key=key, max_selections=MAX_LINES)
    for note in filter(None, (by_label[label].note for label in chosen)):
        say(note, "info")

    def take(add: bool) -> None:
        # A click can overtake the redrawing that follows the last pick.
        if taken := [by_label[label] for label in st.session_state.get(key, chosen)]:
            workspace.edit(lambda scenario: with_routes(scenario, taken, hub_id, add))
            st.session_state[key] = []
            if notes := " ".join(filter(None, (route.note for route in taken))):
                workspace.tell("info", notes)

    replace, add = (acting(workspace, partial(take, add)) for add in (False, True))
    has_lines = bool(workspace.scenario.lines)
    with st.container(horizontal=True):
        label = "Use in place of the present lines" if has_lines else "Use these routes"
        st.button(label, "feed-replace", on_click=replace, type="primary", disabled=not chosen)
        if has_lines:
            st.button("Add", "feed-add", on_click=add, disabled=not chosen)
