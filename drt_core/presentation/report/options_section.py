"""The four options side by side, which stand before the roster in a van service's report."""

from typing import Any

import numpy as np

from drt_core.model.clock import show_clock
from drt_core.model.distance import m_per_degree
from drt_core.model.matrices import Floats
from drt_core.presentation.charts.option_chart import demand_chart
from drt_core.presentation.findings import option_findings, option_small_print
from drt_core.presentation.line_tables import line_summary_table, stops_table
from drt_core.presentation.maps.palette import line_colour
from drt_core.presentation.report.drawings import svg
from drt_core.studies.options.compared import Comparison

_SIDE = 300  # of a sketch, in its own units
_MOST_DOTS = 1200


def options_part(found: Comparison, anonymous: bool) -> dict[str, Any] | None:
    """Return the values that options.html shows. An anonymous report gets no place."""
    if not (verdict := option_findings.verdict(found)):
        return None
    table = option_findings.options_table(found)
    timetables = [] if anonymous else found.timetables
    return {
        "verdict": verdict,
        "others": option_findings.others_story(found),
        "unset": option_small_print.unset_prices(found),
        "rows": [(kind == found.best, row) for kind, row in table.to_dict("index").items()],
        "note": option_findings.table_note(found),
        "taxis": option_findings.taxi_story(found),
        "crossings": option_findings.crossings(found),
        "chart": svg(demand_chart(found)),
        "sketches": [] if anonymous else _sketches(found),
        "shortfall": option_small_print.line_shortfall(found),
        "lines": [
            (False, row)
            for row in line_summary_table(found.scenario, timetables).to_dict("records")
        ],
        "timetables": [
            (
                each.line.label,
                stops_table(each).iloc[:, 1].tolist(),
                map(show_clock, each.departs_s),
            )
            for each in timetables
        ],
        "assumptions": option_small_print.option_assumptions(found),
    }


def _sketches(found: Comparison) -> list[dict[str, Any]]:
    """Return for each option a sketch of the homes, all to one scale."""
    hubs = np.array([(hub.lat, hub.lon) for hub in found.scenario.all_hubs()])
    loops = [np.vstack([leg.points for leg in each.loop.paths()]) for each in found.timetables]
    homes = np.array([(party.lat, party.lon) for party in found.options["vans"].parties])
    scale = m_per_degree(hubs[0, 0]) * [-1, 1]
    shown = np.vstack([hubs, *loops, np.quantile(homes, [0.002, 0.998], axis=0)]) * scale
    low, size_m = shown.min(axis=0), np.ptp(shown, axis=0).clip(100)

    def placed(points: Floats) -> list[list[float]]:
        on_paper = (np.reshape(points, (-1, 2)) * scale - low) * _SIDE / size_m.max()
        return on_paper[:, ::-1].round(1).tolist()  # type: ignore[no-any-return]

    sketches = []
    for kind, option in found.options.items():
        dots = option.parties[:_MOST_DOTS]
        carried, left_out = (
            placed(np.array([dot[:2] for dot in dots if bool(dot.cause) == is_out]))
            for is_out in (False, True)
        )
        sketches.append(
            {"name": option_findings.NAMES[kind], "story": option_findings.left_out_story(option)}
            | {"size": (size_m * _SIDE / size_m.max())[::-1].round().tolist(), "hubs": placed(hubs)}
            | {"carried": carried, "left_out": left_out}
            | {
                "loops": [
                    (line_colour(n), placed(own)) for n, own in enumerate(loops) if kind == "line"
                ]
            }
        )
    return sketches
