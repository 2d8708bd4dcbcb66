"""A study from first to last: choose a roster, try it and its rivals, and ask what if."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from drt_core.editing.rosters import as_studied
from drt_core.jobs import Reporter, silent
from drt_core.limits import MAX_PARTIES
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, van_hours
from drt_core.model.study import Quote, RosterName
from drt_core.roads.prepared_area import Area
from drt_core.routing.solvers.search import Search
from drt_core.studies.options.demand_point import DemandPoint
from drt_core.studies.roster.climbing import ChosenRung, choose, likely_choice
from drt_core.studies.roster.day_sets import DaySets, day_sets
from drt_core.studies.roster.other_demand import demand_point, doubled, searched_at
from drt_core.studies.roster.quotes import quote_question
from drt_core.studies.roster.roster_days import RosterPlanner
from drt_core.studies.roster.study_stages import Stages
from drt_core.studies.roster.trial import RosterTrial
from drt_core.studies.roster.what_ifs import BufferOffer, Change, WalksWorth, WhatIfs

_FIRST_DAYS = 2
_RIVALS: dict[RosterName, int] = {"lean": -5, "thrifty": -12, "generous": 8}  # in rungs
_OTHER_DEMAND = {"half": 0.5, "twice": 2}
_MOST_TO_DOUBLE = 0.4 * MAX_PARTIES
_MOST_TO_QUADRUPLE = 400  # riders a day; more would take minutes


@dataclass(frozen=True, eq=False)
class RosterStudy:
    """All that a study has found so far."""

    sets: DaySets
    trying: RosterPlanner
    trials: Mapping[RosterName, RosterTrial]  # from the cheapest, but the user's own is last
    hopeless_percent: float | None  # refused with any number of vans, if that misses the target
    is_chosen: bool = False  # the roster is final, and has run on all the days that try it
    has_all_rosters: bool = False
    buffer: BufferOffer | None = None
    walks: WalksWorth | None = None
    what_ifs: Mapping[str, Change] = field(default_factory=dict)
    pick: RosterName = "recommended"
    # By the multiple of the demand, each with a roster of its own.
    by_demand: Mapping[float, DemandPoint] = field(default_factory=dict)

    def picking(self, pick: RosterName) -> "RosterStudy":
        """Return the study with this roster as its answer, or else the recommended one."""
        return replace(self, pick=pick if pick in self.trials else "recommended")

    @property
    def answer(self) -> RosterTrial:
        return self.trials[self.pick]

    @property
    def recommended(self) -> RosterTrial:
        return self.trials["recommended"]

    def quote(self, scenario: Scenario) -> Quote:
        """Return the answer's yearly figure, for the scenario that was studied to keep."""
        return Quote(
            question=quote_question(scenario),
            roster=self.answer.roster,
            cost_per_year=round(self.answer.cost_per_year, 2),
            subsidy_per_year=round(self.answer.subsidy_per_year, 2),
        )


def study_rosters(
    scenario: Scenario,
    area: Area | None,
    search: Search,
    riders: float | None = None,
    cluster: Executor | None = None,
    report: Reporter = silent,
) -> Iterator[RosterStudy]:
    """Yield ever fuller answers to which roster a scenario's vans should work."""
    scenario = as_studied(scenario)
    sets = day_sets(scenario, area, search.seed, riders)
    stages = Stages(report, scenario.study.days)
    choosing = RosterPlanner(sets.choosing, search, cluster, on_day=stages.count_a_day)
    trying = RosterPlanner(sets.trying, search, cluster, True, stages.count_a_day)
    n_choosing, n_trying = len(sets.choosing.names), len(sets.trying.names)

    def tried(roster: Roster, n_days: int = n_trying) -> RosterTrial:
        return RosterTrial(scenario, roster, trying.run_days(roster, min(n_days, n_trying)))

    def so_far(choice: ChosenRung, n_days: int) -> RosterStudy:
        trial = tried(choice.roster, n_days)
        return RosterStudy(sets, trying, {"recommended": trial}, choice.hopeless_percent)

    stages.begin("Making a first guess")
    yield so_far(likely_choice(choosing, _FIRST_DAYS), _FIRST_DAYS)
    stages.begin("Finding when vans are needed")
    yield so_far(likely_choice(choosing, n_choosing), 2 * _FIRST_DAYS)
    stages.begin("Choosing the roster")
    choice = choose(choosing, n_choosing)
    stages.begin("Trying it on other days")
    study = replace(so_far(choice, n_trying), is_chosen=True)
    yield study
    stages.begin("Trying thriftier and more generous rosters")
    trials = {name: tried(roster) for name, roster in _offered(choice).items()}
    if scenario.study.own_roster:
        yield replace(study, trials=trials)
        stages.begin("Trying the edited roster")
        trials = trials | {"own": tried(scenario.study.own_roster)}
    study = replace(study, trials=trials, has_all_rosters=True).picking(scenario.study.pick)
    yield study
    if study.recommended.riders:
        asks = WhatIfs(choosing, trying, choice, study.recommended)
        yield from _with_what_ifs(study, asks, choosing, stages)


def _offered(choice: ChosenRung) -> dict[RosterName, Roster]:
    """Return a few rosters round the chosen one, from the fewest hours to the most.

    A rival that is no different from the one before it gives way to the next rung out.
    """
    ladder = choice.ladder
    found: dict[RosterName, Roster] = {"recommended": choice.roster}
    for name, rungs in _RIVALS.items():
        start = min(max(choice.rung + rungs, 0), ladder.top)
        hours = list(map(van_hours, found.values()))
        for rung in range(start, ladder.top + 1) if rungs > 0 else range(start, -1, -1):
            own = van_hours(ladder.roster(rung))
            if (rungs > 0 and own > max(hours)) or (rungs < 0 and own < min(hours)):
                found[name] = ladder.roster(rung)
                break
    return dict(sorted(found.items(), key=lambda each: van_hours(each[1])))


def _with_what_ifs(
    study: RosterStudy, asks: WhatIfs, choosing: RosterPlanner, stages: Stages
) -> Iterator[RosterStudy]:
    stages.begin("Pricing a safety buffer")
    yield (study := replace(study, buffer=asks.buffer()))
    stages.begin("Comparing walks with door to door")
    yield (study := replace(study, walks=asks.walks()))
    stages.begin("Trying slower traffic")
    changes = dict(asks.prices(), traffic=asks.traffic())
    stages.begin("Trying later bookings")
    changes |= asks.later_bookings()
    riders, trials = choosing.days.riders_per_day, dict[float, RosterTrial]()
    for name, scale in _OTHER_DEMAND.items():
        if scale < 1 or riders <= _MOST_TO_DOUBLE:
            stages.begin(f"Trying {name} the demand")
            trials[scale] = searched_at(choosing, scale)
            changes[name] = asks.change_to(trials[scale])
    yield (study := _with_points(replace(study, what_ifs=changes), trials))
    stages.begin("Trying a quarter of the demand")
    trials[0.25] = searched_at(choosing, 0.25)
    yield _with_points(study, trials)
    if riders <= _MOST_TO_QUADRUPLE:
        stages.begin("Trying four times the demand")
        trials[4] = doubled(choosing, trials[2], 4)
        yield _with_points(study, trials)


def _with_points(study: RosterStudy, trials: Mapping[float, RosterTrial]) -> RosterStudy:
    points = {
        scale: demand_point(trials[scale], study.recommended, scale)
        for scale in sorted(trials)
        if trials[scale].riders
    }
    return replace(study, by_demand=points)
