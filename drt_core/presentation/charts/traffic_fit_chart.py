"""Observed trips against the times that one traffic factor gives them."""

import altair as alt
import pandas as pd

from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WALKING

_LINES = {"Just as fitted": RIDING, "As on free roads": WALKING}


def fit_chart(trips: pd.DataFrame, factor: float) -> alt.LayerChart:
    # A few trips of an hour would squeeze all the others into a corner.
    most_min = 1.1 * max(trips["observed_min"].quantile(0.98), trips["fitted_min"].max())
    scale = alt.Scale(domain=[0, most_min], clamp=True, nice=False)
    x = alt.X("fitted_min:Q", title="Fitted (min)", scale=scale)
    beyond = "; longer ones at the top edge" if trips["observed_min"].max() > most_min else ""
    y = alt.Y("observed_min:Q", title=f"Observed (min{beyond})", scale=scale)
    titles = {"observed_min": "Observed", "fitted_min": "Fitted", "free_min": "Free roads"}
    tips = [
        alt.Tooltip(f"{key}:Q", title=f"{own} (min)", format=".1f") for key, own in titles.items()
    ]
    dots = alt.Chart(trips[list(titles)]).mark_circle(color=NEUTRAL, opacity=0.55, size=32)
    ends = [
        {"Line": name, "fitted_min": share * reach, "observed_min": share * reach * slope}
        for name, slope in zip(_LINES, (1, 1 / factor), strict=True)
        for reach in [most_min / max(slope, 1)]
        for share in (0, 1)
    ]
    colour = alt.Color(
        "Line:N",
        scale=alt.Scale(domain=list(_LINES), range=list(_LINES.values())),
        legend=alt.Legend(title=None, orient="top"),
    )
    lines = alt.Chart(pd.DataFrame(ends)).mark_line().encode(x=x, y=y, color=colour)
    return alt.LayerChart(layer=[dots.encode(x=x, y=y, tooltip=tips), lines], height=380)
