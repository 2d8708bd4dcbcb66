"""The plan, as users and files see it: ids, and seconds after midnight."""

from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from drt_core.errors import InputError
from drt_core.folders import write_file
from drt_core.model.json_file import check_format, parse_json
from drt_core.model.record import plain_fault


class _Entry(BaseModel):
    # Other tools may add keys to a plan, so unknown ones are passed over.
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Stop(_Entry):
    at: str  # the party at whose kerb the car stands
    board_s: float
    riders: tuple[str, ...]


class Route(_Entry):
    car: str
    depart_s: float
    hub_s: float
    arrive_s: float
    stops: tuple[Stop, ...]


class LeftOut(_Entry):
    """An unserved party or an idle car."""

    id: str
    reason: str


class Plan(_Entry):
    format: Literal["drt-plan/1"] = "drt-plan/1"
    solver: str = ""
    objective_min: float
    lower_bound_min: float | None = None
    optimal: bool = False
    routes: tuple[Route, ...]
    unserved: tuple[LeftOut, ...]
    idle: tuple[LeftOut, ...] = ()

    def save(self, path: str | Path) -> None:
        """Write a plan file."""
        write_file(Path(path), dump_plan(self))


def dump_plan(plan: Plan) -> bytes:
    return (plan.model_dump_json(indent=2) + "\n").encode()


def parse_plan(content: bytes, source: str) -> Plan:
    document = parse_json(content, source)
    check_format(document, "drt-plan/1", source)
    try:
        return Plan.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        raise InputError(f"{source}: {place}: {plain_fault(fault)}") from None
