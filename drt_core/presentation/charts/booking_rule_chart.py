"""The share refused under each value of a booking rule."""

import altair as alt
import numpy as np

from drt_core.model.settings import Settings
from drt_core.presentation.findings.booking_rule_findings import rule_label
from drt_core.presentation.maps.palette import NEUTRAL, RIDING
from drt_core.studies.days.booking_rules import NOTICE, WINDOW, RuleStudy, rule_table


def rule_chart(study: RuleStudy, key: str) -> alt.LayerChart:
    """Draw a bar for each value of a rule, the present one in blue. Both rules share a scale."""
    table = rule_table(study, key)
    is_own = table["value"] == getattr(study.days.own.settings, key)
    table = table.assign(
        rule=[rule_label(key, value) for value in table["value"]],
        colour=np.where(is_own, RIDING, NEUTRAL),
        label=[f"{percent:.1f} %" for percent in table["refused_percent"]],
    )
    most = max(rule_table(study, rule)["refused_percent"].max() for rule in (NOTICE, WINDOW))
    base = alt.Chart(table).encode(
        x=alt.X(
            "rule:N",
            title=Settings.declared()[key].label,
            sort=list(table["rule"]),
            axis={"labelAngle": 0},
        ),
        y=alt.Y(
            "refused_percent:Q",
            title="Riders refused (%)",
            scale=alt.Scale(domain=[0, max(1.1 * most, 1)]),
        ),
    )
    bars = base.mark_bar().encode(color=alt.Color("colour:N", scale=None))
    return alt.LayerChart(layer=[bars, base.mark_text(dy=-8).encode(text="label:N")], height=280)
