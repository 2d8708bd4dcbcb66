"""The street corners at which a van may stop for riders who walk there."""

from typing import NamedTuple

import numpy as np

from drt_core.model.matrices import Floats, Ints
from drt_core.roads.access.kerbs import Kerbs, as_keys
from drt_core.roads.graph.street_shapes import Shapes
from drt_core.roads.graph.streets import STREET, Flags, Streets

SPACING_M = 250
_FASTEST_KMH = 61  # as driven, so that a limit of 80 km/h is too fast: few maps tag pavements
_NAMED_AFTER_M = 300


class Corners(NamedTuple):
    """A road network's corners, those of through roads first."""

    points: Floats  # (lat, lon)
    names: list[str]


class _Arms(NamedTuple):
    """The streets that leave each junction, by junction and then with the main one first."""

    junction: Ints
    edge: Ints
    one_way: Flags
    points: Floats  # by junction


def find_corners(kerbs: Kerbs, names: list[str]) -> Corners:
    """Return the safe junctions of three streets or more, thinned to `SPACING_M`."""
    shapes, paths = kerbs.ground.roads, kerbs.ground.paths.streets
    roads = shapes.streets
    speed_kmh = (3.6 * roads.length_m / np.maximum(roads.time_s, 1e-9)).round()
    arms = _arms_of(roads, speed_kmh)
    arm_count = np.bincount(arms.junction)
    first_arm = arm_count.cumsum() - arm_count
    streets = [_streets(own, names) for own in np.split(roads.name[arms.edge], first_arm[1:])]
    has_two_names = np.array([len(own) > 1 for own in streets])

    # One bad arm is enough: the mouth of a slip road or the foot of a bridge is no place to wait.
    is_bad = ~kerbs.usable | roads.unsafe | (speed_kmh > _FASTEST_KMH)
    is_safe = np.bincount(arms.junction, is_bad[arms.edge]) == 0
    # Where a road only parts into its carriageways, or meets a roundabout, there is no corner.
    is_a_fork = (np.bincount(arms.junction, arms.one_way) >= 2) & ~has_two_names
    public_paths = as_keys(paths.points[paths.point_start[:-1][paths.part >= 0]])
    is_walked = np.isin(as_keys(arms.points), public_paths)
    fit = np.flatnonzero((arm_count >= 3) & is_safe & ~is_a_fork & is_walked)

    through = np.bincount(arms.junction, ~roads.residential[arms.edge])
    merits = (through >= 2, has_two_names, through, speed_kmh[arms.edge[first_arm]], arm_count)
    best_first = fit[np.lexsort([-1.0 * merit[fit] for merit in reversed(merits)])]
    kept = best_first[thinned(arms.points[best_first] * shapes.scale, SPACING_M)]
    return Corners(
        arms.points[kept], [_title(streets[n], arms.points[n], shapes, names) for n in kept]
    )


def _arms_of(roads: Streets, speed_kmh: Floats) -> _Arms:
    """Return the arms of all junctions. Drives and service roads are none."""
    edges = np.flatnonzero(roads.rank == STREET)
    starts, ends = roads.point_start[edges], roads.point_start[edges + 1] - 1
    at, towards = np.append(starts, ends), np.append(starts + 1, ends - 1)
    # Both directions of a street meet its junction by the same step.
    steps = as_keys(roads.points)[np.column_stack([at, towards])]
    steps, once, directions = np.unique(steps, axis=0, return_index=True, return_counts=True)
    _, one_arm, junction = np.unique(steps[:, 0], return_index=True, return_inverse=True)
    edges = np.tile(edges, 2)[once]
    order = np.lexsort((-speed_kmh[edges], roads.residential[edges], junction))
    points = roads.points[at[once][one_arm]]
    return _Arms(junction[order], edges[order], directions[order] == 1, points)


def _streets(numbers: Ints, names: list[str]) -> list[str]:
    """Return these names in their order, each once however it is capitalised."""
    return list({names[n].casefold(): names[n] for n in numbers.tolist() if names[n]}.values())


def thinned(metres: Floats, apart_m: float) -> list[int]:
    """Return the numbers of the points that are kept, when each bars later ones near it."""
    from scipy.spatial import KDTree  # too slow to import with the Plan page

    tree, is_free, kept = KDTree(metres), np.ones(len(metres), bool), []
    for number, point in enumerate(metres):
        if is_free[number]:
            kept.append(number)
            is_free[tree.query_ball_point(point, apart_m)] = False
    return kept


def _title(streets: list[str], point: Floats, roads: Shapes, names: list[str]) -> str:
    """Name a corner after two of its streets, or one, or else the nearest that has a name."""
    if streets:
        return " / ".join(streets[:2]) if streets[1:] else f"Corner on {streets[0]}"
    near = roads.beside(point * roads.scale, _NAMED_AFTER_M)
    nearest_first = near.edge[np.argsort(np.hypot(*(near.foot - point * roads.scale).T))]
    if nearby := _streets(roads.streets.name[nearest_first], names):
        return f"Corner near {nearby[0]}"
    return f"Corner at {point[0]:.4f}, {point[1]:.4f}"
