"""The two questions that are asked of many days. Each yields fuller answers as days come in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from drt_core.demand.seeded_days import source_of
from drt_core.editing.corner_stops import without_corners
from drt_core.editing.fleet_sizes import pattern_of
from drt_core.editing.logged_days import with_logged_day
from drt_core.limits import MAX_PARTIES
from drt_core.model.scenario import Scenario
from drt_core.studies.days.day_planner import DayPlanner, Variant
from drt_core.studies.days.sizing import Sizing, day_counts, plan_fleets, size_fleet

USUAL, DOOR_TO_DOOR = Variant(), Variant(door_to_door=True)
OTHER_DEMAND = {"half": Variant(0.5), "twice": Variant(2)}
_STANDS = "The answer stands"
_MOST_TO_DOUBLE = 0.4 * MAX_PARTIES


class FleetStudy(NamedTuple):
    """The answer so far to how many cars it takes, and the study's progress."""

    usual: Sizing
    others: dict[str, Sizing]  # at other demand, once they are whole
    doing: str  # empty when all is done
    share: float


class WalkingStudy(NamedTuple):
    """The same days with walks and door to door, and the study's progress."""

    walks: Sizing
    doors: Sizing
    size: int  # at which the two are compared: enough for both
    doing: str
    share: float


def study_fleets(
    planner: DayPlanner, sizes: Sequence[int] = (), other_demand: bool = True
) -> Iterator[FleetStudy]:
    """Yield ever fuller answers to how many cars it takes. Without `sizes` it finds its own."""
    total, others = len(planner.days.names), dict[str, Sizing]()
    variants = dict(OTHER_DEMAND) if other_demand else {}
    if planner.days.riders_per_day > _MOST_TO_DOUBLE:
        variants.pop("twice", None)
    whole = 1 + sum(variant.scale for variant in variants.values()) / 2
    for n_days in day_counts(planner):
        if sizes:
            usual = plan_fleets(planner, USUAL, n_days, sizes)
        else:
            usual = size_fleet(planner, USUAL, n_days, in_context=True)
        doing = f"{n_days} of {total} days" if n_days < total else _STANDS
        yield FleetStudy(usual, {}, doing, n_days / total / whole)
    done = 1.0
    for name, variant in variants.items():
        for n_days in day_counts(planner):
            doing, share = (
                f"{_STANDS}. Trying {name} the demand",
                done + variant.scale / 2 * n_days / total,
            )
            sizing = size_fleet(planner, variant, n_days, in_context=False)
            yield FleetStudy(usual, others, f"{doing}: {n_days} of {total} days", share / whole)
        others, done = others | {name: sizing}, share
    yield FleetStudy(usual, others, "", 1)


def study_walking(planner: DayPlanner, size: int | None = None) -> Iterator[WalkingStudy]:
    """Yield ever fuller comparisons of walks with door to door, at `size` or enough for both."""
    total = len(planner.days.names)
    for n_days in day_counts(planner):
        both = [size_fleet(planner, way, n_days, False) for way in (USUAL, DOOR_TO_DOOR)]
        enough = size or max(sizing.chosen for sizing in both)
        walks, doors = (
            replace(plan_fleets(planner, s.variant, n_days, [*s.plans, enough]), needs=s.needs)
            for s in both
        )
        doing = f"{n_days} of {total} days" if n_days < total else ""
        yield WalkingStudy(walks, doors, enough, doing, n_days / total)


def question_of(scenario: Scenario) -> str:
    """Return a digest that is equal for scenarios whose studies have the same answers.

    Three like vans pose the same question as five, and so does any day of one log or forecast.
    """
    source, log, forecast = source_of(scenario), scenario.log, scenario.forecast
    if source == "log" and log:
        scenario = with_logged_day(scenario, log.days[0].day)
    if scenario.study.corners:  # each day lists its own
        scenario = without_corners(scenario)
    is_drawn = source == "forecast" and bool(scenario.trains)  # else its riders name the trains
    plain = scenario.replace(
        demand=() if is_drawn else scenario.demand,
        cars=pattern_of(scenario.cars),
        settings=scenario.settings.replace(fleet_size=None),
        study=scenario.study.replace(held=None, quote=None),
        forecast=forecast.replace(sample=None) if forecast and source == "forecast" else None,
    )
    return f"{source} {plain.digest('plan', 'study')}"
