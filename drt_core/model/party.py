"""A party: people who travel together between one place and a hub."""

from typing import Literal, Self

from pydantic import model_validator

from drt_core.limits import (
    MAX_PERSONS,
    MAX_WALK_M,
)
from drt_core.model.clock import window_s
from drt_core.model.declarations import ARRIVE, DEPART, EARLY, LATE, WISHED, declare, joined
from drt_core.model.place import Place
from drt_core.model.record import Clock, Count, Id, Number

Direction = Literal["to_hub", "from_hub"]
PARTY_TIMES = ("earliest", "latest", "arrive_by")
_BOARD = "pickup pickuptime boarding board window time timewindow tw"
BOOKED = (  # headers for when a booking was made, which hold a time, a date or both
    "bookedat bookedon requestedat requestedon gebuchtam gebuchtum erstelltam created "
    "timeofbooking dateofbooking buchungszeit buchungszeitpunkt buchungsdatum bestellzeit "
    "bookingdate requestdate requesttimestamp requestdatetime datebooked"
    + joined("booking reservation order call", "time timestamp datetime")
    + joined("created creation", "at on time date timestamp datetime")
    + joined("booking request order reservation", "created createdat creationtime")
    + joined("booking request order reservation", "made madeat placed placedat received")
)


class Party(Place):
    """People who travel together between one place and a hub."""

    persons: Count = declare(
        1,
        label="Persons",
        limits=(1, MAX_PERSONS),
        content="count",
        headers=(
            "persons passengers pax people riders size count demand personen anzahl 人数 인원 "
            "partysize groupsize"
            + joined(
                "numberof noof num number count", "persons passengers people riders passenger"
            ),
            "passenger person seats fahrgaste",
        ),
    )
    earliest: Clock | None = declare(
        None,
        label="Earliest pick-up",
        if_empty="Any time",
        content="time",
        headers=(
            "earliest from start ready von fruhestens 最早 最早时间" + joined(EARLY, _BOARD),
            joined("earliest", DEPART),
        ),
    )
    latest: Clock | None = declare(
        None,
        label="Latest pick-up",
        if_empty="Any time",
        content="time",
        headers=(
            "latest to until end bis spatestens 最晚 最晚时间" + joined(LATE, _BOARD),
            joined("latest", DEPART) + "canceltime",
        ),
    )
    arrive_by: Clock | None = declare(
        None,
        label="At the hub by",
        if_empty="Any time",
        content="time",
        headers=(
            "arriveby arrivalby train traintime deadline due latestarrival hubby atthehubby "
            "latestarrivaltime latestdropoff latestdropofftime",
            joined(WISHED, ARRIVE),
            "arrival arrivaltime ankunft ankunftszeit 到达时间",
        ),
    )
    max_walk_m: Number | None = declare(
        None,
        label="Longest walk",
        unit="m",
        limits=(0, MAX_WALK_M),
        if_empty="Like all",
        content="metres",
        headers=(
            "maxwalk maxwalkm walk walkm walklimit "
            "longestwalk maxwalkdistance maxwalkingdistance maximumwalkingdistance",
        ),
    )
    hub: Id | None = declare(
        None,  # the main hub
        label="Hub",
        since=2,
        of_service=True,
        content="text",
        headers=("hub hubid",),
    )
    direction: Direction = declare(
        "to_hub",
        label="Direction",
        since=2,
        of_service=True,
        content="direction",
        headers=("direction richtung",),
    )
    booked_at: Clock | None = declare(
        None,
        label="Booked at",
        help="When the party asks for its ride, and is answered. Leave it empty for an earlier "
        "day. Once anyone books on the day, the plan takes the bookings as they come.",
        if_empty="Beforehand",
        since=3,
        of_bookings=True,
        content="time",
        # A "request time" is the wished pick-up, unless another column gives that.
        headers=("", "bookedat", "", "", "", f"{BOOKED} requesttime rqtime"),
    )
    no_show: bool = declare(
        False,
        label="No-show",
        help="The party is planned for and called at, but does not turn up. It counts in no "
        "figure on riders.",
        since=3,
        of_bookings=True,
        content="flag",
        headers=("noshow", "isnoshow noshows nichterschienen"),
    )

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        return self._check_windows(("earliest", "latest"), ("earliest", "arrive_by"))

    @property
    def board_window_s(self) -> tuple[float, float]:
        return window_s(self.earliest, self.latest)

    @property
    def arrive_by_s(self) -> float:
        return window_s(self.earliest, self.arrive_by)[1]

    @property
    def travellers(self) -> int:
        """The persons who count in figures on riders: none of a party that does not turn up."""
        return 0 if self.no_show else self.persons

    @property
    def from_hub(self) -> bool:
        return self.direction == "from_hub"

    @property
    def train_s(self) -> float | None:
        """The time at which its train is in, or leaves. None if it names no train."""
        if self.from_hub:
            return self.board_window_s[0] if self.earliest else None
        return self.arrive_by_s if self.arrive_by else None
