"""Travel matrices that a scenario brings in place of a road network."""

import hashlib
import reprlib
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from drt_core.model.record import Id, Number, Record

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

_LARGEST_VALUE = 1e9  # seconds or metres


def _read_matrix(rows: Any) -> Floats:
    """Return a file's rows as a read-only array. Null, which means no way, becomes infinity."""
    if isinstance(rows, np.ndarray):
        matrix = rows.astype(np.float64)
    elif not isinstance(rows, list | tuple):
        raise ValueError("must be a list of rows")
    else:
        checked = [_read_row(row, number, len(rows)) for number, row in enumerate(rows)]
        matrix = np.array(checked).reshape(len(rows), len(rows))
    matrix.flags.writeable = False
    return matrix


def _read_row(row: Any, number: int, size: int) -> Floats:
    if not isinstance(row, list | tuple) or len(row) != size:
        raise ValueError(f"row [{number}] must be a list of {size} values, one for each row")
    for column, value in enumerate(row):
        if value is not None and not (type(value) in (int, float) and 0 <= value <= _LARGEST_VALUE):
            raise ValueError(
                f"[{number}][{column}] is {reprlib.repr(value)}; write a number from 0 to "
                f"{_LARGEST_VALUE:,.0f}, or null where there is no way"
            )
    return np.nan_to_num(np.array(row, dtype=np.float64), nan=np.inf)


def _write_matrix(matrix: Floats) -> Any:
    cells = matrix.astype(object)
    cells[np.isinf(matrix)] = None
    return cells.tolist()


Matrix = Annotated[Floats, PlainValidator(_read_matrix), PlainSerializer(_write_matrix)]


class Matrices(Record):
    """Driving times, driving distances and walking distances, in the order of `ids`."""

    ids: tuple[Id, ...]
    drive_s: Matrix
    drive_m: Matrix
    walk_m: Matrix
    # The traffic factor that `drive_s` already includes, so that it is never applied twice.
    traffic_factor: Number = Field(1, ge=0.1, le=10)

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        for place_id, times in Counter(self.ids).items():
            if times > 1:
                raise ValueError(f"ids names {place_id!r} {times} times")
        for name in ("drive_s", "drive_m", "walk_m"):
            if len(getattr(self, name)) != len(self.ids):
                raise ValueError(
                    f"{name} has {len(getattr(self, name))} rows for {len(self.ids)} ids"
                )
        return self

    def for_places(self, stands_for: Mapping[str, str]) -> Self:
        """Return matrices for new ids, each with the row and column of the id it stands for."""
        row_of = {place_id: row for row, place_id in enumerate(self.ids)}
        between = np.ix_(*[[row_of[place_id] for place_id in stands_for.values()]] * 2)
        tables = {name: getattr(self, name)[between] for name in ("drive_s", "drive_m", "walk_m")}
        return self.replace(ids=tuple(stands_for), **tables)

    @cached_property
    def digest(self) -> str:
        digest = hashlib.sha256(repr((self.ids, float(self.traffic_factor))).encode())
        for matrix in (self.drive_s, self.drive_m, self.walk_m):
            digest.update(matrix.tobytes())
        return digest.hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrices) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)
