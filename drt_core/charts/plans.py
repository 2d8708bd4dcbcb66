"""Charts of one plan, or of one against another."""

import math

import altair as alt
import pandas as pd

from drt_core.maps.palette import NEUTRAL, RIDING, WALKING, car_colour
from drt_core.model.clock import show_clock
from drt_core.results.comparison import CHANGE
from drt_core.results.figures import Figures
from drt_core.results.result import Result

_CLOCK_LABEL = "utcFormat(datum.value * 60000, '%H:%M')"
_MOST_BARS = 40


def part_colour() -> alt.Color:
    scale = alt.Scale(domain=["Riding", "Walking"], range=[RIDING, WALKING])
    return alt.Color("Part:N", scale=scale, legend=alt.Legend(title=None, orient="top"))


def walking_chart(walking: Figures, door: Figures) -> alt.LayerChart:
    """The paper's Figure 4."""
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
    timed = changes[changes[CHANGE].abs() > 0]
    shown = timed.loc[timed[CHANGE].abs().nlargest(_MOST_BARS).index].sort_values(CHANGE)
    shown = shown.assign(Effect=["Faster" if change < 0 else "Slower" for change in shown[CHANGE]])
    scale = alt.Scale(domain=["Faster", "Slower"], range=["#009e73", "#d55e00"])
    chart: alt.Chart = (
        alt.Chart(shown, height=270)
        .mark_bar()
        .encode(
            x=alt.X("Party:N", sort=None, title=None),
            y=alt.Y(f"{CHANGE}:Q", title="Change in trip time (min)"),
            color=alt.Color("Effect:N", scale=scale, legend=alt.Legend(title=None, orient="top")),
            tooltip=["Party", "Persons", "Before", "After", CHANGE],
        )
    )
    return chart


def timeline_chart(result: Result) -> alt.LayerChart:
    """Each car's windows in grey, and over them its legs, thicker as it fills up."""
    legs, windows = [], []
    first_s = min((day.depart_s for day in result.days), default=0) - 600
    last_s = max((day.arrive_s for day in result.days), default=0) + 600
    labels = [day.car.label for day in result.days]
    for day in result.days:
        row = (
            day.car.label if labels.count(day.car.label) == 1 else f"{day.car.label} ({day.car.id})"
        )
        for leg in day.legs:
            about = {"To": leg.end.label, "On board": leg.aboard, "colour": car_colour(day.number)}
            legs.append(_span(row, leg.leave_s, leg.arrive_s) | about)
        for name, (opens_s, closes_s) in (
            ("May leave", day.car.depart_window_s),
            ("May arrive", day.car.arrive_window_s),
        ):
            if opens_s > 0 or math.isfinite(closes_s):
                opens_s = opens_s or day.arrive_s * (name == "May arrive")
                closes_s = (
                    day.depart_s if name == "May leave" and math.isinf(closes_s) else closes_s
                )
                windows.append(
                    _span(row, max(opens_s, first_s), min(closes_s, last_s)) | {"Window": name}
                )
    x = alt.X(
        "start:Q",
        title="Time of day",
        scale=alt.Scale(domain=[first_s / 60, last_s / 60], nice=False),
        axis=alt.Axis(labelExpr=_CLOCK_LABEL, tickMinStep=5, tickCount=10),
    )
    y = alt.Y("Car:N", sort=None, title=None)
    shades = alt.Scale(domain=["May leave", "May arrive"], range=[NEUTRAL, "#56b4e9"])
    allowed = alt.Chart(pd.DataFrame(windows, columns=[*_span("", 0, 0), "Window"])).mark_bar(
        opacity=0.2, size=26
    )
    driven = alt.Chart(pd.DataFrame(legs)).encode(y=y)
    layers = [
        driven.mark_bar().encode(
            x=x,
            x2="end:Q",
            color=alt.Color("colour:N", scale=None),
            size=alt.Size("On board:Q", scale=alt.Scale(range=[3, 22]), legend=None),
            tooltip=["Car", "To", "When", "On board"],
        ),
        allowed.encode(
            x=x,
            x2="end:Q",
            y=y,
            fill=alt.Fill("Window:N", scale=shades, legend=alt.Legend(title=None, orient="top")),
            tooltip=["Car:N", "Window:N", "When:N"],
        ),
        driven.transform_filter(
            "datum['On board'] > 0 && datum.end - datum.start > " + str((last_s - first_s) / 6000)
        )
        .transform_calculate(middle="(datum.start + datum.end) / 2")
        .mark_text(dy=-17, fontSize=10, color=NEUTRAL)
        .encode(x="middle:Q", text="On board:Q"),
    ]
    return alt.LayerChart(layer=layers, height=alt.Step(40 if len(labels) < 25 else 28))


def _span(car: str, start_s: float, end_s: float) -> dict[str, object]:
    when = f"{show_clock(start_s)}–{show_clock(end_s)}"
    return {"Car": car, "start": start_s / 60, "end": end_s / 60, "When": when}
