"""Plan a scenario, and print or write the plan."""

import argparse
from dataclasses import replace
from pathlib import Path

from drt_core.cli.arguments import add_budget, add_scenario, plan_scenario, search_from
from drt_core.editing.version_2_vans import lacks_shifts
from drt_core.figures.definitions import Figures
from drt_core.figures.plan_figures import figures_of
from drt_core.figures.result import DrivenRun, Result
from drt_core.model.clock import show_clock
from drt_core.planning import SOLVERS
from drt_core.presentation.sentences.hints import Hint, hints_for
from drt_core.presentation.sentences.long_ways import long_ways
from drt_core.presentation.sentences.small_print import UNROSTERED, made_up_note
from drt_core.presentation.sentences.verdicts import proof_story
from drt_core.routing.solvers.paper_parameters import PaperParameters
from drt_core.words import counted, listed, money, vehicle_noun

_ROSTER_THEM = f"{UNROSTERED} A car's key shifts gives it some."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--out", type=Path, metavar="PLAN", help="write the plan as JSON")
    parser.add_argument("--solver", choices=SOLVERS, default="hybrid", help="default hybrid")
    add_budget(parser, "the search")
    paper = parser.add_argument_group("parameters of --solver paper")
    for key, field in PaperParameters.model_fields.items():
        about = f"{field.title}; default {field.default}"
        paper.add_argument(f"--{key.replace('_', '-')}", type=float, metavar="X", help=about)


def run(args: argparse.Namespace) -> None:
    paper = PaperParameters.from_dict(
        {key: getattr(args, key) for key in PaperParameters.model_fields}
    )
    result = plan_scenario(args, replace(search_from(args), paper=paper), args.solver)
    if args.out:
        result.plan.save(args.out)
    print("\n".join(_describe(result, in_full=not args.out)))


def _describe(result: Result, in_full: bool) -> list[str]:
    figures, scenario, plan = figures_of(result), result.scenario, result.plan
    everyone = counted(int(figures["served_persons"] + figures["unserved_persons"]), "rider")
    runs = f" on {counted(len(plan.routes), 'run')}" if len(plan.routes) > len(result.days) else ""
    lines = [
        f"{scenario.name}: {figures['served_persons']} of {everyone} served by "
        f"{counted(int(figures['cars_used']), vehicle_noun(scenario.cars))}{runs}; "
        f"objective {plan.objective_min:z,.2f} min.",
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
        lines += [f"  {party} is not served: {why}" for party, why in result.unserved.items()]
    return [line for line in lines if line]


def _hint_in_words(hint: Hint) -> str:
    return f"{hint.text} The setting {hint.key} mends that." if hint.key else hint.text


def _service_in_words(result: Result, figures: Figures) -> str:
    total_min = figures["total_min"]
    cost = money(figures["service_cost"], result.scenario.rates.currency, cents=True)
    story = f"The riders travel {total_min:,.1f} min in all, and the service costs {cost}."
    if near := result.problem.on_foot:
        story += f" Near enough to go on foot: {listed(party.label for party in near)}."
    return story


def _run_in_words(result: Result, run: DrivenRun) -> str:
    calls = []
    for leg in run.legs:
        if leg.stop is None:
            hub = leg.end.label if result.scenario.hubs else "hub"
            calls.append(f"{'from ' * run.from_hub}{hub} {show_clock(run.route.hub_s)}")
        else:
            riders = " + ".join(result.parties[rider].label for rider in leg.stop.riders)
            where = "" if leg.stop.at in leg.stop.riders else f" at {leg.end.label}"
            calls.append(f"{show_clock(leg.stop.time_s)} {riders}{where}")
    return ", ".join(calls)
