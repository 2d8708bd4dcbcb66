"""Plan shared rides to a hub: stops, walks and routes together.

The names below are the public API. Everything in the subpackages may change between releases.
"""

from drt_core.api.evaluation import Evaluation
from drt_core.api.inputs import load_scenario
from drt_core.api.many_days import ManyDays, plan_days
from drt_core.api.roster_budget import RosterBudget, plan_roster
from drt_core.api.solving import evaluate, solve
from drt_core.api.sweeps import sweep
from drt_core.api.table_import import import_tables
from drt_core.errors import InputError
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.model.scenario_file import save_scenario

__all__ = [
    "Evaluation",
    "InputError",
    "ManyDays",
    "Plan",
    "RosterBudget",
    "Scenario",
    "evaluate",
    "import_tables",
    "load_scenario",
    "plan_days",
    "plan_roster",
    "save_scenario",
    "solve",
    "sweep",
]
