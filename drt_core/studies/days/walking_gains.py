"""What walks gain over many days, against door to door with the same fleet."""

import numpy as np
import pandas as pd

from drt_core.studies.days.day_tables import vehicles
from drt_core.studies.days.questions import WalkingStudy


def gains(study: WalkingStudy) -> pd.DataFrame:
    """Return what walks save each day. Minutes and cost compare only where as many are served.

    A loss by the search's luck is kept like a gain by it, so that the two cancel out.
    """
    walks, doors, rows = study.walks, study.doors, []
    counts = {size: vehicles(walks, size) for size in {*walks.needs, *doors.needs} if size}
    for day, (walk, door) in enumerate(
        zip(*(s.plans[study.size] for s in (walks, doors)), strict=True)
    ):
        needs = [counts[size] if (size := s.needs[day]) else np.nan for s in (walks, doors)]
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
