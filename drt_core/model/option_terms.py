"""The terms on which a study sets a line, taxis and neighbours' cars beside its vans."""

from typing import Literal, get_args

from drt_core.limits import MAX_BUSES, MAX_WALK_M
from drt_core.model.bus_line import BusType
from drt_core.model.declarations import declare
from drt_core.model.record import Count, Number, Record, Text

OptionKind = Literal["vans", "line", "taxi", "neighbours"]
OPTION_KINDS: tuple[OptionKind, ...] = get_args(OptionKind)


class Suggested(Record):
    """Marks a scenario's lines as the planner's suggestion, which a new one may replace."""

    question: Text  # a digest of all that the suggestion rests on
    lines: Text  # a digest of the lines; once they differ from it, they are the user's own
    with_fewer: tuple[tuple[Count, Number], ...] = ()  # buses, each with the percent it would carry


class OptionTerms(Record):
    """What is assumed of a fixed line and of neighbours' cars. A taxi's fares are rates."""

    line_percent: Number = declare(
        80,
        label="Share to carry",
        unit="%",
        help="The suggested line has the fewest buses that carry this share of riders.",
        limits=(1, 100),
        since=3,
    )
    buses: Count | None = declare(
        None,
        label="Buses",
        help="Leave it empty for the fewest that carry the share.",
        limits=(1, MAX_BUSES),
        if_empty="Fewest",
        since=3,
    )
    line_walk_m: Number = declare(
        600,
        label="Walk to a bus",
        unit="m",
        help="The farthest that anyone walks to or from a bus stop.",
        limits=(0, MAX_WALK_M),
        since=3,
    )
    bus: BusType = declare(BusType(), since=3)
    suggested: Suggested | None = declare(None, since=3)
    neighbours: Count = declare(
        20,
        label="Commuters who take part",
        help="Each takes riders to the hub on the way to work, and others home on the way back.",
        limits=(1, 500),
        since=3,
    )
    neighbour_seats: Count = declare(3, label="Free seats in a car", limits=(1, 8), since=3)
    neighbour_per_km: Number | None = declare(None, label="Pay a km", limits=(0, 1e7), since=3)
    neighbour_per_hour: Number | None = declare(None, label="Pay an hour", limits=(0, 1e8), since=3)
    neighbour_detour_min: Number = declare(
        10,
        label="Longest detour",
        unit="min",
        help="How much longer a commuter's own trip may take, each way.",
        limits=(1, 120),
        since=3,
    )
