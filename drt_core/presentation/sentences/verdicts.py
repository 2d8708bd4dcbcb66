"""What a whole plan achieves, in a sentence: against driving alone, door to door, or the best."""

import math

from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import cost_parts
from drt_core.figures.result import Result
from drt_core.model.plan import Plan
from drt_core.model.scenario import Scenario
from drt_core.presentation.figure_format import as_shown, show
from drt_core.presentation.sentences.booking_wording import BY_LUCK
from drt_core.presentation.sentences.names import cars_used_in_words
from drt_core.presentation.sentences.small_print import placeholder_note
from drt_core.words import agreeing, counted, listed, money, plural, vehicle_noun

_NOTICEABLE_MIN = 0.05
_TELLING_RATIO = 1.25  # of a plan to its bound


def proof_story(plan: Plan) -> str | None:
    """Return a sentence on how near the best a plan is proved to be.

    It is None without a bound, or for one so weak that it would only make a good plan look bad.
    """
    if plan.optimal:
        return "Proven best: no better plan exists."
    if not plan.lower_bound_min or plan.objective_min > _TELLING_RATIO * plan.lower_bound_min:
        return None
    gap_percent = math.ceil(1000 * (plan.objective_min / plan.lower_bound_min - 1)) / 10
    among = " that serves as many" if plan.unserved else ""
    return f"At most {gap_percent:g} % above the best possible plan{among}."


def cost_matters(scenario: Scenario) -> bool:
    return bool(scenario.vans() or scenario.settings.cost_weight)


def walking_story(scenario: Scenario, walking: Figures, door: Figures) -> str:
    """Return what walks change against door to door.

    Minutes compare only between plans that serve as many.
    """
    story = _walking_story(scenario, walking, door)
    return f"{story} {BY_LUCK}" if scenario.takes_bookings else story


def _walking_story(scenario: Scenario, walking: Figures, door: Figures) -> str:
    if more := int(walking["served_persons"] - door["served_persons"]):
        verb = agreeing(abs(more), "was", "were") if scenario.takes_bookings else "can be"
        return (
            f"With walks, {counted(abs(more), 'rider')} {'more' if more > 0 else 'fewer'} {verb} "
            "served than door to door, so the total minutes do not compare."
        )
    if not walking["served_persons"]:
        return "Nobody is served, with or without walks."
    if not walking["walkers"]:
        if far := int(walking["far_from_kerb_persons"]):
            return (
                "Walking to a shared stop does not help here. Even so, no car gets near the door "
                f"of {counted(far, 'rider')}, with walks of up to "
                f"{walking['longest_walk_m']:,.0f} m."
            )
        return "Walking does not help here: cars stop at everyone's own door."
    who = f"{counted(int(walking['walkers']), 'rider')} walking {walking['mean_walk_m']:,.0f} m"
    saved_min = door["total_min"] - walking["total_min"]
    time = "the total travel time is the same as door to door"
    if abs(saved_min) >= _NOTICEABLE_MIN:
        percent = 100 * abs(saved_min) / max(door["total_min"], 1e-9)
        time = (
            f"all riders together travel {abs(saved_min):,.1f} minutes ({percent:.1f} %) "
            f"{'less' if saved_min > 0 else 'more'} than door to door"
        )
    cost = f", and {cost_change(scenario, door, walking)}" if cost_matters(scenario) else ""
    story = f"With {who} on average, {time}{cost}."
    if far := int(walking["far_from_kerb_persons"]):
        story += f" Another {counted(far, 'rider')} must walk to reach a road."
    return story


def cost_change(scenario: Scenario, before: Figures, after: Figures) -> str:
    """Return a clause on how much more or less the service costs `after`."""
    old, new = (as_shown("service_cost", figures["service_cost"]) for figures in (before, after))
    more = round(new - old, 2)
    if abs(more) < 0.005:
        return "the service costs the same"
    amount = money(abs(more), scenario.rates.currency, cents=more % 1 != 0)
    return f"the service costs {amount} {'more' if more > 0 else 'less'}"


def alone_story(alone: Figures) -> str:
    if not alone["served_persons"]:
        return "No rider needs a car, or none can reach the hub by road."
    return (
        f"If everyone drives, {counted(int(alone['cars_on_road']), 'car')} "
        f"{agreeing(alone['cars_on_road'], 'covers', 'cover')} {alone['road_km']:,.0f} km, "
        "and the trip takes "
        f"{alone['min_per_rider']:.1f} minutes, "
        "not counting the search for a parking space."
    )


def sharing_story(scenario: Scenario, shared: Figures, alone: Figures) -> str:
    """Return what sharing saves or adds against everyone driving alone."""
    if not shared["served_persons"]:
        return "No car takes any of the riders, so sharing changes nothing."
    saved_km, saved_kg, saved_min = (
        round(as_shown(key, alone[key]) - as_shown(key, shared[key]), 1)
        for key in ("road_km", "co2_kg", "min_per_rider")
    )
    km = f"{abs(saved_km):,.0f} km of driving"
    if scenario.vans():
        verb = "saves" if saved_km >= 0 else "adds"
        story = f"{_service(scenario, shared)} Against driving alone, that {verb} {km}"
    else:
        fewer = int(alone["cars_on_road"] - shared["cars_on_road"])
        story = (
            f"Sharing takes {counted(max(fewer, 0), 'car')} off the road "
            f"{'and saves' if saved_km >= 0 else 'but adds'} {km}"
        )
    if saved_kg < 0:
        story += f" {'but adds' if saved_km >= 0 else 'and'} {-saved_kg:,.1f} kg of CO₂"
    if behind := int(shared["unserved_persons"]):
        if scenario.takes_bookings:
            refused = counted(behind, "rider is", "riders are")
            return f"{story}. On this one day, another {refused} refused."
        return f"{story}. It leaves {counted(behind, 'rider')} behind."
    if scenario.takes_bookings:
        return f"{story}. On this one day, no booking is refused."
    if not math.isnan(saved_min):
        story += (
            f"; a trip takes {abs(saved_min):.1f} minutes {'less' if saved_min > 0 else 'longer'}"
        )
    if scenario.vans() and (wait_min := shared["mean_hub_wait_min"]) >= _NOTICEABLE_MIN:
        story += f", and riders wait {wait_min:.1f} minutes at the hub"
    return f"{story}."


def cost_story(result: Result) -> str:
    """Return a sentence on what the service cost is made of; empty if it costs nothing."""
    scenario, rates = result.scenario, result.scenario.rates
    what = (f"having the {plural(vehicle_noun(scenario.cars))}", "paid hours", "kilometres")
    total = sum(amounts := cost_parts(result))
    parts = [
        f"{money(amount, rates.currency, cents=total < 100)} for {name}"
        for amount, name in zip(amounts, what, strict=True)
        if amount >= 0.005
    ]
    if not parts:
        return ""
    return f"This one day costs {listed(parts)}. {placeholder_note(scenario)}".strip()


def _service(scenario: Scenario, shared: Figures) -> str:
    cars, currency = int(shared["cars_used"]), scenario.rates.currency
    cost, each = (show(k, shared[k], currency) for k in ("service_cost", "service_cost_per_rider"))
    return (
        f"{cars_used_in_words(scenario, cars)} {agreeing(cars, 'carries', 'carry')} "
        f"{counted(int(shared['served_persons']), 'rider')} on "
        f"{counted(int(shared['runs']), 'run')}, for {cost} this day or {each} a rider."
    )
