"""The plan, as users and files see it: ids, and seconds after midnight."""

from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_serializer

from drt_core.errors import InputError
from drt_core.folders import write_file
from drt_core.model.json_file import check_format, parse_json
from drt_core.model.party import Direction
from drt_core.model.record import plain_fault

PlanFormat = Literal["drt-plan/1", "drt-plan/2", "drt-plan/3"]


class _Entry(BaseModel):
    # Other tools may add keys to a plan, so unknown ones are passed over.
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Stop(_Entry):
    """One stop of a run, with the parties that get on or off there."""

    at: str  # a listed stop, or the party at whose kerb the car stands
    board_s: float | None = Field(None, exclude_if=lambda time_s: time_s is None)  # to the hub
    alight_s: float | None = Field(None, exclude_if=lambda time_s: time_s is None)  # from the hub
    riders: tuple[str, ...]

    @property
    def time_s(self) -> float:
        """The time at which its riders get on or off."""
        return self.board_s or self.alight_s or 0.0


class Route(_Entry):
    """One run of a car, to a hub or from it. A car's runs stand in the order of time."""

    car: str
    shift: int | None = Field(None, exclude_if=lambda shift: shift is None)  # counted from 0
    hub: str | None = None  # the main hub if absent
    direction: Direction = "to_hub"
    depart_s: float  # when the car sets off for this run
    hub_s: float
    arrive_s: float  # when the run is done; for a day's or shift's last, at the destination
    stops: tuple[Stop, ...]


class LeftOut(_Entry):
    """An unserved party or an idle car."""

    id: str
    reason: str


class PickupOffer(_Entry):
    """What an accepted party was told: its stop, and the start of its pick-up window."""

    id: str
    stop: str
    from_s: float


class Outlook(_Entry):
    """One run of a dispatched day as it was planned at some moment. It holds until the next."""

    car: str
    shift: int | None = Field(None, exclude_if=lambda shift: shift is None)
    run: int  # how many runs of this car, or of this shift, come before it
    from_s: float
    calls: tuple[str, ...]  # its stops and its hub in driving order; none if it was called off


class Plan(_Entry):
    """Every car's runs with their times, and who is left out and why."""

    format: PlanFormat = "drt-plan/1"
    made_up: bool = Field(False, exclude_if=lambda made_up: not made_up)  # not in version 1
    solver: str = ""
    objective_min: float
    lower_bound_min: float | None = None
    optimal: bool = False
    routes: tuple[Route, ...]
    unserved: tuple[LeftOut, ...]
    idle: tuple[LeftOut, ...] = ()
    on_foot: tuple[str, ...] = ()  # parties that live near enough to their hub to need no car
    # Only a dispatched day has these.
    offers: tuple[PickupOffer, ...] = Field((), exclude_if=lambda offers: not offers)
    outlooks: tuple[Outlook, ...] = Field((), exclude_if=lambda outlooks: not outlooks)

    @model_serializer(mode="wrap")
    def _in_its_format(self, serialise: Any) -> Any:
        document = serialise(self)
        if self.format == "drt-plan/1":
            document.pop("on_foot", None)
            for route in document.get("routes", ()):
                route.pop("hub", None)
                route.pop("direction", None)
        return document

    def save(self, path: str | Path) -> None:
        """Write a plan file."""
        write_file(Path(path), dump_plan(self))


def dump_plan(plan: Plan) -> bytes:
    return (plan.model_dump_json(indent=2) + "\n").encode()


def parse_plan(content: bytes, source: str) -> Plan:
    document = parse_json(content, source)
    check_format(document, "drt-plan/3", source)
    try:
        return Plan.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        raise InputError(f"{source}: {place}: {plain_fault(fault)}") from None
