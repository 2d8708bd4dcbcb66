"""What is asked of many days: where they come from, and the target that they must meet."""

from typing import Literal

from drt_core.limits import MAX_DAYS
from drt_core.model.declarations import declare
from drt_core.model.forecast import day_spread
from drt_core.model.record import Count, Number, Record, Text

DaySource = Literal["forecast", "log", "riders"]


class Study(Record):
    """The settings of a study of many days: where they come from, and the fleet's target."""

    source: DaySource | None = None  # if absent, the first there is of log, forecast and riders
    # The riders, and each day of the log, came without booking times, and are given drawn ones.
    drawn_bookings: bool = declare(False, since=3)
    days: Count = declare(
        30,
        label="Days to plan",
        help="More days give a surer answer, and take longer.",
        limits=(1, MAX_DAYS),
    )
    riders_percent: Number = declare(
        95,
        label="Carry at least",
        unit="%",
        help="Of a day's riders, not counting those whom no fleet could reach.",
        limits=(1, 100),
    )
    days_in_10: Count = declare(
        9,
        label="On days in 10",
        help="A fleet that copes with every day stands idle on most.",
        limits=(1, 10),
    )
    min_shift_h: Number = declare(
        3,
        label="Shortest shift",
        unit="h",
        help="No van of a roster comes out for less than this.",
        limits=(0.5, 24),
        since=3,
    )
    corners: bool = declare(
        False,
        label="Offer street corners as stops",
        help="Riders may be asked to walk to a safe junction, which saves the van the side "
        "streets. Those who cannot walk are still served at their door.",
        since=3,
    )
    # For days that are drawn from the scenario's own riders. A forecast has its own.
    day_spread_percent: Number = day_spread()
    # Keys whose value the user has chosen, although it equals the planner's placeholder.
    confirmed: tuple[Text, ...] = declare((), since=3, max_length=20, affects="words")
