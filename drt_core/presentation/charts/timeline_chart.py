"""Each car's day on one line: its drives, loads and waits, against the trains."""

import math
from collections import Counter
from typing import Any

import altair as alt

from drt_core.figures.result import MOST_TRAINS_SHOWN, CarDay, Leg, Result
from drt_core.model.car import Car
from drt_core.model.clock import show_clock
from drt_core.presentation.maps.palette import NEUTRAL, WALKING, car_colour
from drt_core.presentation.sentences.names import end_name, hub_name, stop_name, train_in_full
from drt_core.presentation.sentences.stories import run_title

CAPTION = (
    "A bar grows with the riders on board, whose number stands above it. Thin lines are empty "
    "drives, and upright ones are trains, pale where nobody takes them."
)
_CLOCK_LABEL = "utcFormat(datum.value * 60000, '%H:%M')"
_MARGIN_S = 600
_HOUR_S = 3600
_LABEL_SHARE = 0.04  # of the chart's width
_NOT_TAKEN = 0.3  # the opacity of a train that has no rider
_WAITS, _MAY_LEAVE, _MAY_ARRIVE = "Waits", "May leave", "May arrive"
_ON_DUTY = "On duty, and paid"
_SHADES = {_ON_DUTY: "#56b4e9", _WAITS: WALKING, _MAY_LEAVE: NEUTRAL, _MAY_ARRIVE: "#56b4e9"}
_LEAVES, _IS_IN = "Train leaves", "Train is in"
_DASHES = {_LEAVES: [1, 0], _IS_IN: [4, 3]}

ChartRow = dict[str, Any]


def timeline_charts(result: Result) -> list[alt.LayerChart]:
    """Return a chart for each part of the day, so that a long break does not squeeze the runs."""
    return [_chart(result, *span_s) for span_s in result.spells_s]


def timeline_specs(result: Result) -> list[dict[str, Any]]:
    """Return the timeline's charts as Vega-Lite, without Altair's own theme."""
    specs = [chart.to_dict(validate=False) for chart in timeline_charts(result)]
    return [{key: part for key, part in spec.items() if key != "config"} for spec in specs]


def _chart(result: Result, start_s: float, end_s: float) -> alt.LayerChart:
    taken = {t for t in result.trains if start_s - _HOUR_S <= t.time_s <= end_s + _HOUR_S}
    times_s = [start_s, end_s, *(train.time_s for train in taken)]
    first_s, last_s = min(times_s) - _MARGIN_S, max(times_s) + _MARGIN_S
    trains = result.trains_between(first_s, last_s)
    trains = trains if len(trains) <= MOST_TRAINS_SHOWN else []

    def within(row: str, parts: list[ChartRow]) -> list[ChartRow]:
        return [
            {"Car": row}
            | part
            | {"start": max(part["start"], first_s / 60), "end": min(part["end"], last_s / 60)}
            for part in parts
            if part["end"] >= first_s / 60 and part["start"] <= last_s / 60
        ]

    drives, loads, shades, rows = [], [], [], []
    days = {day.car.id: day for day in result.days}
    for row, car in _row_names(result).items():
        shifts = within(row, [_span(s.start_s, s.end_s) | {"What": _ON_DUTY} for s in car.shifts])
        day = days.get(car.id)
        own = within(row, _drives(result, day)) if day else []
        if own or shifts:
            rows.append(row)
            shades += shifts
        if day and own:
            drives += own
            loads += within(row, _loads(day, (last_s - first_s) / 100))
            shades += within(row, _shades(day, first_s, last_s))
    x = alt.X(
        "start:Q",
        title="Time of day",
        scale=alt.Scale(domain=[first_s / 60, last_s / 60], nice=False),
        axis=alt.Axis(
            labelExpr=_CLOCK_LABEL,
            labelOverlap=True,
            values=_ticks_min(first_s, last_s),
            grid=False,
        ),
    )
    y = alt.Y("Car:N", scale=alt.Scale(domain=rows), title=None)
    layers = [
        _of(drives)
        .mark_bar()
        .encode(
            x=x,
            x2="end:Q",
            y=y,
            color=alt.Color("colour:N", scale=None),
            size=alt.Size("On board:Q", scale=alt.Scale(range=[2, 22]), legend=None),
            tooltip=["Car:N", "Run:N", "To:N", "When:N", "On board:Q"],
        )
    ]
    if shades:
        layers.insert(0, _shade_layer(shades, x, y))
    if trains:
        calls = [
            {"start": t.time_s / 60, "Kind": _IS_IN if t.from_hub else _LEAVES}
            | {"Train": train_in_full(result, t), "time": show_clock(t.time_s)}
            | {"opacity": 1 if t in taken else _NOT_TAKEN}
            for t in trains
        ]
        layers.append(_train_layer(calls, x))
        labelled = _with_room(calls, (last_s - first_s) / 60 * _LABEL_SHARE)
        layers += [_train_times(labelled, x, kind) for kind in _DASHES]
    if loads:
        numbers = _of(loads).mark_text(dy=-17, fontSize=11, color=NEUTRAL)
        layers.append(numbers.encode(x=x, y=y, text="On board:Q"))
    return alt.LayerChart(layer=layers, height=alt.Step(44 if len(rows) < 25 else 28))


def _of(rows: list[ChartRow]) -> Any:
    """Return a chart with these rows as its inline data.

    A frame would pass through Altair's global transformer, which other threads change.
    """
    data: Any = {"values": rows}
    return alt.Chart(data)


def _row_names(result: Result) -> dict[str, Car]:
    """Return the cars that are used or paid, each under a name that tells it apart."""
    cars = [car for car in result.problem.fleet if car.shifts or car.id not in result.idle]
    labels = Counter(car.label for car in cars)
    return {car.label if labels[car.label] == 1 else f"{car.label} ({car.id})": car for car in cars}


def _ticks_min(first_s: float, last_s: float) -> list[int]:
    """Return the ticks of the time axis, on round times of the clock."""
    step = next(m for m in (5, 10, 15, 30, 60, 120, 180, 360, 720) if (last_s - first_s) < m * 720)
    return list(range(math.ceil(first_s / 60 / step) * step, math.floor(last_s / 60) + 1, step))


def _span(start_s: float, end_s: float) -> ChartRow:
    when = f"{show_clock(start_s)}–{show_clock(end_s)}"
    return {"start": start_s / 60, "end": end_s / 60, "When": when}


def _drives(result: Result, day: CarDay) -> list[ChartRow]:
    def drive(leg: Leg, run: str, goal: str) -> ChartRow:
        about = {"Run": run, "To": goal, "On board": leg.aboard, "colour": car_colour(day.number)}
        return _span(leg.leave_s, leg.arrive_s) | about

    drives = [
        drive(
            leg,
            run_title(result, run),
            stop_name(result, leg.end) if leg.stop else hub_name(result.scenario, leg.end),
        )
        for run in day.runs
        for leg in run.legs
    ]
    end = end_name(result, day.car, day.car.destination)
    return drives + [drive(run.onward, "Done", end) for run in day.runs if run.onward]


def _loads(day: CarDay, room_s: float) -> list[ChartRow]:
    """Return a label of the load for each run of a van, or each drive of a car that has room."""
    spans = [(*run.loaded_s, run.persons) for run in day.runs]
    if not day.car.is_van:
        legs = (leg for leg in day.legs if leg.aboard and leg.arrive_s - leg.leave_s > room_s)
        spans = [(leg.leave_s, leg.arrive_s, leg.aboard) for leg in legs]
    return [_span(*[(start_s + end_s) / 2] * 2) | {"On board": n} for start_s, end_s, n in spans]


def _shades(day: CarDay, first_s: float, last_s: float) -> list[ChartRow]:
    """Return a car's waits and a private driver's own windows. A shift is shaded as a whole."""
    if day.car.shifts:
        return []
    shades = [_span(*wait_s) | {"What": _WAITS} for wait_s in day.waits_s]
    windows = {_MAY_LEAVE: day.car.depart_window_s, _MAY_ARRIVE: day.car.arrive_window_s}
    for name, (opens_s, closes_s) in windows.items():
        if not day.car.is_van and (opens_s > 0 or math.isfinite(closes_s)):
            opens_s = opens_s or (day.arrive_s if name == _MAY_ARRIVE else 0)
            closes_s = day.depart_s if name == _MAY_LEAVE and math.isinf(closes_s) else closes_s
            shades.append(_span(max(opens_s, first_s), min(closes_s, last_s)) | {"What": name})
    return shades


def _shade_layer(shades: list[ChartRow], x: alt.X, y: alt.Y) -> Any:
    names = [name for name in _SHADES if name in {shade["What"] for shade in shades}]
    scale = alt.Scale(domain=names, range=[_SHADES[name] for name in names])
    return (
        _of(shades)
        .mark_bar(opacity=0.2, size=26)
        .encode(
            x=x,
            x2="end:Q",
            y=y,
            fill=alt.Fill("What:N", scale=scale, legend=alt.Legend(title=None, orient="top")),
            tooltip=["Car:N", "What:N", "When:N"],
        )
    )


def _with_room(trains: list[ChartRow], width_min: float) -> list[ChartRow]:
    """Return the trains whose times can be written without touching. Those with riders go first."""

    def middle_min(train: ChartRow) -> float:
        return float(train["start"] + width_min / (-2 if train["Kind"] == _LEAVES else 2))

    kept: list[ChartRow] = []
    for train in sorted(trains, key=lambda train: -train["opacity"]):
        if all(abs(middle_min(train) - middle_min(other)) >= width_min for other in kept):
            kept.append(train)
    return kept


def _train_times(trains: list[ChartRow], x: alt.X, kind: str) -> Any:
    """Write the times of one kind of train above their lines.

    Departures stand left of their line and arrivals right of it, since they often come in pairs.
    """
    style = {"baseline": "bottom", "y": -2, "fontSize": 10, "color": NEUTRAL}
    align = "right" if kind == _LEAVES else "left"
    marks = _of([train for train in trains if train["Kind"] == kind]).mark_text
    shown = alt.expr("width < 600 ? 0 : max(datum.opacity, 0.55)")
    return marks(align=align, dx=-2 if kind == _LEAVES else 2, opacity=shown, **style).encode(
        x=x, text="time:N"
    )


def _train_layer(trains: list[ChartRow], x: alt.X) -> Any:
    kinds = [kind for kind in _DASHES if kind in {train["Kind"] for train in trains}]
    scale = alt.Scale(domain=kinds, range=[_DASHES[kind] for kind in kinds])
    legend = alt.Legend(title=None, orient="top", symbolStrokeColor=NEUTRAL)
    return (
        _of(trains)
        .mark_rule(color=NEUTRAL, strokeWidth=1.2)
        .encode(
            x=x,
            strokeDash=alt.StrokeDash("Kind:N", scale=scale, legend=legend),
            opacity=alt.Opacity("opacity:Q", scale=None),
            tooltip="Train:N",
        )
    )
