"""A made-up town whose roster can be worked out by hand, and trials that are written out."""

import numpy as np

from drt_core.demand.seeded_days import days_of
from drt_core.editing.rosters import as_studied
from drt_core.files.tables.shift_cells import read_roster
from drt_core.studies.options.option_figures import Minutes
from drt_core.studies.roster.day_sets import DaySets
from drt_core.studies.roster.half_hours import N_HALF_HOURS
from drt_core.studies.roster.roster_days import RosterDay
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.trial import RosterTrial
from tests.studies.counted_days import plan
from tests.tiny import on_a_line, shifts


def peak_town(hours="06:00-20:00", more=(), **settings):
    """Two full vanloads for the 07:30, and one rider each for the 12:00 and the 18:00.

    All live about 10 km out and may not wait at the hub, so the 07:30 takes two vans.
    """
    parties = [{"km": km, "persons": 4, "arrive_by": "07:30"} for km in (9.9, 10.1)]
    parties += [{"km": 10, "arrive_by": train} for train in ("12:00", "18:00")]
    van = {"km": 0, "returns": True, "shifts": shifts(hours)}
    van |= {"cost_per_day": 50, "cost_per_hour": 30, "cost_per_km": 0.5}
    settings = {"max_wait_min": 0, "max_walk_m": 0, "cost_weight": 1} | settings
    town = on_a_line([*parties, *more], [van], **settings)
    return town.replace(rates={"overhead_percent": 10, "fare": 2}, study={"days": 3})


def day(served, refused=0, beyond=0, caught=None, km=80):
    riders = np.zeros(N_HALF_HOURS)
    riders[14] = served + refused
    own = plan(served, refused, beyond, vehicle_km=km, total_min=10 * served)
    share = refused / (served + refused or 1)
    minutes = Minutes(2 * served, 8 * served, 5 * served)
    return RosterDay(
        own, riders, share * riders, True, minutes, served, served if caught is None else caught
    )


def written_study(days, roster="06:00-20:00\n06:00-09:30, 16:00-19:00", scenario=None, **target):
    scenario = as_studied(scenario or peak_town())
    scenario = scenario.replace(study={"days": len(days)} | target)
    made_up = days_of(scenario, None)
    trial = RosterTrial(scenario, read_roster(roster), days)
    return RosterStudy(DaySets(*[made_up] * 3), None, {"recommended": trial}, None, True)
