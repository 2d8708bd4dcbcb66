"""A sweep as a table, and the one sentence that answers its question."""

import math
from collections.abc import Mapping
from itertools import pairwise

import pandas as pd

from drt_core.studies.sweep import SWEEPABLE, Cell, Sweep
from drt_core.words import counted, listed

_MOST_OF_THE_GAIN = 0.9


def sweep_table(sweep: Sweep) -> pd.DataFrame:
    scenario, cells = sweep.scenario, sweep.cells
    labels = {party.id: party.label for party in scenario.demand}
    usual = {"max_walk_m": scenario.settings.max_walk_m, "fleet_size": len(scenario.fleet())}
    rows = [
        usual
        | sweep.changes(values)
        | cell.score._asdict()
        | {key: round(value, 3) for key, value in cell.figures.items()}
        | {"left_behind": listed((labels[entry.id] for entry in cell.plan.unserved), 50)}
        for values, cell in sorted(cells.items())
    ]
    return pd.DataFrame(rows)


def _line(sweep: Sweep) -> list[tuple[float, Cell]]:
    return [(values[0], cell) for values, cell in sorted(sweep.cells.items())]


def walk_changes_m(sweep: Sweep) -> list[int]:
    """Each better plan becomes possible at its longest walk, which may lie between two steps."""
    return [
        math.ceil(min(max(cell.figures["longest_walk_m"], before_m), walk_m))
        for (before_m, before), (walk_m, cell) in pairwise(_line(sweep))
        if cell.score.beats(before.score)
    ]


def walk_finding(sweep: Sweep) -> str:
    line = _line(sweep)
    (first_m, first), (last_m, last) = line[0], line[-1]
    if not last.score.beats(first.score):
        return f"Walks of up to {last_m:,.0f} m gain nothing over {first_m:,.0f} m here."
    changes = (
        "The plan changes at "
        f"{listed((f'{m:,}' for m in walk_changes_m(sweep)), 12)}\N{NO-BREAK SPACE}m."
    )
    if more := first.score.unserved_persons - last.score.unserved_persons:
        enough_m = next(
            m for m, cell in line if cell.score.unserved_persons == last.score.unserved_persons
        )
        return (
            f"Walks of up to {enough_m:,.0f} m let {counted(more, 'more rider')} be "
            f"served. {changes}"
        )
    gain = first.score.objective_min - last.score.objective_min
    if gain <= 0:
        return f"Longer walks put more cars to use, but save no minutes. {changes}"
    goal = first.score.objective_min - _MOST_OF_THE_GAIN * gain
    enough_m, enough = next((m, cell) for m, cell in line if cell.score.objective_min <= goal)
    saved = first.score.objective_min - enough.score.objective_min
    unit = "minutes" if sweep.scenario.settings.walk_weight == 1 else "weighted minutes"
    beyond = f"allowing {last_m:,.0f} m saves only {gain - saved:,.1f} more"
    if enough_m == last_m:
        beyond = "the gain was still growing at the end of the range"
    elif gain - saved < 0.05:
        beyond = "longer ones gain nothing"
    return f"Walks of up to {enough_m:,.0f} m save {saved:,.1f} {unit}; {beyond}. {changes}"


def fleet_finding(sweep: Sweep) -> str:
    line = _line(sweep)
    most, last = line[-1]
    enough = [(size, cell) for size, cell in line if not cell.score.unserved_persons]
    if not enough:
        behind = counted(last.score.unserved_persons, "rider")
        return (
            f"No fleet of up to {counted(int(most), 'car')} was found that serves everyone: "
            f"{behind} left behind."
        )
    size, cell = enough[0]
    finding = f"The smallest fleet found that serves everyone has {counted(int(size), 'car')}"
    if size == most or not cell.figures["served_persons"]:
        return f"{finding}."
    return (
        f"{finding}, at {cell.figures['min_per_rider']:.1f} minutes per rider; "
        f"with {most:.0f} cars it is {last.figures['min_per_rider']:.1f}."
    )


def grid_finding(sweep: Sweep) -> str:
    values, best = min(sweep.cells.items(), key=lambda item: (item[1].score, item[0]))
    behind = best.score.unserved_persons
    served = f"leaves {counted(behind, 'rider')} behind" if behind else "serves everyone"
    return (
        f"The best plan has {in_words(sweep.changes(values))}. It {served} "
        f"and takes {best.figures['total_min']:,.1f} passenger minutes."
    )


def in_words(changes: Mapping[str, float]) -> str:
    """Such as "longest walk set to 200 m"."""
    parts = []
    for key, value in changes.items():
        name, _, unit = SWEEPABLE[key].lower().partition(" (")
        parts.append(f"{name} set to {value:,g} {unit.rstrip(')')}".strip())
    return listed(parts)


def finding(sweep: Sweep) -> str:
    special = {"max_walk_m": walk_finding, "fleet_size": fleet_finding}
    return special.get(" ".join(sweep.axes), grid_finding)(sweep)
