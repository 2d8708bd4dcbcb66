"""New riders who are like those of one known day, without being their copies.

Copies would share their train and their street, and so pool far better than real riders do.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from drt_core.demand.homes import spots_near
from drt_core.demand.other_trains import train_steps
from drt_core.editing.booking_times import rough_drive_s, with_booking_moved
from drt_core.editing.train_choice import on_train
from drt_core.model.clock import write_clock
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.roads.prepared_area import Area

_ALIKE = 16  # parties in a row by their distance from the hub, who may swap homes
_LATER_STEPS = 4  # from train to train, after a day's first lap


class NewRiders:
    """Draws new parties in laps through known ones. A lap uses each trip and each home once."""

    def __init__(self, scenario: Scenario, known: Sequence[Party], area: Area | None) -> None:
        """Prepare to draw. Without an `area`, new parties stand at the places of known ones."""
        self._known, self._steps = known, train_steps(scenario, known)
        self._drives_s = [rough_drive_s(scenario, party) for party in known]
        ways = defaultdict(list)
        for row in np.argsort(self._drives_s, kind="stable").tolist():
            ways[scenario.hub_by_id(known[row].hub), known[row].from_hub].append(row)
        self._ways = [np.array(rows) for rows in ways.values()]
        self._spots = cache(partial(spots_near, scenario, known, area)) if area else None

    def lap(self, rng: np.random.Generator, most: int, is_first: bool) -> list[Party]:
        """Return a new party for each known one in a random order, or the first `most` of them.

        After a day's first lap they move further, since each street and train has its rider.
        """
        count = len(self._known)
        homes = np.arange(count)
        for rows in self._ways:
            homes[rows] = rows[np.argsort(np.arange(len(rows)) + _ALIKE * rng.random(len(rows)))]
        steps = rng.integers(-1, 2, (count, 1 if is_first else _LATER_STEPS)).tolist()
        uniforms, parties = rng.random(count), []
        for row in rng.permutation(count)[:most]:
            party, home = self._known[row], self._known[homes[row]]
            train_s = party.train_s
            for step in steps[row]:
                train_s = self._steps[row].get((train_s, step), train_s)
            if train_s != party.train_s:
                party = on_train(party, train_s)
            if party.arrive_by and not party.from_hub:
                party = _leaving_sooner(party, self._drives_s[homes[row]] - self._drives_s[row])
            place = {key: getattr(home, key) for key in ("id", "lat", "lon", "max_walk_m")}
            if self._spots:
                spots = self._spots(wide=not is_first)[homes[row]]
                place["lat"], place["lon"] = spots.draw(uniforms[row]).tolist()
            parties.append(party.model_copy(update=place))
        return parties


def _leaving_sooner(party: Party, by_s: float) -> Party:
    """Return the party with its pick-up window and its booking that much sooner, to the minute.

    So a trip that moves further out keeps its notice, and can still make its train.
    """
    by_s, last_s = 60 * round(by_s / 60), party.arrive_by_s
    window = {
        key: write_clock(min(max(time_s - by_s, 0), max(time_s, last_s)))
        for key, time_s in zip(("earliest", "latest"), party.board_window_s, strict=True)
        if getattr(party, key)
    }
    window["arrive_by"] = write_clock(last_s)  # which may have been written as a time after 00:00
    return with_booking_moved(party, -by_s).model_copy(update=window)
