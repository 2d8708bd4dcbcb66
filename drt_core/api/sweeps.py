"""Solve a scenario over a grid of settings."""

from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from os import cpu_count
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from drt_core.api.inputs import Source, network_for, open_source, search_with, with_riders
from drt_core.api.messages import note, progress_bar
from drt_core.errors import InputError
from drt_core.folders import cache_folder

if TYPE_CHECKING:
    import pandas as pd


def sweep(
    scenario: Source,
    values: Mapping[str, Iterable[float]],
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    osm: str | Path | None = None,
    scheduler: str | None = None,
) -> "pd.DataFrame":
    """Return a row of figures for each combination of values, as in `{"max_walk_m": [0, 400]}`.

    A key is any numeric setting, "seats" or "hour_worth". The budget is for each row, and
    `scheduler` is the address of a Dask cluster. Finished plans are kept, so the same call resumes.
    The table's `attrs` have the "finding" in words, and how many rows were "reused".
    """
    from drt_core.presentation.findings.sweep_findings import finding
    from drt_core.presentation.plan_tables import with_note
    from drt_core.presentation.sentences.small_print import made_up_note
    from drt_core.storage.memory import PlanMemory
    from drt_core.studies.cluster import cluster_at
    from drt_core.studies.sweep import Sweep, sweep_table

    # NumPy's numbers become Python's, and whole ones stay whole in the table.
    axes = {key: [_plain(key, value) for value in own] for key, own in values.items()}
    if not (axes and all(axes.values())):
        raise InputError("A sweep needs a setting, and at least one value for each.")
    search, stop = replace(search_with(seconds, iterations, seed), threads=1), Event()
    own = with_riders(open_source(scenario)[0], osm)
    grid = Sweep(own, network_for(own, osm), axes)
    # Cells are reused only by a sweep with the same seed and budget.
    memory = PlanMemory(cache_folder("") / "sweeps.sqlite", f"{seed} {seconds} {iterations}")
    if not scheduler:
        search = replace(search, cancelled=stop.is_set)
    pool = cluster_at(scheduler) if scheduler else ThreadPoolExecutor(cpu_count())
    with pool as executor, progress_bar() as report:
        try:
            for done, _ in enumerate(grid.run(executor, memory, search), 1):
                report(f"{done} of {len(grid.grid)} plans", done / len(grid.grid))
        except KeyboardInterrupt:
            note("Finished cells are kept: the same command goes on from here.")
            raise
        finally:
            stop.set()
    table = with_note(sweep_table(grid), own, "note")
    table.attrs = {"finding": f"{finding(grid)} {made_up_note(own)}".strip(), "reused": grid.reused}
    return table


def _plain(key: str, value: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise InputError(f"{key}: {value!r} is not a number.") from None
    return int(number) if number.is_integer() else number
