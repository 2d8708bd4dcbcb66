"""The promises to riders, and the ones that a scenario made in the dashboard starts with."""

from drt_core.model.scenario import Scenario

PROMISES = ("max_wait_min", "buffer_min", "max_detour_min", "walk_to_hub_m", "door_stops")
# A service arrives just in time, so without a buffer nobody would have time to reach the platform.
USUAL = {"max_wait_min": 10, "buffer_min": 5, "max_detour_min": 15, "walk_to_hub_m": 400}


def with_usual_promises(scenario: Scenario) -> Scenario:
    """Those that the scenario makes already stay as they are."""
    settings = scenario.settings
    return scenario.with_settings(
        **{key: value for key, value in USUAL.items() if not settings.uses_any([key])}
    )
