"""The four options side by side, which stand before the roster in a van service's report."""

from typing import Any

from drt_core.model.clock import show_clock
from drt_core.model.option_terms import OptionKind
from drt_core.presentation.charts.option_chart import demand_chart
from drt_core.presentation.findings import option_findings, option_small_print, option_tables
from drt_core.presentation.line_tables import line_summary_table, stops_table
from drt_core.presentation.maps.layers import still_script
from drt_core.presentation.maps.option_scene import option_scene
from drt_core.presentation.maps.scene import Scene
from drt_core.presentation.report.drawings import svg
from drt_core.studies.options.compared import Comparison


def options_part(found: Comparison, anonymous: bool) -> dict[str, Any] | None:
    """Return the values that options.html shows. An anonymous report gets no place."""
    if not (verdict := option_findings.verdict(found)):
        return None
    table = option_tables.options_table(found)
    timetables, scenes = ([], {}) if anonymous else (found.timetables, _scenes(found))
    return {
        "verdict": verdict,
        "others": option_findings.others_story(found),
        "unset": option_small_print.placeholders_behind(found),
        "rows": [(kind == found.best, row) for kind, row in table.to_dict("index").items()],
        "note": option_tables.table_note(found),
        "taxis": option_findings.taxi_story(found),
        "crossings": option_findings.crossings(found),
        "chart": svg(demand_chart(found)),
        "scenes": list(scenes.values()),
        "maps": [
            (kind, option_findings.NAMES[kind], option_findings.left_out_story(found.options[kind]))
            for kind in scenes
        ],
        "script": "".join(still_script(f"homes-{kind}", own) for kind, own in scenes.items()),
        "shortfall": option_small_print.about_the_line(found),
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


def _scenes(found: Comparison) -> dict[OptionKind, Scene]:
    """Return a map for the line, and for each other option that leaves anyone out."""
    scenes = {}
    for kind in sorted(found.options, key=lambda kind: kind != "line"):
        timetables = found.timetables if kind == "line" else ()
        if (option := found.options[kind]).riders and (timetables or option.left_out):
            scenes[kind] = option_scene(found.scenario, option, timetables)
    return scenes
