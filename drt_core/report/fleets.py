"""The answer to "How many cars?", with which a report opens."""

from typing import Any

from drt_core.charts.days import SPREAD, demand_chart, fleet_charts
from drt_core.report.drawings import svg
from drt_core.results.definitions import show
from drt_core.results.names import car_word
from drt_core.studies.days import answers
from drt_core.studies.days.studies import FleetStudy

_HALF_PX, _HIGH_PX = 380, 170


def fleet_part(study: FleetStudy) -> dict[str, Any]:
    """The values of fleets.html."""
    sizing, scenario = study.usual, study.usual.days.own
    charts = [*fleet_charts(sizing), *[demand_chart(study)] * bool(study.others)]

    def costs(size: int) -> tuple[str, ...]:
        daily, currency = sizing.mean(size, "service_cost"), scenario.rates.currency
        yearly = show("service_cost_per_year", daily * scenario.rates.days_per_year, currency)
        return answers.price(sizing, size), show("service_cost", daily, currency), yearly

    return {
        "word": car_word(scenario),
        "answer": answers.answer(sizing),
        "details": f"{answers.what_it_costs(sizing)} {answers.at_other_demand(study)}",
        "caution": answers.out_of_reach(sizing) * answers.is_much_out_of_reach(sizing),
        "charts": [svg(chart.properties(height=_HIGH_PX), _HALF_PX) for chart in charts],
        "caption": f"{SPREAD} {answers.how_sure(sizing)}",
        "rows": [
            (
                size == sizing.answer,
                answers.fleet_name(sizing, size),
                f"{sizing.days_met(size)} of {sizing.n_days}",
                *costs(size),
            )
            for size in sizing.plans
        ],
        "assumptions": answers.assumptions(study),
    }
