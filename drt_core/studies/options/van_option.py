"""A roster's trial, in the figures by which options are compared."""

import numpy as np

from drt_core.model.scenario import Scenario
from drt_core.studies.days.day_plans import DayPlan
from drt_core.studies.days.questions import USUAL
from drt_core.studies.options.option_figures import Minutes, OptionFigures, Served
from drt_core.studies.roster.roster_days import RosterPlanner
from drt_core.studies.roster.trial import RosterTrial

NO_VAN_FREE, NO_VAN_AT_THE_HOUR = "no van is free when they book", "no van is free at their hour"


def van_option(trial: RosterTrial, planner: RosterPlanner) -> OptionFigures:
    """Return the figures of a trial whose days this planner ran. The planner keeps their riders."""
    rates = trial.scenario.rates_of(trial.scenario.cars[0])
    days = [_served(planner.day(USUAL, number), plan) for number, plan in enumerate(trial.plans)]
    return OptionFigures(
        kind="vans",
        rates=trial.scenario.rates,
        n_days=len(days),
        parties=[party for day in days for party in day],
        person_min=Minutes(*np.sum([day.person_min for day in trial.days], axis=0).tolist()),
        running_cost=trial.running_cost,
        co2_kg=trial.mean("vehicle_km") * rates.co2_g_per_km / 1000,
        vehicles=len(trial.roster),
    )


def _served(day: Scenario, plan: DayPlan) -> list[Served]:
    refused = NO_VAN_FREE if day.takes_bookings else NO_VAN_AT_THE_HOUR
    causes = dict.fromkeys(plan.left_behind, refused)
    causes |= {number: cause for number, _, cause in plan.out_of_reach}
    return [
        Served(party.lat, party.lon, party.persons, causes.get(number, ""))
        for number, party in enumerate(day.demand)
        if not party.no_show and number not in plan.on_foot
    ]
