"""What a study of fleets says: its sentence, its small print, and its table."""

import math
import statistics
from collections import Counter

from drt_core.editing.van_type import has_only_like_vans
from drt_core.editing.version_2_vans import lacks_shifts
from drt_core.limits import MAX_CARS
from drt_core.model.scenario import Scenario
from drt_core.presentation.figure_format import show
from drt_core.presentation.findings.day_sources import bookings_story, days_story
from drt_core.presentation.sentences.names import fleet_in_words
from drt_core.presentation.sentences.roster_wording import goal_in_words, how_often, percent_down
from drt_core.presentation.sentences.small_print import (
    UNROSTERED,
    placeholder_note,
    prices_in_words,
    promises_in_words,
    traffic_in_words,
    van_in_words,
)
from drt_core.routing.reasons.out_of_reach import because
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.studies.days.day_tables import (
    out_of_reach_percent,
    vehicles,
    with_fleet,
)
from drt_core.studies.days.questions import FleetStudy
from drt_core.studies.days.sizing import Sizing
from drt_core.words import agreeing, counted, listed, plural, spelled, vehicle_noun

_MUCH_CHEAPER = 0.95
_MOST_RIDERS_AN_HOUR = 6
_APART = " They are counted apart."


def fleet_name(sizing: Sizing, size: int) -> str:
    """Return a fleet in words, such as "3 vans". Shifts are named only where a van lacks one."""
    count = vehicles(sizing, size)
    if size < MAX_CARS and vehicles(sizing, size + 1) == count:
        return fleet_in_words(with_fleet(sizing, size))
    return counted(count, vehicle_noun(sizing.days.own.cars))


def _subject(sizing: Sizing, size: int) -> tuple[str, str]:
    """Return a fleet as a sentence's subject with its verb, such as "Three vans" and "carry"."""
    count, noun = vehicles(sizing, size), fleet_name(sizing, size).partition(" ")[2]
    return f"{spelled(count)} {noun}", agreeing(count, "carries", "carry")


def _money(sizing: Sizing, key: str, amount: float) -> str:
    return show(key, amount, sizing.days.own.rates.currency)


def price(sizing: Sizing, size: int) -> str:
    """Return a fleet's cost per rider, with its currency."""
    return _money(sizing, "service_cost_per_rider", sizing.cost_per_rider(size))


def answer(sizing: Sizing) -> str:
    """Return which fleet meets the target and at what cost, or that none does."""
    target, size = sizing.target, sizing.chosen
    if not sizing.carries_anyone:
        why = out_of_reach(sizing).removesuffix(_APART) or "Nobody needs a ride, or no car is out."
        return f"No rider is carried on any of these days. {why}"
    days_met = sizing.days_met(size) if sizing.answer else sizing.days_wanted
    goal = goal_in_words(target.riders_percent, out_of_reach_percent(sizing))
    goal += f" {how_often(target, days_met, sizing.n_days)}"
    subject, verb = _subject(sizing, size)
    cost = f"for {price(sizing, size)} a rider"
    if sizing.answer is None:
        cars = plural(vehicle_noun(sizing.days.own.cars))
        fleets = f"number of {cars}" if sizing.needs else "fleet of these"
        most = percent_down(sizing.sure_percent(size))
        return f"No {fleets} carries {goal}. {subject} {verb} {most}, {cost}."
    story = f"{subject} {verb} {goal}, {cost}."
    if smaller := _next_smaller(sizing):
        subject, verb = _subject(sizing, smaller)
        subject = subject if " on " in subject else subject.partition(" ")[0]
        story += f" {subject} {verb} {percent_down(sizing.sure_percent(smaller))} on as many days."
    elif not sizing.needs and vehicles(sizing, size) > 1:
        story += " Fewer were not tried."
    if is_much_out_of_reach(sizing):
        story += f" But {out_of_reach_percent(sizing):.0f} % of all riders are out of reach."
    return story


def _next_smaller(sizing: Sizing) -> int | None:
    return max((size for size in sizing.plans if 0 < size < sizing.chosen), default=None)


def cheaper_fleet(sizing: Sizing) -> str:
    """Return a sentence on a larger fleet that costs much less a rider; empty if there is none.

    Without it, a smallest fleet that is not the cheapest would look like a mistake.
    """
    size = sizing.chosen
    larger = [each for each in sizing.plans if each >= size]
    cheapest = min(larger, key=lambda each: round(sizing.cost_per_rider(each), 2))
    if not sizing.cost_per_rider(cheapest) < _MUCH_CHEAPER * sizing.cost_per_rider(size):
        return ""
    return f"{_subject(sizing, cheapest)[0]} would cost less, {price(sizing, cheapest)} a rider."


def what_it_costs(sizing: Sizing) -> str:
    """Return a sentence on the chosen fleet's cost for a day and for a year."""
    size, rates = sizing.chosen, sizing.days.own.rates
    if not (served := sizing.mean(size, "served_persons")):
        return ""
    daily = sizing.mean(size, "service_cost")
    return (
        f"That is {_money(sizing, 'service_cost', daily)} a day for {served:,.0f} riders on "
        f"average, or {_money(sizing, 'service_cost_per_year', daily * rates.days_per_year)} over "
        f"{rates.days_per_year} days a year, before fares. {placeholder_note(sizing.days.own)}"
    ).strip()


def at_other_demand(study: FleetStudy) -> str:
    """Return a sentence on the fleet that each other demand takes."""
    parts = []
    for name, sizing in study.others.items():
        if sizing.answer:
            fleet, cost = fleet_name(sizing, sizing.answer), price(sizing, sizing.answer)
            parts.append(f"At {name} the demand it takes {fleet}, for {cost} a rider.")
        elif sizing.carries_anyone:
            parts.append(f"At {name} the demand no fleet meets the target.")
    return " ".join(parts)


def how_sure(sizing: Sizing) -> str:
    """Return on how many days the answer, and the next smaller fleet, meet the target.

    It also says where one day more or less would change the answer.
    """
    if (size := sizing.answer) is None:
        return ""
    sizes, story = [size, *filter(None, [_next_smaller(sizing)])], []
    of_whom = " of those in reach" if out_of_reach_percent(sizing) >= 1 else ""
    for each in sizes:
        share = statistics.mean(plan.served_percent for plan in sizing.plans[each])
        story.append(
            f"With {fleet_name(sizing, each)}, {sizing.days_met(each)} of {sizing.n_days} days "
            f"meet the target, and an average day has {percent_down(share)}{of_whom} carried."
        )
    wanted, met = sizing.days_wanted, [sizing.days_met(each) for each in sizes]
    is_close = met[0] == wanted < sizing.n_days or met[1:] == [wanted - 1]
    if is_close:
        story.append("It is a close call, which other days may tip.")
    return " ".join(story)


def out_of_reach(sizing: Sizing) -> str:
    """Return the share of riders whom no fleet can reach, and why; empty if there are none."""
    causes = Counter[str]()
    for plan in sizing.plans[max(sizing.plans)]:
        for _, persons, cause in plan.out_of_reach:
            causes[cause] += persons
    if not causes:
        return ""
    percent = out_of_reach_percent(sizing)
    share = f"{percent:.0f} %" if percent >= 1 else "Under 1 %"
    return f"{share} of riders are out of reach of any fleet, {because(causes)}.{_APART}"


def is_much_out_of_reach(sizing: Sizing) -> bool:
    return out_of_reach_percent(sizing) > max(100 - sizing.target.riders_percent, 1)


def _too_good(sizing: Sizing) -> str:
    size = sizing.chosen
    riders = sizing.total(size, "served_persons") / (sizing.total(size, "paid_hours") or math.inf)
    if sizing.days.own.private_cars() or riders <= _MOST_RIDERS_AN_HOUR:
        return ""
    return (
        f"The vans carry {riders:.0f} riders a paid hour, where real on-demand services seldom "
        "pass 4."
    )


def assumptions(study: FleetStudy) -> list[str]:
    """Return the study's small print, one assumption a line."""
    sizing, days = study.usual, study.usual.days
    scenario, size = days.own, sizing.chosen
    on_foot = sizing.mean(size, "on_foot_persons")
    walkers = (
        f"Those who can walk to the hub, about {on_foot:.0f} a day, need no ride and do not count."
    )
    borrowed = "Other demand is made up, by leaving bookings out or adding riders like them."
    lines = [
        days_story(days),
        borrowed if days.source == "log" and study.others else "",
        bookings_story(days),
        out_of_reach(sizing),
        walkers if round(on_foot) > 0 else "",
        promises_in_words(scenario),
        traffic_in_words(scenario, not scenario.matrices),
        _cars(scenario, size),
        UNROSTERED if any(map(lacks_shifts, scenario.cars)) else "",
        _too_good(sizing),
        "Not every car has to be used here." if scenario.settings.use_every_car else "",
    ]
    return list(filter(None, lines))


def _cars(scenario: Scenario, size: int) -> str:
    if has_only_like_vans(scenario):
        return f"{van_in_words(scenario)} The hourly rate must cover breaks and relief drivers."
    copies = ", and then copies of them" if size > len(scenario.cars) else ""
    cars = plural(vehicle_noun(scenario.cars))
    story = f"A fleet is the first {cars} of the scenario's list{copies}."
    vans_by_terms: dict[str, list[str]] = {}
    for van in (car for car in scenario.cars if car.shifts):
        terms = f"{shifts_in_words(van.shifts)}, at {prices_in_words(scenario.rates_of(van))}"
        vans_by_terms.setdefault(terms, []).append(van.label)
    for terms, vans in vans_by_terms.items():
        story += f" {listed(vans)} {agreeing(len(vans), 'is', 'are')} paid for {terms}."
    if private := scenario.private_cars():
        prices = prices_in_words(scenario.rates_of(private[0]))
        story += f" A private driver is paid only for the detour, at {prices}."
    return story
