"""What the frontier of riders' time against cost offers, in words."""

from drt_core.presentation.findings.sweep_phrases import outcome, value_in_words
from drt_core.studies.frontier import FrontierPoint, frontier_of
from drt_core.studies.sweep import Sweep
from drt_core.words import money


def frontier_finding(sweep: Sweep) -> str:
    scenario, frontier = sweep.scenario, frontier_of(sweep)
    if not frontier:
        return "Nobody is served, so there is nothing to weigh."
    cheapest, quickest = frontier[0], frontier[-1]
    if cheapest is quickest:
        return f"The quickest plan is also the cheapest: {outcome(scenario, cheapest.cell)}."
    story = (
        f"All else as it is, the quickest plan: {outcome(scenario, quickest.cell)}. "
        f"The cheapest: {outcome(scenario, cheapest.cell)}."
    )
    if len(frontier) == 2:
        return story

    def price(point: FrontierPoint) -> float:
        """Sum a point's shares of the span of cost and of minutes. The least is the knee."""
        return (point.cost - cheapest.cost) / (quickest.cost - cheapest.cost) + (
            point.minutes - quickest.minutes
        ) / (cheapest.minutes - quickest.minutes)

    knee = min(frontier[1:-1], key=price)
    where = value_in_words(scenario, next(iter(sweep.axes)), knee.values[0])
    dearer = money(knee.cost - cheapest.cost, scenario.rates.currency)
    return (
        f"{story} In between, {dearer} more saves each rider "
        f"{cheapest.minutes - knee.minutes:.1f} min, with {where}."
    )
