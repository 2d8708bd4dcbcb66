"""What walks gain over many days, against door to door with the same fleet."""

import numpy as np
import pandas as pd

from drt_core.studies.days.day_tables import vehicles
from drt_core.studies.days.questions import WalkingStudy


def gains(study: WalkingStudy) -> pd.DataFrame:
    """Return what walks save each day. Minutes and cost compare only where as many are served."""
    walks, doors, rows = study.walks, study.doors, []
    may_stop_at_doors = walks.days.own.settings.door_stops
    counts = {size: vehicles(walks, size) for size in {*walks.needs, *doors.needs} if size}
    for day, (walk, door) in enumerate(
        zip(*(s.plans[study.size] for s in (walks, doors)), strict=True)
    ):
        needs = [counts[size] if (size := s.needs[day]) else np.nan for s in (walks, doors)]
        if may_stop_at_doors:  # the other plan is then allowed too, so a loss would be chance
            walk, needs[0] = (
                min(walk, door, key=lambda plan: plan.rank),
                np.fmin(needs[0], needs[1]),
            )
            if not walk.figures["walkers"]:  # and so would a gain
                door = walk
        new, old = walk.figures, door.figures
        more = int(new["served_persons"] - old["served_persons"])
        compares = 1 if new["served_persons"] and not more else np.nan
        saved_min = old["total_min"] - new["total_min"]
        rows.append(
            {"day": walks.days.names[day], "served_persons": int(new["served_persons"])}
            | {"more_served_persons": more, "walkers": int(new["walkers"])}
            | {"saved_min": compares * saved_min}
            | {"saved_percent": compares * 100 * saved_min / (old["total_min"] or 1)}
            | {"saved_cost": compares * (old["service_cost"] - new["service_cost"])}
            | {"saved_vehicles": needs[1] - needs[0]}
        )
    return pd.DataFrame(rows).round(2)
