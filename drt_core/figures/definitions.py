"""Every figure that the planner reports: its label, unit and meaning, and where it is shown."""

from typing import Literal, NamedTuple

Figures = dict[str, float]
YEARLY = "service_cost_per_year"


Topic = Literal["riders", "cost", "time", "walks", "fleet", "traffic"]  # in the order of reading


class Definition(NamedTuple):
    """All that pages, tables and exports know about a figure. Its key is its column's name."""

    label: str
    unit: str  # "$" stands for the scenario's currency
    decimals: int
    topic: Topic
    meaning: str
    shown: Literal["always", "with vans", "with private cars", "if any", "in exports"] = "always"

    @property
    def is_count(self) -> bool:
        return not (self.unit or self.decimals)


# Exports keep this order, so a new figure goes at the end.
# fmt: off
DEFINITIONS = {
    "served_persons": Definition("Riders served", "", 0, "riders",
        "Persons whom a car takes to the hub, or from it."),
    "unserved_persons": Definition("Riders left behind", "", 0, "riders",
        "Persons who need a ride and get none, for want of a seat, a road or a car in time."),
    "min_per_rider": Definition("Minutes per rider", "min", 1, "time",
        "Walking and riding between the front door and the hub's kerb, averaged over the riders "
        "served. The walk and the wait at the hub come on top."),
    "walk_min": Definition("Walking", "min", 0, "time",
        "All riders' minutes on foot between their door and their car, even to their own kerb."),
    "ride_min": Definition("Riding", "min", 0, "time",
        "All riders' minutes from getting on to getting off, including stops on the way."),
    "total_min": Definition("Passenger minutes", "min", 1, "time",
        "Walking plus riding, summed over all riders served."),
    "walkers": Definition("Riders who walk", "", 0, "walks",
        "Persons whose stop is farther away than their own kerb."),
    "mean_walk_m": Definition("Mean walk", "m", 0, "walks",
        "Averaged over the persons whose stop is farther away than their own kerb."),
    "longest_walk_m": Definition("Longest walk", "m", 0, "walks",
        "The longest way between anyone's door and their car, even if it stops at their own kerb."),
    "detour_percent": Definition("Detour", "%", 0, "time",
        "How much longer riders are in the car than on a direct drive from their own kerb."),
    "cars_used": Definition("Cars used", "", 0, "fleet",
        "Cars and vans that carry at least one rider."),
    "vehicle_km": Definition("Vehicle-km", "km", 1, "fleet",
        "The whole days of the cars used, from their origin to their destination."),
    "empty_km": Definition("Empty km", "km", 1, "fleet",
        "Vehicle-km with no rider on board."),
    "riders_per_hour": Definition("Riders per vehicle-hour", "", 1, "fleet",
        "Riders served, divided by the hours from each used car's departure to its arrival.",
        shown="with private cars"),
    "occupancy_percent": Definition("Occupancy", "%", 0, "fleet",
        "The share of passenger seats that is taken at the hub, over all runs."),
    "extra_km": Definition("Extra km per driver", "km", 1, "fleet",
        "How much farther a private driver goes than on their own direct trip, on average.",
        shown="with private cars"),
    "extra_min": Definition("Extra minutes per driver", "min", 1, "fleet",
        "How much longer a private driver takes than on their own direct trip, on average.",
        shown="with private cars"),
    "cost": Definition("Cost", "$", 2, "cost",
        "The whole trips of the cars used, at their rates. Unlike the service cost, it includes "
        "what private drivers would drive anyway.",
        shown="in exports"),
    "cost_per_rider": Definition("Cost per rider", "$", 2, "cost",
        "The cost of the cars' whole trips, divided by the riders served.",
        shown="in exports"),
    "cars_on_road": Definition("Cars on the road", "", 0, "traffic",
        "Every listed private driver, each further car or van that is used, and a car for each "
        "party that has to drive itself. A trip to a hub and a trip from it count as one car."),
    "road_km": Definition("Kilometres driven", "km", 0, "traffic",
        "Everyone's driving: the shared trips, the own trips of private drivers without riders, "
        "and parties without a seat driving themselves."),
    "co2_kg": Definition("CO₂", "kg", 1, "traffic",
        "From everyone's driving, each car or van at its own grams per kilometre."),
    "service_cost": Definition("Service cost", "$", 2, "cost",
        "What this day costs at the cars' rates. A van is paid for all its shifts, or if it has "
        "none from its depot and back; a private driver only for the detour."),
    "service_cost_per_rider": Definition("Service cost per rider", "$", 2, "cost",
        "The service cost, divided by the riders served. No fares are taken off."),
    "service_cost_per_year": Definition("Service cost per year", "$", 0, "cost",
        "This one day's service cost times the days of service a year. It is no budget: a study "
        "of many days gives that.",
        shown="in exports"),
    "runs": Definition("Runs", "", 0, "fleet",
        "Trips with riders, to a hub or from it.",
        shown="with vans"),
    "paid_hours": Definition("Paid hours", "h", 1, "fleet",
        "A van's shifts, or if it has none its time out of the depot, and a private driver's "
        "detour.",
        shown="with vans"),
    "riders_per_paid_hour": Definition("Riders per paid hour", "", 1, "fleet",
        "Riders served, divided by the paid hours.",
        shown="with vans"),
    "mean_hub_wait_min": Definition("Mean wait at the hub", "min", 1, "time",
        "For the train, or after it for the car, averaged over riders who name a train. It "
        "includes the safety buffer."),
    "longest_hub_wait_min": Definition("Longest wait at the hub", "min", 0, "time",
        "The longest that anyone waits for their train, or after it for the car. It includes the "
        "safety buffer."),
    "longest_detour_min": Definition("Longest detour", "min", 1, "time",
        "The most that any ride exceeds the direct drive between its stop and its hub."),
    "far_from_kerb_persons": Definition("Far from their kerb", "", 0, "walks",
        "Persons who walk 100 m or more only because no car gets nearer to their door.",
        shown="if any"),
    "on_foot_persons": Definition("On foot to the hub", "", 0, "riders",
        "Persons who live near enough to their hub to need no car.",
        shown="if any"),
    "hub_walk_min": Definition("Walk at the hub", "min", 1, "time",
        "Between the set-down point and the hub, averaged over the riders served."),
}
# fmt: on
