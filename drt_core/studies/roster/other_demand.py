"""What vans would cost a rider at a lower or a higher demand, each with a roster of its own."""

from bisect import bisect_left

import numpy as np

from drt_core.studies.days.day_planner import Variant
from drt_core.studies.options.demand_point import DemandPoint
from drt_core.studies.roster.climbing import choose, usual_refused_percent
from drt_core.studies.roster.half_hours import least_shift_s, on_duty
from drt_core.studies.roster.ladder import vans_for
from drt_core.studies.roster.roster_days import RosterPlanner, refused_percent
from drt_core.studies.roster.trial import RosterTrial

_SEARCHED_DAYS, _DOUBLED_DAYS = 8, 2
_GROWTHS = np.linspace(1, 2, 8)  # of the vans on duty, for twice the riders


def searched_at(planner: RosterPlanner, scale: float) -> RosterTrial:
    """Return the roster that a search on a few days finds for `scale` times the demand."""
    n_days, variant = min(len(planner.days.names), _SEARCHED_DAYS), Variant(scale)
    roster = choose(planner, n_days, variant).roster
    return RosterTrial(planner.days.own, roster, planner.run_days(roster, n_days, variant))


def doubled(planner: RosterPlanner, known: RosterTrial, scale: float) -> RosterTrial:
    """Return a roster for `scale` times the demand, from one that is `known` for half of that.

    It has the same shape, and the fewest more vans that refuse as few on two days.
    """
    scenario, n_days = known.scenario, min(len(known.days), _DOUBLED_DAYS)
    allowed_percent = max(refused_percent(known.days), usual_refused_percent(scenario.study))

    def tried(growth: float) -> RosterTrial:
        vans = np.rint(growth * on_duty(known.roster)).astype(np.int64)
        roster = vans_for(vans, least_shift_s(scenario))
        return RosterTrial(scenario, roster, planner.run_days(roster, n_days, Variant(scale)))

    def is_enough(growth: float) -> bool:
        return refused_percent(tried(growth).days) <= allowed_percent

    return tried(_GROWTHS[bisect_left(_GROWTHS[:-1].tolist(), True, key=is_enough)])


def demand_point(trial: RosterTrial, usual: RosterTrial, scale: float) -> DemandPoint:
    """Return a trial's figures, as if its days had drawn just `scale` times the `usual` riders.

    The first van is out whoever rides. All other costs are taken to follow the riders.
    """
    luck = trial.needing / (scale * usual.needing)
    first = trial.scenario.standing_cost(trial.scenario.cars[0].replace(shifts=trial.roster[0]))
    fixed_share = first / trial.running_cost if first else 0
    cost_per_rider = trial.cost_per_rider * (1 + fixed_share * (luck - 1))
    return DemandPoint(cost_per_rider, trial.carried_percent, trial.journey_min)
