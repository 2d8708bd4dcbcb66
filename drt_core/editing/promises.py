"""The promises to riders, and the time to leave a train, that a new service starts with."""

from drt_core.model.scenario import Scenario
from drt_core.model.settings import Settings

USUAL = {name: key.usual for name, key in Settings.declared().items() if key.usual is not None}
_PROMISES = [name for name in USUAL if Settings.declared()[name].panel == "promises"]


def with_usual_promises(scenario: Scenario) -> Scenario:
    """Return the scenario with the usual value for each promise that it does not make already."""
    own = scenario.settings.keys_in_use(_PROMISES)
    return scenario.with_settings(**{name: USUAL[name] for name in _PROMISES if name not in own})


def with_usual_exit(scenario: Scenario) -> Scenario:
    """Return the scenario with the usual time to leave a train, unless it has its own.

    Only the dashboard gives it, so that an import's results stay as they were released.
    """
    if scenario.settings.exit_min or "exit_min" in scenario.study.confirmed:
        return scenario
    return scenario.with_settings(exit_min=USUAL["exit_min"])


def with_exit(scenario: Scenario, minutes: float) -> Scenario:
    """Return the scenario with the user's own time to leave a train, which stays even if 0."""
    confirmed = [key for key in scenario.study.confirmed if key != "exit_min"]
    study = scenario.study.replace(confirmed=confirmed if minutes else [*confirmed, "exit_min"])
    return scenario.replace(study=study).with_settings(exit_min=minutes)
