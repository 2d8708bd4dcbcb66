"""Moves that shift whole runs within and between days, and the repair of broken days."""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import helper
from drt_core.routing.solvers.compiled_segments import (
    CompiledSegment,
    Model,
    chain,
    cost_if_valid,
    violation,
)
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import (
    Draft,
    day_with,
    free_from_s,
    is_broken,
    refresh_day,
    size_of,
    stored,
)
from drt_core.routing.solvers.hybrid.draft_changes import (
    drop_stops,
    give_to_car,
    new_run,
    set_stops,
    take_from_car,
)
from drt_core.routing.solvers.hybrid.guide import Guide
from drt_core.routing.solvers.random_draws import below, chance


class _Span(NamedTuple):
    """The runs of a day from the position `start` up to `end`."""

    car: int
    start: int
    end: int


@helper
def give_to_cheapest_car(model: Model, draft: Draft, run: int) -> bool:
    """Put a run that has no car where it adds least. Return False if no day can take it."""
    segment, n_cars = stored(draft.runs[run].segment), len(model.cars)
    least, best_car, best_position, car = np.inf, NOBODY, 0, below(n_cars)
    for _ in range(n_cars):
        car = car + 1 if car + 1 < n_cars else 0
        day, vehicle = draft.days[car], model.cars[car]
        if day.count < vehicle.max_runs and segment.load <= vehicle.seats:
            for position in range(day.count + 1):
                longer = day_with(model, draft, car, position, position, segment)
                added = cost_if_valid(model, vehicle, longer) - day.cost
                if added < least:
                    least, best_car, best_position = added, car, position
    if best_car != NOBODY:
        give_to_car(model, draft, run, best_car, best_position)
    return best_car != NOBODY


@helper
def move_runs(
    model: Model, guide: Guide, draft: Draft, party: int, allowance: float, may_split: bool
) -> bool:
    """Try a move of a party's run. False means that the draft is broken, and must be undone."""
    if draft.parties[party].stop == NOBODY:
        return True
    stop = draft.parties[draft.parties[party].stop]
    if guide.has_long_days and chance() < guide.tuning.moves.relocate_rate:
        return _relocate(model, draft, stop.run, stop.rank if may_split and below(2) else 0)
    for _ in range(guide.tuning.moves.trades):
        if _trade(model, guide, draft, stop.run, below(len(model.cars)), allowance):
            break
    return True


@helper
def _relocate(model: Model, draft: Draft, run: int, split_at: int) -> bool:
    """Move a run to where it costs least; in two parts, if `split_at` is a rank above 0."""
    car, count = draft.runs[run].car, draft.runs[run].count
    take_from_car(model, draft, run)
    if split_at:
        inner = new_run(draft)
        set_stops(model, draft, inner, draft.order[run, split_at:], count - split_at)
        set_stops(model, draft, run, draft.order[run], split_at)
        if not give_to_cheapest_car(model, draft, inner):
            return False
    return give_to_cheapest_car(model, draft, run) and not is_broken(draft, car)


@helper
def _spans_to_trade(
    model: Model, guide: Guide, draft: Draft, run: int, other: int
) -> tuple[_Span, _Span]:
    """Choose two spans to swap: one round `run`, and what `other` does at about that time."""
    moves, car, start = guide.tuning.moves, draft.runs[run].car, draft.runs[run].position
    count, other_count = draft.days[car].count, draft.days[other].count
    if model.cars[other].max_runs == 1:
        return _Span(car, start, start + 1), _Span(other, 0, other_count)
    cut, latest_s = other_count, draft.runs[run].segment.closes_s
    while cut and (
        free_from_s(model, draft.gaps[other, cut].before) > latest_s
        or chance() < moves.earlier_rate
    ):
        cut -= 1
    draw = chance()
    if draw < moves.tail_rate:
        return _Span(car, start, count), _Span(other, cut, other_count)
    if draw < moves.tail_rate + moves.head_rate:
        return _Span(car, 0, start + 1), _Span(other, 0, min(cut + 1, other_count))
    given, taken = 1 + int(below(5) == 0), below(2) + int(below(5) == 0)
    return _Span(car, start, min(start + given, count)), _Span(
        other, cut, min(cut + taken, other_count)
    )


@helper
def _trade(
    model: Model, guide: Guide, draft: Draft, run: int, other: int, allowance: float
) -> bool:
    """Try swapping runs between the day that holds `run` and the day of the car `other`.

    The swap is made if both days then keep every rule, and together cost less than `allowance`
    more. Return whether it was made.
    """
    car = draft.runs[run].car
    if other == car:
        return False
    mine, theirs = _spans_to_trade(model, guide, draft, run, other)
    cost = cost_if_valid(model, model.cars[other], _spliced(model, draft, theirs, mine))
    if cost < np.inf:
        cost += cost_if_valid(model, model.cars[car], _spliced(model, draft, mine, theirs))
    if not cost - draft.days[car].cost - draft.days[other].cost < allowance:
        return False
    counts = _list_runs(draft, 0, mine, theirs), _list_runs(draft, 1, theirs, mine)
    for row, changed in enumerate((car, other)):
        draft.days[changed].count = counts[row]
        for position in range(counts[row]):
            draft.gaps[changed, position].run = draft.scratch[row, position]
        refresh_day(model, draft, changed)
    return True


@helper
def _spliced(model: Model, draft: Draft, cut: _Span, gift: _Span) -> CompiledSegment:
    day = stored(draft.gaps[cut.car, cut.start].before)
    for position in range(gift.start, gift.end):
        day = chain(model, day, stored(draft.runs[draft.gaps[gift.car, position].run].segment))
    return chain(model, day, stored(draft.gaps[cut.car, cut.end].after))


@helper
def _list_runs(draft: Draft, row: int, cut: _Span, gift: _Span) -> int:
    """Write the runs of the spliced day into a row of the scratch. Return how many there are."""
    count = 0
    for span in (
        _Span(cut.car, 0, cut.start),
        gift,
        _Span(cut.car, cut.end, draft.days[cut.car].count),
    ):
        for position in range(span.start, span.end):
            draft.scratch[row, count] = draft.gaps[span.car, position].run
            count += 1
    return count


@helper
def has_broken_day(draft: Draft) -> bool:
    """Whether any day that this step has changed breaks a rule."""
    broken = False
    for entry in range(size_of(draft.changed_cars)):
        broken |= is_broken(draft, draft.changed_cars[entry].member)
    return broken


@helper
def mend_days(model: Model, guide: Guide, draft: Draft) -> None:
    """Mend each changed day that breaks a rule by a trade, or else by giving up runs."""
    for entry in range(size_of(draft.changed_cars)):
        car = draft.changed_cars[entry].member
        while is_broken(draft, car) and not _mend_by_trade(model, guide, draft, car):
            run = _most_harmful_run(model, draft, car)
            drop_stops(model, draft, run, 0, draft.runs[run].count)


@helper
def _mend_by_trade(model: Model, guide: Guide, draft: Draft, car: int) -> bool:
    count, n_cars = draft.days[car].count, len(model.cars)
    for position in range(count):
        if draft.runs[draft.gaps[car, position].run].segment.late_s > 1e-3:
            return False  # no car can help a run that is broken in itself
    other = below(n_cars)
    for _ in range(n_cars):
        other = other + 1 if other + 1 < n_cars else 0
        for _ in range(guide.tuning.moves.mending_trades if model.cars[other].max_runs > 1 else 1):
            if _trade(model, guide, draft, draft.gaps[car, below(count)].run, other, np.inf):
                return True
    return False


@helper
def _most_harmful_run(model: Model, draft: Draft, car: int) -> int:
    least_s, worst = np.inf, draft.gaps[car, 0].run
    for position in range(draft.days[car].count):
        rest = _spliced(model, draft, _Span(car, position, position + 1), _Span(car, 0, 0))
        excess_s, lack_s = violation(model, model.cars[car], rest)
        if excess_s + lack_s < least_s:
            least_s, worst = excess_s + lack_s, draft.gaps[car, position].run
    return int(worst)
