"""The map of one option over a study's days: whom it leaves out, and the loops of its buses."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from drt_core.model.scenario import Scenario
from drt_core.presentation.findings.option_findings import carried_in_words
from drt_core.presentation.line_tables import line_stop_name
from drt_core.presentation.maps.markers import Json, hub_marker
from drt_core.presentation.maps.palette import CARRIED, cause_colour, line_colour
from drt_core.presentation.maps.scene import Scene, line_feature
from drt_core.studies.lines.boarding import BY_THE_HUB, CANNOT_WALK, FULL, NO_BUS, TOO_FAR
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.options.option_figures import OptionFigures
from drt_core.words import counted, sentence_case

_OF_A_LINE = [TOO_FAR, CANNOT_WALK, NO_BUS, FULL, BY_THE_HUB]


def option_scene(
    scenario: Scenario, option: OptionFigures, timetables: Sequence[LineTimetable] = ()
) -> Scene:
    """Return the homes of all days by what became of them, under the hubs and any loops."""
    legend = [
        {"number": number, "title": each.line.label, "colour": line_colour(number)}
        | {"text": round_in_words(each)}
        for number, each in enumerate(timetables)
    ]
    lines = [
        line_feature(path, 0, 0, **_leg(each, number, leg))
        for number, each in enumerate(timetables)
        for leg, path in enumerate(each.loop.paths())
    ]
    markers = [hub_marker(scenario, hub) for hub in scenario.all_hubs()]
    for number, each in enumerate(timetables):
        markers += stop_markers(each, line_colour(number), [number])
    straight = bool(timetables and scenario.matrices)
    return Scene(markers, legend, lines, straight, homes=_homes(option))


def _leg(timetable: LineTimetable, number: int, leg: int) -> Json:
    kind = "awkward" if leg in timetable.loop.awkward else "loop"
    return {"kind": kind, "car": number, "colour": line_colour(number)}


def round_in_words(timetable: LineTimetable) -> str:
    return (
        f"A round of {timetable.round_km:.1f} km takes {timetable.round_s / 60:.0f} min. "
        f"{counted(len(timetable.departs_s), 'trip')} a day."
    )


def stop_markers(timetable: LineTimetable, colour: str, cars: list[int]) -> list[Json]:
    """Return a marker for each stop of a line, at the kerb of its first call."""
    line, calls = timetable.line, defaultdict(list)
    for rank, stop in enumerate(line.stops):
        calls[stop.id].append(rank)
    markers = []
    for stop_id, ranks in calls.items():
        minutes = " and ".join(f"{timetable.arrives_s[rank] / 60:.0f}" for rank in ranks)
        about = {
            "title": line_stop_name(line.stops[ranks[0]]),
            "text": f"{line.label}, {minutes} min after leaving the hub.",
        }
        whose = {"id": f"{line.id}/{stop_id}", "line": line.id, "stop": stop_id, "cars": cars}
        where = {"at": np.round(timetable.loop.kerbs[ranks[0]], 6).tolist(), "calls": []}
        markers.append({"kind": "bus-stop", "colour": colour} | about | whose | where)
    return markers


def _homes(option: OptionFigures) -> list[Json]:
    """Return the homes in groups: those carried, then each cause, the commonest first."""
    points = defaultdict(set)
    for party in option.parties:
        points[party.cause].add((round(party.lat, 5), round(party.lon, 5)))
    needing, left_out = sum(party.persons for party in option.parties), option.left_out

    def group(cause: str, persons: int, colour: str) -> Json:
        percent = 100 * persons / needing
        share = f"{percent:.0f} %" if cause else carried_in_words(option.carried_percent)
        text = f"Left out because {cause}." if cause else "Carried."
        return {
            "words": sentence_case(cause) or "Carried",
            "share": share if percent >= 0.5 else "<1 %",
            "text": f"{text} {persons:,} of {counted(needing, 'rider')} "
            f"in {counted(option.n_days, 'day')}.",
            "colour": colour,
            "carried": not cause,
            "points": sorted(points[cause]),
        }

    carried = needing - left_out.total()
    # A line's causes keep their colours while it is edited.
    order = _OF_A_LINE if option.kind == "line" else []
    order = [*order, *(cause for cause, _ in left_out.most_common())]
    groups = [group(why, n, cause_colour(order.index(why))) for why, n in left_out.most_common()]
    return [group("", carried, CARRIED), *groups] if carried else groups
