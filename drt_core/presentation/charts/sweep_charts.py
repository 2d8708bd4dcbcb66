"""Charts of sweeps, replays and solver runs. Where riders are left behind, they say so in red."""

import math
from typing import Any

import altair as alt
import pandas as pd

from drt_core.figures.definitions import DEFINITIONS
from drt_core.model.settings import EVENING_BEFORE_MIN
from drt_core.presentation.charts.comparison_charts import part_colour
from drt_core.presentation.figure_format import heading, show
from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WALKING, WARNING
from drt_core.studies.reliability import COLLECTED, IN_TIME
from drt_core.studies.sweep import SWEEPABLE

CELL = "cell"  # the name of the heat map's selection
_SOLVERS = {"hybrid": RIDING, "paper": "#d55e00", "exact": "#009e73"}
_LEAST_SPAN = 0.02  # of the objective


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
    return alt.X(f"{key}:O", title=SWEEPABLE[key], axis=_axis(key, labelAngle=0, labelOverlap=True))


def _axis(key: str, **style: Any) -> alt.Axis:
    if key == "book_ahead_min":
        style["labelExpr"] = (
            f"datum.value == {EVENING_BEFORE_MIN} ? ['Evening', 'before'] : "
            "datum.value == 0 ? ['As they', 'book'] : datum.label"
        )
    return alt.Axis(**style)


def minutes_chart(table: pd.DataFrame, key: str) -> alt.LayerChart:
    """Draw riding and walking minutes for each value of a setting, as in the paper's Figure 6.

    Bars that serve fewer than the best are pale.
    """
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
    """Draw one figure as a line over the values of a setting."""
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
    """Draw a sweep of two settings as a grid of cells to click.

    Only cells that serve the most riders are coloured by `figure`, since only those compare.
    """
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
        x=_steps(across), y=alt.Y(f"{up}:O", title=SWEEPABLE[up], sort="descending", axis=_axis(up))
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
    """Draw minutes per rider against the service cost, as points to click.

    Each point has its `worth` as text, a short `label`, and its `Balance` in words.
    """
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
    """Draw the chances of being on time for the parties that are most at risk."""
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
    """Draw the share on time for each buffer, labelled with what the buffer adds to `figure`."""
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
    """Draw each solver's objective over time, as in the paper's Figure 5.

    A solver has one line, in a band from its best run to its worst.
    """
    ends = curves.groupby("Solver", sort=False).tail(1)
    low, high = min(ends["Best"].min(), bound_min or math.inf), ends["Worst"].max()
    # First plans are far worse, and would squeeze the differences that matter into one line.
    span = max(high - low, _LEAST_SPAN * abs(low), 0.1)
    minutes = alt.Scale(domain=[low - 0.15 * span, high + 1.5 * span], nice=False)
    times_s = curves["Seconds"].min(), 1.8 * curves["Seconds"].max()
    ticks = [tick for power in range(-2, 4) for tick in (10.0**power, 3 * 10.0**power)]
    base = alt.Chart(curves).encode(
        x=alt.X(
            "Seconds:Q",
            title="Time (s, logarithmic)",
            scale=alt.Scale(type="log", domain=list(times_s), nice=False),
            axis=alt.Axis(values=ticks, format="~g"),
        ),
        color=alt.Color(
            "Solver:N", scale=alt.Scale(domain=[*_SOLVERS], range=[*_SOLVERS.values()])
        ).legend(orient="top", title=None, symbolOpacity=1),
    )

    def y(column: str) -> alt.Y:
        return alt.Y(f"{column}:Q", title="Objective (min); lower is better", scale=minutes)

    tips = [
        alt.Tooltip(f"{key}:Q", format=",.2f") for key in ("Seconds", "Best", "Median", "Worst")
    ]
    line = base.encode(y=y("Median"), tooltip=["Solver", *tips])
    layers = [
        base.mark_area(interpolate="step-after", opacity=0.15, clip=True).encode(
            y=y("Best"), y2="Worst:Q"
        ),
        line.mark_line(interpolate="step-after", strokeWidth=2.5, clip=True),
        line.properties(data=ends).mark_circle(size=70, opacity=1),
        line.properties(data=ends)
        .mark_text(align="left", dx=5, dy=-10, fontSize=13, fontWeight="bold")
        .encode(text="Solver:N"),
    ]
    if bound_min:
        bound = alt.Chart(pd.DataFrame({"Bound": [bound_min]})).encode(y=y("Bound"))
        label = bound.mark_text(
            text="No plan can be below this", align="left", x=4, dy=10, color=NEUTRAL
        )
        layers += [bound.mark_rule(color=NEUTRAL, strokeDash=[4, 3]), label]
    return alt.LayerChart(layer=layers, height=360)
