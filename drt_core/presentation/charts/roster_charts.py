"""Charts of a roster study: the roster under the day's riders, and what moves its budget."""

from collections.abc import Sequence

import altair as alt
import numpy as np
import pandas as pd

from drt_core.editing.shift_fitting import HALF_HOUR_S
from drt_core.model.clock import show_clock
from drt_core.presentation.findings.day_sources import unserved_word_of
from drt_core.presentation.findings.what_if_findings import Mover
from drt_core.presentation.maps.palette import NEUTRAL, RIDING, WALKING, WARNING
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.studies.roster.roster_study import RosterStudy

_CARRIED = "#9db8cc"
_RIDERS_PX, _VAN_PX, _ALL_VANS_PX = 150, 24, 150
_LABELLED_PX, _LABELLED_SHARE = 15, 0.15  # a shift has room for words if this high, and this wide


def roster_chart(study: RosterStudy) -> alt.LayerChart:
    """Draw an average day's riders and refusals by the half hour, above a bar for each shift."""
    trial, fate = study.answer, unserved_word_of(study.sets.described).capitalize()
    riders = 2 * np.mean([day.riders for day in trial.days], axis=0)  # an hour
    refused = 2 * np.mean([day.refused for day in trial.days], axis=0)
    bars = pd.DataFrame(
        {"start": n / 2 + 0.03, "end": n / 2 + 0.47, "low": low, "high": high, "Riders": kind}
        | {"From": show_clock(n * HALF_HOUR_S), "An hour": round(high - low, 1)}
        for n in np.flatnonzero(riders).tolist()
        for kind, low, high in (
            ("Carried", 0, riders[n] - refused[n]),
            (fate, riders[n] - refused[n], riders[n]),
        )
    )
    most, van_px = max(1.05 * riders.max(), 1), min(_VAN_PX, _ALL_VANS_PX / len(trial.roster))
    row = most * van_px / _RIDERS_PX  # the shifts lie below 0, on the riders' scale
    shifts = pd.DataFrame(
        {"start": shift.start_s / 3600, "end": shift.end_s / 3600, "Van": van}
        | {"high": -(van - 0.8) * row, "low": -van * row, "middle": -(van - 0.4) * row}
        | {"Shift": shifts_in_words([shift])}
        for van, own in enumerate(trial.roster, 1)
        for shift in own
    )
    times_h = pd.concat([bars, shifts])
    first_h, last_h = times_h["start"].min() // 0.5 / 2, -(-times_h["end"].max() // 0.5) / 2
    clock = alt.Axis(
        labelExpr="pad(datum.value % 24, 2, '0', 'left') + ':00'",
        values=list(range(0, int(last_h) + 1, 1 if last_h - first_h < 9 else 2)),
        labelOverlap=True,
    )
    x = alt.X("start:Q", title=None, axis=clock, scale={"domain": [first_h, last_h], "nice": False})
    step = next(s * 10**n for n in range(9) for s in (1, 2, 5) if most / (s * 10**n) < 5)
    y = alt.Y(
        "low:Q",
        title=None,
        axis=alt.Axis(values=list(range(0, int(most) + 1, step))),
        scale={"domain": [-(len(trial.roster) + 0.15) * row, most], "nice": False},
    )
    colour = alt.Color(
        "Riders:N",
        scale=alt.Scale(domain=["Carried", fate], range=[_CARRIED, WARNING]),
        legend=alt.Legend(
            title="Riders an hour, above each van's shifts",
            orient="top",
            titleOrient="left",
            titleLimit=300,
        ),
    )
    box = {"x": x, "x2": "end:Q", "y": y, "y2": "high:Q"}
    layers = [
        alt.Chart(bars)
        .mark_rect()
        .encode(**box, color=colour, tooltip=["From", "Riders", "An hour"]),
        alt.Chart(shifts)
        .mark_rect(color=RIDING, cornerRadius=3)
        .encode(**box, tooltip=["Van", "Shift"]),
    ]
    if van_px >= _LABELLED_PX:
        wide = shifts[shifts["end"] - shifts["start"] >= _LABELLED_SHARE * (last_h - first_h)]
        words = alt.Chart(wide).mark_text(align="left", dx=4, color="white", fontSize=12)
        layers.append(words.encode(x=x, y="middle:Q", text="Shift:N"))
    return alt.LayerChart(layer=layers, height=round(_RIDERS_PX + van_px * len(trial.roster)) + 60)


def movers_chart(movers: Sequence[Mover]) -> alt.LayerChart:
    """Draw a bar for what each assumption would add to the yearly cost, or take off it."""
    rows = pd.DataFrame(movers).assign(zero=0)
    rows["right"] = rows["cost_per_year"].clip(lower=0)
    low, high = min(rows["cost_per_year"].min(), 0), rows["right"].max()
    scale = alt.Scale(domain=[low, high + 0.4 * (high - low or 1)], nice=False)
    labels = alt.Axis(labelLimit=240, ticks=False, domain=False, labelFontSize=12, labelPadding=8)
    base = alt.Chart(rows).encode(y=alt.Y("label:N", title=None, sort=None, axis=labels))
    bars = base.mark_bar(size=16).encode(
        x=alt.X("cost_per_year:Q", axis=None, scale=scale),
        color=alt.when(alt.datum.cost_per_year > 0)
        .then(alt.value(WALKING))
        .otherwise(alt.value(RIDING)),
        tooltip=[alt.Tooltip("label:N", title="If"), alt.Tooltip("amount:N", title="A year")],
    )
    amounts = base.mark_text(align="left", dx=5, color=NEUTRAL, fontSize=12)
    return alt.LayerChart(
        layer=[bars, amounts.encode(x="right:Q", text="amount:N")], height=28 * len(rows)
    )
