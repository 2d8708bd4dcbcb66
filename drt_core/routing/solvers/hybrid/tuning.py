"""The hybrid solver's tuning values. docs/benchmarks.md lists the cases that they were tuned on."""

from typing import NamedTuple


class PenaltyParameters(NamedTuple):
    """The ranges and rates from which a step draws its penalties.

    Each weight is drawn between its least and `span` times that, since no one weight suits every
    day.
    """

    least_lack: float = 0.05  # for each second by which a day is too short
    least_excess: float = 0.01  # or too late or long
    span: float = 1000.0
    idle_car: float = 1e5  # in half the steps, where every car must be used
    free_lack_rate: float = 0.2  # steps in which being too short costs nothing
    soft_rate: float = 0.03  # steps in which a half-built day may be late or long at all
    soft_rate_when_short: float = 0.2  # the same while somebody is unserved
    soft_blinks: float = 0.4  # the blink rate of such a step is drawn from 0 up to this


class MoveParameters(NamedTuple):
    """Settings for the moves of stops and runs. Rates are chances for each move of their kind."""

    of_stops: int = 4  # for each step
    of_runs: int = 2
    close_neighbours: int = 20  # whose stops a move brings together
    reversal_rate: float = 0.4  # within a run, as opposed to swapping two parts of a stretch
    stretch_rate: float = 0.6  # between runs, as opposed to swapping their outer parts
    longest_stretch: int = 3  # stops
    relocate_rate: float = 0.1  # a van's run goes to its cheapest place, half the time in two parts
    trades: int = 3  # cars that are asked for a trade otherwise
    tail_rate: float = 0.4  # a trade takes the rest of both days
    head_rate: float = 0.1  # or their beginnings; the others take a run or two
    earlier_rate: float = 0.3  # a trade cuts the other day one run earlier still
    mending_trades: int = 4  # asked of each van to mend a broken day


class LocalSearchParameters(NamedTuple):
    """Settings for ruin and recreate. Rates are chances for each step, unless stated otherwise."""

    # Ruin
    most_removed: int = 14  # parties, counting a crowded stop as `riders_per_stop`
    riders_per_stop: int = 4
    longest_string: int = 8  # stops
    string_rate: float = 0.5  # strings of stops, as opposed to single parties
    in_time_rate: float = 0.8  # neighbours in time and space, as opposed to space alone
    whole_run_rate: float = 0.05  # only where driving costs something
    closed_stop_rate: float = 0.2  # a listed stop is emptied, and may not open again
    most_skipped: float = 0.5  # a step skips a share of the neighbours, drawn from 0 up to this
    most_retried: int = 14  # unserved parties that one step tries again
    hopeless_retries: float = 4.0  # of parties that no car could take alone, in n steps for n
    # Recreate
    near_rate: float = 0.8  # only the runs of a party's nearest neighbours are looked at
    near_neighbours: int = 50
    own_run_rate: float = 0.5  # for each party that has a seat: a paid run of its own is priced too
    most_blinks: float = 0.1  # a step's blink rate is drawn from 0 up to this
    order_rates: tuple[float, float, float] = (0.25, 0.2, 0.15)  # large, far, near parties first
    cheapest_first_rate: float = 0.7  # while somebody is unserved, cheap parties are seated first
    new_run_rate: float = 0.05  # the first party must start a run
    new_stop_rate: float = 0.2  # the first party must open a given stop
    ejection_rate: float = 0.5  # riders of listed stops may change runs to make room
    penalties: PenaltyParameters = PenaltyParameters()
    moves: MoveParameters = MoveParameters()


class FleetParameters(NamedTuple):
    """Settings for varying the number of vans. Rates are chances for each child."""

    fewer_rate: float = 0.35  # it must do with one van fewer than its parent
    more_rate: float = 0.1  # it gets one van more, free of the cost for the day
    same_rate: float = 0.7  # of the others: it may call out no further van
    patience: float = 3.0  # tries of one change of size after which its rate has halved


class DiveParameters(NamedTuple):
    """Settings for breeding by dives into the linear programme of archived runs."""

    rates: tuple[float, float] = (0.15, 0.6)  # of the children: when dives do worse, and better
    compared_children: int = 5  # the latest of each kind, by which that is judged
    rounds: int = 24  # of fixing runs, at about the most
    backtracks: int = 3
    most_parties: int = 1_200  # past this, the LP takes longer than the children that it replaces
    most_pivots: int = 3_000  # in one solve, which cannot be interrupted
    slack: float = 0.005  # how far above the best solution a dive may go, as a share of it
    most_runs: int = 3_000  # in the archive; past this, the less promising half goes
    moments: int = 30  # at which the vans of each kind are counted


class TidyParameters(NamedTuple):
    """Settings for tidying the vans' days where cost has no weight; see tidy.py."""

    waits_s: tuple[float, ...] = (600, 1200, 1800, 2700, 3600, 7200)  # the longest waits tried
    van_cost: float = 1e6  # in money: more than any saving by a further van
    steps_per_run: int = 60
    most_steps: int = 10_000
    temperature_s: float = 600.0  # of paid time


class Annealing(NamedTuple):
    """The length and the starting temperature of one child's simulated annealing.

    The first temperature is drawn between two shares of a stop's mean avoidable cost.
    """

    steps_per_party: int
    coolest_start: float
    hottest_start: float


class GeneticParameters(NamedTuple):
    """All the tuning values of the hybrid solver."""

    # Annealing
    sketch: Annealing = Annealing(1, 0.1, 0.1)  # the first generation, to show a plan at once
    founder: Annealing = Annealing(90, 0.7, 0.7)
    crossed: Annealing = Annealing(20, 0.05, 0.6)
    dived: Annealing = Annealing(15, 0.1, 0.5)
    fewer_vans: Annealing = Annealing(60, 0.3, 1.0)
    last_temperature: float = 0.025
    least_avoidable: float = 0.1  # share of the objective, where direct rides make up nearly all
    # Neighbourhoods
    neighbours: int = 100
    kerbs: int = 16  # the nearest stops that a party may open
    many_runs: int = 36  # with fewer, looking at all of them is as quick as finding the near ones
    smallest_focus: int = 25  # parties round which one child searches
    largest_focus: int = 200
    # Population
    founding_share: float = 0.25  # of the budget, so that a longer search has a larger population
    largest_population: int = 24
    first_spacing: float = 0.3  # the share of parties in which survivors must differ
    spacing_ends_at: float = 0.9  # the share of the budget by which that has fallen to 0
    dive: DiveParameters = DiveParameters()
    fleet: FleetParameters = FleetParameters()
    tidy: TidyParameters = TidyParameters()
    local_search: LocalSearchParameters = LocalSearchParameters()
