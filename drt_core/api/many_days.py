"""Plan many days with each fleet, and find how many cars it takes."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from drt_core.api.inputs import Source, map_file, on_the_map, open_source, search_with
from drt_core.api.messages import note, option, progress_bar, step_reporter
from drt_core.errors import InputError
from drt_core.limits import MAX_CARS, MAX_RIDERS_A_DAY
from drt_core.model.scenario import Scenario, hub_of

if TYPE_CHECKING:
    import pandas as pd

    from drt_core.roads.prepared_area import Area
    from drt_core.studies.days.questions import FleetStudy


@dataclass(frozen=True, repr=False)
class ManyDays:
    """What `plan_days` returns."""

    study: "FleetStudy"  # not public

    def __repr__(self) -> str:
        return f"<ManyDays: {self.summary.splitlines()[0]}>"

    @property
    def fleet_size(self) -> int | None:
        """The smallest fleet tried that meets the target; None if none does."""
        return self.study.usual.answer

    @cached_property
    def table(self) -> "pd.DataFrame":
        """A row for each day and fleet size, with the columns that `drt days` writes."""
        from drt_core.presentation.plan_tables import with_note
        from drt_core.studies.days.day_tables import days_table

        sizing = self.study.usual
        return with_note(days_table(sizing), sizing.days.scenario(0), "note")

    @cached_property
    def summary(self) -> str:
        """The answer, its cost and its assumptions in words, a line for each."""
        from drt_core.presentation.findings import fleet_findings as words

        sizing = self.study.usual
        lines = [
            words.answer(sizing),
            words.what_it_costs(sizing),
            words.at_other_demand(self.study),
        ]
        lines += [
            words.how_sure(sizing),
            words.cheaper_fleet(sizing),
            *words.assumptions(self.study),
        ]
        return "\n".join(filter(None, lines))


def plan_days(
    scenario: Source,
    *,
    days: int | None = None,
    riders: float | None = None,
    fleet: Iterable[float] = (),
    riders_percent: float | None = None,
    days_in_10: int | None = None,
    other_demand: bool = False,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    osm: str | Path | None = None,
    scheduler: str | None = None,
) -> ManyDays:
    """Plan many days with each size of `fleet`, or with the sizes round the one that it takes.

    `riders` is the mean number of persons in a day. The target is to carry `riders_percent` of
    them on `days_in_10`; these and `days` default to the scenario's study. `other_demand` also
    tries half and twice as many riders. The budget is for each day and fleet, and `scheduler` is
    the address of a Dask cluster. Finished plans are kept, so the same call resumes.
    """
    from drt_core.demand.seeded_days import days_of
    from drt_core.studies.cluster import cluster_at
    from drt_core.studies.days.day_planner import DayPlanner
    from drt_core.studies.days.questions import study_fleets

    search, sizes = search_with(seconds, iterations, seed), _sizes(fleet)
    target = {"days": days, "riders_percent": riders_percent, "days_in_10": days_in_10}
    own, area = open_study(scenario, riders, osm, **target)
    seeded_days = days_of(own, area, search.seed, riders)
    with cluster_at(scheduler) if scheduler else nullcontext() as cluster, progress_bar() as report:
        planner = DayPlanner(seeded_days, search, cluster)
        with resuming():
            for found in study_fleets(planner, sizes, other_demand):
                report(found.doing, found.share)
    if planner.reused:
        note(f"{planner.reused:,} of {planner.reused + planner.solved:,} plans are from before.")
    return ManyDays(found)


def open_study(
    source: Source, riders: float | None, osm: str | Path | None, **target: float | None
) -> "tuple[Scenario, Area | None]":
    """Return a scenario with the given keys of its study, and its map if it needs one."""
    from drt_core.roads.area_lookup import area_for

    own = _with_study(open_source(source)[0], **target)
    if riders is not None and not 0 < riders <= MAX_RIDERS_A_DAY:
        limit = f"at most {MAX_RIDERS_A_DAY:,}" if riders > 0 else "above 0"
        raise InputError(f"{option('riders')}: {riders:,g} must be {limit}.")
    if own.forecast or own.log:
        own = on_the_map(own)
    hub_of(own)
    return own, None if own.matrices else area_for(own, map_file(osm), step_reporter())


@contextmanager
def resuming() -> Iterator[None]:
    """Say, if a study is interrupted, that its work is not lost."""
    try:
        yield
    except KeyboardInterrupt:
        note("Finished plans are kept: the same command goes on from here.")
        raise


def _with_study(scenario: Scenario, **given: float | None) -> Scenario:
    study = scenario.study
    for name, value in given.items():
        if value is not None:
            study = study.from_dict(dict(study) | {name: value}, option(name))
    return scenario.replace(study=study)


def _sizes(fleet: Iterable[float]) -> list[int]:
    sizes = set(fleet)
    for size in sizes:
        if size not in range(MAX_CARS + 1):
            raise InputError(
                f"{option('fleet')}: {size} is not a whole number from 0 to {MAX_CARS:,}."
            )
    return sorted(map(int, sizes))
