"""Choose the map area: search, draw or open a file. Then choose one of its stations as the hub.

The step also asks how heavy the traffic is.
"""

import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from drt_core.dashboard.data_page.area_list import prepared_areas
from drt_core.dashboard.data_page.box_picker import box_fields, box_map
from drt_core.dashboard.data_page.steps import show_section
from drt_core.dashboard.data_page.traffic_choice import traffic_choice
from drt_core.dashboard.hosting import visitor
from drt_core.dashboard.parts.frame import section
from drt_core.dashboard.parts.text import say
from drt_core.dashboard.parts.widgets import acting, watch
from drt_core.dashboard.state.background import Job
from drt_core.dashboard.state.job_queues import AREAS
from drt_core.dashboard.state.tabs import forget_upload
from drt_core.dashboard.state.workspace import NEW_NAME, Workspace
from drt_core.editing.additions import place_hub
from drt_core.editing.edits import with_lines_within
from drt_core.editing.local_currency import with_local_currency
from drt_core.errors import InputError
from drt_core.jobs import Reporter
from drt_core.limits import MAX_AREA_SIDE_KM, MAX_TEXT_LENGTH
from drt_core.model.map_area import AreaRef, Box
from drt_core.model.scenario import Scenario
from drt_core.roads.area_lookup import area_from_file, area_from_server
from drt_core.roads.geo import centre_of, contains, sides_km
from drt_core.roads.prepared_area import Area
from drt_core.storage.copies import stem

_ENDINGS = ["pbf", "osm", "gz", "bz2", "graphml", "xml"]


def choose(workspace: Workspace) -> None:
    """Show the map area step: the map, the current area, and the ways to get another."""
    _take_finished(workspace)
    stage, side = st.columns([3, 2], gap="medium")
    with stage:
        box_map(workspace)
    with side:
        _current(workspace)
        say("Another area", "label")
        job = workspace.jobs.get("area")
        with st.container():
            if job:
                watch(job, 0 if job.running or job.value else job.version, "area")
        if not (job and job.running):
            section("area-source", {"Search": _search, "Drawn box": _drawn, "Map file": _file})(
                workspace
            )
        prepared_areas(workspace)


def _current(workspace: Workspace) -> None:
    scenario, area = workspace.scenario, workspace.area()
    ref = scenario.area or AreaRef()
    if area is None:
        say("This scenario has no map area on this computer yet. Choose one below.", "info")
        if ref.box and st.button("Download the box that the scenario names"):
            _fetch(workspace, ref.name, partial(area_from_server, ref.box))
    else:
        width_km, height_km = sides_km(area.box)
        say(
            f"{ref.name or 'This area'}: {width_km:.0f} × {height_km:.0f} km, ready "
            "for use offline",
            "label",
        )
    if scenario.matrices:
        say(
            "This scenario brings its own travel times, so its lines are straight and its "
            "places fixed.",
            "info",
        )
        to_roads = acting(workspace, lambda: workspace.edit(lambda s: s.replace(matrices=None)))
        st.button("Use the road map instead", on_click=to_roads, disabled=area is None)
    elif area:
        _hubs(workspace, area)
        if scenario.hub:
            _traffic(workspace, area)


def _traffic(workspace: Workspace, area: Area) -> None:
    choice, fit = st.columns([5, 3], vertical_alignment="bottom")
    with choice:
        traffic_choice(workspace, area)
    fit.button("Fit or type a factor", on_click=show_section, args=["Traffic"], width="stretch")
    say("Countryside and city centre were measured. Those between are a judgement.", "soft")


def _hubs(workspace: Workspace, area: Area) -> None:
    if not area.hubs:
        say("This map names no station or airport. Place the hub on the Plan page.", "soft")
        return
    key, hub = f"hub-{area.id}", workspace.scenario.hub

    def take() -> None:
        if (number := st.session_state[key]) is not None:
            own = area.hubs[number]
            workspace.edit(lambda s: place_hub(s, own.lat, own.lon, own.name))

    with st.container():
        if hub is None:
            say("Now choose the hub, where riders meet their train.", "info")
    st.selectbox(
        "Use a station or airport as the hub",
        range(len(area.hubs)),
        index=None,
        format_func=lambda number: f"{area.hubs[number].name} ({area.hubs[number].kind})",
        placeholder=f"The hub is {hub.label}" if hub else f"Choose one of {len(area.hubs)}",
        key=key,
        on_change=acting(workspace, take),
    )


def _ask() -> None:
    """Keep the text of a place search in the session until the search has answered.

    Any rerun may cut a search short, and the next one then repeats it.
    """
    st.session_state.asked = st.session_state.town.strip()


def _search(workspace: Workspace) -> None:
    with (
        st.form("search", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            "Town or district",
            placeholder="Needs the internet",
            max_chars=MAX_TEXT_LENGTH,
            key="town",
        )
        st.form_submit_button("Search", on_click=_ask)
    if text := st.session_state.get("asked"):
        from drt_core.roads.osm.place_search import (
            search_places,  # brings osmnx, which is slow to import
        )

        st.session_state.found = ()
        try:
            with st.spinner("Searching …"):
                st.session_state.found = search_places(text)
        except InputError as error:
            say(str(error), "error")
        st.session_state.asked = None
    if found := st.session_state.get("found"):
        place = st.selectbox("Found", found, format_func=lambda place: place.name)
        _download(workspace, place.box, place.name.partition(",")[0])


def _drawn(workspace: Workspace) -> None:
    say(
        "Draw a box on the map. Tick “Online map” there to find any other part of the world.",
        "soft",
    )
    box_fields(workspace)
    if box := workspace.box:
        _download(workspace, box, None)


def _download(workspace: Workspace, box: Box, name: str | None) -> None:
    width_km, height_km = sides_km(box)
    size = f"{width_km:,.0f} × {height_km:,.0f} km"
    if max(width_km, height_km) > MAX_AREA_SIDE_KM:
        limit = f"{MAX_AREA_SIDE_KM} × {MAX_AREA_SIDE_KM} km"
        say(
            f"That is {size}, and the limit is {limit}. Draw a smaller box, or search "
            "for a district.",
            "warning",
        )
    elif st.button(f"Download {size}", type="primary", icon=":material/download:"):
        _fetch(workspace, name, partial(area_from_server, box, renew=True))


def _file(workspace: Workspace) -> None:
    key = f"map-file-after-{st.session_state.get('used_upload')}"  # empty again once it is used
    file = st.file_uploader("OpenStreetMap extract or osmnx GraphML", _ENDINGS, key=key)
    path = ""
    if not visitor.is_shared():  # nobody else may make the server read a path
        path = st.text_input("Or the path of a large file on this computer").strip().strip('"')
    box = workspace.box
    if box is None:
        say("To cut a part out of a large file, draw a box first.", "soft")
    elif not st.toggle("Cut it to the drawn box", True):
        box = None
    if st.button("Open the map", type="primary", disabled=not (file or path)):
        name = _town_in(Path(file.name if file else path).name)
        st.session_state.map_upload = file and file.file_id
        _fetch(
            workspace,
            name,
            partial(_from_upload, file, box) if file else partial(area_from_file, Path(path), box),
        )


def _town_in(file_name: str) -> str:
    """Guess a town's name from the name of a map file.

    Two letters at the end are taken as a state or a country, and put in capitals.
    """
    words = re.findall(r"[^\W\d_]+", re.sub("osm|latest", "", file_name.partition(".")[0]))
    return re.sub(r" \w\w$", lambda code: code[0].upper(), " ".join(words).title())


def _from_upload(file: Any, box: Box | None, report: Reporter) -> Area:
    ending = next(ending for ending in _ENDINGS if file.name.lower().endswith(ending))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"upload.{ending}")
        path.write_bytes(file.getbuffer())
        try:
            return area_from_file(path, box, report)
        except InputError as error:
            raise InputError(str(error).replace(path.name, file.name)) from None


def _fetch(workspace: Workspace, name: str | None, get: Callable[[Reporter], Area]) -> None:
    def work(job: Job[Area]) -> None:
        job.publish(get(job.report))

    workspace.start("area", Job(name, work, AREAS, workspace.library.owner))
    st.rerun()


def _moved_in(scenario: Scenario, ref: AreaRef, area: Area) -> Scenario:
    name = ref.name if stem(scenario.name) == NEW_NAME else scenario.name
    scenario = with_lines_within(scenario, area.box).replace(area=ref, name=name)
    return scenario if scenario.cars else with_local_currency(scenario, centre_of(area.box))


def _take_finished(workspace: Workspace) -> None:
    job = workspace.jobs.get("area")
    if not (job and job.value):
        return
    area: Area = workspace.jobs.pop("area").value  # type: ignore[assignment]
    if file_id := st.session_state.pop("map_upload", None):
        forget_upload(file_id)
        st.session_state.used_upload = file_id
    name = str(job.about or (area.hubs[0].name if area.hubs else "Downloaded area"))[
        :MAX_TEXT_LENGTH
    ]
    ref, first = (
        AreaRef(id=area.id, name=name, box=area.box),
        next(iter(workspace.scenario.places().values()), None),
    )
    with workspace.action():
        workspace.box = None
        if first is None or contains(area.box, first.lat, first.lon):
            lines = workspace.scenario.lines
            workspace.edit(lambda scenario: _moved_in(scenario, ref, area))
            workspace.tell("success", f"The scenario now uses the map of {name}.")
            if workspace.scenario.lines != lines:
                workspace.tell("info", "The bus stops beyond this map were taken off the lines.")
        else:
            workspace.create_empty(name, ref)
            workspace.edit(lambda scenario: _moved_in(scenario, ref, area))
            workspace.undo_stack.clear()
            text = f"{name} is ready in a new scenario; the other one stays in your list."
            workspace.tell("success", text)
        for remark in area.remarks:
            workspace.tell("warning", remark)
    st.rerun()
