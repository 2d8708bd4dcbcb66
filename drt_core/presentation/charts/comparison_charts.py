"""Charts of one plan against another."""

import altair as alt
import pandas as pd

from drt_core.figures.definitions import Figures
from drt_core.presentation.comparison import CHANGE
from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WALKING

_MOST_BARS = 40


def part_colour() -> alt.Color:
    scale = alt.Scale(domain=["Riding", "Walking"], range=[RIDING, WALKING])
    return alt.Color("Part:N", scale=scale, legend=alt.Legend(title=None, orient="top"))


def walking_chart(walking: Figures, door: Figures) -> alt.LayerChart:
    """Draw riding and walking minutes with walks and door to door, as in the paper's Figure 4."""
    rows = [
        {"Service": f"{name} ({figures['served_persons']} served)", "Part": part}
        | {"Minutes": round(figures[key], 1), "Total": round(figures["total_min"], 1)}
        for name, figures in (("Door to door", door), ("With walks", walking))
        for part, key in (("Riding", "ride_min"), ("Walking", "walk_min"))
    ]
    base = alt.Chart(pd.DataFrame(rows)).encode(
        y=alt.Y("Service:N", title=None, axis=alt.Axis(labelLimit=220))
    )
    bars = base.mark_bar(size=34).encode(
        x=alt.X("Minutes:Q", title="Passenger minutes", axis=alt.Axis(tickCount=6)),
        color=part_colour(),
        order="Part:N",
        tooltip=["Service", "Part", "Minutes", "Total"],
    )
    totals = base.transform_filter(alt.datum.Part == "Riding").mark_text(
        align="left", dx=5, color=NEUTRAL, fontSize=13
    )
    return alt.LayerChart(layer=[bars, totals.encode(x="Total:Q", text="Total:Q")], height=270)


def winners_chart(changes: pd.DataFrame) -> alt.Chart:
    """Draw the change in trip time of the parties for whom it is largest."""
    timed = changes[changes[CHANGE].abs() > 0]
    shown = timed.loc[timed[CHANGE].abs().nlargest(_MOST_BARS).index].sort_values(CHANGE)
    shown = shown.assign(Effect=["Faster" if change < 0 else "Slower" for change in shown[CHANGE]])
    scale = alt.Scale(domain=["Faster", "Slower"], range=["#009e73", "#d55e00"])
    chart: alt.Chart = (
        alt.Chart(shown, height=270)
        .mark_bar()
        .encode(
            x=alt.X("Party:N", sort=None, title=None, axis=alt.Axis(labelOverlap=True)),
            y=alt.Y(f"{CHANGE}:Q", title="Change in trip time (min)"),
            color=alt.Color("Effect:N", scale=scale, legend=alt.Legend(title=None, orient="top")),
            tooltip=["Party", "Persons", "Before", "After", CHANGE],
        )
    )
    return chart
