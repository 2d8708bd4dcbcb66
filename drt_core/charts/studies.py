"""Charts of sweeps, replays and solver runs. Where riders are left behind, they say so in red."""

import altair as alt
import pandas as pd

from drt_core.charts.plans import part_colour
from drt_core.maps.palette import NEUTRAL, RIDING, WALKING, WARNING
from drt_core.results.definitions import DEFINITIONS, heading, show
from drt_core.studies.reliability import COLLECTED, IN_TIME
from drt_core.studies.sweep import SWEEPABLE

CELL = "cell"  # the name of the heat map's selection


def _tooltips(keys: list[str]) -> list[alt.Tooltip]:
    figures = ("served_persons", "total_min", "min_per_rider", "cars_used", "service_cost")
    return [
        *(alt.Tooltip(f"{key}:Q", title=SWEEPABLE[key]) for key in keys),
        *(
            alt.Tooltip(
                f"{key}:Q", title=DEFINITIONS[key].label, format=f",.{DEFINITIONS[key].decimals}f"
            )
            for key in figures
        ),
        alt.Tooltip("left_behind:N", title="Left behind"),
    ]


def _serve_fewer(table: pd.DataFrame) -> "pd.Series[bool]":
    return table["unserved_persons"].gt(table["unserved_persons"].min())


def _steps(key: str) -> alt.X:
    return alt.X(f"{key}:O", title=SWEEPABLE[key], axis=alt.Axis(labelAngle=0, labelOverlap=True))


def minutes_chart(table: pd.DataFrame, key: str) -> alt.LayerChart:
    """The paper's Figure 6, for any setting. Bars that serve fewer than the best are pale."""
    table = table.assign(
        fewer=_serve_fewer(table),
        warning=[f"{count} left" if count else "" for count in table["unserved_persons"]],
    )
    parts = table.assign(Riding=table["ride_min"], Walking=table["walk_min"])
    parts = parts.melt(list(table.columns), ["Riding", "Walking"], "Part", "Minutes")
    bars = (
        alt.Chart(parts)
        .mark_bar()
        .encode(
            x=_steps(key),
            y=alt.Y("Minutes:Q", title="Passenger minutes"),
            color=part_colour(),
            order="Part:N",
            opacity=alt.when(alt.datum.fewer).then(alt.value(0.3)).otherwise(alt.value(1)),
            tooltip=[*_tooltips([key]), "Part:N", alt.Tooltip("Minutes:Q", format=",.1f")],
        )
    )
    tops = alt.Chart(table).encode(x=_steps(key), y="total_min:Q")
    totals = tops.mark_text(dy=-8, color=NEUTRAL).encode(
        text=alt.Text("total_min:Q", format=",.0f")
    )
    warnings = tops.mark_text(dy=-22, color=WARNING, fontWeight="bold").encode(text="warning:N")
    return alt.LayerChart(layer=[bars, totals, warnings], height=350)


def figure_chart(table: pd.DataFrame, key: str, figure: str, currency: str) -> alt.LayerChart:
    title = heading(figure, currency)
    base = alt.Chart(table).encode(x=_steps(key), y=alt.Y(f"{figure}:Q", title=title))
    short = alt.when(alt.datum.unserved_persons > 0)
    points = base.mark_circle(size=70, opacity=1).encode(
        color=short.then(alt.value(WARNING)).otherwise(alt.value(RIDING)), tooltip=_tooltips([key])
    )
    return alt.LayerChart(layer=[base.mark_line(color=NEUTRAL), points], height=210)


def heat_map(
    table: pd.DataFrame, across: str, up: str, figure: str, currency: str
) -> alt.LayerChart:
    """Only cells that serve the most riders are coloured by `figure`, since only those compare."""
    table = table.assign(fewer=_serve_fewer(table))
    compared = table.loc[~table["fewer"], figure]
    table = table.assign(
        text=[
            f"{row.unserved_persons} left" if row.fewer else f"{getattr(row, figure):z,.0f}"
            for row in table.itertuples()
        ],
        shade=table[figure].where(~table["fewer"], compared.max()),
        dark=~table["fewer"] & (table[figure] < (compared.min() + compared.max()) / 2),
    )
    picked = alt.selection_point(CELL, fields=[across, up], empty=False, toggle=False)
    base = alt.Chart(table).encode(
        x=_steps(across), y=alt.Y(f"{up}:O", title=SWEEPABLE[up], sort="descending")
    )
    scale = alt.Scale(range=["#08519c", "#d6e6f4"], interpolate="rgb")
    minutes = alt.Color(
        "shade:Q", scale=scale, legend=alt.Legend(title=heading(figure, currency), orient="top")
    )
    cells = base.mark_rect(cursor="pointer", cornerRadius=3).encode(
        color=alt.when(alt.datum.fewer).then(alt.value("#f6d5d2")).otherwise(minutes),
        stroke=alt.when(picked).then(alt.value("#e69f00")).otherwise(alt.value("#ffffff55")),
        strokeWidth=alt.when(picked).then(alt.value(4)).otherwise(alt.value(1)),
        tooltip=_tooltips([across, up]),
    )
    ink = (
        alt.when(alt.datum.fewer)
        .then(alt.value(WARNING))
        .when(alt.datum.dark)
        .then(alt.value("white"))
    )
    labels = base.mark_text(fontSize=12, cursor="pointer").encode(
        text="text:N", color=ink.otherwise(alt.value("#1f2933")), tooltip=_tooltips([across, up])
    )
    return alt.LayerChart(layer=[cells.add_params(picked), labels], height=470)


def frontier_chart(points: pd.DataFrame, currency: str) -> alt.LayerChart:
    """Each point has its `worth` as text, a short `label`, and its `Balance` in words."""
    picked = alt.selection_point(CELL, fields=["worth"], empty=False, toggle=False)
    free, ticks = alt.Scale(zero=False, padding=36), alt.Axis(tickCount=7)
    base = alt.Chart(points).encode(
        x=alt.X("service_cost:Q", title=heading("service_cost", currency), scale=free, axis=ticks),
        y=alt.Y("min_per_rider:Q", title=heading("min_per_rider", currency), scale=free),
    )
    dots = base.mark_circle(size=260, opacity=1, cursor="pointer").encode(
        color=alt.when(picked).then(alt.value(WALKING)).otherwise(alt.value(RIDING)),
        tooltip=["Balance", *_tooltips([])],
    )
    labels = base.mark_text(align="left", dx=10, dy=-11, color=NEUTRAL, fontSize=12)
    layers = [base.mark_line(color=NEUTRAL), labels.encode(text="label:N"), dots.add_params(picked)]
    return alt.LayerChart(layer=layers, height=470)


def chances_chart(riders: pd.DataFrame) -> alt.Chart:
    columns = [COLLECTED, IN_TIME]
    weakest = riders.nsmallest(40, "Both (%)")
    chances = weakest.melt(["Party", "Car"], columns, "Chance of being", "Chance (%)")
    scale = alt.Scale(domain=columns, range=["#e69f00", RIDING])
    legend = alt.Legend(title=None, orient="top")
    chart: alt.Chart = (
        alt.Chart(chances, height=290)
        .mark_point(size=70, filled=True, opacity=0.9)
        .encode(
            x=alt.X(
                "Party:N", sort=list(weakest["Party"]), title="Parties, the most at risk first"
            ),
            y=alt.Y("Chance (%):Q", scale=alt.Scale(zero=False, domainMax=100)),
            color=alt.Color("Chance of being:N", scale=scale, legend=legend),
            shape=alt.Shape("Chance of being:N", scale=alt.Scale(domain=columns), legend=legend),
            tooltip=list(chances.columns),
        )
    )
    return chart


def buffer_chart(table: pd.DataFrame, figure: str, currency: str) -> alt.LayerChart:
    """What reliability each buffer buys, labelled with what it adds to `figure`."""
    first = table.iloc[0]
    costs = [
        f"{row['unserved_persons']} left"
        if row["served_persons"] < first["served_persons"]
        else show(figure, row[figure] - first[figure], currency, "+").replace("the same", "")
        for _, row in table.iterrows()
    ]
    base = alt.Chart(table.assign(price=costs)).encode(
        x=_steps("buffer_min"),
        y=alt.Y(
            "on_time_percent:Q",
            title="Served riders on time (%)",
            scale=alt.Scale(zero=False, domainMax=100),
        ),
    )
    short = alt.when(alt.datum.served_persons < int(first["served_persons"])).then(
        alt.value(WARNING)
    )
    on_time = alt.Tooltip("on_time_percent:Q", title="On time (%)", format=".1f")
    layers = [
        base.mark_line(color=NEUTRAL),
        base.mark_circle(size=80, opacity=1).encode(
            color=short.otherwise(alt.value(RIDING)), tooltip=[on_time, *_tooltips(["buffer_min"])]
        ),
        base.mark_text(dy=-13).encode(text="price:N", color=short.otherwise(alt.value(NEUTRAL))),
    ]
    return alt.LayerChart(layer=layers, height=290, padding={"top": 24})


def convergence_chart(curves: pd.DataFrame, bound_min: float | None) -> alt.LayerChart:
    """The paper's Figure 5, with one line for each run."""
    solvers = alt.Scale(domain=["hybrid", "paper", "exact"], range=[RIDING, "#d55e00", "#009e73"])
    services = alt.Scale(domain=["With walks", "Door to door"], range=[[1, 0], [5, 4]])
    lines = (
        alt.Chart(curves)
        .mark_line(interpolate="step-after", strokeWidth=2, opacity=0.85)
        .encode(
            x=alt.X(
                "Seconds:Q", title="Time (s, logarithmic)", scale=alt.Scale(type="log", nice=False)
            ),
            y=alt.Y(
                "Objective:Q", title="Objective (weighted minutes)", scale=alt.Scale(zero=False)
            ),
            color=alt.Color("Solver:N", scale=solvers, legend=alt.Legend(orient="top")),
            strokeDash=alt.StrokeDash("Service:N", scale=services, legend=alt.Legend(orient="top")),
            detail="Seed:N",
            tooltip=[
                "Solver",
                "Service",
                "Seed",
                "Iterations",
                "Left behind",
                alt.Tooltip("Objective:Q", format=",.2f"),
            ],
        )
    )
    layers = [lines]
    if bound_min:
        bound = alt.Chart(
            pd.DataFrame({"Objective": [bound_min], "text": ["Lower bound, with walks"]})
        )
        layers.append(bound.mark_rule(color=NEUTRAL).encode(y="Objective:Q"))
        label = bound.mark_text(align="left", x=4, dy=9, color=NEUTRAL)
        layers.append(label.encode(y="Objective:Q", text="text:N"))
    return alt.LayerChart(layer=layers, height=380)
