"""Local search for one child: mutation and moves, accepted by simulated annealing."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper, kernel
from drt_core.model.matrices import Floats, Ints
from drt_core.model.problem import TOLERANCE
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import Model
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import Desk, Draft, copy_changes, read_genome, write_genome
from drt_core.solvers.hybrid.moves import settle, try_move, try_other_cars
from drt_core.solvers.hybrid.recreate import draw_mood, recreate, seat_bargains
from drt_core.solvers.hybrid.ruin import ruin

_MOVES_PER_STEP = 6


class Guide(NamedTuple):
    """What all children of one search share."""

    neighbours: Ints  # party × closeness, starting with the party itself
    drive_to_s: Floats  # `drive_s` transposed, so that the ways to one party lie side by side
    persons: int
    halt: Ints  # one flag; any thread may raise it


class Schedule(NamedTuple):
    seed: int
    steps: int
    first_temperature: float  # person-seconds
    last_temperature: float
    focus: Ints  # the parties round which it searches


class _Standing(NamedTuple):
    unserved_persons: int
    idle_cars: int
    cost: float


@kernel
def improve(
    model: Model, guide: Guide, schedule: Schedule, genome: Ints, room: tuple[Draft, Draft, Desk]
) -> tuple[int, int, float]:
    """Repair and improve `genome` in place. Return its unserved persons, idle cars and cost."""
    draft, kept, desk = room
    np.random.seed(schedule.seed)
    current = best = _Standing(guide.persons, len(model.cars) if model.use_every_car else 0, 0.0)
    read_genome(model, genome, draft, desk)
    write_genome(kept, genome)

    temperature = schedule.first_temperature
    cooling = (schedule.last_temperature / temperature) ** (1 / max(schedule.steps, 1))
    for step in range(schedule.steps + 1):
        temperature *= cooling
        # Step 0 completes the genome as it came; each later one mutates, then tries some moves.
        for turn in range(_MOVES_PER_STEP + 1 if step else 1):
            allowance = -temperature * np.log(1 - chance()) if step else np.inf
            party, whole = schedule.focus[below(len(schedule.focus))], True
            if turn == 0:
                whole = _mutate(model, guide, draft, desk, current, party if step else NOBODY)
            elif turn == 1:
                try_other_cars(model, draft, desk, below(len(model.cars)), min(len(model.cars), 4))
            else:
                try_move(model, draft, desk, guide.neighbours[party], allowance)
            changed = _standing_after(model, draft, kept, desk, current)
            if whole and _beats(changed, current, allowance):
                current = changed
                copy_changes(draft, kept, desk)
                if _beats(current, best, -TOLERANCE):
                    best = current
                    write_genome(kept, genome)
            else:
                copy_changes(kept, draft, desk)
        if guide.halt[0]:
            break
    return best.unserved_persons, best.idle_cars, best.cost


@helper
def _mutate(
    model: Model, guide: Guide, draft: Draft, desk: Desk, current: _Standing, centre: int
) -> bool:
    """Ruin round `centre`, if any, and recreate. False means that it was given up half-way."""
    first = centre == NOBODY
    short_of_seats = current.unserved_persons > 0 and not first
    mood = draw_mood(model, current.unserved_persons + current.idle_cars > 0, first)
    if first:
        settle(model, draft, desk)
    else:
        ruin(model, draft, desk, guide.neighbours, centre, short_of_seats)
    if short_of_seats and chance() < 0.7:
        usual_cost = current.cost / max(guide.persons - current.unserved_persons, 1)
        seat_bargains(model, draft, desk, guide.drive_to_s, mood, usual_cost * (0.7 + chance()))
    whole = recreate(model, draft, desk, guide.drive_to_s, mood, current.unserved_persons)
    if whole:
        settle(model, draft, desk)
    return whole


@helper
def _standing_after(
    model: Model, draft: Draft, kept: Draft, desk: Desk, before: _Standing
) -> _Standing:
    unserved_persons, idle_cars, cost = before
    for entry in range(desk.tally[0].touched):
        new, old = draft.routes[desk.touched[entry]], kept.routes[desk.touched[entry]]
        unserved_persons -= new.persons - old.persons
        cost += new.cost - old.cost
        if model.use_every_car:
            idle_cars += int(new.count == 0) - int(old.count == 0)
    return _Standing(unserved_persons, idle_cars, cost)


@helper
def _beats(one: _Standing, other: _Standing, allowance: float) -> bool:
    if one.unserved_persons != other.unserved_persons:
        return one.unserved_persons < other.unserved_persons
    if one.idle_cars != other.idle_cars:
        return one.idle_cars < other.idle_cars
    return one.cost - other.cost < allowance
