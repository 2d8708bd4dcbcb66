"""Plan shared rides to a hub: stops, walks and routes together.

The names below are the public API. Everything in the subpackages may change between releases.
"""

from drt_core.errors import InputError
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import load_scenario, save_scenario
from drt_core.planning import solve

__all__ = ["InputError", "Plan", "Scenario", "load_scenario", "save_scenario", "solve"]
