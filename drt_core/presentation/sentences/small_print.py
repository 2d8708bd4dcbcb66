"""The small print that goes with a plan: credit, what is made up, and what is assumed."""

import math
from collections.abc import Container

from drt_core.editing.hour_worth import hour_worth
from drt_core.editing.placeholders import TRAFFIC, placeholder_prices, placeholders
from drt_core.editing.van_type import van_type_of
from drt_core.editing.version_2_vans import lacks_shifts
from drt_core.figures.result import Result
from drt_core.model.car import Car
from drt_core.model.scenario import Scenario
from drt_core.model.settings import Rates, Settings
from drt_core.presentation.sentences.log_wording import logged_day_in_words
from drt_core.presentation.sentences.names import unserved_word
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.words import counted, duration, listed, money, sentence_case, vehicle_noun

CREDIT = "Map data © OpenStreetMap contributors, ODbL 1.0"
UNROSTERED = (
    "Vans that are not rostered are paid only from their first trip to their last, and not at all "
    "if they stay in. A real operator pays whole shifts."
)
WEIGHTS = ("rider_weight", "cost_weight")  # told as the worth of an hour
_BOOKING_RULES = ("pickup_window_min", "book_ahead_min")  # told in words
_RATES = {"cost_per_km": "a km", "cost_per_hour": "an hour", "cost_per_day": "a day"}
_PRICE_NAMES = {
    "cost_per_hour": "hourly rate",
    "cost_per_day": "cost a day",
    "cost_per_km": "cost a km",
}


def made_up_note(scenario: Scenario) -> str:
    """Return a sentence on what is made up; empty if nothing is."""
    cars = "vans" if vehicle_noun(scenario.cars) == "van" else "cars"
    kinds = {None: ["riders", cars], "riders": ["riders"], "cars": [cars]}
    what = kinds[scenario.made_up_only] if scenario.made_up else []
    if scenario.study.drawn_bookings and "riders" not in what:
        what = [*what, "booking times"]
    return f"The {listed(what)} are made up." if what else ""


def placeholder_note(scenario: Scenario) -> str:
    """Return a sentence on the figures behind a budget that nobody has set; empty if none."""
    keys, whose = placeholders(scenario), "vans'" if scenario.vans() else "cars'"
    prices = [name for key, name in _PRICE_NAMES.items() if key in keys]
    are_several = len(prices) > 1
    if are_several and "cost_per_hour" in keys:
        prices = ["rates"]
    what = [f"the {whose} {listed(prices)}"] * bool(prices) + ["the traffic"] * (TRAFFIC in keys)
    ending = "are placeholders" if are_several or len(what) > 1 else "is a placeholder"
    return sentence_case(f"{' and '.join(what)} {ending}.") if what else ""


def alone_assumption(result: Result) -> str:
    walking = sum(party.persons for party in result.on_foot)
    text = "The comparison assumes that every party would otherwise drive, in one car each"
    text += f", except {counted(walking, 'rider')} on foot." if walking else "."
    if result.left_behind:
        text += f" Those {unserved_word(result.scenario)} do, and count among the vehicles and km."
    return text


def balance_in_words(worth: float, currency: str) -> str:
    """Return the worth of a rider's hour as a label, such as "Cost only"."""
    if math.isinf(worth):
        return "Riders' time only"
    if worth == 0:
        return "Cost only"
    return f"A rider's hour is worth {money(worth, currency, cents=worth % 1 > 0)}"


def assumptions(scenario: Scenario, follows_roads: bool) -> list[tuple[str, str]]:
    """Return the settings, rates and sources behind a plan, as pairs of label and value.

    Those on bookings need the plan too, and come from `booking_terms`.
    """
    currency, rows = scenario.rates.currency, []
    if scenario.is_service:
        rows.append(("What the plan weighs", balance_in_words(hour_worth(scenario), currency)))
    unset = placeholders(scenario)
    for key, value in scenario.settings.replace(fleet_size=len(scenario.fleet())):
        if scenario.shows(Settings, key) and key not in (*WEIGHTS, *_BOOKING_RULES):
            mark = " (placeholder)" if key in unset else ""
            rows.append((Settings.declared()[key].title, setting_in_words(value) + mark))
    if scenario.study.corners:
        rows.append(("Street corners as stops", "yes"))
    rows += _rates(scenario)
    if any(map(lacks_shifts, scenario.cars)):
        rows.append(("Vans' hours", UNROSTERED))
    source = "OpenStreetMap's roads, with speeds by class and limit"
    rows.append(("Travel times", f"From {source if follows_roads else 'its own matrices'}"))
    rows.append(("Traffic", traffic_in_words(scenario, follows_roads)))
    if scenario.trains and scenario.trains_source:
        rows.append(("Trains", scenario.trains_source))
    if scenario.logged_day:
        rows.append(("Day of the booking log", logged_day_in_words(scenario)))
    return rows


def promises_in_words(scenario: Scenario) -> str:
    settings = scenario.settings
    stop = "a stop" if settings.door_stops else "a listed stop"
    parts = [f"walk up to {settings.max_walk_m:,g} m to {stop}"] if settings.max_walk_m else []
    if settings.max_detour_min is not None:
        parts.append(f"ride at most {settings.max_detour_min:g} min longer than on the direct way")
    if settings.buffer_min:
        parts.append(f"have {settings.buffer_min:g} min in hand for a train")
    if settings.max_wait_min is not None:
        more = " more" if settings.buffer_min else ""
        parts.append(f"wait at most {settings.max_wait_min:g} min{more} at the hub")
    return f"Riders {listed(parts)}." if parts else ""


def prices_in_words(rates: Rates, unset: Container[str] = ()) -> str:
    prices = (
        f"{money(amount, rates.currency)} {per}{' (placeholder)' if key in unset else ''}"
        for key, per in _RATES.items()
        if (amount := getattr(rates, key))
    )
    return listed(prices) or "nothing"


def marked_prices(scenario: Scenario, car: Car) -> str:
    """Return a car's prices in words, and say which of them are placeholders."""
    rates, unset = scenario.rates_of(car), placeholder_prices(scenario, car)
    if len(unset) > 1 and not any(getattr(rates, key) for key in _RATES if key not in unset):
        return f"{prices_in_words(rates)} (placeholders)"
    return prices_in_words(rates, unset)


def van_in_words(scenario: Scenario) -> str:
    """Return the size and the rates of vans of one type, and their shifts if those are alike."""
    kind = van_type_of(scenario)
    seats, prices = counted(kind.seats, "seat"), marked_prices(scenario, kind.van("V"))
    if len({van.shifts for van in scenario.vans()}) > 1:
        return (
            f"Each van has {seats}. It costs {prices}, and is paid for its whole shifts whether "
            "or not it moves."
        )
    hours = duration(60 * sum(shift.hours for shift in kind.shifts))
    return (
        f"Each van has {seats}, and is on duty {shifts_in_words(kind.shifts)}. It costs {prices}, "
        f"and is paid for all {hours} whether or not it moves."
    )


def traffic_in_words(scenario: Scenario, follows_roads: bool) -> str:
    factor, found = scenario.settings.traffic_factor, scenario.observed_traffic
    if found and found.factor == factor:
        hours = f" of {found.hours}" if found.hours else ""
        doubt = ", so one factor is a poor model" if found.is_poor else ""
        return (
            f"Driving takes {factor:g} times as long as on empty roads, as fitted to "
            f"{counted(found.trips, 'observed trip')}{hours}. A single trip is typically "
            f"{found.error_percent:.0f} % off{doubt}."
        )
    text = f"Driving is assumed to take {factor:g} times as long as on empty roads."
    if follows_roads and TRAFFIC in placeholders(scenario):
        text = "The plan assumes empty roads as a placeholder, so in traffic drives take longer."
    elif factor == 1 and follows_roads:
        text = "The plan assumes empty roads, so in traffic the drives will take longer."
    elif factor == 1:
        text = "The plan assumes empty roads, unless its own travel times allow for traffic."
    return text + (f" Observed trips took {found.factor:g} times as long." if found else "")


def setting_in_words(value: float | bool | str | None) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "no limit" if value is None else f"{value:,g}"


def _rates(scenario: Scenario) -> list[tuple[str, str]]:
    """Return the rows on rates, with one for each set of rates that some car has."""
    cars_by_rates: dict[str, list[str]] = {}
    for car in scenario.cars:
        rates = scenario.rates_of(car)
        text = f"{marked_prices(scenario, car)}; {rates.co2_g_per_km:g} g of CO₂ a km"
        if car.shifts:
            text += f"; paid for {duration(60 * car.rostered_hours)} of shifts on every day"
        cars_by_rates.setdefault(text, []).append(car.label)
    return [
        *((f"Rates of {listed(cars)}", text) for text, cars in cars_by_rates.items()),
        ("CO₂ of a rider's own car", f"{scenario.rates.co2_g_per_km:g} g a km"),
        ("Days of service a year", str(scenario.rates.days_per_year)),
        *_budget_terms(scenario),
    ]


def _budget_terms(scenario: Scenario) -> list[tuple[str, str]]:
    """Return the rows on overhead and the fare. A van service also says if it has none."""
    rates, overhead, fare = scenario.rates, scenario.rates.overhead_percent, scenario.rates.fare
    if overhead is None and fare is None and not scenario.vans():
        return []
    return [
        ("Overhead", "not set" if overhead is None else f"{overhead:g} % on top, in a budget only"),
        ("Fare", "not set" if fare is None else f"{money(fare, rates.currency)}, in a budget only"),
    ]
