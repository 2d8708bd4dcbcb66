"""When parties book: the notice that they give, drawing it, and keeping it through an edit."""

import math
from collections.abc import Iterable, Sequence

from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.distance import apart_m
from drt_core.model.forecast import Forecast
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario

UNIFORMS_PER_BOOKING = 2  # random numbers: whether it is made on the day, and how early
_UP_AT_S = 5 * 3600
_ROAD_PER_CROW = 1.3
_TOWN_M, _TOWN_M_PER_S, _COUNTRY_M_PER_S = 3000, 30 / 3.6, 50 / 3.6


def rough_drive_s(scenario: Scenario, party: Party) -> float:
    """Return a guess at the drive between a party and its hub, for use where no map is open."""
    hub = scenario.hub_by_id(party.hub) or party
    road_m = _ROAD_PER_CROW * apart_m((party.lat, party.lon), (hub.lat, hub.lon))
    drive_s = min(road_m, _TOWN_M) / _TOWN_M_PER_S + max(road_m - _TOWN_M, 0) / _COUNTRY_M_PER_S
    return drive_s * scenario.settings.traffic_factor


def notice_ends_s(scenario: Scenario, party: Party, way_s: float | None = None) -> float:
    """Return the time to which a party's notice counts, which is infinite if it names no time.

    That is its last possible pick-up, or its train's arrival. `way_s` is the direct drive with the
    walk from the hub's kerb, and is guessed if it is not given.
    """
    settings, (first_s, last_s) = scenario.settings, party.board_window_s
    if party.earliest and (party.from_hub or not (party.latest or party.arrive_by)):
        return first_s
    way_s = rough_drive_s(scenario, party) if way_s is None else way_s
    return min(last_s, party.arrive_by_s - settings.buffer_min * 60 - settings.dwell_s - way_s)


def with_drawn_notice(
    parties: Iterable[Party],
    ends_s: Iterable[float],
    habits: Forecast,
    uniforms: Iterable[Sequence[float]],
) -> list[Party]:
    """Return the parties with booking times, from the end of each one's notice and its uniforms.

    Beyond the least, notice is log-logistic: one in ten gives over three times the median's part.
    """
    booked, spare_min = [], habits.notice_min - habits.least_notice_min
    for party, end_s, (on_the_day, early) in zip(parties, ends_s, uniforms, strict=True):
        notice_min = habits.least_notice_min + spare_min * math.sqrt(early / (1 - early))
        books_before = 100 * on_the_day < habits.booked_before_percent
        # Hardly anybody books in the small hours. This leaves the median as it is.
        time_s = max(end_s - 60 * notice_min, min(_UP_AT_S, end_s - 60 * habits.notice_min))
        booked.append(_booked(party, -1 if books_before else time_s // 60 * 60))
    return booked


def with_booking_moved(party: Party, by_s: float) -> Party:
    """Return the party with its booking that much later, so that it keeps its notice."""
    return _booked(party, parse_clock(party.booked_at) + by_s) if party.booked_at else party


def _booked(party: Party, time_s: float) -> Party:
    """Return the party as booked then, or the evening before if that is no time of the day."""
    booked_at = write_clock(time_s) if 0 <= time_s < math.inf else None
    return party.model_copy(update={"booked_at": booked_at})
