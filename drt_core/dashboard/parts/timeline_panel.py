"""The cars' day against the trains."""

from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from drt_core.dashboard.parts.text import say
from drt_core.figures.result import Result
from drt_core.words import plural, vehicle_noun

# Building a chart takes longer than all the rest of a page.
_drawn: WeakKeyDictionary[Result, list[dict[str, Any]]] = WeakKeyDictionary()


def timeline(result: Result) -> None:
    from drt_core.presentation.charts.timeline_chart import (
        CAPTION,
        timeline_specs,  # the demo opens without Altair
    )

    with st.container(key="timeline"):
        say(f"The {plural(vehicle_noun(result.scenario.cars))}' day", "title")
        say(CAPTION, "soft")
        if result not in _drawn:
            _drawn[result] = timeline_specs(result)
        for spec in _drawn[result]:
            st.vega_lite_chart(spec=spec, width="stretch")
