"""What each of a study's other options assumes."""

import math
from collections.abc import Iterator

from drt_core.editing.option_prices import (
    has_own_bus_rates,
    has_own_taxi_fares,
    neighbour_rates,
    taxi_fares,
)
from drt_core.editing.placeholders import TRAFFIC, placeholder_prices, placeholders
from drt_core.editing.suggested_lines import has_own_lines
from drt_core.model.clock import show_clock
from drt_core.model.settings import Rates
from drt_core.presentation.sentences.budget_wording import budget_note
from drt_core.presentation.sentences.small_print import prices_in_words
from drt_core.studies.lines.boarding import CANNOT_WALK, EARLY_S
from drt_core.studies.lines.departures import LONGEST_WAIT_S
from drt_core.studies.lines.line_timetables import RECOVERY
from drt_core.studies.lines.suggestion import LEAST_GAIN_PERCENT
from drt_core.studies.options import commuters
from drt_core.studies.options.compared import (
    LEAST_CARRIED_PERCENT,
    MOST_SLOWER_MIN,
    Comparison,
)
from drt_core.words import counted, listed, money

_RARE_TRAINS_MIN = 20  # between more frequent ones, a bus need not meet each


def placeholders_behind(found: Comparison) -> str:
    """Return which figures behind a verdict nobody has set; empty if all are the user's."""
    scenario = found.scenario
    is_unset = {
        "vans": placeholder_prices(scenario, scenario.cars[0]),
        "buses": not has_own_bus_rates(scenario),
        "taxis": not has_own_taxi_fares(scenario),
    }
    names = [name for name, unset in is_unset.items() if unset]
    what = [f"the prices of {listed(names)}"] * bool(names)
    what += ["the traffic (empty roads)"] * (TRAFFIC in placeholders(scenario))
    return f"This rests on placeholders for {', and for '.join(what)}." if what else ""


def about_the_line(found: Comparison) -> str:
    """Return why a suggested line has just so many buses, or what to know of the user's own."""
    if (line := found.options.get("line")) is None:
        return ""
    if has_own_lines(found.scenario):
        return " ".join(_about_own_lines(found))
    terms = found.scenario.options
    if not found.timetables:
        return "No line was found: no stop on a road for buses is within a walk of these riders."
    story, door_percent = [], 100 * line.left_out[CANNOT_WALK] / line.n_days / line.needing
    if round(line.carried_percent) < terms.line_percent and not terms.buses:
        story.append(
            f"No line can carry {terms.line_percent:g} %, since {door_percent:.0f} % of these "
            "riders have a longest walk that is too short for any bus stop."
            if door_percent > 100 - terms.line_percent
            else f"No line was found that carries {terms.line_percent:g} %. A further bus would "
            f"add under {LEAST_GAIN_PERCENT} % of riders."
        )
    if fewer := terms.suggested and terms.suggested.with_fewer:
        steps = (f"{percent:.0f} % with {counted(n, 'bus', 'buses')}" for n, percent in fewer)
        story.append(f"A smaller line would carry about {listed(steps, 12)}.")
    return " ".join(story)


def _about_own_lines(found: Comparison) -> Iterator[str]:
    gap_min = found.train_gap_s / 60
    for each in found.timetables:
        if _RARE_TRAINS_MIN <= gap_min < each.cycle_s / 60 / each.line.buses:
            yield (
                f"{each.line.label} takes {math.ceil(each.cycle_s / 60)} min with its rest, so it "
                f"cannot meet trains that are {gap_min:.0f} min apart. Shorten it, or add a bus."
            )
    if any(each.line.source for each in found.timetables):
        yield (
            "A real route lends only its stops. Here it meets every train, so these are not the "
            "trips or the cost of the route as it runs today."
        )


def option_assumptions(found: Comparison) -> list[str]:
    """Return the comparison's small print, one paragraph a line."""
    scenario, n_days = found.scenario, found.options["taxi"].n_days
    overhead = scenario.rates.overhead_percent
    lines = [
        f"All options serve the same riders and trains on the same {counted(n_days, 'day')}, and "
        "none draws more riders than another. "
        + (f"Each bears {overhead:g} % overhead. " if overhead else "")
        + budget_note(scenario),
        "The best is the cheapest once taxis take those whom it leaves out. It must itself carry "
        f"{LEAST_CARRIED_PERCENT} %, and be at most {MOST_SLOWER_MIN} min slower than vans.",
        _line(found),
        _taxis(found),
        _neighbours(found),
        "CO₂ is that of the service's own driving, empty or not. At other demands the vans get a "
        "roster of their own, by a coarser search; the buses and the commuters stay as they are.",
    ]
    return [line.strip() for line in lines if line]


def _line(found: Comparison) -> str:
    if not found.timetables:
        return ""
    scenario, kinds = found.scenario, dict.fromkeys(each.bus for each in found.timetables)
    buses = "; or ".join(
        f"{counted(bus.seats, 'seat')}, and costs "
        + prices_in_words(
            scenario.rates.replace(
                **{k: getattr(bus, k) for k in Rates.declared() if k in bus._fields}
            )
        )
        for bus in kinds
    )
    return (
        f"A bus has {buses}. It is kept at the hub, paid by shifts like a van, and stands "
        f"{100 * RECOVERY:g} % of a round to recover. Riders walk up to "
        f"{scenario.options.line_walk_m:,g} m, are at the stop {EARLY_S // 60} min early, wait up "
        f"to {LONGEST_WAIT_S // 60} min at the hub, and do not stand. Only trips to and from the "
        "hub count, although a real line would also carry others."
    )


def _taxis(found: Comparison) -> str:
    rates, fares = found.scenario.rates, taxi_fares(found.scenario)
    base, per_km = (money(amount, rates.currency) for amount in fares)
    return (
        f"A taxi costs {base} a trip and {per_km} a km. One is always free, comes on the minute, "
        "seats any party, also with a wheelchair, and drives back empty."
    )


def _neighbours(found: Comparison) -> str:
    terms, rates = found.scenario.options, neighbour_rates(found.scenario)
    out, home = (
        show_clock(3600 * h.mean) for h in (commuters.LEAVE_HOME_H, commuters.LEAVE_WORK_H)
    )
    per_km, per_hour = (money(a, rates.currency) for a in (rates.cost_per_km, rates.cost_per_hour))
    return (
        f"The {counted(terms.neighbours, 'commuter is', 'commuters are')} made up. They pass near "
        f"the hub, set off round {out} and {home}, shift that by up to {commuters.FLEXIBLE_MIN} "
        f"min, and drive every day with {counted(terms.neighbour_seats, 'free seat')}. A detour of "
        f"up to {terms.neighbour_detour_min:g} min is paid at {per_km} a km and {per_hour} an "
        "hour. Finding and insuring them costs nothing here, and a ride out promises no ride home."
    )
