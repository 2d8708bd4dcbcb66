"""All that the dispatcher knows and has promised, in the form that kernels take.

Its drafts hold only the runs that can still change. Each car of its model starts where, and when,
its last settled run ends. Each accepted party's window and walk are narrowed to its promise. So
`hybrid`'s moves keep the promises by keeping the rules.
"""

from typing import NamedTuple

import numpy as np

from drt_core.compiled import Records, helper, inlined
from drt_core.model.matrices import Floats, Ints
from drt_core.routing.solvers.compiled_segments import Model
from drt_core.routing.solvers.dispatch.dispatch_tuning import DispatchParameters
from drt_core.routing.solvers.genome import NOBODY
from drt_core.routing.solvers.hybrid.draft import Draft, copy_changes, note, size_of

_TRIP = np.dtype(
    [
        ("held", "i8"),  # 1 once a car has set off for the party, or has it on board
        ("misses", "i8"),  # the steps for which the present search has left it out
        ("in_hand_s", "f8"),  # by how much its run should start sooner than it must
        # The rest hold once its run is settled.
        ("car", "i8"),
        ("run", "i8"),  # how many of the car's runs come before
        ("rank", "i8"),  # of its stop, in driving order
        ("kerb", "i8"),
        ("depart_s", "f8"),
        ("stop_s", "f8"),
        ("hub_s", "f8"),
    ]
)
_DUTY = np.dtype(
    [
        ("is_van", "?"),
        ("is_rostered", "?"),
        ("runs", "i8"),  # that are settled
        ("done_s", "f8"),  # when the last of them ends
        ("outlook", "i8"),  # a hash of its next run, as last written down
    ]
)


class Desk(NamedTuple):
    """What has become of each party and car, and room for a search's lists."""

    trips: Records  # by party
    duties: Records  # by car
    accepted: Ints  # the parties in the order of booking, then NOBODY
    near: Ints  # the parties that the present search may move, the nearest first
    apart_s: Floats  # of each of these
    outlooks: Ints  # rows of a car, its count of settled runs, its next run's calls, and NOBODY
    n_outlooks: Ints  # one count
    tuning: DispatchParameters


class Drafts(NamedTuple):
    """Three copies of the plan for the rest of the day. They differ only during a search."""

    tried: Draft  # which each step changes
    kept: Draft  # the last that a search accepted, perhaps with somebody left out
    safe: Draft  # the best that keeps every promise


def new_desk(model: Model, draft: Draft, tuning: DispatchParameters) -> Desk:
    """Return the desk of a day on which nothing has happened yet."""
    n_parties, n_cars = len(model.parties), len(model.cars)
    return Desk(
        trips=np.zeros(n_parties, _TRIP),
        duties=np.zeros(n_cars, _DUTY),
        accepted=np.full(n_parties + 1, NOBODY),
        near=np.zeros(tuning.neighbours + 1, np.int64),
        apart_s=np.zeros(tuning.neighbours + 1),
        outlooks=np.zeros((len(draft.runs) + n_cars + 1, draft.order.shape[1] + 3), np.int64),
        n_outlooks=np.zeros(1, np.int64),
        tuning=tuning,
    )


@inlined
def boarding_s(party: Records) -> tuple[float, float]:
    """Return the window in which a party may board, in the day's own time."""
    if party.from_hub:
        return -party.hub_latest_s, -party.hub_earliest_s
    return party.earliest_s, party.latest_s


@helper
def set_boarding(party: Records, first_s: float, last_s: float) -> None:
    if party.from_hub:
        party.hub_earliest_s, party.hub_latest_s = -last_s, -first_s
    else:
        party.earliest_s, party.latest_s = first_s, last_s


@helper
def narrow_boarding(party: Records, first_s: float, last_s: float) -> None:
    """Keep a party's boarding between these two times as well."""
    opens_s, closes_s = boarding_s(party)
    set_boarding(party, max(first_s, opens_s), min(last_s, closes_s))


@helper
def share_log(source: Draft, target: Draft) -> None:
    """Add all that one draft's undo log names to another's."""
    _add_all(source.changed_cars, target.changed_cars)
    _add_all(source.changed_runs, target.changed_runs)
    _add_all(source.loose, target.loose)


@helper
def _add_all(numbers: Records, target: Records) -> None:
    for entry in range(size_of(numbers)):
        note(target, numbers[entry].member)


@helper
def make_alike(source: Draft, one: Draft, other: Draft) -> None:
    """Make two drafts equal `source`, wherever its undo log says that they differ."""
    share_log(source, other)
    copy_changes(source, other, other)
    copy_changes(source, one, source)
