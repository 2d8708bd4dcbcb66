"""The records that say why a party is unserved or a car idle."""

from enum import Enum, auto
from typing import NamedTuple


class Breach(NamedTuple):
    """A limit that a duty breaks. Its amounts are as a scenario has them, times in seconds."""

    rule: str  # its key in the scenario file
    party: int | None  # whom it concerns; None for the whole duty
    limit: float
    needed: float  # rounded away from the limit, so that granting it is enough


class Cause(Enum):
    # Of both parties and cars
    HUB_OFF_ROAD = auto()
    SEARCH_TOO_SHORT = auto()
    # Of parties
    PLACE_OFF_ROAD = auto()
    NO_CARS = auto()
    FLEET_SIZE_ZERO = auto()
    TOO_LARGE = auto()
    NO_PATH_TO_KERB = auto()
    NO_STOP_IN_REACH = auto()
    NO_ROAD_TO_HUB = auto()
    NO_ROAD_FROM_HUB = auto()
    NO_ROAD_FROM_ORIGINS = auto()
    NO_ROAD_TO_DESTINATIONS = auto()
    NO_CAR_IN_TIME = auto()
    OUTSIDE_SHIFTS = auto()
    NO_RUN_ITS_WAY = auto()
    NO_CAR_SUITS = auto()
    ALL_SEATS_TAKEN = auto()
    CAR_LACKS_ROOM = auto()
    CAR_HAS_ROOM = auto()
    NO_ROAD_TO_OTHER_STOPS = auto()
    # Of bookings
    BOOKED_TOO_LATE = auto()
    NO_RUN_LEFT = auto()
    NO_ROOM_THEN = auto()
    # Of cars
    ORIGIN_OFF_ROAD = auto()
    DESTINATION_OFF_ROAD = auto()
    NO_RIDERS = auto()
    ALL_ON_FOOT = auto()
    NO_STOPS = auto()
    ARRIVES_BEFORE_LEAVING = auto()
    NO_ROAD_TO_DESTINATION = auto()
    NO_ROAD_BY_A_RIDER = auto()
    NO_PARTY_SUITS = auto()
    NONE_TO_SPARE = auto()
    NOT_NEEDED = auto()


class Reason(NamedTuple):
    """Why a party is unserved or a car idle, with the details that its sentence names."""

    cause: Cause
    party: int | None = None  # the one left out, or the one that comes closest
    car: int | None = None  # a vehicle of the problem
    node: int | None = None  # the place at fault, or the nearest stop
    breaches: tuple[Breach, ...] = ()  # granting them all lets `car` take `party`
    about_car: bool = False
    needed_s: tuple[float, float] | None = None  # a van's hours; a last pick-up, and a booking
