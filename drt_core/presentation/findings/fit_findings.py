"""What a fit of the traffic factor to observed trips found, in words."""

from drt_core.model.clock import write_clock
from drt_core.studies.calibration import Doubts, Fit
from drt_core.words import counted


def fit_story(fit: Fit) -> str:
    """Return the factor, the spread and the typical error in two sentences."""
    found = fit.found
    when = f" of {found.hours}" if found.hours else ""
    return (
        f"{counted(found.trips, 'trip')}{when} took {found.factor:g} times as long as on free "
        f"roads, with a spread of {100 * found.spread:.0f} %. On trips left out of the fit, "
        f"the typical error is {fit.error_min:.1f} min ({found.error_percent:.0f} %), against "
        f"{fit.free_error_min:.1f} min for free roads."
    )


def fit_warning(fit: Fit) -> str:
    """Return why one factor is a poor model for these trips; empty where it does well."""
    if not (doubts := doubts_in_words(fit.doubts)):
        return ""
    cure = "Keep a generous safety buffer, and look at the plan's reliability."
    return f"One factor is a poor model here: {'; '.join(doubts)}. {cure}"


def doubts_in_words(doubts: Doubts) -> list[str]:
    clauses = []
    if doubts.error:
        clauses.append(f"half of the trips are more than {100 * doubts.error:.0f} % off")
    if doubts.by_length:
        short, long = doubts.by_length
        clauses.append(f"short trips need a factor of {short:.1f}, and long ones {long:.1f}")
    if doubts.by_hour:
        low, high = (f"{factor:.1f} at {write_clock(hour_s)}" for factor, hour_s in doubts.by_hour)
        clauses.append(f"the hours range from {low} to {high}")
    return clauses
