"""What a buffer, the walks and each assumption are worth to a roster's budget, in words."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from drt_core.presentation.sentences.roster_wording import percent_down
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.what_ifs import (
    DEARER,
    ON_TIME_PERCENT,
    SLOWER,
    USUAL_OVERHEAD,
    Change,
)
from drt_core.words import listed, money

_LABELS = {
    "half": "Half the riders",
    "twice": "Twice the riders",
    "traffic": f"Driving takes {100 * SLOWER:g} % longer",
    "rate": f"An hourly rate {100 * DEARER:g} % higher",
    "overhead": f"An overhead of {100 * USUAL_OVERHEAD:g} %",
    "as usual": "Riders book as at real services",
    "on the day": "All book on the day",
    "doors": "Nobody walks to a stop",
}
_CHANCE = 0.02  # of the budget; a smaller change is lost in the luck of the days
_MOST_TOLD = 3
CAPTION = (
    "Changes to the recommended roster's cost before fares. Each is an estimate from fewer days, "
    "with a roster that does as well as this one."
)


class Mover(NamedTuple):
    """An assumption, and what it would add to the yearly cost."""

    label: str
    cost_per_year: float
    amount: str


def _amount(study: RosterStudy, cost: float, sign: str = "") -> str:
    return money(float(f"{cost:.2g}"), study.recommended.scenario.rates.currency, sign, False)


def _is_slight(study: RosterStudy, change: Change) -> bool:
    return abs(change.cost_per_year) < _CHANCE * study.recommended.cost_per_year


def movers(study: RosterStudy) -> list[Mover]:
    """Return the assumptions, the one that moves the budget most first."""
    changes = dict(study.what_ifs)
    if changes and study.walks:
        changes["doors"] = study.walks.door_to_door

    def mover(key: str, change: Change) -> Mover:
        if math.isnan(cost := change.cost_per_year):
            return Mover(_LABELS[key], 0, "no roster does as well")
        return Mover(
            _LABELS[key],
            cost,
            "about the same" if _is_slight(study, change) else _amount(study, cost, "+"),
        )

    ranked = sorted(
        changes, key=lambda key: -np.nan_to_num(abs(changes[key].cost_per_year), nan=math.inf)
    )
    return [mover(key, changes[key]) for key in ranked]


def movers_story(study: RosterStudy) -> str:
    """Return a sentence on what moves the budget most; empty until that is known."""
    most = [f"{m.label[0].lower()}{m.label[1:]} ({m.amount})" for m in movers(study)[:_MOST_TOLD]]
    return f"What would move the yearly cost most: {listed(most)}." if most else ""


def _price(study: RosterStudy, change: Change) -> str:
    """Return a change as "about 2 van-hours a day and €20,000 a year more"."""
    more = "more" if change.cost_per_year > 0 else "less"
    cost = f"{_amount(study, abs(change.cost_per_year))} a year"
    if round(change.van_hours, 1) * change.cost_per_year <= 0:
        return f"about {cost} {more}"
    return f"about {abs(change.van_hours):.1f} van-hours a day and {cost} {more}"


def buffer_story(study: RosterStudy) -> str:
    """Return the buffer that lets enough riders catch their train, with its price; or nothing."""
    if (offer := study.buffer) is None:
        return ""
    trial = study.recommended
    own_min, percent = trial.scenario.settings.buffer_min, percent_down(offer.on_time_percent)
    in_hand = f"{own_min:g} min" if own_min else "no time"
    story = f"With {in_hand} in hand, only {percent_down(trial.on_time_percent)} catch their train"
    story += "." if study.pick == "recommended" else " under the recommended roster."
    if offer.on_time_percent < ON_TIME_PERCENT:
        return f"{story} Even a buffer of {offer.buffer_min:g} min brings that only to {percent}."
    price = f"for {_price(study, offer.price)}"
    if math.isnan(offer.price.cost_per_year):
        price = "but then no roster carries as many"
    elif offer.price.cost_per_year < 0 or _is_slight(study, offer.price):
        price = "for about the same budget"
    longer = f"Trips to a train take {offer.buffer_min - own_min:g} min longer."
    cure = f"A buffer of {offer.buffer_min:g} min makes that about {percent}, {price}."
    return f"{story} {cure} {longer}"


def walking_story(study: RosterStudy) -> str:
    """Return what walks are worth in riders, van-hours and money; empty until that is known."""
    trial = study.recommended
    if not trial.scenario.settings.max_walk_m:
        return "In this study nobody is asked to walk, since the longest walk is 0 m."
    if (walks := study.walks) is None:
        return ""
    share = 100 * trial.mean("walkers") / trial.riders
    more, price = walks.more_carried, walks.door_to_door
    margin = f" (± {walks.margin:.1f})" if 0.05 <= walks.margin < math.inf else ""
    carried = f"{abs(more):.1f}{margin} {'more' if more > 0 else 'fewer'} riders a day than"
    if not round(more, 1):
        carried = "as many riders as"
    worth = f"To do as well without walks takes {_price(study, price)}."
    if math.isnan(price.cost_per_year):
        worth = "Without walks, no roster does as well."
    elif _is_slight(study, price):
        worth = "Without walks the target takes about the same van-hours and money."
    if longer_min := round(trial.journey_min - walks.doors.journey_min, 1):
        way = "longer" if longer_min > 0 else "shorter"
        worth += f" With walks, a journey is {abs(longer_min):.1f} min {way} on average."
    is_sure = abs(more) > walks.margin
    verdict = "Yes." if is_sure and more > 0 else "No." if is_sure else "Not by more than chance."
    walkers = f"{share:.0f} %" if share >= 1 else "under 1 %"
    return (
        f"{verdict} With {walkers} of riders walking to a stop, the recommended roster carries "
        f"{carried} door to door. {worth}"
    )


def walking_table(study: RosterStudy) -> pd.DataFrame:
    """Return an average day of the recommended roster, with walks and door to door, in words."""
    assert study.walks
    rows = {
        name: {
            "An average day": name,
            "Carried": f"{trial.riders:,.1f}",
            "Not carried": f"{trial.mean('unserved_persons'):,.1f}",
            "Walk to a stop": f"{trial.mean('walkers'):,.1f}",
            "Door to train (min)": f"{trial.journey_min:.1f}",
            "Vans' km": f"{trial.mean('vehicle_km'):,.0f}",
        }
        for name, trial in {
            "With walks": study.recommended,
            "Door to door": study.walks.doors,
        }.items()
    }
    return pd.DataFrame.from_dict(rows, "index")
