"""A scenario as its roster study sees it, and a roster put into a scenario."""

from collections.abc import Sequence

from drt_core.editing.booking_times import rough_drive_s
from drt_core.editing.edits import fresh_ids, with_study
from drt_core.editing.shift_fitting import service_times_s, shifts_for
from drt_core.editing.version_2_vans import with_rostered_vans
from drt_core.errors import InputError
from drt_core.model.car import Car
from drt_core.model.scenario import Scenario
from drt_core.model.shift import Roster, Shift
from drt_core.model.study import HeldSliders


def has_only_vans(scenario: Scenario) -> bool:
    """Return whether the answer to its study is a roster, and not a number of cars."""
    return bool(scenario.cars) and not scenario.private_cars()


def _first_van(scenario: Scenario) -> Car:
    if not (vans := with_rostered_vans(scenario).vans()):
        raise InputError(
            "A study needs a van to take as the type, with its shifts as the hours of service. "
            "Add one, or find a number of private cars with drt days."
        )
    return vans[0]


def hours_of_service(scenario: Scenario) -> tuple[Shift, ...]:
    return scenario.study.hours or _first_van(scenario).shifts


def as_studied(scenario: Scenario) -> Scenario:
    """Return all that a roster rests on: one van for the hours of service, and held settings.

    So neither a slider nor taking the roster into the scenario changes it.
    """
    van = _first_van(scenario).replace(id="V", name=None, shifts=hours_of_service(scenario))
    held = dict(scenario.study.held or ())
    return scenario.replace(
        cars=[van],
        settings=scenario.settings.replace(fleet_size=None, use_every_car=False, **held),
        study=scenario.study.replace(hours=(), held=None, quote=None),
    )


def sliders_of(scenario: Scenario) -> HeldSliders:
    return HeldSliders(**{key: getattr(scenario.settings, key) for key in HeldSliders.model_fields})


def with_sliders_held(before: Scenario, after: Scenario) -> Scenario:
    """Return the edited scenario, whose study keeps the values that its sliders had."""
    if sliders_of(before) == sliders_of(after):
        return after
    held = before.study.held or sliders_of(before)
    return with_study(after, held=None if held == sliders_of(after) else held)


def vans_of(scenario: Scenario, roster: Roster) -> list[Car]:
    """Return a van of the first one's type for each of a roster's."""
    van, ids = _first_van(scenario), fresh_ids(scenario.replace(cars=()), "V", len(roster))
    return [
        van.replace(id=van_id, name=None, shifts=shifts)
        for van_id, shifts in zip(ids, roster, strict=True)
    ]


def with_roster(scenario: Scenario, roster: Roster) -> Scenario:
    """Return the scenario with this roster in place of its cars, and its sliders as studied.

    Its study stays as it is.
    """
    hours = hours_of_service(scenario)
    return scenario.replace(
        cars=vans_of(scenario, roster),
        settings=scenario.settings.replace(fleet_size=None, **dict(scenario.study.held or ())),
        study=scenario.study.replace(held=None, hours=() if hours == roster[0] else hours),
    )


def works(scenario: Scenario, roster: Roster) -> bool:
    """Return whether the scenario's own day has this roster, and the settings of its study."""
    return not scenario.study.held and tuple(car.shifts for car in scenario.fleet()) == roster


def hours_for_the_trains(scenario: Scenario, ways_s: Sequence[float] = ()) -> tuple[Shift, ...]:
    """Return hours of service that just leave time to fetch the farthest rider for any train.

    A roster must cover every train of its hours, so a spare hour at each end could be dear.
    `ways_s` are the riders' ways to the hub, as far as they are known from the roads.
    """
    times_s, settings = service_times_s(scenario), scenario.settings
    if not (scenario.demand and all(party.train_s for party in scenario.demand)):
        return shifts_for(times_s)
    way_s = max(*ways_s, 0, *(rough_drive_s(scenario, party) for party in scenario.demand))
    return shifts_for(times_s, 2 * way_s + 60 * (settings.buffer_min + settings.exit_min))
