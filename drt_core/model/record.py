"""The base of every stored record: frozen, strict about keys, with errors in plain words."""

import difflib
import reprlib
from collections.abc import Iterable
from functools import cache
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from drt_core.errors import InputError
from drt_core.limits import MAX_TEXT_LENGTH
from drt_core.model.clock import parse_clock, write_clock
from drt_core.model.declarations import Effect, Key

_MOST_FAULTS_SHOWN = 30


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"{str(value).lower()} is not a number")
    return value


Number = Annotated[float, BeforeValidator(_not_a_flag)]
Count = Annotated[int, BeforeValidator(_not_a_flag)]
Text = Annotated[str, Field(max_length=MAX_TEXT_LENGTH)]
Id = Annotated[str, Field(min_length=1, max_length=MAX_TEXT_LENGTH)]
Clock = Annotated[str, AfterValidator(lambda text: write_clock(parse_clock(text)))]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, validate_default=True)

    @model_validator(mode="wrap")
    @classmethod
    def _check_keys(cls, given: Any, validate: Any) -> Any:
        """Treat null as absent, and report unknown keys beside every other fault."""
        if not isinstance(given, dict):
            return validate(given)
        fields = cls._keys_in_files()
        faults: list[Any] = [
            {
                "type": "value_error",
                "loc": (str(key)[:MAX_TEXT_LENGTH].encode(errors="replace").decode(),),
                "input": value,
                "ctx": {"error": _unknown_key(str(key), list(fields))},
            }
            for key, value in given.items()
            if key not in fields
        ]
        known = {key: value for key, value in given.items() if key in fields and value is not None}
        if not faults:
            return validate(known)
        try:
            validate(known)
        except ValidationError as error:
            faults += error.errors()
        raise ValidationError.from_exception_data(cls.__name__, faults)

    @classmethod
    @cache
    def _keys_in_files(cls) -> dict[str, str]:
        """Return each field's name by its key in a file, which differs where that is a keyword."""
        return {field.alias or name: name for name, field in cls.model_fields.items()}

    @classmethod
    def from_dict(cls, given: Any, source: str = "") -> Self:
        """Validate `given`, or raise an `InputError` that lists every fault with its place."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            lines = [_located(fault, given) for fault in error.errors()]
        if len(lines) > _MOST_FAULTS_SHOWN:
            lines[_MOST_FAULTS_SHOWN:] = [f"… and {len(lines) - _MOST_FAULTS_SHOWN:,} more"]
        separator = "\n" if len(lines) > 1 else " "
        lead = f"{source}:{separator}" if source else ""
        raise InputError(lead + "\n".join(lines))

    @classmethod
    @cache
    def declared(cls) -> dict[str, Key]:
        """Return each key's declaration. A key that has none gets the defaults."""
        return {
            name: next((each for each in field.metadata if isinstance(each, Key)), Key())
            for name, field in cls.model_fields.items()
        }

    @classmethod
    @cache
    def newer_keys(cls) -> tuple[str, ...]:
        """Return the keys that version 1 of the scenario file lacks."""
        return tuple(name for name, key in cls.declared().items() if key.since > 1)

    @classmethod
    def service_keys(cls) -> tuple[str, ...]:
        """Return the keys that go beyond the paper's model."""
        return tuple(name for name, key in cls.declared().items() if key.of_service)

    @classmethod
    def keys_affecting(cls, *effects: Effect) -> set[str]:
        """Return the keys that have one of these effects, and so belong in a cache's key."""
        return {name for name, key in cls.declared().items() if key.affects in effects}

    def keys_in_use(self, names: Iterable[str]) -> list[str]:
        """Return those of these keys that differ from their default."""
        fields = type(self).model_fields
        return [name for name in names if getattr(self, name) != fields[name].default]

    def to_dict(self) -> dict[str, Any]:
        """Return the record as it stands in a file."""
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy with some fields changed."""
        keys = self._keys_in_files()
        own = {key: changes.pop(name, getattr(self, name)) for key, name in keys.items()}
        return self.from_dict(own | changes)  # what is left of these is unknown, and is refused


def _unknown_key(key: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0)
    return f"unknown key; the nearest known one is {nearest[0]!r}"


def plain_fault(fault: ErrorDetails) -> str:
    """Return one of pydantic's findings in a planner's words, without its place."""
    value, bounds = reprlib.repr(fault["input"]), fault.get("ctx", {})
    wording = {
        "value_error": "{error}",
        "missing": "is missing",
        "finite_number": "{value} is not a finite number",
        "greater_than": "{value} must be more than {gt:,g}",
        "greater_than_equal": "{value} must be at least {ge:,g}",
        "less_than_equal": "{value} must be at most {le:,g}",
        "int_from_float": "{value} must be a whole number",
        "int_parsing": "{value} must be a whole number",
        "int_type": "{value} must be a whole number",
        "float_parsing": "{value} must be a number",
        "float_type": "{value} must be a number",
        "bool_parsing": "{value} must be true or false",
        "bool_type": "{value} must be true or false",
        "literal_error": "{value} must be {expected}",
        "string_type": "{value} must be text, in quotes",
        "string_too_short": "must not be empty",
        "string_too_long": "{value} is longer than {max_length} characters",
        "too_long": "has too many entries; the limit is {max_length:,}",
        "tuple_type": "{value} must be a list, in [ ]",
        "model_type": "{value} must be an object, in {{ }}",
    }.get(fault["type"])
    return wording.format(value=value, **bounds) if wording else f"{value}: {fault['msg']}"


def _located(fault: ErrorDetails, given: Any) -> str:
    """Return a fault in words, after its place, such as `demand[3] (D4).persons`."""
    place = ""
    for step in fault["loc"]:
        try:
            given = given[step]
        except (LookupError, TypeError):
            given = None
        place += f"[{step}]" if isinstance(step, int) else f".{step}"
        if isinstance(step, int) and isinstance(given, dict) and isinstance(given.get("id"), str):
            place += f" ({given['id'][:40].encode(errors='replace').decode()})"
    return f"{place.lstrip('.')}: {plain_fault(fault)}" if place else plain_fault(fault)
