"""Moves that shift whole stops, with their riders, within and between routes."""

from drt_core.compiled import helper
from drt_core.model.matrices import Ints
from drt_core.solvers.chance import below, chance
from drt_core.solvers.evaluation import Model, fits, summarise
from drt_core.solvers.genome import NOBODY
from drt_core.solvers.hybrid.draft import Desk, Draft, drop_stops, refresh, summary_of, touch

_CLOSE_NEIGHBOURS = 20


@helper
def try_move(model: Model, draft: Draft, desk: Desk, neighbours: Ints, allowance: float) -> None:
    """Try a move that brings the first of `neighbours` and another together in one route.

    It is made if it adds less cost than `allowance`.
    """
    party, neighbour = neighbours[0], neighbours[below(min(_CLOSE_NEIGHBOURS, len(neighbours)))]
    one, other = draft.parties[party].stop, draft.parties[neighbour].stop
    if one == other or NOBODY in (one, other):
        return
    if draft.parties[one].car == draft.parties[other].car:
        _reorder(model, draft, desk, one, other, allowance)
    else:
        _exchange(model, draft, desk, one, other, allowance)


@helper
def _reorder(
    model: Model, draft: Draft, desk: Desk, one: int, other: int, allowance: float
) -> None:
    """Between two stops of a route, reverse the stretch or swap two parts of it."""
    car, ranks = draft.parties[one].car, (draft.parties[one].rank, draft.parties[other].rank)
    count, order = draft.routes[car].count, draft.order[car]
    start, end = min(ranks), max(ranks) + 1
    if chance() < 0.5:
        start += 1
    elif chance() < 0.8:
        end -= 1
    if chance() < 0.1:
        start = 0
    if end - start < 2:
        return
    filled = _append(desk.first, 0, order, 0, start, False)
    if chance() < 0.4:
        filled = _append(desk.first, filled, order, start, end, True)
    else:
        cut = start + 1 + below(end - start - 1)
        filled = _append(desk.first, filled, order, cut, end, chance() < 0.25)
        filled = _append(desk.first, filled, order, start, cut, chance() < 0.25)
    _append(desk.first, filled, order, end, count, False)
    summary = summarise(model, draft.parties, desk.first, count)
    if summary.cost - draft.routes[car].cost < allowance and fits(model, summary, car):
        _assign(model, draft, desk, car, desk.first, count)


@helper
def _exchange(
    model: Model, draft: Draft, desk: Desk, one: int, other: int, allowance: float
) -> None:
    """Swap the heads of two routes, or short stretches, so that `one` comes just before `other`."""
    car_a, end_a = draft.parties[one].car, draft.parties[one].rank + 1
    car_b, end_b = draft.parties[other].car, draft.parties[other].rank + below(2)
    start_a = start_b = 0
    if chance() < 0.6:
        start_a, start_b = max(end_a - 1 - below(3), 0), max(end_b - below(3), 0)
    count_a = _splice(draft, desk.first, (car_a, start_a, end_a), (car_b, start_b, end_b))
    count_b = _splice(draft, desk.second, (car_b, start_b, end_b), (car_a, start_a, end_a))
    if count_a == 0:
        return
    route_a = summarise(model, draft.parties, desk.first, count_a)
    route_b = summarise(model, draft.parties, desk.second, count_b)
    before = draft.routes[car_a].cost + draft.routes[car_b].cost
    if route_a.cost + route_b.cost - before < allowance:
        for _ in range(2):
            if fits(model, route_a, car_a) and fits(model, route_b, car_b):
                _assign(model, draft, desk, car_a, desk.first, count_a)
                _assign(model, draft, desk, car_b, desk.second, count_b)
                return
            car_a, car_b = car_b, car_a


@helper
def _splice(draft: Draft, into: Ints, cut: tuple[int, int, int], gift: tuple[int, int, int]) -> int:
    """Write a route with its stretch `cut` replaced by `gift`. Both are (car, start, end)."""
    (car, start, end), (giver, gift_start, gift_end) = cut, gift
    filled = _append(into, 0, draft.order[car], 0, start, False)
    filled = _append(into, filled, draft.order[giver], gift_start, gift_end, False)
    return _append(into, filled, draft.order[car], end, draft.routes[car].count, False)


@helper
def _append(into: Ints, filled: int, order: Ints, start: int, end: int, backwards: bool) -> int:
    for step in range(end - start):
        into[filled + step] = order[end - 1 - step if backwards else start + step]
    return filled + end - start


@helper
def _assign(model: Model, draft: Draft, desk: Desk, car: int, order: Ints, count: int) -> None:
    for rank in range(count):
        draft.order[car, rank] = order[rank]
    draft.routes[car].count = count
    touch(draft, desk, car)
    refresh(model, draft, car)


@helper
def try_other_cars(model: Model, draft: Draft, desk: Desk, car: int, tries: int) -> bool:
    """Swap cars with another route, or with an idle car, if both then keep every rule."""
    count, n_cars = draft.routes[car].count, len(draft.routes)
    if count == 0:
        return False
    summary, other = summary_of(model, draft, car), below(n_cars)
    for _ in range(tries):
        other = other + 1 if other + 1 < n_cars else 0
        if other == car or draft.routes[other].persons > model.cars[car].seats:
            continue
        other_count = draft.routes[other].count
        if fits(model, summary, other) and (
            other_count == 0 or fits(model, summary_of(model, draft, other), car)
        ):
            for rank in range(count):
                desk.first[rank] = draft.order[car, rank]
            _assign(model, draft, desk, car, draft.order[other], other_count)
            _assign(model, draft, desk, other, desk.first, count)
            return True
    return False


@helper
def settle(model: Model, draft: Draft, desk: Desk) -> None:
    """Find another car for each changed route that breaks a rule, or else give the route up."""
    for entry in range(desk.tally[0].touched):
        car = desk.touched[entry]
        route = draft.routes[car]
        if route.excess_s + route.lack_s > 0 and not try_other_cars(
            model, draft, desk, car, len(draft.routes)
        ):
            _give_up(model, draft, desk, car)


@helper
def _give_up(model: Model, draft: Draft, desk: Desk, car: int) -> None:
    # Parties that this step has seated are on the loose list already.
    kept = 0
    for entry in range(desk.tally[0].loose):
        stop = draft.parties[desk.loose[entry]].stop
        if stop == NOBODY or draft.parties[stop].car != car:
            desk.loose[kept] = desk.loose[entry]
            kept += 1
    desk.tally[0].loose = kept
    drop_stops(draft, desk, car, 0, draft.routes[car].count)
    refresh(model, draft, car)
