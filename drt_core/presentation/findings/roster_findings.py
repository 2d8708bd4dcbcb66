"""What a roster study says: its answer, how sure that is, its table and its small print."""

import math
from collections import Counter

import pandas as pd

from drt_core.model.clock import show_clock
from drt_core.model.study import RosterName
from drt_core.presentation.figure_format import show
from drt_core.presentation.findings.day_sources import (
    bookings_story,
    days_story,
    demand_doubts,
)
from drt_core.presentation.sentences.budget_wording import budget_note, year_in_words, yearly
from drt_core.presentation.sentences.roster_wording import (
    goal_in_words,
    how_often,
    in_the_long_run,
    percent_down,
    roster_in_words,
)
from drt_core.presentation.sentences.small_print import (
    prices_in_words,
    promises_in_words,
    traffic_in_words,
)
from drt_core.routing.reasons.out_of_reach import because
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.studies.reliability import spread_of
from drt_core.studies.roster.half_hours import trains_in_service_s
from drt_core.studies.roster.roster_study import RosterStudy
from drt_core.studies.roster.trial import RosterTrial
from drt_core.studies.uncertainty import days_to_say, range_of_share
from drt_core.words import agreeing, counted, money

NAMES: dict[RosterName, str] = {
    "thrifty": "Thrifty",
    "lean": "Lean",
    "recommended": "Recommended",
    "generous": "Generous",
    "own": "Edited",
}


def answer(study: RosterStudy) -> str:
    """Return what the picked roster is, what it carries, and what it costs."""
    trial, target = study.answer, study.answer.scenario.study
    if not trial.riders:
        return f"No rider is carried on any of these days. {out_of_reach(trial)}".strip()
    roster, n_days = roster_in_words(trial.roster), len(trial.days)
    if not study.is_chosen:
        return f"A first guess: {roster[0].lower()}{roster[1:]}. {_budget(trial)}"
    percent = target.riders_percent
    if n_days >= days_to_say(target) and not trial.is_on_target:
        percent = math.floor(trial.sure_percent + 1e-9)
    goal = goal_in_words(percent, trial.out_of_reach_percent)
    short = (
        f", short of the {target.riders_percent:g} % asked"
        if percent < target.riders_percent
        else ""
    )
    subject = f"{roster}," if "," in roster else roster
    return (
        f"{subject} {agreeing(len(trial.roster), 'carries', 'carry')} {goal} "
        f"{how_often(target, trial.days_met, n_days)}{short}. {_budget(trial)}"
    )


def _budget(trial: RosterTrial) -> str:
    year = year_in_words(trial.scenario, trial.cost_per_year, trial.subsidy_per_year)
    return f"That is {round(trial.van_hours, 1):g} van-hours a day and {year}."


def service_story(study: RosterStudy) -> str:
    """Return the share carried beside the share who catch their train, and who walk."""
    trial, margin = study.answer, margin_of(study.answer)
    share = percent_down(trial.carried_percent, 1) + (margin and f" ({margin})")
    story = f"Over all days it carries {share} of riders, which is {trial.riders:,.0f} a day."
    if not math.isnan(trial.on_time_percent):
        story += f" Of those it takes to a train, {percent_down(trial.on_time_percent)} catch it."
    story += f" {journey_story(trial)}"
    if walkers_percent := round(100 * trial.mean("walkers") / trial.riders):
        story += f" {walkers_percent} % of its riders walk to a stop."
    return f"{story} A year has {trial.scenario.rates.days_per_year} days of service."


def journey_story(trial: RosterTrial) -> str:
    return f"A journey takes {trial.journey_min:.0f} min on average, with its walks and waits."


def margin_of(trial: RosterTrial) -> str:
    """Return how far other days could move the share carried; empty if that says nothing."""
    margin = trial.carried_margin_percent
    return f"± {margin:.1f}" if 0.05 <= margin < math.inf else ""


def how_sure(study: RosterStudy) -> str:
    """Return on which days the figures rest, and how far other days could move them."""
    trial, n_days = study.answer, len(study.answer.days)
    which = "It" if study.pick == "recommended" else f"The {NAMES[study.pick].lower()} one"
    story = [
        f"The recommended roster was chosen on {counted(len(study.sets.choosing.names), 'day')}, "
        f"and all figures are from {counted(n_days, 'other')}. "
        f"{which} met the target on {trial.days_met}.",
        in_the_long_run(trial.scenario.study, trial.days_met, n_days),
    ]
    most_days_in_10 = 10 * range_of_share(trial.days_met, n_days)[1]
    if not trial.is_on_target and most_days_in_10 > trial.scenario.study.days_in_10:
        story.append("So it may have missed the target by bad luck.")
    if study.pick == "own":
        story.append("It was edited with those days in view, which may flatter it a little.")
    for name in ("thrifty", "lean"):
        if (rival := study.trials.get(name)) and rival.is_on_target:
            story.append(
                f"The {name} roster also met it here, but with too thin a margin to count on."
            )
            break
    return " ".join(story)


def cautions(study: RosterStudy) -> list[str]:
    """Return whatever should be read before the answer is quoted."""
    trial, target = study.answer, study.answer.scenario.study
    is_much = trial.out_of_reach_percent > max((100 - target.riders_percent) / 2, 0.5)
    lines = [_why_short(study), out_of_reach(trial) if is_much else "", *_broken_rules(trial)]
    return list(filter(None, [*lines, *demand_doubts(study.sets.described)]))


def _why_short(study: RosterStudy) -> str:
    if not study.is_chosen or study.pick != "recommended" or study.answer.is_on_target:
        return ""
    if study.hopeless_percent is not None:
        return (
            f"No roster meets the target. Even with vans to spare, {study.hopeless_percent:.1f} % "
            "of riders get no ride, as when they book too late for a van to get there. This "
            "roster is the cheapest that comes within a point of that."
        )
    story = "This roster met the target on the days that chose it, and fell short on these."
    generous = study.trials.get("generous")
    if generous and generous.is_on_target:
        cost = yearly(generous.scenario, generous.cost_per_year)
        story += f" The generous one met it here, for {cost} a year."
    return story


def _broken_rules(trial: RosterTrial) -> list[str]:
    """Return where an edited roster breaks the rules that the study's own keep."""
    shifts = [shift for own in trial.roster for shift in own]
    least_h, lines = trial.scenario.study.min_shift_h, []
    if short := [shift for shift in shifts if shift.hours < least_h]:
        lines.append(
            f"The shift {shifts_in_words(short[:1])} is under the shortest, {least_h:g} h."
        )
    at_once = max(sum(s.start_s <= own.start_s < s.end_s for s in shifts) for own in shifts)
    if at_once < len(trial.roster):
        lines.append(f"It pays for {len(trial.roster)} vans, but has only {at_once} out at once.")
    trains_s = trains_in_service_s(trial.scenario)
    if missed_s := [t for t in trains_s if not any(s.start_s <= t <= s.end_s for s in shifts)]:
        trains = counted(len(missed_s), "train")
        lines.append(f"No van is on duty for {trains}, such as the {show_clock(missed_s[0])}.")
    return lines


def out_of_reach(trial: RosterTrial) -> str:
    """Return the share of riders whom no roster can reach, and why; empty if there are none."""
    causes = Counter[str]()
    for plan in trial.plans:
        for _, persons, cause in plan.out_of_reach:
            causes[cause] += persons
    if not causes:
        return ""
    percent = trial.out_of_reach_percent
    share = f"{percent:.0f} %" if percent >= 1 else "Under 1 %"
    return (
        f"{share} of riders are out of reach of any roster, {because(causes)}. They count against "
        "the share carried, but not against the target."
    )


def rosters_table(study: RosterStudy) -> pd.DataFrame:
    """Return a row in words for each roster, by its name in the study."""
    rows = {}
    for name, trial in study.trials.items():
        scenario, currency = trial.scenario, trial.scenario.rates.currency
        row = {
            "Roster": NAMES[name],
            "Vans": str(len(trial.roster)),
            "Van-hours": f"{round(trial.van_hours, 1):g}",
            "Carried": percent_down(trial.carried_percent, 1),
            "Catch their train": percent_down(trial.on_time_percent),
            "Days on target": f"{trial.days_met} of {len(trial.days)}",
            "A rider": show("service_cost_per_rider", trial.cost_per_rider, currency),
            "A year": yearly(scenario, trial.cost_per_year),
        }
        if scenario.rates.fare:
            row["After fares"] = yearly(scenario, trial.subsidy_per_year)
        if math.isnan(study.recommended.on_time_percent):
            del row["Catch their train"]
        rows[name] = row
    return pd.DataFrame.from_dict(rows, "index")


def assumptions(study: RosterStudy) -> list[str]:
    """Return the study's small print, one assumption a line."""
    trial, days = study.answer, study.sets.described
    scenario, on_foot = trial.scenario, trial.mean("on_foot_persons")
    walkers = f"About {on_foot:.0f} a day can walk to the hub. They need no ride, and do not count."
    corners = " Street corners serve as stops." if scenario.study.corners and days.area else ""
    to_leave = f"{scenario.settings.exit_min:g} min" if scenario.settings.exit_min else "no time"
    lines = [
        days_story(days),
        bookings_story(days),
        out_of_reach(trial),
        walkers if round(on_foot) else "",
        f"{promises_in_words(scenario)}{corners} They get {to_leave} to leave their train.",
        f"{traffic_in_words(scenario, not scenario.matrices)} For catching trains, driving times "
        f"vary by {100 * spread_of(scenario):.0f} %, and trains keep time.",
        _vans(trial),
    ]
    return [line.strip() for line in lines if line]


def _vans(trial: RosterTrial) -> str:
    scenario, van = trial.scenario, trial.scenario.cars[0]
    rates, note = scenario.rates_of(van), budget_note(scenario)
    overhead = f", and {rates.overhead_percent:g} % overhead" if rates.overhead_percent else ""
    prices = f"{prices_in_words(rates)}{overhead}"
    fare = (
        f"A rider pays {money(rates.fare, rates.currency)}."
        if rates.fare
        else "No fare is counted."
    )
    return (
        f"The hours of service are {shifts_in_words(van.shifts)}, on {rates.days_per_year} days a "
        f"year. A van has {counted(van.seats, 'seat')}, and costs {prices}. "
        f"Every shift lasts {scenario.study.min_shift_h:g} h or more and is paid in full; the "
        f"hourly rate must cover breaks and relief drivers. {fare} {note}"
    )
