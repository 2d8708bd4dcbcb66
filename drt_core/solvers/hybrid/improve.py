"""Local search for one child: mutation and moves, accepted by simulated annealing."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.compiled.references import by_reference
from drt_core.model.matrices import Ints
from drt_core.model.problem import TOLERANCE
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import Model
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import Draft, copy_changes, refresh_day, size_of
from drt_core.solvers.hybrid.guide import IN_TIME, Guide
from drt_core.solvers.hybrid.recreate import draw_policy, recreate
from drt_core.solvers.hybrid.ruin import retry_unserved, ruin
from drt_core.solvers.hybrid.run_moves import has_broken_day, mend_days, relocate_run, trade_runs
from drt_core.solvers.hybrid.stop_moves import move_stops
from drt_core.solvers.hybrid.transcribe import read_genome, write_genome


class Schedule(NamedTuple):
    seed: int
    steps: int
    first_temperature: float  # in the objective's seconds
    last_temperature: float
    focus: Ints  # the parties round which it searches
    only_runs: bool = False  # runs may change cars, but stay as they are


class Child(NamedTuple):
    genome: Ints
    in_order: Ints
    draft: Draft  # both empty
    kept: Draft


class _Standing(NamedTuple):
    unserved_persons: int
    idle_cars: int
    cost: float


@kernel
def improve(model: Model, guide: Guide, schedule: Schedule, child: Child) -> tuple[int, int, float]:
    """Repair and improve the genome in place. Return its unserved persons, idle cars and cost."""
    np.random.seed(schedule.seed)
    drafts = by_reference(child.draft), by_reference(child.kept)
    best = _anneal(
        by_reference(model), by_reference(guide), schedule, child.genome, child.in_order, drafts
    )
    return best.unserved_persons, best.idle_cars, best.cost


@helper
def _anneal(
    model: Model,
    guide: Guide,
    schedule: Schedule,
    genome: Ints,
    in_order: Ints,
    drafts: tuple[Draft, Draft],
) -> _Standing:
    (draft, kept), tuning = drafts, guide.tuning
    current = best = _Standing(
        guide.persons, len(model.cars) if model.rules.use_every_car else 0, 0.0
    )
    for car in range(len(model.cars)):
        refresh_day(model, kept, car)
    read_genome(model, genome, in_order, draft)
    write_genome(kept, genome)

    temperature = schedule.first_temperature
    cooling = (schedule.last_temperature / temperature) ** (1 / max(schedule.steps, 1))
    for step in range(schedule.steps + 1):
        temperature *= cooling
        # Step 0 completes the genome as it came; each later one mutates, then tries some moves.
        for turn in range(1 + tuning.run_moves + tuning.stop_moves if step else 1):
            allowance = -temperature * np.log(1 - chance()) if step else np.inf
            party = schedule.focus[below(len(schedule.focus))]
            if step and (schedule.only_runs or 0 < turn <= tuning.run_moves):
                whole = _move_runs(model, guide, draft, party, allowance, not schedule.only_runs)
            elif turn == 0:
                whole = _mutate(
                    model, guide, draft, kept, current, party if step else NOBODY, allowance
                )
            else:
                closest = min(tuning.close_neighbours, guide.neighbours.shape[2])
                neighbour = guide.neighbours[IN_TIME, party, below(closest)]
                whole = move_stops(model, draft, party, neighbour, allowance)
            if size_of(draft.changed_cars) + size_of(draft.loose) == 0:
                continue
            changed = _standing_after(model, draft, kept, current)
            if whole and _beats(changed, current, allowance):
                current = changed
                copy_changes(draft, kept, draft)
                if _beats(current, best, -TOLERANCE):
                    best = current
                    write_genome(kept, genome)
            else:
                copy_changes(kept, draft, draft)
        if guide.halt[0]:
            break
    return best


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
    """Ruin round `centre`, if any, and recreate. False means that it was given up half-way."""
    first, retried, closed, cheap_cost = centre == NOBODY, NOBODY, NOBODY, 0.0
    if first:
        mend_days(model, draft)
    else:
        if current.unserved_persons:
            retried = retry_unserved(guide, draft)
        closed = ruin(
            model, guide, draft, retried if retried != NOBODY and chance() < 0.5 else centre
        )
    if retried != NOBODY and chance() < guide.tuning.cheapest_first_rate:
        cheap_cost = (
            current.cost / max(guide.persons - current.unserved_persons, 1) * (0.7 + chance())
        )
    policy = draw_policy(model, guide, retried != NOBODY or current.idle_cars > 0, first, closed)
    budget, ruined = np.inf, _standing_after(model, draft, kept, current)
    if retried == NOBODY and policy.penalties.excess == np.inf and not has_broken_day(draft):
        budget = (
            current.cost + allowance - ruined.cost
            if ruined.idle_cars == current.idle_cars == 0
            else np.inf
        )
    whole = recreate(model, guide, draft, policy, current.unserved_persons, cheap_cost, budget)
    if whole:
        mend_days(model, draft)
    return whole


@helper
def _move_runs(
    model: Model, guide: Guide, draft: Draft, party: int, allowance: float, may_split: bool
) -> bool:
    """Try a move of the party's run. False means that the draft must be undone."""
    if draft.parties[party].stop == NOBODY:
        return True
    stop = draft.parties[draft.parties[party].stop]
    if guide.has_long_days and chance() < guide.tuning.split_rate:
        return relocate_run(
            model, draft, stop.run, stop.rank if may_split and chance() < 0.5 else 0
        )
    for _ in range(4):
        if trade_runs(model, draft, stop.run, below(len(model.cars)), allowance):
            break
    return True


@helper
def _standing_after(model: Model, draft: Draft, kept: Draft, before: _Standing) -> _Standing:
    unserved_persons, idle_cars, cost = before
    for entry in range(size_of(draft.changed_cars)):
        car = draft.changed_cars[entry].member
        new, old = draft.days[car], kept.days[car]
        unserved_persons -= new.persons - old.persons
        cost += new.cost - old.cost
        if model.rules.use_every_car:
            idle_cars += int(new.count == 0) - int(old.count == 0)
    return _Standing(unserved_persons, idle_cars, cost)


@helper
def _beats(one: _Standing, other: _Standing, allowance: float) -> bool:
    if one.unserved_persons != other.unserved_persons:
        return one.unserved_persons < other.unserved_persons
    if one.idle_cars != other.idle_cars:
        return one.idle_cars < other.idle_cars
    return one.cost - other.cost < allowance
