"""The answer to "How many cars?", with which a report opens."""

from typing import Any

from drt_core.presentation.charts.day_charts import SPREAD, demand_chart, fleet_charts
from drt_core.presentation.figure_format import show
from drt_core.presentation.findings import fleet_findings
from drt_core.presentation.report.drawings import svg
from drt_core.studies.days.questions import FleetStudy
from drt_core.words import vehicle_noun

_HALF_PX, _HIGH_PX = 380, 170


def fleet_part(study: FleetStudy) -> dict[str, Any]:
    """Return the values that the template fleets.html shows."""
    sizing, scenario = study.usual, study.usual.days.own
    charts = fleet_charts(sizing)
    if study.others:
        charts.append(demand_chart(study))
    is_much_out_of_reach = fleet_findings.is_much_out_of_reach(sizing)

    def row(size: int) -> dict[str, str]:
        daily, rates = sizing.mean(size, "service_cost"), scenario.rates
        yearly = daily * rates.days_per_year
        return {
            "Fleet": fleet_findings.fleet_name(sizing, size),
            "Days on target": f"{sizing.days_met(size)} of {sizing.n_days}",
            "Out on an average day": f"{sizing.mean(size, 'cars_used'):.1f}",
            "Cost per rider": fleet_findings.price(sizing, size),
            "Per day": show("service_cost", daily, rates.currency),
            "Per year": show("service_cost_per_year", yearly, rates.currency),
        }

    return {
        "template": "fleets.html",
        "word": vehicle_noun(scenario.cars),
        "answer": fleet_findings.answer(sizing),
        "details": " ".join(
            [fleet_findings.what_it_costs(sizing), fleet_findings.at_other_demand(study)]
        ),
        "cautions": [
            fleet_findings.out_of_reach(sizing) if is_much_out_of_reach else "",
            fleet_findings.cheaper_fleet(sizing),
        ],
        "charts": [svg(chart.properties(height=_HIGH_PX), _HALF_PX) for chart in charts],
        "caption": f"{SPREAD} {fleet_findings.how_sure(sizing)}",
        "rows": [(size == sizing.answer, row(size)) for size in sizing.plans],
        "assumptions": fleet_findings.assumptions(study),
    }
