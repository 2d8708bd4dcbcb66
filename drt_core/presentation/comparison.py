"""Two plans side by side: how the figures differ, and which riders are affected."""

import math
from typing import NamedTuple

import pandas as pd

from drt_core.figures.definitions import DEFINITIONS
from drt_core.figures.plan_figures import figures_of, rounded
from drt_core.figures.result import Result
from drt_core.model.clock import clock_minutes, show_clock
from drt_core.presentation.figure_format import ON_PAGES, as_shown, show, worth_showing
from drt_core.presentation.sentences.names import figure_label, stop_name
from drt_core.words import counted, vehicle_noun

CHANGE = "Change (min)"
_HUB = "hub_walk_min"
_NOTICEABLE_MIN = 0.05


def figure_changes(before: Result, after: Result) -> pd.DataFrame:
    """Return a table of both plans' figures, with each change in words."""
    old, new = figures_of(before), figures_of(after)
    currency, old_currency = after.scenario.rates.currency, before.scenario.rates.currency
    rows = []
    keys = {*worth_showing(before.scenario, old), *worth_showing(after.scenario, new)}
    for key in filter(keys.__contains__, ON_PAGES):
        value = new[key]
        change = show(key, as_shown(key, value) - as_shown(key, old[key]), currency, "+")
        of_riders = key in ("walk_min", "ride_min", "total_min")
        if of_riders and old["served_persons"] != new["served_persons"]:
            change = "does not compare: other numbers are served"
        elif DEFINITIONS[key].unit == "$" and currency != old_currency:
            change = "does not compare: other currencies"
        elif key == "min_per_rider" and abs(more := new[_HUB] - old[_HUB]) >= _NOTICEABLE_MIN:
            change += f", and {show(_HUB, more, sign='+')} at the hub"
        shown = show(key, old[key], old_currency), show(key, value, currency)
        rows.append((figure_label(after.scenario, key), *shown, change))
    return pd.DataFrame(rows, columns=["Figure", "Before", "After", "Change"])


def rider_changes(before: Result, after: Result) -> pd.DataFrame:
    """Return a table of the parties whose trips differ, from the one that gains most."""
    rows = []
    for party_id, party in (before.parties | after.parties).items():
        if all(result.parties.get(party_id, party).no_show for result in (before, after)):
            continue
        old, new = _trip(before, party_id), _trip(after, party_id)
        change_min = new.total_min - old.total_min
        if old.gist != new.gist or abs(change_min) >= _NOTICEABLE_MIN:
            rows.append((party.label, party.persons, old.story, new.story, rounded(change_min, 2)))
    table = pd.DataFrame(rows, columns=["Party", "Persons", "Before", "After", CHANGE])
    return table.sort_values(CHANGE, na_position="first", kind="stable")


class _Trip(NamedTuple):
    gist: object  # equal for two trips that a rider could not tell apart
    story: str
    total_min: float = math.nan


def _trip(result: Result, party_id: str) -> _Trip:
    if party_id not in result.parties:
        return _Trip("absent", "not in the scenario")
    if result.parties[party_id].no_show:
        return _Trip("no-show", "does not turn up")
    if party_id in result.unserved:
        return _Trip("unserved", "refused" if result.problem.is_dispatched else "not served")
    if (journey := result.journeys.get(party_id)) is None:
        return _Trip("on foot", "on foot")
    way = "from" if journey.from_hub else "to"
    walk = ""
    if journey.walks:
        walk = f"walks {journey.walk_m:.0f} m {way} {stop_name(result, journey.stop)}, "
    boards = f"{journey.car.label} at {show_clock(journey.board_s)}"
    gist = journey.car.id, journey.stop.id, clock_minutes(journey.board_s)
    total_min = journey.total_min + journey.hub_walk_s / 60
    return _Trip(gist, f"{walk}{boards}, {total_min:.1f} min", total_min)


def fleet_story(before: Result, after: Result) -> str:
    """Compare two plans' cars and cost: "5 cars instead of 6, and a service cost of …"."""
    plans = [(figures_of(result), result.scenario.rates.currency) for result in (before, after)]
    cars = [int(figures["cars_used"]) for figures, _ in plans]
    old, new = (show("service_cost", figures["service_cost"], unit) for figures, unit in plans)
    fleet = counted(cars[1], vehicle_noun(after.scenario.cars))
    fleet += " as before" if cars[0] == cars[1] else f" instead of {cars[0]}"
    cost = f"{new} as before" if old == new else f"{new} instead of {old}"
    return f"{fleet}, and a service cost of {cost}."


def winners_story(changes: pd.DataFrame) -> str:
    """Return for how many riders the trip is faster or slower, from `rider_changes`."""
    parts = []
    for verb, sign in (("Faster", -1), ("Slower", 1)):
        group = changes[changes[CHANGE] * sign >= _NOTICEABLE_MIN]
        if len(group):
            riders, most = counted(int(group["Persons"].sum()), "rider"), group[CHANGE].abs().max()
            parts.append(f"{verb} for {riders}, by up to {most:.1f} min.")
    if only_once := int(changes.loc[changes[CHANGE].isna(), "Persons"].sum()):
        parts.append(f"Served in only one of the plans: {counted(only_once, 'rider')}.")
    return " ".join(parts) or "Nobody's travel time changes."
