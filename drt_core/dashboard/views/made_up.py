"""Make up riders and cars inside a drawn zone."""

import streamlit as st

from drt_core.dashboard.frame import link_to
from drt_core.dashboard.text import say
from drt_core.dashboard.views.boxes import box_fields, box_map
from drt_core.dashboard.widgets import acting
from drt_core.dashboard.workspace import NO_MAP, Workspace
from drt_core.limits import MAX_CARS, MAX_PARTIES
from drt_core.model.bookings import without_log
from drt_core.model.edits import FIXED_PLACES
from drt_core.model.promises import with_usual_promises
from drt_core.roads.demand import make_up_demand
from drt_core.roads.geo import box_around
from drt_core.words import counted

_USUAL_ZONE_M = 2500


def generator(workspace: Workspace) -> None:
    scenario, area = workspace.scenario, workspace.area()
    if scenario.matrices:
        say(FIXED_PLACES, "info")
        return
    if area is None or scenario.hub is None:
        say(
            NO_MAP if area is None else "Choose a hub first, under Map area or on the Plan page.",
            "info",
        )
        return
    zone = workspace.boxes.setdefault(
        "zone", box_around([(scenario.hub.lat, scenario.hub.lon)], _USUAL_ZONE_M)
    )
    stage, side = st.columns([3, 2], gap="medium")
    with stage:
        box_map(workspace, "zone")
    with side:
        say(
            "No data yet? Put made-up riders and cars on the residential streets inside the box. "
            "Every output will say that they are made up."
        )
        box_fields(workspace, "zone")
        left, right = st.columns(2)
        parties = left.number_input("Parties", 0, MAX_PARTIES, 25)
        cars = right.number_input("Cars", 0, MAX_CARS, 10)
        train = left.time_input("Their train", "07:30", step=300)
        seed = right.number_input(
            "Seed", 0, 999_999, 1, help="The same seed gives the same riders."
        )

        def generate() -> None:
            before, clock = workspace.scenario, f"{train:%H:%M}"
            has_work = bool(before.demand or before.cars)
            base = (
                without_log(before)
                .replace(demand=(), cars=(), description=None)
                .with_settings(fleet_size=None)
            )
            made = make_up_demand(base, area.network(base), zone, parties, cars, clock, seed)
            workspace.create(with_usual_promises(made)) if has_work else workspace.edit(
                lambda _: made
            )
            what = f"{counted(parties, 'party', 'parties')} and {counted(cars, 'car')}"
            where = f", in the new scenario “{workspace.scenario.name}”" * has_work
            workspace.tell("success", f"Made up {what}{where}.")

        st.button("Make them up", type="primary", on_click=acting(workspace, generate))
        link_to("plan", "See the plan")
