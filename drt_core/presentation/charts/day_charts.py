"""Charts of many days: each fleet's typical day, and how far the other days lie from it."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from drt_core.demand.trips import TrainAtHub
from drt_core.model.clock import show_clock
from drt_core.presentation.findings.day_sources import unserved_word_of
from drt_core.presentation.findings.fleet_findings import fleet_name, price
from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WALKING, WARNING
from drt_core.studies.days.day_tables import days_table, vehicles
from drt_core.studies.days.questions import FleetStudy
from drt_core.studies.days.sizing import Sizing, meets
from drt_core.words import plural, vehicle_noun

DAY = "day"  # the name of the calendar's selection
SPREAD = "Dots are single days. A bar spans 8 days in 10, and its mark is the median."
_HEIGHT = 270
_PALE = "#9db8cc"
_MOST_LABELLED_DAYS = 40


def _fleet_labels(sizing: Sizing) -> dict[int, str]:
    """Return each fleet's label: a bare number, unless two fleets differ only in their shifts."""
    labels = {size: str(vehicles(sizing, size)) for size in sizing.plans}
    is_clear = len(set(labels.values())) == len(labels)
    return labels if is_clear else {size: fleet_name(sizing, size) for size in labels}


def _fleets_title(sizing: Sizing) -> str:
    return plural(vehicle_noun(sizing.days.own.cars)).capitalize()


def _spread(
    points: pd.DataFrame, x: alt.X, title: str, scale: alt.Scale, decimals: int = 1
) -> list[Any]:
    """Return layers with a dot for each day, and each group's median and bar of 8 days in 10.

    `points` has a `group`, a `value`, a `day` and a `colour` for each day.
    """
    points = points.dropna(subset="value")
    points = points.assign(aside=np.arange(len(points)) * 7 % 13 - 6)
    groups = points.groupby(["group", "colour"], sort=False)["value"]
    bars = pd.DataFrame(
        {k: groups.quantile(q) for k, q in (("low", 0.1), ("median", 0.5), ("high", 0.9))}
    )
    y: dict[str, Any] = {"title": title, "scale": scale}
    colour = alt.Color("colour:N", scale=None)
    form = f",.{decimals}f"
    tips = [
        alt.Tooltip(f"{key}:Q", title=words, format=form)
        for key, words in (
            ("median", "Median"),
            ("low", "1 in 10 below"),
            ("high", "1 in 10 above"),
        )
    ]
    summary = alt.Chart(bars.reset_index()).encode(x=x, color=colour, tooltip=tips)
    dots = alt.Chart(points).mark_circle(
        size=14, opacity=0.55, xOffset=alt.expr("datum.aside * 1.6")
    )
    return [
        summary.mark_bar(size=28, opacity=0.25).encode(y=alt.Y("low:Q", **y), y2="high:Q"),
        dots.encode(
            x=x,
            y=alt.Y("value:Q", **y),
            color=colour,
            tooltip=[
                alt.Tooltip("day:N", title="Day"),
                alt.Tooltip("value:Q", title=title, format=form),
            ],
        ),
        summary.mark_tick(size=32, thickness=3, opacity=1).encode(y=alt.Y("median:Q", **y)),
    ]


def fleet_charts(sizing: Sizing) -> list[alt.LayerChart]:
    """Draw by fleet the share carried, the cost per rider, and the wait if anyone names a train."""
    table, labels, target = days_table(sizing), _fleet_labels(sizing), sizing.target.riders_percent
    table = table.assign(
        group=table["fleet_size"].map(labels),
        colour=np.where(table["fleet_size"] == sizing.answer, RIDING, NEUTRAL),
    )
    x = alt.X(
        "group:N", title=_fleets_title(sizing), sort=[*labels.values()], axis={"labelAngle": 0}
    )

    def layers(
        values: "pd.Series[Any]", title: str, scale: alt.Scale, decimals: int = 1
    ) -> list[Any]:
        return _spread(
            table[["day", "group", "colour"]].assign(value=values), x, title, scale, decimals
        )

    least = min(table["served_percent"].min(), target - 5)
    carried = layers(
        table["served_percent"],
        "Riders carried (%)",
        alt.Scale(domain=[max(least - 2, 0), 100 + (102 - least) / 25], nice=False),
    )
    line = alt.Chart(pd.DataFrame({"value": [target]})).encode(y="value:Q")
    carried.append(line.mark_rule(color=WARNING, strokeDash=[4, 3]))
    carried.append(line.mark_text(text="Target", color=WARNING, align="right", x="width", dy=9))
    each = table["service_cost"] / table["served_persons"].where(table["served_persons"] > 0)
    currency = sizing.days.own.rates.currency
    charts = [carried, layers(each, f"Cost per rider ({currency})", alt.Scale(zero=True), 2)]
    if table["mean_hub_wait_min"].notna().any():
        wait = table["mean_hub_wait_min"]
        charts.append(layers(wait, "Wait at the hub (min)", alt.Scale(zero=True)))
    return [alt.LayerChart(layer=own, height=_HEIGHT) for own in charts]


def demand_chart(study: FleetStudy) -> alt.LayerChart:
    """Draw the fleet that meets the target at each demand, with its cost per rider."""
    rows = [
        {"riders": f"{sizing.days.riders_per_day * sizing.variant.scale:,.0f}"}
        | {"fleet": vehicles(sizing, sizing.answer) if sizing.answer else 0}
        | {"price": price(sizing, sizing.answer) if sizing.answer else "not met"}
        | {"colour": RIDING if sizing is study.usual else _PALE}
        for sizing in sorted([study.usual, *study.others.values()], key=lambda s: s.variant.scale)
    ]
    most = max(int(row["fleet"]) for row in rows)
    base = alt.Chart(pd.DataFrame(rows)).encode(
        x=alt.X(
            "riders:N",
            title="Riders a day, and cost of each",
            sort=[str(row["riders"]) for row in rows],
            axis={"labelAngle": 0},
        ),
        y=alt.Y(
            "fleet:Q",
            title=f"{_fleets_title(study.usual)} needed",
            scale=alt.Scale(domain=[0, 1.15 * max(most, 1)], nice=False),
            axis=alt.Axis(values=list(range(0, most + 1, most // 7 + 1)), format="d"),
        ),
    )
    bars = base.mark_bar(size=44).encode(color=alt.Color("colour:N", scale=None))
    prices = base.mark_text(dy=-8, color=NEUTRAL, fontSize=12).encode(text="price:N")
    return alt.LayerChart(layer=[bars, prices], height=_HEIGHT)


def calendar_chart(sizing: Sizing) -> alt.LayerChart:
    """Draw a cell for each day and fleet, from the quietest day to the busiest."""
    fate = unserved_word_of(sizing.days).capitalize()
    labels = _fleet_labels(sizing)
    rows = [
        {"number": number, "size": size, "Day": sizing.days.title(number), "Fleet": labels[size]}
        | {"Riders": int(plan.figures["served_persons"] + plan.figures["unserved_persons"])}
        | {fate: behind, "text": str(behind or "")}
        | {"Target": "missed" if not meets(sizing.target, plan) else "met"}
        for size, plans in sizing.plans.items()
        for number, plan in enumerate(plans)
        for behind in [plan.left_behind_persons]
    ]
    cells = pd.DataFrame(rows).sort_values(["Riders", "number"])
    picked = alt.selection_point(DAY, fields=["number", "size"], empty=False, toggle=False)
    days = alt.Axis(labels=False, ticks=False)
    base = alt.Chart(cells).encode(
        x=alt.X(
            "Day:N",
            sort=list(dict.fromkeys(cells["Day"])),
            title="Days, from the quietest to the busiest",
            axis=days,
        ),
        y=alt.Y("Fleet:N", sort=[*labels.values()][::-1], title=_fleets_title(sizing)),
        tooltip=["Day", "Riders", fate, "Target"],
    )
    scale = alt.Scale(domain=["met", "missed"], range=["#cfe3f1", "#f0a9a3"])
    legend = alt.Legend(title=None, orient="top", labelExpr="'Target ' + datum.label")
    tiles = base.mark_rect(cursor="pointer", cornerRadius=3, stroke="white").encode(
        color=alt.Color("Target:N", scale=scale, legend=legend)
    )
    layers = [tiles.add_params(picked)]
    if sizing.n_days <= _MOST_LABELLED_DAYS:
        numbers = base.mark_text(fontSize=11, color="#1f2933", cursor="pointer")
        layers.append(numbers.encode(text="text:N"))
    return alt.LayerChart(layer=layers, height=120 + 56 * len(labels))


def gain_charts(gains: pd.DataFrame, currency: str, word: str) -> list[alt.LayerChart]:
    """Draw what walks change on each day, from the best day to the worst."""
    titles = {
        "saved_min": "Change in all riders' minutes",
        "saved_cost": f"Change in cost ({currency})",
        "saved_vehicles": f"Change in {plural(word)} needed",
    }
    charts = []
    for key, title in titles.items():
        days = gains[["day"]].assign(change=0 - gains[key]).dropna().sort_values("change")
        base = alt.Chart(days).encode(
            x=alt.X(
                "day:N",
                sort=list(days["day"]),
                title="Days",
                axis=alt.Axis(labels=False, ticks=False),
            ),
            y=alt.Y("change:Q", title=title),
            tooltip=[alt.Tooltip("day:N", title="Day"), alt.Tooltip("change:Q", title=title)],
            color=alt.when(alt.datum.change > 0)
            .then(alt.value(WALKING))
            .otherwise(alt.value(RIDING)),
        )
        if key == "saved_vehicles":
            most = int(max([1, *days["change"].abs()]))
            steps = alt.Axis(tickMinStep=1, format="d", tickCount=2 * min(most, 3))
            base = base.encode(
                y=alt.Y("change:Q", title=title, scale={"domain": [-most, most]}, axis=steps)
            )
        layers = [base.mark_bar(), base.mark_circle(size=16, opacity=1)]
        charts.append(alt.LayerChart(layer=layers, height=290))
    return charts


def trains_chart(shares: dict[TrainAtHub, float], riders_per_day: float) -> alt.Chart:
    """Draw how many riders a forecast puts into each hour."""
    hubs, to_hub, home = len({train.hub for train in shares}), "To the hub", "Going home"
    trains = pd.DataFrame(
        {"hour": train.time_s // 3600, "Way": home if train.from_hub else to_hub}
        | {"Riders": share / hubs}
        for train, share in shares.items()
    )
    hours = trains.groupby(["hour", "Way"], as_index=False).sum()
    hours["Riders"] = (hours["Riders"] * riders_per_day).round(1)
    hours["From"] = [show_clock(3600 * hour) for hour in hours["hour"]]
    every_hour = list(range(int(hours["hour"].min()), int(hours["hour"].max()) + 1))
    axis = alt.Axis(
        labelAngle=0, labelExpr="pad(datum.value % 24, 2, '0', 'left')", labelOverlap=True
    )
    scale = alt.Scale(domain=[to_hub, home], range=[RIDING, WALKING])
    chart: alt.Chart = (
        alt.Chart(hours, height=135)
        .mark_bar()
        .encode(
            x=alt.X("hour:O", title=None, scale=alt.Scale(domain=every_hour), axis=axis),
            y=alt.Y("Riders:Q", title="Riders an hour", axis=alt.Axis(tickCount=3)),
            color=alt.Color("Way:N", scale=scale, legend=alt.Legend(title=None, orient="right")),
            tooltip=["From", "Way", "Riders"],
        )
    )
    return chart
