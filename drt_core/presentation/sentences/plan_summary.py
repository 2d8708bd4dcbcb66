"""A whole plan as lines of text, as `drt solve` prints it."""

from drt_core.editing.version_2_vans import lacks_shifts
from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import DrivenRun, Result
from drt_core.model.clock import show_clock
from drt_core.presentation.sentences.booking_wording import (
    booked_in_words,
    dispatch_story,
    no_show_story,
)
from drt_core.presentation.sentences.hints import Hint, hints_for
from drt_core.presentation.sentences.long_ways import long_ways
from drt_core.presentation.sentences.names import marked
from drt_core.presentation.sentences.small_print import UNROSTERED, made_up_note
from drt_core.presentation.sentences.stories import refusal_in_words
from drt_core.presentation.sentences.verdicts import proof_story
from drt_core.words import counted, duration, listed, money, vehicle_noun

_ROSTER_THEM = f"{UNROSTERED} The key shifts rosters a van."


def headline(result: Result) -> str:
    """Return one sentence on who is served, by how many cars, and with what objective."""
    return _headline(result, figures_of(result))


def _headline(result: Result, figures: Figures) -> str:
    scenario, plan = result.scenario, result.plan
    everyone = counted(int(figures["served_persons"] + figures["unserved_persons"]), "rider")
    cars = counted(int(figures["cars_used"]), vehicle_noun(scenario.cars))
    runs = f" on {counted(len(plan.routes), 'run')}" if result.has_many_runs else ""
    return (
        f"{scenario.name}: {figures['served_persons']} of {everyone} served by {cars}{runs}; "
        f"objective {plan.objective_min:z,.2f} min."
    )


def summary_lines(result: Result, in_full: bool) -> list[str]:
    """Return the headline and what a reader must know, and `in_full` also every run."""
    figures, scenario, plan = figures_of(result), result.scenario, result.plan
    lines = [
        _headline(result, figures),
        dispatch_story(result),
        no_show_story(result),
        _service_in_words(result, figures) if scenario.is_service else "",
        _ROSTER_THEM if any(map(lacks_shifts, result.problem.fleet)) else "",
        *long_ways(result),
        *map(_hint_in_words, hints_for(result)),
        proof_story(plan) or "",
        made_up_note(scenario),
    ]
    if in_full:
        lines += [
            f"  {day.car.label}: {_run_in_words(result, run)}"
            for day in result.days
            for run in day.runs
        ]
        lines += [f"  {car} is idle: {why}" for car, why in result.idle.items()]
        lines += [f"  {_unserved_in_words(result, party)}" for party in result.unserved]
    return [line for line in lines if line]


def _unserved_in_words(result: Result, party_id: str) -> str:
    party, fate = result.parties[party_id], "is not served"
    if result.problem.is_dispatched:
        fate = f"booked {booked_in_words(result, party)}, and was refused"
    mark = " (no-show)" if party.no_show else ""
    return f"{party_id}{mark} {fate}: {refusal_in_words(result, party_id)}"


def _hint_in_words(hint: Hint) -> str:
    return f"{hint.text} The setting {hint.key} mends that." if hint.key else hint.text


def _service_in_words(result: Result, figures: Figures) -> str:
    total_min = figures["total_min"]
    cost = money(figures["service_cost"], result.scenario.rates.currency, cents=True)
    story = f"The riders travel {total_min:,.1f} min in all, and the service costs {cost}."
    if result.problem.is_rostered:
        hours = sum(car.rostered_hours for car in result.problem.fleet)
        story += f" That pays for {duration(60 * hours)} of shifts."
    if near := result.on_foot:
        story += f" Near enough to go on foot: {listed(party.label for party in near)}."
    return story


def _run_in_words(result: Result, run: DrivenRun) -> str:
    calls = []
    for leg in run.legs:
        if leg.stop is None:
            hub = leg.end.label if result.scenario.hubs else "hub"
            place = f"from {hub}" if run.from_hub else hub
            calls.append(f"{place} {show_clock(run.route.hub_s)}")
        else:
            riders = " + ".join(marked(result.parties[rider]) for rider in leg.stop.riders)
            where = "" if leg.stop.at in leg.stop.riders else f" at {leg.end.label}"
            calls.append(f"{show_clock(leg.stop.time_s)} {riders}{where}")
    return ", ".join(calls)
