"""The chart of each option's cost a rider against demand."""

import altair as alt
import numpy as np
import pandas as pd

from drt_core.model.option_terms import OptionKind
from drt_core.presentation.findings.option_findings import NAMES
from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WALKING
from drt_core.studies.options.compared import LEAST_CARRIED_PERCENT, Comparison

_COLOURS: dict[OptionKind, str] = {
    "vans": RIDING,
    "line": "#009e73",
    "taxi": WALKING,
    "neighbours": "#cc79a7",
}
_SCALES = (0.25, 0.5, 1, 2, 4)


def demand_chart(found: Comparison) -> alt.LayerChart:
    """Draw a line for each option, dashed where it carries too few to be an alternative."""
    names = {
        kind: NAMES[kind] + (f" (carry {percent:.0f} %)" if percent < LEAST_CARRIED_PERCENT else "")
        for kind in found.by_demand
        for percent in [found.options[kind].carried_percent]
    }
    rows = pd.DataFrame(
        {"Option": names[kind], "riders": scale * found.riders_per_day, "cost": at.cost_per_rider}
        | {"carried": at.carried_percent / 100, "few": names[kind] != NAMES[kind]}
        for kind, points in found.by_demand.items()
        for scale, at in points.items()
        if at.cost_per_rider > 0
    )
    ticks = [scale * found.riders_per_day for scale in _SCALES]
    x = alt.X(
        "riders:Q",
        title="Riders a day (each step doubles)",
        scale=alt.Scale(type="log", domain=[ticks[0], ticks[-1]], nice=False),
        axis=alt.Axis(values=ticks, format=",.0f"),
    )
    low, high = rows["cost"].min() / 1.3, rows["cost"].max() * 1.3
    amounts = np.outer(10.0 ** np.arange(-2, 9), (1, 2, 5)).ravel()
    y = alt.Y(
        "cost:Q",
        title=f"Cost a rider ({found.scenario.rates.currency}, log scale)",
        scale=alt.Scale(type="log", domain=[low, high], nice=False),
        axis=alt.Axis(values=[a for a in amounts.tolist() if low <= a <= high], format=",~r"),
    )
    colour = alt.Color(
        "Option:N",
        scale=alt.Scale(domain=list(names.values()), range=[_COLOURS[kind] for kind in names]),
        legend=alt.Legend(title=None, orient="top", labelLimit=220),
    )
    tooltip = [
        "Option",
        alt.Tooltip("riders:Q", title="Riders a day", format=",.0f"),
        alt.Tooltip("cost:Q", title="Cost a rider", format=",.2f"),
        alt.Tooltip("carried:Q", title="Carried", format=".0%"),
    ]
    dash = alt.StrokeDash(
        "few:N", legend=None, scale={"domain": [False, True], "range": [[1, 0], [4, 4]]}
    )
    base = alt.Chart(rows).encode(x=x, y=y, color=colour)
    now = alt.Chart(pd.DataFrame({"riders": [found.riders_per_day]})).encode(x=x)
    layers = [
        now.mark_rule(color=NEUTRAL),
        now.mark_text(text="Your demand", align="left", dx=4, y=8, color=NEUTRAL),
        base.mark_line().encode(strokeDash=dash),
        base.mark_circle(size=45, opacity=1).encode(tooltip=tooltip),
    ]
    return alt.LayerChart(layer=layers, height=270)
