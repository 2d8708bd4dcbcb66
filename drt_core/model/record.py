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


def service_key(default: Any, **details: Any) -> Any:
    """A field that version 1 files lack. It is written only where it differs from its default."""
    return Field(default, exclude_if=lambda value: value == default, **details)


def plain_key(default: Any, **details: Any) -> Any:
    """Like a service's key in a file, but it does not take a scenario beyond the paper's model."""
    return service_key(default, json_schema_extra={"plain": True}, **details)


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, validate_default=True)

    @model_validator(mode="wrap")
    @classmethod
    def _check_keys(cls, given: Any, validate: Any) -> Any:
        """Treat null as absent, and report unknown keys beside every other fault."""
        if not isinstance(given, dict):
            return validate(given)
        fields = cls.model_fields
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
    def from_dict(cls, given: Any, source: str = "") -> Self:
        """Validate `given`, or raise an `InputError` that lists every fault with its place."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            lines = [_located(fault, given) for fault in error.errors()]
        if len(lines) > _MOST_FAULTS_SHOWN:
            lines[_MOST_FAULTS_SHOWN:] = [f"… and {len(lines) - _MOST_FAULTS_SHOWN:,} more"]
        lead = f"{source}:" + ("\n" if len(lines) > 1 else " ") if source else ""
        raise InputError(lead + "\n".join(lines))

    @classmethod
    @cache
    def version_2_keys(cls) -> tuple[str, ...]:
        return tuple(key for key, field in cls.model_fields.items() if field.exclude_if)

    @classmethod
    @cache
    def service_keys(cls) -> tuple[str, ...]:
        fields = cls.model_fields
        return tuple(key for key in cls.version_2_keys() if not fields[key].json_schema_extra)

    def uses_any(self, keys: Iterable[str]) -> bool:
        fields = type(self).model_fields
        return any(getattr(self, key) != fields[key].default for key in keys)

    def to_dict(self) -> dict[str, Any]:
        """The record as it stands in a file."""
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        own = {key: getattr(self, key) for key in type(self).model_fields}  # and nothing cached
        return self.from_dict(own | changes)


def _unknown_key(key: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0)
    return f"unknown key; the nearest known one is {nearest[0]!r}"


def plain_fault(fault: ErrorDetails) -> str:
    """One of pydantic's findings in a planner's words, without its place."""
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
    """Prefix a place such as `demand[3] (D4).persons`."""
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
