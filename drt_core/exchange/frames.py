"""A scenario's lists as tables to edit or to use as templates, and the way back."""

import pandas as pd

from drt_core.exchange.columns import COLUMNS, KEYS, Kind
from drt_core.exchange.table import Table
from drt_core.model.scenario import Car, Party, Scenario
from drt_core.model.scenario_file import load_example

_TEMPLATE_ROWS = 3
_RECORDS: dict[Kind, type[Party | Car]] = {"riders": Party, "cars": Car}
_DTYPES = {"text": "string", "time": "string", "direction": "string", "count": "Int64"}


def frame_of(scenario: Scenario, kind: Kind) -> pd.DataFrame:
    columns = {k: c for k, c in COLUMNS[kind].items() if not c.fills and not k.endswith("_id")}
    record = _RECORDS.get(kind)
    columns = {k: c for k, c in columns.items() if not record or scenario.shows(record, k)}
    entries = [
        entry.to_dict() | {key: getattr(entry, key) for key in entry.service_keys()}
        for entry in getattr(scenario, KEYS[kind])
    ]
    frame = pd.json_normalize(entries, sep="_").reindex(columns=list(columns))
    return frame.astype({key: _DTYPES.get(c.content, "float64") for key, c in columns.items()})


def table_of(frame: pd.DataFrame, kind: Kind) -> Table:
    grid = [
        ["" if pd.isna(cell) else cell for cell in row] for row in frame.astype(object).to_numpy()
    ]
    rows = [(number, cells) for number, cells in enumerate(grid, 1) if any(c != "" for c in cells)]
    labels = [COLUMNS[kind][key].label for key in frame.columns]
    return Table(kind, f"The table of {kind}", labels, list(frame.columns), rows)


def template(kind: Kind) -> pd.DataFrame:
    example = load_example("service" if kind == "stops" else "demo")
    return frame_of(example, kind).head(_TEMPLATE_ROWS)
