"""Riders' minutes against cost: the plans that a sweep of an hour's worth cannot improve on."""

from typing import NamedTuple

from drt_core.studies.sweep import Sweep, SweepCell, Values, own_value

AXES = ("hour_worth", "cost_weight", "rider_weight")
_APART = 0.04  # of the frontier's span


class FrontierPoint(NamedTuple):
    values: Values
    cell: SweepCell

    @property
    def cost(self) -> float:
        return round(self.cell.figures["service_cost"], 2)

    @property
    def minutes(self) -> float:
        return round(self.cell.figures["min_per_rider"], 2)


def frontier_of(sweep: Sweep) -> list[FrontierPoint]:
    """Return the plans that none beats in both cost and minutes, from cheapest to quickest.

    Only plans that serve the most count.
    """
    cells = sweep.cells
    fewest_left = min(cell.figures["unserved_persons"] for cell in cells.values())
    points = [
        FrontierPoint(values, cell)
        for values, cell in cells.items()
        if cell.figures["unserved_persons"] == fewest_left and cell.figures["served_persons"]
    ]
    # Where several values give one plan, it goes by the one nearest to the scenario's own.
    own = own_value(sweep.scenario, next(iter(sweep.axes)))
    steps = sorted({(own,), *cells})
    points.sort(key=lambda p: (p.cost, p.minutes, abs(steps.index(p.values) - steps.index((own,)))))
    frontier = points[:1]
    for point in points:
        if point.minutes < frontier[-1].minutes:
            frontier.append(point)
    return _told_apart(frontier)


def _told_apart(frontier: list[FrontierPoint]) -> list[FrontierPoint]:
    """Drop the inner points that a chart would draw on top of a neighbour."""

    def close(one: FrontierPoint, other: FrontierPoint) -> bool:
        first, last = frontier[0], frontier[-1]
        return abs(one.cost - other.cost) < _APART * (last.cost - first.cost) and abs(
            one.minutes - other.minutes
        ) < _APART * (first.minutes - last.minutes)

    kept = frontier[:1]
    for point in frontier[1:-1]:
        if not close(point, kept[-1]) and not close(point, frontier[-1]):
            kept.append(point)
    return kept + frontier[1:][-1:]
