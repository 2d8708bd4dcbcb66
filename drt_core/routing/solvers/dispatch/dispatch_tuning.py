"""The dispatcher's tuning values. docs/benchmarks.md says what they were tuned and tried on."""

from typing import NamedTuple

USUAL_STEPS = 40  # of ruin and recreate, for each booking; more of them refuse hardly fewer


class DispatchParameters(NamedTuple):
    """Settings for answering a booking. Rates are chances for each step."""

    # Effort, for each of a booking's steps
    rescue_factor: int = 10  # steps that are spent on a party before it is refused
    evening_iterations: float = 0.25 / USUAL_STEPS  # of `hybrid`, for each party known beforehand
    least_evening_parties: int = 40  # fewer get the iterations of this many
    # Ruin and recreate
    neighbours: int = 30  # the parties round a booking that may be moved
    jitter_s: float = 300.0  # breaks ties between them, since many share a train
    most_removed: int = 6
    whole_run_rate: float = 0.3  # for each party that is removed
    newcomer_rate: float = 0.3  # the new party is removed too, so that it may change its stop
    left_out_first_rate: float = 0.7
    run_move_rate: float = 0.3
    temperature_s: float = 100.0  # of riders' time
    # A van's second is priced at so many seconds of a rider, to keep room for later bookings.
    evening_price: float = 10.0
    busy_price: float = 15.0  # when the vans are `tight`; it is 0 while they are `calm`
    calm: float = 0.25  # the share of their time that is taken, round a party's trip
    tight: float = 0.7
    reach_s: float = 1800.0  # how far "round" goes, before and after
    # How far from the time that it wants a party is seated, where no promise limits that.
    waits_s: tuple[float, float] = (1800.0, 7200.0)
    least_in_hand_s: float = 180.0
    more_in_hand_s: float = 900.0
    window_lead: float = 1.0
    window_detour: float = 0.0
    x: float = 0.0
    y: float = 0.0
