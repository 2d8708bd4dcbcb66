"""Tables of fixed lines: a summary, and each line's timetable and stops."""

from collections.abc import Sequence

import pandas as pd

from drt_core.figures.plan_figures import rounded
from drt_core.model.bus_line import BusLine
from drt_core.model.clock import show_clock
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.presentation.sentences.names import given_name, hub_name
from drt_core.studies.lines.line_records import LineTimetable

AFTER_LEAVING = "After leaving the hub (min)"


def line_summary_table(scenario: Scenario, timetables: Sequence[LineTimetable]) -> pd.DataFrame:
    """Return a row for each line. Its buses are those that have a trip."""
    rows = [
        (
            *(each.line.label, hub_name(scenario, each.loop.hub), len(each.line.stops)),
            *(round(each.round_s / 60), rounded(each.round_km)),
            *(len(each.shifts), len(each.departs_s), *_first_and_last(each)),
            rounded(each.bus_hours),
        )
        for each in timetables
    ]
    columns = "Line|Hub|Stops|Round trip (min)|Round trip (km)|Buses|Trips|First|Last|Bus-hours"
    table = pd.DataFrame(rows, columns=columns.split("|"))
    return table if scenario.hubs else table.drop(columns="Hub")


def _first_and_last(timetable: LineTimetable) -> list[str]:
    departs_s = timetable.departs_s
    return [show_clock(departs_s[end]) if len(departs_s) else "" for end in (0, -1)]


def timetable_table(timetable: LineTimetable) -> pd.DataFrame:
    """Return a row for each trip, with its times at the hub, each stop and the hub again.

    A stop's heading starts with its number, so that no two are alike and none is a formula.
    """
    hub = given_name(timetable.loop.hub) or "the hub"
    stops = (f"{n}. {line_stop_name(stop)}" for n, stop in enumerate(timetable.line.stops, 1))
    trips = zip(timetable.departs_s.tolist(), timetable.bus_of_trip.tolist(), strict=True)
    rows = [
        (trip, bus + 1, *(show_clock(depart_s + s) for s in (0, *timetable.arrives_s)))
        for trip, (depart_s, bus) in enumerate(trips, 1)
    ]
    return pd.DataFrame(rows, columns=["Trip", "Bus", f"Leaves {hub}", *stops, f"Back at {hub}"])


def timetable_by_stop(timetable: LineTimetable) -> pd.DataFrame:
    """Return the timetable as one is printed: a row for each stop, and a column for each trip."""
    times = timetable_table(timetable).set_index("Trip").drop(columns="Bus").T
    return times.rename(columns=lambda trip: f"Trip {trip}").reset_index(names="Stop")


def stops_table(timetable: LineTimetable) -> pd.DataFrame:
    """Return a row for each stop in the order of the round, with when the bus gets there."""
    after_min = [rounded(after_s / 60) for after_s in timetable.arrives_s[:-1].tolist()]
    return stop_names_table(timetable.line).assign(**{AFTER_LEAVING: after_min})


def stop_names_table(line: BusLine) -> pd.DataFrame:
    return pd.DataFrame(enumerate(map(line_stop_name, line.stops), 1), columns=["Order", "Stop"])


def line_stop_name(stop: Place) -> str:
    return given_name(stop) or f"Stop {stop.id}"
