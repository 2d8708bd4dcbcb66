"""The tables that pages show and exports write. Exports keep their columns; new ones go last."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from drt_core.editing.rosters import works
from drt_core.figures.definitions import DEFINITIONS, YEARLY, Definition
from drt_core.figures.plan_figures import figures_of, rounded
from drt_core.figures.result import CarDay, DrivenRun, Result
from drt_core.model.car import Car
from drt_core.model.clock import show_clock
from drt_core.model.party import Party
from drt_core.model.scenario import Scenario
from drt_core.presentation.sentences.booking_wording import (
    AS_THEY_CAME,
    booked_in_words,
    booking_terms,
    told_clocks,
)
from drt_core.presentation.sentences.budget_wording import OTHER_DAY, budget_note, quote_in_words
from drt_core.presentation.sentences.long_ways import long_ways, why_long
from drt_core.presentation.sentences.names import (
    end_name,
    hub_name,
    marked,
    shift_name,
    stop_name,
    train_times,
)
from drt_core.presentation.sentences.small_print import CREDIT, assumptions, made_up_note
from drt_core.presentation.sentences.stories import party_story, refusal_in_words
from drt_core.routing.reasons.reason_wording import shifts_in_words
from drt_core.studies.roster.quotes import current_quote
from drt_core.words import listed, vehicle_noun

DIRECTIONS = {"to_hub": "To the hub", "from_hub": "From the hub"}


def _table(columns: str, rows: list[tuple[Any, ...]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=columns.split("|"))


def _train(result: Result, party: Party) -> str:
    train = result.train_of(party)
    return show_clock(train.time_s) if train else ""


def _booked(result: Result, party: Party) -> str:
    return booked_in_words(result, party).removeprefix("the ")


def _with_bookings(
    table: pd.DataFrame, result: Result, parties: list[Party], told: bool = False
) -> pd.DataFrame:
    """Add when each row's party booked, and perhaps its window, if the day was dispatched."""
    if not result.problem.is_dispatched:
        return table
    columns = {"Booked": [_booked(result, party) for party in parties]}
    for end, name in enumerate(("Told from", "Told until") if told else ()):
        columns[name] = [told_clocks(result, party)[end] for party in parties]
    return table.assign(**columns)


def _exported_figures(result: Result) -> Iterator[tuple[str, float, Definition]]:
    """Yield each figure's key, value and definition. The year's is the study's, if there is one."""
    scenario = result.scenario
    for key, value in figures_of(result).items():
        if key == YEARLY and (quote := current_quote(scenario)):
            other = "" if works(scenario, quote.roster) else OTHER_DAY
            notes = (quote_in_words(scenario, quote), other, budget_note(scenario))
            meaning = " ".join(filter(None, notes))
            yield key, quote.cost_per_year, DEFINITIONS[key]._replace(meaning=meaning)
        else:
            yield key, value, DEFINITIONS[key]


def figures_table(result: Result) -> pd.DataFrame:
    """Return every figure by its key, unrounded, with its unit, label and meaning."""
    currency = result.scenario.rates.currency
    rows = {
        key: (float(value), own.unit.replace("$", currency), own.label, own.meaning)
        for key, value, own in _exported_figures(result)
    }
    table = pd.DataFrame.from_dict(rows, "index", columns=["value", "unit", "label", "meaning"])
    return with_note(table.rename_axis("figure"), result.scenario, "note")


def summary_table(result: Result) -> pd.DataFrame:
    scenario, rows = result.scenario, list[tuple[Any, ...]]()
    rows.append(("Scenario", scenario.name, "", made_up_note(scenario)))
    for _, value, (label, unit, decimals, _, meaning, _) in _exported_figures(result):
        number = (
            None if math.isnan(value) else rounded(value, decimals) if decimals else round(value)
        )
        rows.append((label, number, unit.replace("$", scenario.rates.currency), meaning))
    if result.problem.is_dispatched:
        rows.append(
            ("Parties that booked on the day", len(result.problem.booked_s), "", AS_THEY_CAME)
        )
    if absent := sum(party.persons for party in result.no_shows):
        rows.append(("No-shows", absent, "", "Persons who booked and did not turn up."))
    rows += [("Long way", text, "", "") for text in long_ways(result)]
    if result.network.follows_roads:
        rows.append(("Source", CREDIT, "", ""))
    return _table("Figure|Value|Unit|Definition", rows)


def riders_table(result: Result) -> pd.DataFrame:
    rows = [
        (
            *(j.party.id, j.party.name or "", j.party.persons, j.car.label, j.stop.label),
            *(round(j.walk_m), show_clock(j.leave_s), show_clock(j.board_s), show_clock(j.hub_s)),
            *(rounded(j.walk_min, 2), rounded(j.ride_min, 2), j.run.number),
            *(
                DIRECTIONS[j.party.direction],
                hub_name(result.scenario, j.hub),
                _train(result, j.party),
            ),
            None if j.party.train_s is None else rounded(j.hub_wait_s / 60),
            *(show_clock(j.alight_s), show_clock(j.arrive_s), rounded(j.detour_s / 60)),
        )
        for j in result.ridden
    ]
    table = _table(
        "Party|Name|Persons|Car|Stop|Walk (m)|Leaves|Boards|At the hub|Walking (min)|Riding (min)"
        "|Run|Direction|Hub|Train|Wait at the hub (min)|Gets off|Arrives|Detour (min)",
        rows,
    )
    return _with_bookings(table, result, [j.party for j in result.ridden], told=True)


def journeys_table(result: Result) -> pd.DataFrame:
    rows = [(p.label, p.persons, party_story(result, p)) for p in result.scenario.demand]
    return _table("Party|Persons|Journey", rows)


def stops_table(result: Result) -> pd.DataFrame:
    """Return a row for each stop of each car, as in the paper's Table 5."""
    rows, callers = [], []
    for day in result.days:
        calls = [(run, stop) for run in day.runs for stop in run.route.stops]
        for number, (run, stop) in enumerate(calls, 1):
            at, using = result.stops[stop.at], [result.journeys[r] for r in stop.riders]
            walkers = (j for j in using if j.has_a_walk and not j.party.no_show)
            callers.append([j.party for j in using])
            rows.append(
                (
                    *(day.car.label, number, show_clock(stop.time_s)),
                    at.label if isinstance(at, Party) or at.name else f"stop {at.id}",
                    result.network.kerb(at).street or "",
                    listed((f"{j.party.label} ({j.walk_m:.0f} m)" for j in walkers), 99),
                    *(result.persons_at(stop), run.number, DIRECTIONS[run.route.direction]),
                    listed((marked(j.party) for j in using), 99),
                )
            )
    table = _table(
        "Car|Stop|Time|At the door of|Street|Walking there|Persons|Run|Direction|Riders", rows
    )
    if not result.problem.is_dispatched:
        return table
    return table.assign(
        Booked=[", ".join(_booked(result, party) for party in each) for each in callers],
        Told=[_windows(result, each) for each in callers],
    )


def _windows(result: Result, parties: list[Party]) -> str:
    """Return the windows that a stop's parties were told, in their order, or the one they share."""
    windows = ["–".join(dict.fromkeys(told_clocks(result, party))) for party in parties]
    text = windows[0] if len(set(windows)) == 1 else ", ".join(windows)
    return f"{text} at the hub" if parties[0].from_hub else text


def runs_table(result: Result) -> pd.DataFrame:
    rows = [
        (
            *(day.car.label, run.number, DIRECTIONS[run.route.direction]),
            *(hub_name(result.scenario, result.hub_for(run.route)), train_times(result, run)),
            *(*map(show_clock, run.loaded_s), run.persons, rounded(run.km)),
            " → ".join(stop_name(result, result.stops[stop.at]) for stop in run.route.stops),
        )
        for day in result.days
        for run in day.runs
    ]
    table = _table("Car|Run|Direction|Hub|Train|First on|Last off|Riders|km|Stops", rows)
    if result.problem.is_rostered:
        table["Shift"] = [shift_name(day.car, run) for day in result.days for run in day.runs]
    return table


def _route(result: Result, day: CarDay) -> str:
    """Return the places that a car passes, with a semicolon between shifts."""
    return "; ".join(_duty_route(result, day.car, runs) for runs in day.duties)


def _duty_route(result: Result, car: Car, runs: list[DrivenRun]) -> str:
    names = [end_name(result, car, car.origin)]
    for leg in (leg for run in runs for leg in run.legs):
        if isinstance(leg.end, Party):
            names.append(leg.end.label)
        elif leg.start.id != leg.end.id:
            names.append(
                stop_name(result, leg.end) if leg.stop else hub_name(result.scenario, leg.end)
            )
    if runs[-1].legs[-1].end.id != car.destination.id:
        names.append(end_name(result, car, car.destination))
    return " → ".join(names)


def _with_shifts(table: pd.DataFrame, result: Result, cars: list[Car]) -> pd.DataFrame:
    """Add each row's shifts and what they cost, if the fleet has any."""
    if not result.problem.is_rostered:
        return table
    scenario = result.scenario
    costs = [rounded(scenario.standing_cost(car), 2) if car.shifts else math.nan for car in cars]
    return table.assign(
        Shifts=[shifts_in_words(car.shifts) for car in cars],
        **{f"Cost before km ({scenario.rates.currency})": costs},
    )


def cars_table(result: Result) -> pd.DataFrame:
    """Return a row for each car that is used, as in the paper's Table 6."""
    rows = [
        (
            *(day.car.label, _route(result, day), day.persons, day.car.seats),
            show_clock(day.depart_s),
            ", ".join(show_clock(run.route.hub_s) for run in day.runs),
            show_clock(day.arrive_s),
            *map(rounded, (day.km, day.minutes, day.extra_km, day.extra_min)),
            *(len(day.runs), rounded(day.paid_hours, 2)),
        )
        for day in result.days
    ]
    table = _table(
        "Car|Route|Riders|Seats|Leaves|At the hub|Arrives|km|Minutes|Extra km|Extra minutes"
        "|Runs|Paid hours",
        rows,
    )
    return _with_shifts(table, result, [day.car for day in result.days])


def unserved_table(result: Result) -> pd.DataFrame:
    parties = [result.parties[party] for party in result.left_behind]
    rows = [
        (
            *(p.id, p.name or "", p.persons, refusal_in_words(result, p.id)),
            *(DIRECTIONS[p.direction], _train(result, p)),
        )
        for p in parties
    ]
    return _with_bookings(_table("Party|Name|Persons|Why|Direction|Train", rows), result, parties)


def no_shows_table(result: Result) -> pd.DataFrame:
    """Return a row for each party that did not turn up, with the call that was made for it."""
    rows = []
    for p in result.no_shows:
        j = result.journeys.get(p.id)
        call = (j.car.label, j.stop.label, show_clock(j.board_s)) if j else ("", "", "")
        rows.append(
            (p.id, p.name or "", p.persons, DIRECTIONS[p.direction], _train(result, p), *call)
        )
    table = _table("Party|Name|Persons|Direction|Train|Car|Stop|Called at", rows)
    return _with_bookings(table, result, result.no_shows, told=True)


def idle_table(result: Result) -> pd.DataFrame:
    idle = [car for car in result.idle_cars if car.id in result.idle]
    table = _table("Car|Seats|Why", [(car.label, car.seats, result.idle[car.id]) for car in idle])
    return _with_shifts(table, result, idle)


def on_foot_table(result: Result) -> pd.DataFrame:
    rows = [
        (
            p.id,
            p.name or "",
            p.persons,
            round(result.walk(p, result.hub_for(p))[1]),
            _train(result, p),
        )
        for p in result.on_foot
    ]
    return _with_bookings(_table("Party|Name|Persons|Walk (m)|Train", rows), result, result.on_foot)


def all_tables(result: Result) -> dict[str, pd.DataFrame]:
    tables = {
        "riders": riders_table(result),
        "stops": stops_table(result),
        "cars": cars_table(result),
        "unserved": unserved_table(result),
        "idle cars": idle_table(result),
        "runs": runs_table(result),
        "on foot": on_foot_table(result),
    }
    if result.no_shows:
        tables["no-shows"] = no_shows_table(result)
    noted = {name: with_note(table, result.scenario) for name, table in tables.items()}
    terms = assumptions(result.scenario, result.network.follows_roads) + booking_terms(result)
    assumed = _table("Assumption|Value", [*terms])
    remarks = [why_long(result, journey) for journey in result.ridden]
    if any(remarks):
        noted["riders"] = noted["riders"].assign(**{"Long walk, because": remarks})
    return (
        {"summary": summary_table(result)}
        | noted
        | {"assumptions": with_note(assumed, result.scenario)}
    )


def with_note(table: pd.DataFrame, scenario: Scenario, column: str = "Note") -> pd.DataFrame:
    """Return the table with a column that says what is made up, if anything is.

    Each table has it, since a table may travel without its fellows.
    """
    return table.assign(**{column: note}) if (note := made_up_note(scenario)) else table


def for_reading(table: pd.DataFrame, result: Result) -> pd.DataFrame:
    """Drop the columns that say nothing about this plan, or are too long to read."""
    scenario = result.scenario
    idle = {
        "Direction": not any(party.from_hub for party in scenario.demand),
        "Hub": not scenario.hubs,
        "Train": not result.trains,
    }
    many = result.has_many_runs
    idle |= dict.fromkeys(("Run", "Runs"), not many)
    idle |= dict.fromkeys(("Route", "At the hub", "Minutes", "Stop"), many)
    idle |= dict.fromkeys(("Extra km", "Extra minutes"), not scenario.private_cars())
    # The door names them, unless they have marks or times of their own.
    idle["Riders"] = "Street" in table and not (scenario.is_service or scenario.has_bookings)
    idle["Paid hours"] = not (many or result.problem.is_rostered)
    if "Told" in table:  # to make room; a window "at the hub" tells the direction
        idle["Street"] = idle["Direction"] = True
    idle["Note"] = idle["Shift"] = True
    table = table.drop(columns=[name for name in table if idle.get(str(name))])
    if "Why" in table:
        table = table[[*table.columns.drop("Why"), "Why"]]
    if scenario.stops:
        table = table.rename(columns={"At the door of": "Stop or door", "Walking there": "Walks"})
    elif any(journey.far_from_kerb for journey in result.ridden):
        table = table.rename(columns={"At the door of": "At the kerb of"})
    return table.rename(columns={"Car": vehicle_noun(scenario.cars).capitalize()})
