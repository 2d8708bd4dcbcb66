"""Where OpenStreetMap's tags let a private car go, and which of those roads fit a bus."""

from collections.abc import Callable, Iterable, Mapping

from drt_core.roads.osm.extract import ACCESS_KEYS, Tags
from drt_core.roads.osm.speeds import CLASS_KMH, OPENED_KMH
from drt_core.roads.osm.tag_amounts import metres, tonnes

OPEN = frozenset(("yes", "designated", "permissive", "official", "public", "unknown"))
LOCAL = frozenset(("destination", "customers"))  # not for passing through
MINOR = frozenset(("residential", "living_street", "service", "unclassified", "road", "track"))
GATES = frozenset(("gate", "lift_gate", "swing_gate", "sliding_gate"))

_LETS_IN = OPEN | LOCAL
_OPENS_A_TRACK = {"yes", "permissive", "destination"}  # "designated" is how bus roads are tagged
_KEYS_ALONG, _KEYS_AGAINST = (
    tuple(key for mode in ACCESS_KEYS for key in (f"{mode}:{way}", mode))
    for way in ("forward", "backward")
)
_ONEWAY_KEYS = (*(f"oneway:{mode}" for mode in ACCESS_KEYS), "oneway")
_OFF_THE_STREET = {"driveway", "parking_aisle", "drive-through", "drive-thru", "emergency_access"}
_CLOSED_BY = {
    **{key: {"yes"} for key in ("area", "impassable", "disused", "abandoned", "proposed")},
    "construction": {"yes"},
    "4wd_only": {"yes"},
    "status": {"impassable"},
    "smoothness": {"horrible", "very_horrible", "impassable"},
    "hov": {"designated"},  # a car is empty for a part of its way
    "service": _OFF_THE_STREET,
}
_Limit = tuple[Callable[[str], float | None], float]  # how a tag is read, and the least it may say
# A large family car.
_CAR_SIZE = {
    **dict.fromkeys(("width", "est_width", "maxwidth", "maxwidth:physical"), (metres, 1.8)),
    **dict.fromkeys(("maxheight", "maxheight:physical"), (metres, 1.8)),
    "maxlength": (metres, 4.8),
    "maxweight": (tonnes, 2.0),
}
# A bus of 25 seats. A street must be wide enough for it to pass a car.
_BUS_SIZE = {
    **dict.fromkeys(("width", "est_width"), (metres, 3.5)),
    **dict.fromkeys(("maxwidth", "maxwidth:physical"), (metres, 2.4)),
    **dict.fromkeys(("maxheight", "maxheight:physical"), (metres, 3.0)),
    "maxlength": (metres, 9.0),
    "maxweight": (tonnes, 7.5),
}
_NO_BUS = {
    "highway": {"service", "track", "living_street", "pedestrian"},
    "surface": {"unpaved", "gravel", "dirt", "ground", "grass", "earth", "sand", "mud"},
    "bus": {"no"},
    "narrow": {"yes"},
}
_CARS_PASS = {"no", "cattle_grid", "toll_booth", "border_control", "entrance", "sally_port"}
_CARS_PASS |= {"height_restrictor", "arch", "kerb", "chicane", "bump_gate", "coupure", "delineator"}
_CARS_PASS |= {"width_restrictor", "checkpoint", "speed_bump", "bump", "hump", "traffic_calming"}


def access(tags: Tags, keys: Iterable[str]) -> set[str]:
    """The values of the first of these keys that is there; empty if none is."""
    for key in keys:
        if key in tags:
            return {value.strip() for value in tags[key].split(";")}
    return set()


def is_road(tags: Tags) -> bool:
    return tags.get("highway") in CLASS_KMH


def is_one_way(tags: Tags) -> bool:
    return _oneway(tags) in ("yes", "true", "1", "-1", "reverse")


def _oneway(tags: Tags) -> str:
    implied = tags.get("highway") == "motorway" or is_roundabout(tags)
    return next((tags[key] for key in _ONEWAY_KEYS if key in tags), "yes" if implied else "no")


def is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def car_directions(tags: Tags) -> tuple[bool, bool]:
    """Whether a car may go along the way, and against it."""
    opened = tags.get("highway") in OPENED_KMH and access(tags, ACCESS_KEYS[:2]) & _OPENS_A_TRACK
    if not (is_road(tags) or opened) or _is_closed(tags):
        return False, False
    oneway = _oneway(tags)
    if oneway == "reversible":  # the direction depends on the hour
        return False, False
    along, against = (access(tags, keys) or OPEN for keys in (_KEYS_ALONG, _KEYS_AGAINST))
    return (
        oneway not in ("-1", "reverse") and bool(along & _LETS_IN),
        oneway not in ("yes", "true", "1") and bool(against & _LETS_IN),
    )


def is_local(tags: Tags, forward: bool) -> bool:
    """Whether a way is for access only, so that cars may not pass through."""
    values = access(tags, _KEYS_ALONG if forward else _KEYS_AGAINST)
    return bool(values) and values.isdisjoint(OPEN)


def _is_closed(tags: Tags) -> bool:
    closed = any(value in _CLOSED_BY[key] for key, value in tags.items() if key in _CLOSED_BY)
    return closed or _is_too_tight(tags)


def fits_a_bus(tags: Tags) -> bool:
    """Whether a bus line could run along a way that is open to cars."""
    if tags.get("bus") in ("yes", "designated"):
        return True
    is_unfit = any(tags.get(key) in values for key, values in _NO_BUS.items())
    is_single_track = tags.get("lanes") == "1" and not is_one_way(tags)
    return not (is_unfit or is_single_track or _is_too_tight(tags, _BUS_SIZE))


def _is_too_tight(tags: Tags, size: Mapping[str, _Limit] = _CAR_SIZE) -> bool:
    sizes = ((value, *size[key]) for key, value in tags.items() if key in size)
    return any((read(text) or needed) < needed for text, read, needed in sizes)


def stops_cars(node: Tags, way: Tags) -> bool:
    """Whether a node on this way is a barrier or a ban that cars cannot pass."""
    barrier, values = node.get("barrier"), access(node, ACCESS_KEYS)
    if barrier is None:
        # On a crossing, a door or the like, the tag is about that and not about the road.
        is_bare = node.keys().isdisjoint(("highway", "railway", "entrance", "amenity"))
        return is_bare and bool(values) and values.isdisjoint(_LETS_IN)
    if node.get("locked") == "yes" or _is_too_tight(node):
        return True
    if values:
        return values.isdisjoint(OPEN | {"destination"})
    if barrier in GATES:  # on a main road it is a level crossing or a snow gate, and stands open
        return way.get("highway") in MINOR
    if barrier == "kerb":
        return (
            node.get("kerb") == "raised" and way.get("highway") in MINOR and "highway" not in node
        )
    # Posts with room for a car between them only keep lorries out.
    has_room = any(metres(node.get(key, "")) for key in ("maxwidth", "maxwidth:physical"))
    return not (barrier in _CARS_PASS or has_room or node.get("bollard") == "rising")


def turn_rule(tags: Tags) -> str | None:
    """Return "no" or "only" for a turn restriction that binds private cars, and otherwise None."""
    if access(tags, ["except"]) & {"motorcar", "motor_vehicle"}:
        return None
    by_mode = [f"restriction:{mode}" for mode in ACCESS_KEYS]
    if tags.get("type") not in ("restriction", *by_mode):
        return None
    value = next((tags[key] for key in (*by_mode, "restriction") if key in tags), "")
    kind = value.partition("_")[0]
    return kind if kind in ("no", "only") and not value.endswith("_on_red") else None
