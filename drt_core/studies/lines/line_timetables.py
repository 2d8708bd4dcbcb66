"""Give each line its running times, its trips and its buses' shifts."""

import math

import numpy as np

from drt_core.editing.option_prices import bus_of
from drt_core.editing.shift_fitting import as_shifts, on_the_half_hour
from drt_core.errors import InputError
from drt_core.model.bus_line import BusLine
from drt_core.model.clock import merged
from drt_core.model.matrices import Ints
from drt_core.model.place import Place
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Shift
from drt_core.roads.prepared_area import Area
from drt_core.routing.problem import hub_walk_s
from drt_core.studies.lines.departures import LONGEST_WAIT_S, Wish, best_departures, headway_min
from drt_core.studies.lines.line_ground import LineGround, ground_of
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.lines.trains_to_meet import trains_to_meet
from drt_core.studies.roster.half_hours import WORTH_A_BREAK_S, least_shift_s

CALLS_SHARE = 1 / 3  # of its stops; a bus passes those at which nobody gets on or off
RECOVERY = 0.1  # of a round, which a bus stands at the hub so that a delay does not pass on


class Scheduler:
    """Makes the timetables of lines for one scenario's trains."""

    def __init__(self, scenario: Scenario, ground: LineGround) -> None:
        self.scenario, self.ground, self.trains = scenario, ground, trains_to_meet(scenario)
        self.stop_s = CALLS_SHARE * scenario.settings.dwell_s

    def longest_round_s(self, cycle_s: float) -> float:
        """Return the longest round after which a bus can leave again within this time."""
        return min(cycle_s / (1 + RECOVERY), cycle_s - self.scenario.settings.layover_s)

    def timetable(self, line: BusLine) -> LineTimetable:
        scenario, loop = self.scenario, self.ground.loop(line)
        if not np.isfinite(legs := loop.drive_s + loop.drive_m).all():
            start, end = [loop.hub, *line.stops, loop.hub][int(np.argmax(legs)) :][:2]
            raise InputError(
                f"On the line {line.label}, no road leads from {start.label} to {end.label}. Move "
                "or remove one of them."
            )
        arrives_s = loop.drive_s.cumsum() + self.stop_s * np.arange(len(loop.drive_s))
        round_s = float(arrives_s[-1])
        cycle_s = round_s + max(RECOVERY * round_s, scenario.settings.layover_s)
        wishes = self._wishes(loop.hub, round_s)
        departs_s = 60 * best_departures(wishes, headway_min(cycle_s, line.buses))
        buses = _first_free(departs_s, cycle_s)
        shifts = tuple(self._shifts(departs_s[buses == bus], round_s) for bus in np.unique(buses))
        bus = bus_of(scenario, line)
        return LineTimetable(line, loop, bus, arrives_s, departs_s, buses, shifts, cycle_s)

    def _wishes(self, hub: Place, round_s: float) -> tuple[Wish, ...]:
        settings, wishes = self.scenario.settings, []
        walk_s = hub_walk_s(settings, self.ground.network.travel([hub], 0), hub.id)
        for (train_s, from_hub, at), weight in self.trains.items():
            if from_hub:
                ready_s = train_s + 60 * settings.exit_min + walk_s
                best = math.ceil(ready_s / 60)
                slack = math.floor((ready_s + LONGEST_WAIT_S) / 60) - best
            else:
                last_s = train_s - walk_s - round_s
                best = math.floor(last_s / 60 - settings.buffer_min)
                slack = best - math.ceil((last_s - LONGEST_WAIT_S) / 60)
            if at.id == hub.id:
                wishes.append(Wish(best, from_hub, weight, slack))
        return tuple(wishes)

    def _shifts(self, departs_s: Ints, round_s: float) -> tuple[Shift, ...]:
        """Return shifts for these trips by the rules of a roster."""
        spans_s = [on_the_half_hour(time_s, time_s + round_s) for time_s in departs_s.tolist()]
        least_s = least_shift_s(self.scenario)
        long_s = [(a, max(b, a + least_s)) for a, b in merged(spans_s, WORTH_A_BREAK_S)]
        return as_shifts(long_s)


def _first_free(departs_s: Ints, cycle_s: float) -> Ints:
    """Give each trip the first bus that is back, so that further ones come out only when needed."""
    free_s, buses = list[float](), []
    for time_s in departs_s.tolist():
        bus = next((n for n, own_s in enumerate(free_s) if own_s <= time_s + 1e-6), len(free_s))
        free_s[bus : bus + 1] = [time_s + cycle_s]
        buses.append(bus)
    return np.array(buses, np.int64)


def timetables_of(scenario: Scenario, area: Area | None) -> list[LineTimetable]:
    """Return the timetable of each of the scenario's lines that has stops."""
    if not (lines := [line for line in scenario.lines if line.stops]):
        return []
    return list(map(Scheduler(scenario, ground_of(scenario, area)).timetable, lines))
