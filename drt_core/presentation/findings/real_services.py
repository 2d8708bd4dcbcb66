"""A roster's riders a van-hour and cost a rider, beside those of services that really ran.

docs/roster.md has the sources.
"""

from drt_core.demand.seeded_days import Days
from drt_core.editing.placeholders import placeholders
from drt_core.presentation.findings.day_sources import are_dispatched
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.trial import RosterTrial
from drt_core.words import money

RIDERS_AN_HOUR, USD_A_RIDER, _USD_AN_HOUR = (2, 4), (10, 42), (70, 110)
_PEAKS_ONLY_H, _SHORT_RIDE_MIN, _LONG_RIDE_MIN = 10, 5, 15
# Near enough to compare without a rate of exchange, since the range is from one to four.
_LIKE_THE_DOLLAR = ("USD", "EUR", "GBP", "CHF", "$", "€", "£")


def against_real_services(study: RosterStudy) -> tuple[str, bool]:
    """Return the comparison in words, with a likely cause, and whether it is out of their range."""
    trial, days = study.answer, study.sets.described
    currency, riders = trial.scenario.rates.currency, round(trial.riders_per_van_hour, 1)
    each = money(trial.cost_per_rider, currency)
    story = (
        f"The vans carry {riders:.1f} riders a van-hour, at {each} a rider. "
        f"Real on-demand services carry about {RIDERS_AN_HOUR[0]} to {RIDERS_AN_HOUR[1]}, "
        f"at {USD_A_RIDER[0]} to {USD_A_RIDER[1]} US dollars."
    )
    causes = []
    if riders > RIDERS_AN_HOUR[1]:
        causes.append(f"This one carries more, most likely because {_why_busy(trial, days)}.")
    elif riders < RIDERS_AN_HOUR[0]:
        causes.append(f"This one carries fewer, most likely because {_why_idle(trial)}.")
    if currency.strip().upper() in _LIKE_THE_DOLLAR:
        hourly = trial.cost_per_day / trial.van_hours
        is_cheap = trial.cost_per_rider < USD_A_RIDER[0] and hourly < _USD_AN_HOUR[0]
        is_dear = trial.cost_per_rider > USD_A_RIDER[1] and hourly > _USD_AN_HOUR[1]
        if is_cheap or is_dear or (not causes and not _is_within(trial.cost_per_rider)):
            causes.append(
                f"The cost is {'high' if trial.cost_per_rider > USD_A_RIDER[1] else 'low'}"
                f"{' also' if causes else ''} because of the rates: a van-hour comes to "
                f"{money(hourly, currency, cents=False)} in all, where planners assume "
                f"{_USD_AN_HOUR[0]} to {_USD_AN_HOUR[1]} dollars."
            )
    return " ".join([story, *causes]), bool(causes)


def _is_within(cost_per_rider: float) -> bool:
    return USD_A_RIDER[0] <= cost_per_rider <= USD_A_RIDER[1]


def _why_busy(trial: RosterTrial, days: Days) -> str:
    """Return the first of the assumptions that flatter, from the strongest."""
    scenario = trial.scenario
    if "traffic_factor" in placeholders(scenario):
        return "the roads are taken to be empty"
    if not are_dispatched(days):
        return "every trip is taken to be known the evening before"
    if sum(shift.hours for shift in trial.roster[0]) < _PEAKS_ONLY_H:
        return "the service runs only in the busiest hours"
    if (minutes := _trip_min(trial)) < _SHORT_RIDE_MIN:
        return f"trips are very short, at {minutes:.1f} minutes, and many would walk or cycle them"
    if days.is_made_up():
        return f"demand is guessed high for one zone, at {days.riders_per_day:,.0f} riders a day"
    return "only the log's trips to and from a hub count, which pool well"


def _why_idle(trial: RosterTrial) -> str:
    if len(trial.roster) == 1:
        return f"{trial.riders:,.0f} riders a day cannot fill a van's {trial.van_hours:g} hours"
    if (minutes := _trip_min(trial)) > _LONG_RIDE_MIN:
        return f"the zone is wide, with trips of {minutes:.0f} minutes"
    return "the target and the promises keep vans in hand for the few busiest trains"


def _trip_min(trial: RosterTrial) -> float:
    return trial.mean("total_min") / trial.riders
