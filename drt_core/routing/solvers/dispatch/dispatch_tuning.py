"""The dispatcher's tuning values. docs/benchmarks.md says what they were tuned and tried on."""

from typing import NamedTuple


class DispatchParameters(NamedTuple):
    """Settings for answering a booking. Rates are chances for each step."""

    # The usual effort. It goes by the fleet, since the number of bookings is yet to be seen.
    steps_per_car: int = 20  # of ruin and recreate, for each booking
    most_steps: int = 120
    rescue_factor: int = 10  # that many times more are spent on a party before it is refused
    evening_iterations: float = 0.08  # of `hybrid`, for each party that is known beforehand
    least_evening_iterations: int = 4
    private_evening_factor: int = 3  # a private car has one run, which later searches change little
    # Ruin and recreate
    neighbours: int = 60  # the parties round a booking that may be moved
    jitter_s: float = 300.0  # breaks ties between them, since many share a train
    most_removed: int = 10
    whole_run_rate: float = 0.3  # for each party that is removed
    newcomer_rate: float = 0.3  # the new party is removed too, so that it may change its stop
    left_out_first_rate: float = 0.7
    run_move_rate: float = 0.3
    temperature_s: float = 100.0  # of riders' time
    # Pressure rises from 0 to 1 with the share of the vans' time that is taken round a trip.
    calm: float = 0.25
    tight: float = 0.7
    reach_s: float = 1800.0  # how far "round" goes, before and after
    # A van's second is priced at so many seconds of a rider, to keep room for later bookings.
    evening_price: float = 12.0
    busy_price: float = 15.0  # under full pressure
    # A run for a train starts this much sooner than it must: with no pressure, and with full.
    in_hand_s: tuple[float, float] = (180.0, 1080.0)
    # How far from the time that it wants a party is seated, where no promise limits that.
    waits_s: tuple[float, float] = (1800.0, 7200.0)

    def usual_steps(self, n_cars: int) -> int:
        return min(self.steps_per_car * n_cars, self.most_steps)
