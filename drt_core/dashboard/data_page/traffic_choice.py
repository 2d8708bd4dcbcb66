"""Ask how heavy the traffic is: a kind of place, or a factor of the user's own."""

import streamlit as st

from drt_core.dashboard.parts.widgets import bound_choice
from drt_core.dashboard.state.workspace import Workspace
from drt_core.editing.placeholders import TRAFFIC, placeholders, with_traffic
from drt_core.model.scenario import Scenario
from drt_core.roads.prepared_area import Area
from drt_core.roads.usual_speed import free_speed_kmh

_PRESETS = {0.99: "Countryside", 1.2: "Small town", 1.4: "Suburb", 1.6: "City", 1.9: "City centre"}
_HELP = (
    "Each speed is the average on this map, from the streets round the hub to the hub, without "
    "stops for riders. Take the one that fits your busy hours. Against the planner's empty roads, "
    "real trips took 0.99 times as long in the Bavarian countryside, and 1.9 in Midtown "
    "Manhattan's mornings. The factors between them, 1.2, 1.4 and 1.6, are a judgement."
)


def traffic_choice(workspace: Workspace, area: Area) -> None:
    """Draw the list of traffic factors, each with the speed that it gives on this map."""
    scenario, names = workspace.scenario, dict(_PRESETS)
    factor = scenario.settings.traffic_factor
    if found := scenario.observed_traffic:
        names[found.factor] = "Fitted to your trips"
    is_unset = TRAFFIC in placeholders(scenario)
    names.setdefault(factor, "Placeholder: empty roads" if is_unset else "Your own factor")
    free_kmh = scenario.hub and free_speed_kmh(area.network(scenario), scenario.hub)

    def label(factor: float) -> str:
        return names[factor] + (f", {free_kmh / factor:.0f} km/h" if free_kmh else f", ×{factor:g}")

    def change(before: Scenario, chosen: str) -> Scenario:
        return with_traffic(before, float(chosen))

    in_order = sorted(names, key=lambda each: (each in _PRESETS, each))
    labels = {str(float(each)): label(each) for each in in_order}
    st.selectbox(
        "How heavy is the traffic?",
        help=_HELP,
        **bound_choice(workspace, "traffic", labels, str(float(factor)), change),
    )
