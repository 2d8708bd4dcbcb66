"""A scenario's roads as this computer has them. Nothing here reads a path or downloads a map."""

from drt_core.errors import InputError
from drt_core.figures.result import Result
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.model.travel import MatrixNetwork, Network
from drt_core.planning import problem_for
from drt_core.roads.area_lookup import known_area
from drt_core.routing.retiming import changes_in_words, retime

NO_MAP = "This scenario's map area is not on this computer. Choose it under Data › Map area."


def network_of(scenario: Scenario) -> Network | None:
    if scenario.matrices:
        return MatrixNetwork(scenario.matrices)
    area = known_area(scenario)
    return area.network(scenario) if area else None


def required_network(scenario: Scenario) -> Network:
    if (network := network_of(scenario)) is None:
        raise InputError(NO_MAP)
    return network


def restore(scenario: Scenario, plan: Plan) -> tuple[Result, str | None]:
    """Retime a stored plan on today's roads. Return it, and in words what had to change."""
    network = required_network(scenario)
    problem = problem_for(scenario, network)
    retimed = retime(problem, plan)
    return Result(problem, retimed.plan, network), changes_in_words(problem, retimed)
