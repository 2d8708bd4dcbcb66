"""What every call of the API starts from: a scenario, its riders, its roads and a budget."""

import math
from pathlib import Path

from drt_core.api.messages import note, step_reporter
from drt_core.errors import InputError
from drt_core.model import scenario_file
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario, hub_of
from drt_core.model.travel import Network
from drt_core.planning import open_network
from drt_core.routing.solvers.search import Search

Source = Scenario | str | Path  # a scenario, its file, or the name of a shipped example


def load_scenario(source: str | Path) -> Scenario:
    """Read a scenario file, a .drt file, or a shipped example: "demo", "paper" or "service"."""
    return open_source(source)[0]


def open_source(source: Source) -> tuple[Scenario, Plan | None]:
    """Return the scenario, and the plan that a colleague's .drt file carries with it."""
    if isinstance(source, Scenario):
        return source, None
    if Path(source).suffix.lower() == ".drt":
        from drt_core.files.bundle import load_bundle

        return load_bundle(Path(source))
    return scenario_file.load_scenario(source), None


def with_riders(scenario: Scenario, osm: str | Path | None) -> Scenario:
    """Return the scenario, with a day drawn from its forecast if it lists no riders."""
    if scenario.demand or not scenario.forecast:
        return scenario
    from drt_core.demand.sample import with_sample
    from drt_core.roads.area_lookup import area_for

    hub_of(scenario)
    note("The scenario lists no riders, so a day is drawn from its forecast.")
    scenario = on_the_map(scenario)
    return with_sample(scenario, area_for(scenario, map_file(osm), step_reporter()))


def on_the_map(scenario: Scenario) -> Scenario:
    """Return the scenario without its matrices, which lack the places of any other day."""
    if not scenario.matrices:
        return scenario
    note("The matrices lack the other days' places, so the map is used.")
    return scenario.replace(matrices=None)


def network_for(scenario: Scenario, osm: str | Path | None) -> Network:
    """Return the scenario's matrices or its roads, which are prepared or downloaded if need be."""
    hub_of(scenario)
    return open_network(scenario, map_file(osm), step_reporter(), note)


def map_file(osm: str | Path | None) -> Path | None:
    return Path(osm) if osm else None


def search_with(seconds: float | None, iterations: int | None, seed: int) -> Search:
    """Return a search with this budget and seed. With no budget, the solver picks its own."""
    for name, limit in (("seconds", seconds), ("iterations", iterations)):
        if limit is not None and not 0 < limit < math.inf:
            raise InputError(f"{name} must be a number above 0, not {limit}.")
    return Search(seed=seed % 2**32, seconds=seconds, iterations=iterations)
