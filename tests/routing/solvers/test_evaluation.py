"""The kernels' evaluation against its plain twin."""

import itertools

import numba
import numpy as np
import pytest

from drt_core.routing import segments as plain
from drt_core.routing.solvers import compiled_segments
from tests.tiny import SERVICE, every_run, problem_of, random_scenario


@numba.njit
def compiled_day(model, car, kerbs, stop_of, run_ends):
    """Stops are numbered inwards, run after run."""
    groups, order = model.parties.copy(), np.arange(len(kerbs))
    for stop, kerb in enumerate(kerbs):
        compiled_segments.start_group(groups[stop], kerb)
        for party in np.flatnonzero(stop_of == stop):
            compiled_segments.join_group(
                groups[stop], model.parties[party], model.walk_cost[party, kerb]
            )
    day, start = compiled_segments.departure(model.cars[car]), 0
    for end in run_ends:
        day = compiled_segments.chain(
            model, day, compiled_segments.run_segment(model, groups, order[start:], end - start)
        )
        start = end
    day = compiled_segments.chain(model, day, compiled_segments.arrival(model.cars[car]))
    return compiled_segments.cost_if_valid(model, model.cars[car], day) / 60


def test_both_give_each_day_the_same_verdict_and_cost():
    verdicts = []
    for seed in range(60):
        p = problem_of(random_scenario(seed, 4, 1, SERVICE).with_settings(fleet_size=1))
        model, runs = compiled_segments.compile_model(p), list(every_run(p))[::3][:25]
        for day in (*zip(runs), *itertools.permutations(runs, 2)):
            stops = [
                v
                for run in day
                for v in (run[::-1] if p.riders[run[0].riders[0]].from_hub else run)
            ]
            stop_of = {rider: number for number, stop in enumerate(stops) for rider in stop.riders}
            if len(stop_of) == sum(len(stop.riders) for stop in stops):
                kerbs, ends = np.array([stop.at for stop in stops]), np.cumsum(list(map(len, day)))
                found = compiled_day(
                    model,
                    0,
                    kerbs,
                    np.array([stop_of.get(n, -1) for n in range(p.n_parties)]),
                    ends,
                )
                expected = plain.duty_objective_min(p, plain.Duty(0, day))
                assert found == pytest.approx(np.inf if expected is None else expected)
                verdicts.append((len(day), expected is None))
    assert min(map(verdicts.count, itertools.product((1, 2), (True, False)))) >= 20
