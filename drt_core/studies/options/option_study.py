"""Run a line, taxis and neighbours' cars on a roster study's days, and set them beside its vans."""

from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from drt_core.editing.option_prices import bus_of, neighbour_rates, taxi_fares
from drt_core.editing.rosters import as_studied
from drt_core.editing.suggested_lines import Suggestion, wants_a_suggestion, with_suggestion
from drt_core.errors import CancelledError, InputError
from drt_core.jobs import Reporter, silent
from drt_core.model.distance import Point
from drt_core.model.option_terms import OPTION_KINDS, OptionKind
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates
from drt_core.roads.prepared_area import Area
from drt_core.routing.solvers.search import Search
from drt_core.studies.lines.boarding import Passengers
from drt_core.studies.lines.line_ground import ground_of
from drt_core.studies.lines.line_records import LineTimetable
from drt_core.studies.lines.line_timetables import Scheduler
from drt_core.studies.lines.suggestion import suggested_lines
from drt_core.studies.lines.trains_to_meet import usual_gap_s
from drt_core.studies.options.compared import Comparison
from drt_core.studies.options.demand_point import DemandPoint
from drt_core.studies.options.line_option import line_option
from drt_core.studies.options.needed_trips import NeededTrip, trips_of_day
from drt_core.studies.options.neighbours import neighbours_option
from drt_core.studies.options.option_figures import OptionFigures
from drt_core.studies.options.taxis import has_road, taxi_fare, taxi_option
from drt_core.studies.options.van_option import van_option
from drt_core.studies.roster.day_sets import day_sets
from drt_core.studies.roster.quotes import roster_question
from drt_core.studies.roster.roster_study import RosterStudy

_DAYS_AT = {0.25: 8, 0.5: 6, 2: 3, 4: 2}  # times the demand
_MOST_RIDERS = 1500  # a day, for a point at another demand
_PARTIES_TO_DRAW_FOR = 3000
_DAYS_TO_CROWD = 8


class Searched(NamedTuple):
    """Those parts of a comparison that take seconds, as far as they are found."""

    lines: Suggestion | None = None  # if one was wanted
    neighbours: Mapping[float, OptionFigures] = {}  # by the scale of demand


def line_question(scenario: Scenario) -> str:
    """Return all that a suggested line rests on."""
    terms = scenario.options
    asked = terms.line_percent, terms.buses, terms.line_walk_m, bus_of(as_studied(scenario)).seats
    return f"{roster_question(scenario)} {asked}"


def with_lines_found(scenario: Scenario, found: Searched) -> Scenario:
    """Return the scenario with the suggested lines, if it wants them."""
    if found.lines is not None and wants_a_suggestion(
        scenario, question := line_question(scenario)
    ):
        return with_suggestion(scenario, found.lines, question)
    return scenario


class OptionStudy:
    """The riders of a roster study's days, kept so that other lines and prices answer at once.

    Its methods take any scenario that has the same `roster_question` as the first.
    """

    def __init__(
        self, scenario: Scenario, area: Area | None, seed: int = 0, riders: float | None = None
    ) -> None:
        self._own, self._seed = as_studied(scenario), seed
        self._sets, self._ground = (
            day_sets(self._own, area, seed, riders),
            ground_of(self._own, area),
        )
        self._n_days = len(self._sets.trying.names)
        self._passengers = lru_cache(2)(lambda walk_m: Passengers(self.trips, self._ground, walk_m))
        self._taxis = lru_cache(2)(self._find_taxis)

    @cached_property
    def trips(self) -> list[NeededTrip]:
        """Of all days that give the figures."""
        return [trip for n in range(self._n_days) for trip in trips_of_day(self._sets.trying, n)]

    @cached_property
    def _trips_to_draw_for(self) -> list[NeededTrip]:
        trips = list[NeededTrip]()
        for number in range(len(self._sets.choosing.names)):
            if len(trips) < _PARTIES_TO_DRAW_FOR:
                trips += trips_of_day(self._sets.choosing, number)
        return trips

    def search(
        self, scenario: Scenario, search: Search, report: Reporter = silent
    ) -> Iterator[Searched]:
        """Yield the slow parts as they are found: a suggested line, then the neighbours' cars."""

        def check() -> None:
            if search.cancelled():
                raise CancelledError

        own, found, days = as_studied(scenario), Searched(), self._sets.trying
        report("Placing the riders", 0)
        passengers = self._passengers(walk_m := own.options.line_walk_m)
        yield found
        if wants_a_suggestion(scenario, line_question(scenario)):
            report("Drawing a bus line", 0.1)
            others = Passengers(self._trips_to_draw_for, self._ground, walk_m)
            lines = suggested_lines(
                Scheduler(own, self._ground), others, passengers, self._seed, check
            )
            yield (found := found._replace(lines=lines))
        for step, (scale, n_days) in enumerate({1: self._n_days, **_DAYS_AT}.items()):
            if scale <= 1 or scale * days.riders_per_day <= _MOST_RIDERS:
                report("Trying neighbours' cars", 0.4 + 0.6 * step**0.5 / 2.3)
                n_days = min(n_days, self._n_days)
                cars = neighbours_option(
                    days, own.options, neighbour_rates(own), search, n_days, scale
                )
                found = found._replace(neighbours={**found.neighbours, scale: cars})
                if scale == 1:
                    yield found
        yield found

    def compare(
        self, scenario: Scenario, roster: RosterStudy | None, found: Searched
    ) -> Comparison:
        """Return the options that are known. A line that is still to be suggested is not."""
        scenario = with_lines_found(scenario, found)
        own, options = as_studied(scenario), dict[OptionKind, OptionFigures]()
        curves, timetables, fault = dict[OptionKind, dict[float, DemandPoint]](), [], ""
        rosters, scheduler = {}, Scheduler(own, self._ground)
        if roster and roster.is_chosen:
            rosters = {
                name: van_option(each, roster.trying) for name, each in roster.trials.items()
            }
            options["vans"] = rosters[roster.pick]
            curves["vans"] = {1: _point(options["vans"]), **roster.by_demand}
        if not wants_a_suggestion(scenario, line_question(scenario)):
            try:
                timetables = [scheduler.timetable(line) for line in own.lines if line.stops]
            except InputError as error:
                fault = str(error)
            passengers = self._passengers(own.options.line_walk_m)
            options["line"] = line_option(own, timetables, passengers, self._n_days)
            curves["line"] = _line_by_demand(own, timetables, passengers, options["line"])
        options["taxi"], fares = self._taxis(own.rates)
        curves["taxi"] = dict.fromkeys((1, *_DAYS_AT), _point(options["taxi"]))
        if found.neighbours:
            options["neighbours"] = found.neighbours[1]
            curves["neighbours"] = {scale: _point(each) for scale, each in found.neighbours.items()}
        return Comparison(
            own,
            self._sets.described.riders_per_day,
            {kind: options[kind] for kind in OPTION_KINDS if kind in options},
            {
                kind: {scale: at for scale, at in curves[kind].items() if at.carried_percent > 0}
                for kind in OPTION_KINDS
                if kind in options and options[kind].riders
            },
            timetables,
            fares,
            fault,
            rosters,
            usual_gap_s(scheduler.trains),
        )

    def _find_taxis(self, rates: Rates) -> tuple[OptionFigures, dict[Point, float]]:
        own = self._own.replace(rates=rates)
        fares = taxi_fares(own)
        ridden = (trip for trip in self.trips if not trip.party.no_show and has_road(trip))
        by_home = {(trip.party.lat, trip.party.lon): taxi_fare(fares, trip) for trip in ridden}
        return taxi_option(own, self.trips, self._n_days), by_home


def _point(option: OptionFigures) -> DemandPoint:
    return DemandPoint(option.cost_per_rider, option.carried_percent, option.journey_min)


def _line_by_demand(
    scenario: Scenario, timetables: list[LineTimetable], passengers: Passengers, line: OptionFigures
) -> dict[float, DemandPoint]:
    """Return the same buses' figures at each demand. Twice as much is two days' riders in one."""
    points = {}
    seated = passengers.seated_when_crowded(scenario, timetables, _DAYS_TO_CROWD, (1, 2, 4))
    for scale in (1, *_DAYS_AT):
        share = seated[int(scale)] / seated[1] if scale > 1 and seated[1] else 1
        if share:
            cost = line.cost_per_rider / scale / share
            points[scale] = DemandPoint(cost, line.carried_percent * share, line.journey_min)
    return points
