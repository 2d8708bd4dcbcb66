"""Local search for one child: mutation and moves, accepted by simulated annealing."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.compiled.references import by_reference
from drt_core.model.matrices import Ints
from drt_core.routing.problem import TOLERANCE
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, copy_changes, refresh_day, size_of
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.hybrid.policy import draw_policy
from drt_core.routing.solvers.hybrid.recreate import Limits, recreate, seat_cheap_ones
from drt_core.routing.solvers.hybrid.ruin import retry_unserved, ruin
from drt_core.routing.solvers.hybrid.run_moves import has_broken_day, mend_days, move_runs
from drt_core.routing.solvers.hybrid.stop_moves import move_stops
from drt_core.routing.solvers.hybrid.transcribe import read_genome, write_genome
from drt_core.routing.solvers.random_draws import below, chance


class Schedule(NamedTuple):
    """The seed, length, temperatures and focus of one child's annealing."""

    seed: int
    steps: int
    first_temperature: float  # in the objective's seconds
    last_temperature: float
    focus: Ints  # the parties round which it searches
    only_runs: bool = False  # runs may change cars, but stay as they are


class Child(NamedTuple):
    genome: Ints
    in_order: Ints


class _Standing(NamedTuple):
    unserved_persons: int
    idle_cars: int
    cost: float


@kernel
def improve(
    model: Model, guide: Guide, schedule: Schedule, child: Child, draft: Draft, kept: Draft
) -> tuple[int, int, float]:
    """Repair and improve the genome in place. Return its unserved persons, idle cars and cost.

    Both drafts must be new. Steps change `draft`, and `kept` holds what was last accepted.
    """
    np.random.seed(schedule.seed)
    shared, drafts = (
        (by_reference(model), by_reference(guide)),
        (by_reference(draft), by_reference(kept)),
    )
    best = _anneal(*shared, schedule, child, *drafts)
    return best.unserved_persons, best.idle_cars, best.cost


@helper
def _anneal(
    model: Model, guide: Guide, schedule: Schedule, child: Child, draft: Draft, kept: Draft
) -> _Standing:
    current = best = _complete(model, guide, child, draft, kept)
    write_genome(kept, child.genome)
    moves, temperature = guide.tuning.moves, schedule.first_temperature
    cooling = (schedule.last_temperature / temperature) ** (1 / max(schedule.steps, 1))
    for _ in range(schedule.steps):
        temperature *= cooling
        for turn in range(1 + moves.of_runs + moves.of_stops):
            allowance = -temperature * np.log(1 - chance())
            party = schedule.focus[below(len(schedule.focus))]
            if schedule.only_runs or 0 < turn <= moves.of_runs:
                whole = move_runs(model, guide, draft, party, allowance, not schedule.only_runs)
            elif turn == 0:
                whole = _mutate(model, guide, draft, kept, current, party, allowance)
            else:
                whole = move_stops(model, guide, draft, party, allowance)
            if size_of(draft.changed_cars) + size_of(draft.loose) == 0:
                continue
            changed = _standing_after(model, guide, draft, kept, current)
            if not (whole and _beats(changed, current, allowance)):
                copy_changes(kept, draft, draft)
                continue
            current = changed
            copy_changes(draft, kept, draft)
            if _beats(current, best, -TOLERANCE):
                best = current
                write_genome(kept, child.genome)
        if guide.halt[0]:
            break
    return best


@helper
def _complete(model: Model, guide: Guide, child: Child, draft: Draft, kept: Draft) -> _Standing:
    """Make both drafts a valid solution that keeps what it can of the genome."""
    empty = _Standing(guide.persons, 0, 0.0)
    for car in range(len(model.cars)):
        refresh_day(model, kept, car)
    read_genome(model, child.genome, child.in_order, draft)
    mend_days(model, guide, draft)
    policy = draw_policy(model, guide, True, True, NOBODY)
    recreate(model, guide, draft, policy, Limits(guide.persons, np.inf))
    mend_days(model, guide, draft)
    standing = _standing_after(model, guide, draft, kept, empty)
    copy_changes(draft, kept, draft)
    return standing


@helper
def _mutate(
    model: Model,
    guide: Guide,
    draft: Draft,
    kept: Draft,
    current: _Standing,
    centre: int,
    allowance: float,
) -> bool:
    """Ruin round `centre`, and recreate. False means that it was given up half-way."""
    retried = retry_unserved(guide, draft) if current.unserved_persons else NOBODY
    closed_kerb = ruin(
        model, guide, draft, retried if retried != NOBODY and chance() < 0.5 else centre
    )
    policy = draw_policy(
        model, guide, retried != NOBODY or current.idle_cars > 0, False, closed_kerb
    )
    ruined, most_cost = _standing_after(model, guide, draft, kept, current), np.inf
    if retried != NOBODY:
        if chance() < guide.tuning.cheapest_first_rate:
            mean_cost = current.cost / max(guide.persons - current.unserved_persons, 1)
            seat_cheap_ones(model, guide, draft, policy, mean_cost * (0.7 + chance()))
    elif policy.penalties.excess == np.inf and not (ruined.idle_cars or has_broken_day(draft)):
        most_cost = current.cost + allowance - ruined.cost  # only here is cost all that counts
    whole = recreate(model, guide, draft, policy, Limits(current.unserved_persons, most_cost))
    if whole:
        mend_days(model, guide, draft)
    return whole


@helper
def _standing_after(
    model: Model, guide: Guide, draft: Draft, kept: Draft, before: _Standing
) -> _Standing:
    """Return the standing of `draft`, given that of `kept` and the cars in which they differ."""
    unserved_persons, _, cost = before
    for entry in range(size_of(draft.changed_cars)):
        car = draft.changed_cars[entry].member
        new, old = draft.days[car], kept.days[car]
        unserved_persons -= new.persons - old.persons
        cost += new.cost - old.cost
    idle_cars = _count_idle(guide, draft) if model.rules.use_every_car else 0
    return _Standing(unserved_persons, idle_cars, cost)


@helper
def _count_idle(guide: Guide, draft: Draft) -> int:
    """Count the cars of the fleet that have no run. A van's shifts stand side by side."""
    used, last_used = 0, NOBODY
    for car in range(len(guide.owner)):
        if draft.days[car].count and guide.owner[car] != last_used:
            used, last_used = used + 1, guide.owner[car]
    return int(guide.owner[-1] + 1 - used)


@helper
def _beats(one: _Standing, other: _Standing, allowance: float) -> bool:
    if one.unserved_persons != other.unserved_persons:
        return one.unserved_persons < other.unserved_persons
    if one.idle_cars != other.idle_cars:
        return one.idle_cars < other.idle_cars
    return one.cost - other.cost < allowance
