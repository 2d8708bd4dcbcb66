"""The fixed line as one of a study's options."""

from collections.abc import Sequence

from drt_core.model.scenario import Scenario
from drt_core.studies.lines.boarding import Passengers, journey_s
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.options.option_figures import Minutes, OptionFigures, Served


def line_option(
    scenario: Scenario, timetables: Sequence[LineTimetable], passengers: Passengers, n_days: int
) -> OptionFigures:
    """Return what these lines do for the passengers of so many days."""
    parties, walk_s, ride_s, whole_s = [], 0.0, 0.0, 0.0
    s_per_m = 60 / scenario.settings.walk_speed_m_per_min
    for trip, ride in zip(passengers.trips, passengers.rides(scenario, timetables), strict=True):
        if not (persons := trip.party.travellers):
            continue
        cause = ride if isinstance(ride, str) else ""
        parties.append(Served(trip.party.lat, trip.party.lon, persons, cause))
        if not isinstance(ride, str):
            walk_s += persons * (ride.walk_m * s_per_m + trip.hub_walk_s)
            ride_s += persons * (ride.alight_s - ride.board_s)
            whole_s += persons * journey_s(trip, ride)
    return OptionFigures(
        "line",
        scenario.rates,
        n_days,
        parties,
        Minutes(walk_s / 60, ride_s / 60, (whole_s - walk_s - ride_s) / 60),
        running_cost=sum(each.cost for each in timetables),
        co2_kg=sum(each.km * each.bus.co2_g_per_km for each in timetables) / 1000,
        vehicles=sum(len(each.shifts) for each in timetables),
    )
