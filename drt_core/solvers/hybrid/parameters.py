"""The hybrid solver's tuning values. docs/solvers.md says what they were tuned on."""

from typing import NamedTuple


class LocalSearchParameters(NamedTuple):
    """Rates are chances for each step."""

    # Ruin
    most_removed: int = 12  # parties, counting a crowded stop as `riders_per_stop`
    riders_per_stop: int = 4
    longest_string: int = 8  # stops
    string_rate: float = 0.5  # strings of stops, as opposed to single parties
    in_time_rate: float = 0.8  # neighbours in time and space, as opposed to space alone
    whole_run_rate: float = 0.05  # only where driving costs something
    most_retried: int = 14  # unserved parties that one step tries again
    hopeless_retries: float = (
        4.0  # of parties that no car could take alone, in n steps for n parties
    )
    # Recreate
    near_rate: float = 0.8  # steps that look only at the runs of a party's nearest neighbours
    near_neighbours: int = 50
    own_run_rate: float = 0.4
    most_blinks: float = (
        0.1  # a step's blink rate, the chance to pass an option over, is up to this
    )
    soft_rate: float = 0.03  # steps in which a half-built day may be late or long, at a penalty
    soft_rate_when_short: float = 0.2  # the same while somebody is unserved
    cheapest_first_rate: float = 0.7  # while somebody is unserved, seat the cheap parties first
    new_run_rate: float = 0.05  # the first party must start a run
    new_stop_rate: float = 0.2  # the first party must open a given listed stop
    closed_stop_rate: float = 0.2  # the listed stop that was emptied may not open again
    ejection_rate: float = 0.5  # riders of listed stops may change runs to make room
    # Moves
    stop_moves: int = 5  # for each step
    run_moves: int = 1
    close_neighbours: int = 20
    split_rate: float = 0.1  # of the moves of runs


class Annealing(NamedTuple):
    steps_per_party: int
    coolest_start: float  # the first temperature lies between these shares of a stop's mean cost
    hottest_start: float


class FleetParameters(NamedTuple):
    """Rates are chances for each child."""

    fewer_rate: float = 0.35  # it must do with one van fewer than its parent
    more_rate: float = 0.1  # it gets one van more, free of the cost for the day
    same_rate: float = 0.7  # of the others: it may call out no further van
    patience: float = 6.0  # tries of one change of size after which its rate has halved


class GeneticParameters(NamedTuple):
    sketch: Annealing = Annealing(1, 0.1, 0.1)  # the first generation, to show a plan at once
    founder: Annealing = Annealing(60, 0.8, 0.8)
    child: Annealing = Annealing(20, 0.05, 0.6)
    fewer_vans: Annealing = Annealing(60, 0.3, 1.0)
    dived: Annealing = Annealing(15, 0.1, 0.5)
    least_avoidable: float = 0.1
    last_temperature: float = 0.025  # as a share of a stop's mean cost
    neighbours: int = 100
    kerbs: int = 16  # the nearest stops that a party may open
    many_runs: int = 36
    smallest_focus: int = 25
    largest_focus: int = 200  # parties round which one child searches
    founding_share: float = 0.25  # of the budget, so that a longer search has a larger population
    largest_population: int = 24
    first_spacing: float = 0.3  # the share of parties in which survivors must differ
    spacing_ends_at: float = 0.9  # the share of the budget by which that has fallen to 0
    dive_rates: tuple[float, float] = (0.15, 0.6)
    compared_children: int = 5
    dive_rounds: int = 12
    dive_backtracks: int = 3
    dive_slack: float = 0.005  # how far above the best solution a dive may go, as a share of it
    archived_runs: int = 3_000
    van_tie_break: float = 50.0
    tidy_steps_per_run: int = 60
    fleet: FleetParameters = FleetParameters()
    local_search: LocalSearchParameters = LocalSearchParameters()
