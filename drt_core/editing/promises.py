"""The promises to riders that a new service starts with."""

from drt_core.model.scenario import Scenario
from drt_core.model.settings import Settings

USUAL = {name: key.usual for name, key in Settings.declared().items() if key.usual is not None}


def with_usual_promises(scenario: Scenario) -> Scenario:
    """Return the scenario with the usual value for each promise that it does not make already."""
    own = scenario.settings.keys_in_use(USUAL)
    return scenario.with_settings(**{name: USUAL[name] for name in USUAL if name not in own})
