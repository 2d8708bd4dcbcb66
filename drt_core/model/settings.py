"""The settings that shape a plan, and the rates that price it."""

from typing import Self

from pydantic import model_validator

from drt_core.limits import MAX_CARS, MAX_WALK_M
from drt_core.model.declarations import declare
from drt_core.model.record import Count, Number, Record

EVENING_BEFORE_MIN = 24 * 60  # at this notice, nobody books on the day


class Settings(Record):
    """The limits, promises and weights that shape a plan."""

    max_walk_m: Number = declare(
        400,
        label="Longest walk",
        unit="m",
        help="The farthest that anyone walks to or from a stop, called W. The way to "
        "one's own kerb is always allowed.",
        limits=(0, MAX_WALK_M),
        customary=(0, 50, 100, 150, 200, 250, 300, 400, 500, 750, 1000),
        phrase="{} m walks",
    )
    fleet_size: Count | None = declare(
        None,
        label="Cars available",
        help="The first cars of the list. Past its end the list goes round again, "
        "with copies named R1#2, R2#2 and so on. A van with shifts is paid even if it stays in.",
        limits=(0, MAX_CARS),
        panel="sliders",
    )
    walk_speed_m_per_min: Number = declare(
        80,
        label="Walking speed",
        unit="m/min",
        help="80 metres a minute is an easy pace, 4.8 km/h.",
        limits=(1, 1000),
        customary=(50, 65, 80, 95),
        phrase="riders walking {} m a minute",
    )
    walk_weight: Number = declare(
        1,
        label="Weight of a minute's walk",
        help="At 2, a minute on foot counts as much as two minutes in the car.",
        limits=(0, 100),
        customary=(1, 1.5, 2, 3),
        phrase="a minute's walk counted as {}",
    )
    dwell_s: Number = declare(
        30,
        label="Time at each stop",
        unit="s",
        help="How long the car stands while people get in.",
        limits=(0, 3600),
        customary=(15, 30, 45, 60, 90),
        phrase="{} s at each stop",
    )
    traffic_factor: Number = declare(
        1,
        label="Traffic factor",
        unit="×",
        help="Scales every driving time. 1 is a free road; 1.3 takes 30 % longer.",
        limits=(0.1, 10),
        customary=(1, 1.2, 1.5, 2),
        phrase="a traffic factor of {}",
    )
    buffer_min: Number = declare(
        0,
        label="Safety buffer",
        unit="min",
        help="Plan to reach the hub this long before each train, and to collect riders "
        "this long before their window closes.",
        limits=(0, 120),
        panel="promises",
        # A service arrives just in time, so without a buffer nobody would reach the platform.
        usual=5,
        customary=(0, 1, 2, 3, 4, 5, 6, 8, 10),
        phrase="a buffer of {} min",
    )
    min_route_km: Number = declare(
        0,
        label="Shortest trip of a car",
        unit="km",
        help="From the car's origin to its destination, by way of its stops and the hub.",
        limits=(0, 10_000),
        phrase="trips of at least {} km",
    )
    max_route_km: Number | None = declare(
        None,
        label="Longest trip of a car",
        unit="km",
        help="From the car's origin to its destination. Empty means no limit.",
        limits=(0, 10_000),
        phrase="trips of up to {} km",
    )
    max_route_min: Number | None = declare(
        None,
        label="Longest trip of a car",
        unit="min",
        help="Driving and standing at stops; waiting is not counted. Empty means no limit.",
        limits=(0, 10_000),
        phrase="trips of up to {} min",
    )
    allow_waiting: bool = declare(
        True,
        label="Cars may wait",
        help="A car that comes early may wait before a stop, and at the hub.",
    )
    use_every_car: bool = declare(
        False,
        label="Use every car",
        help="Give every available car a rider, even if that costs minutes.",
    )
    rider_weight: Number = declare(
        1,
        label="Weight of a rider's minute",
        help="At 0 only the cost of the service counts.",
        limits=(0, 1000),
        since=2,
        of_service=True,
        panel="sliders",
        phrase="a rider's minute counted as {}",
    )
    cost_weight: Number = declare(
        0,
        label="Weight of the cost",
        unit="min",
        help="Riders' minutes for one unit of money. If a rider's hour is worth 12, it "
        "is 5. At 0 only the riders' time counts.",
        limits=(0, 100_000),
        since=2,
        of_service=True,
        panel="sliders",
        phrase="a cost weight of {}",
    )
    layover_s: Number = declare(
        0,
        label="Pause between runs",
        unit="s",
        help="A car stands at least this long after each run but its last.",
        limits=(0, 14_400),
        since=2,
        of_service=True,
        panel="service",
        customary=(0, 60, 120, 300, 600),
        phrase="{} s between runs",
    )
    exit_min: Number = declare(
        0,
        label="Time to leave the train",
        unit="min",
        help="How long riders take to get off their train and the platform. No car leaves with "
        "them sooner, and their wait counts from then.",
        limits=(0, 120),
        since=3,
        of_service=True,
        panel="service",
        usual=2,
        customary=(0, 1, 2, 3, 5),
        phrase="{} min to leave the train",
    )
    max_detour_min: Number | None = declare(
        None,
        label="Longest detour",
        unit="min",
        help="How much longer a ride may take than the direct drive between its stop "
        "and its hub. Empty means no limit.",
        limits=(0, 10_000),
        since=2,
        of_service=True,
        panel="promises",
        usual=15,
        customary=(3, 5, 10, 15, 20),
        phrase="detours of up to {} min",
    )
    max_wait_min: Number | None = declare(
        None,
        label="Longest wait at the hub, on top of the buffer",
        unit="min",
        help="For the train, or after it for the car; the safety buffer counts only "
        "before a train. Empty means no limit.",
        limits=(0, 10_000),
        since=2,
        of_service=True,
        panel="promises",
        usual=10,
        customary=(5, 10, 15, 20, 30),
        phrase="waits of up to {} min",
    )
    pickup_window_min: Number = declare(
        10,
        label="Pick-up window",
        unit="min",
        help="A rider who books is told a stop, and a window of this length in which they are "
        "collected. A longer one leaves more room for those who book later.",
        limits=(0, 240),
        since=3,
        of_bookings=True,
        panel="promises",
        customary=(2, 5, 10, 15, 20),
        phrase="pick-up windows of {} min",
    )
    book_ahead_min: Number = declare(
        0,
        label="Notice that riders must give",
        unit="min",
        help="Before their last possible pick-up, or before their train is in. Whoever would "
        "have booked later is taken to book just in time, and not to stay away.",
        limits=(0, EVENING_BEFORE_MIN),
        since=3,
        of_bookings=True,
        panel="sliders",
        customary=(0, 30, 45, 60, 120, 240, EVENING_BEFORE_MIN),
        phrase="bookings at least {} min ahead",
    )
    door_stops: bool = declare(
        True,
        label="Stop at riders' doors",
        help="If off, cars call only at listed stops, and at the doors of those who cannot walk.",
        since=2,
        of_service=True,
        panel="promises",
    )
    walk_to_hub_m: Number | None = declare(
        None,
        label="Walk to the hub if within",
        unit="m",
        help="Whoever lives within this walk of their hub needs no car. Empty means "
        "that everyone rides.",
        limits=(0, MAX_WALK_M),
        since=2,
        of_service=True,
        if_empty="Nobody",
        panel="promises",
        usual=400,
        customary=(0, 300, 500, 800, 1200),
        phrase="those within {} m on foot",
    )

    @property
    def walk_reach_m(self) -> float:
        """The longest walk that travel matrices must know."""
        return max(self.max_walk_m, self.walk_to_hub_m or 0)

    @model_validator(mode="after")
    def _check_weights(self) -> Self:
        if self.rider_weight == self.cost_weight == 0:
            raise ValueError(
                "rider_weight and cost_weight are both 0, so no plan is better than another"
            )
        return self

    @model_validator(mode="after")
    def _check_route_span(self) -> Self:
        if self.max_route_km is not None and self.max_route_km < self.min_route_km:
            raise ValueError(
                f"the shortest trip (min_route_km, {self.min_route_km:g} km) is longer than "
                f"the longest (max_route_km, {self.max_route_km:g} km)"
            )
        return self


class Rates(Record):
    """The currency, costs and emissions by which a plan is priced.

    The defaults are round placeholders for the user's own rates. They shape a plan only by
    `cost_weight`.
    """

    currency: str = declare(
        "EUR",
        label="Currency",
        help="A code such as GBP, or a sign such as £.",
        max_length=12,
        affects="study",
    )
    cost_per_km: Number = declare(0.3, label="Cost per vehicle-km", limits=(0, 1e7))
    cost_per_hour: Number = declare(12, label="Cost per driver-hour", limits=(0, 1e8))
    cost_per_day: Number = declare(
        0,
        label="Cost per vehicle-day",
        help="The vehicle itself. A van with shifts pays it on every day, and "
        "any other car when it is used.",
        limits=(0, 1e9),
        since=2,
        of_service=True,
    )
    co2_g_per_km: Number = declare(
        150,
        label="CO₂ per vehicle-km",
        unit="g",
        limits=(0, 10_000),
        affects="study",
    )
    days_per_year: Count = declare(
        250,
        label="Days of service a year",
        limits=(1, 366),
        since=2,
        affects="study",
    )
    overhead_percent: Number | None = declare(
        None,
        label="Overhead",
        unit="%",
        help="On top of what the service costs: the booking app, the call centre, marketing and "
        "management. It counts in a study's budget only.",
        limits=(0, 1000),
        if_empty="Not set",
        since=3,
        affects="study",
    )
    fare: Number | None = declare(
        None,
        label="Fare",
        help="What a rider pays for a trip on average, after concessions. It counts in a study's "
        "budget only, and does not change how many ride.",
        limits=(0, 1e7),
        if_empty="Not set",
        since=3,
        affects="study",
    )
    taxi_base: Number | None = declare(
        None,
        label="Base fare",
        help="What a taxi charges for each trip before it moves. It counts in a study only.",
        limits=(0, 1e7),
        since=3,
        affects="options",
    )
    taxi_per_km: Number | None = declare(
        None,
        label="Fare a km",
        help="What a taxi charges for each kilometre with a party. It counts in a study only.",
        limits=(0, 1e7),
        since=3,
        affects="options",
    )

    def with_overhead(self, cost: float) -> float:
        return cost * (1 + (self.overhead_percent or 0) / 100)
