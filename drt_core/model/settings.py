"""The settings that shape a plan, and the rates that price it. Titles are the forms' labels."""

from typing import Self

from pydantic import Field, model_validator

from drt_core.limits import MAX_CARS, MAX_WALK_M
from drt_core.model.record import Count, Number, Record, plain_key, service_key


class Settings(Record):
    max_walk_m: Number = Field(
        400,
        ge=0,
        le=MAX_WALK_M,
        title="Longest walk (m)",
        description="The farthest that anyone walks to or from a stop, called W. The way to "
        "one's own kerb is always allowed.",
    )
    fleet_size: Count | None = Field(
        None,
        ge=0,
        le=MAX_CARS,
        title="Cars available",
        description="The first cars of the list. Past its end the list goes round again, "
        "with copies named R1#2, R2#2 and so on.",
    )
    walk_speed_m_per_min: Number = Field(
        80,
        ge=1,
        le=1000,
        title="Walking speed (m/min)",
        description="80 metres a minute is an easy pace, 4.8 km/h.",
    )
    walk_weight: Number = Field(
        1,
        ge=0,
        le=100,
        title="Weight of a minute's walk",
        description="At 2, a minute on foot counts as much as two minutes in the car.",
    )
    dwell_s: Number = Field(
        30,
        ge=0,
        le=3600,
        title="Time at each stop (s)",
        description="How long the car stands while people get in.",
    )
    traffic_factor: Number = Field(
        1,
        ge=0.1,
        le=10,
        title="Traffic factor (×)",
        description="Scales every driving time. 1 is a free road; 1.3 takes 30 % longer.",
    )
    buffer_min: Number = Field(
        0,
        ge=0,
        le=120,
        title="Safety buffer (min)",
        description="Plan to reach the hub this long before each train, and to collect riders "
        "this long before their window closes.",
    )
    min_route_km: Number = Field(
        0,
        ge=0,
        le=10_000,
        title="Shortest trip of a car (km)",
        description="From the car's origin to its destination, by way of its stops and the hub.",
    )
    max_route_km: Number | None = Field(
        None,
        ge=0,
        le=10_000,
        title="Longest trip of a car (km)",
        description="From the car's origin to its destination. Empty means no limit.",
    )
    max_route_min: Number | None = Field(
        None,
        ge=0,
        le=10_000,
        title="Longest trip of a car (min)",
        description="Driving and standing at stops; waiting is not counted. Empty means no limit.",
    )
    allow_waiting: bool = Field(
        True,
        title="Cars may wait",
        description="A car that comes early may wait before a stop, and at the hub.",
    )
    use_every_car: bool = Field(
        False,
        title="Use every car",
        description="Give every available car a rider, even if that costs minutes.",
    )
    rider_weight: Number = service_key(
        1,
        ge=0,
        le=1000,
        title="Weight of a rider's minute",
        description="At 0 only the cost of the service counts.",
    )
    cost_weight: Number = service_key(
        0,
        ge=0,
        le=100_000,
        title="Weight of the cost (min)",
        description="Riders' minutes for one unit of money. If a rider's hour is worth 12, it "
        "is 5. At 0 only the riders' time counts.",
    )
    layover_s: Number = service_key(
        0,
        ge=0,
        le=14_400,
        title="Pause between runs (s)",
        description="A car stands at least this long after each run but its last.",
    )
    max_detour_min: Number | None = service_key(
        None,
        ge=0,
        le=10_000,
        title="Longest detour (min)",
        description="How much longer a ride may take than the direct drive between its stop "
        "and its hub. Empty means no limit.",
    )
    max_wait_min: Number | None = service_key(
        None,
        ge=0,
        le=10_000,
        title="Longest wait at the hub, on top of the buffer (min)",
        description="For the train, or after it for the car; the safety buffer counts only "
        "before a train. Empty means no limit.",
    )
    door_stops: bool = service_key(
        True,
        title="Stop at riders' doors",
        description="If off, cars call only at listed stops, and at the doors of those who "
        "cannot walk.",
    )
    walk_to_hub_m: Number | None = service_key(
        None,
        ge=0,
        le=MAX_WALK_M,
        title="Walk to the hub if within (m)",
        description="Whoever lives within this walk of their hub needs no car. Empty means "
        "that everyone rides.",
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
    """Round placeholders for the user's own rates. They shape a plan only by `cost_weight`."""

    currency: str = Field(
        "EUR",
        max_length=12,
        title="Currency",
        description="A code such as GBP, or a sign such as £.",
    )
    cost_per_km: Number = Field(0.3, ge=0, le=1e7, title="Cost per vehicle-km")
    cost_per_hour: Number = Field(12, ge=0, le=1e8, title="Cost per driver-hour")
    cost_per_day: Number = service_key(
        0,
        ge=0,
        le=1e9,
        title="Cost per day used",
        description="For each car or shift that is used: the vehicle, and calling its driver out.",
    )
    co2_g_per_km: Number = Field(150, ge=0, le=10_000, title="CO₂ per vehicle-km (g)")
    days_per_year: Count = plain_key(250, ge=1, le=366, title="Days of service a year")
