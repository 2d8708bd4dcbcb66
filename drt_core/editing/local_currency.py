"""The currency that a new scenario starts with."""

from importlib.resources import files

from drt_core.model.distance import Point
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates

# In these the placeholder rates make about as much sense as in euros. In yen they would not.
_LIKE_THE_EURO = ("EUR", "USD", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD")


def with_local_currency(scenario: Scenario, point: Point) -> Scenario:
    """Return the scenario in the currency of the country at `point`, if the placeholders suit it.

    Nothing changes once the rates are no longer the placeholders.
    """
    from babel.numbers import get_territory_currencies  # both are slow to import
    from tzfpy import get_tz

    rates, zone = scenario.rates, get_tz(point[1], point[0])
    if rates.replace(currency=None) != Rates() or rates.currency not in _LIKE_THE_EURO:
        return scenario
    zones = (
        line.split("\t")
        for line in (files("tzdata") / "zoneinfo/zone.tab").read_text("utf-8").splitlines()
    )
    countries = (row[0] for row in zones if row[2:3] == [zone])
    local = (code for country in countries for code in get_territory_currencies(country))
    currency = next((code for code in local if code in _LIKE_THE_EURO), None)
    return scenario.replace(rates=rates.replace(currency=currency))
