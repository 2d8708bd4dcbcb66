"""Colours that people with any common colour blindness can tell apart (Okabe & Ito, then Tol)."""

_CARS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#c98a00", "#5b4bb7"),
    *("#3fa0d8", "#882255", "#8a8a2a", "#2f9c8c", "#aa4499", "#117733"),
)
RIDING, WALKING, WARNING, NEUTRAL = "#0072b2", "#e69f00", "#c62828", "#77808c"
DRIVING_ALONE, TAXI, CARRIED = "#b5485d", "#c98a00", "#5f6b7a"
# Lines are cool and those left out are warm, since they share a map.
_LINES = ("#0072b2", "#009e73", "#5b4bb7", "#3fa0d8", "#77771f", "#1d3f5e")
_CAUSES = (WARNING, WALKING, "#aa4499", "#7a4a12", "#f0709a", "#8a8a2a")


def car_colour(number: int) -> str:
    """Return a car's colour by its place in the fleet, so that it keeps it from plan to plan."""
    return _CARS[number % len(_CARS)]


def line_colour(number: int) -> str:
    return _LINES[number % len(_LINES)]


def cause_colour(rank: int) -> str:
    """Return the colour of a cause of being left out, the strongest first."""
    return _CAUSES[rank % len(_CAUSES)]
