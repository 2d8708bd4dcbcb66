"""Plan a scenario."""

import argparse
from pathlib import Path

from drt_core import load_scenario, solve
from drt_core.planning import SOLVERS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario")
    parser.add_argument("--osm", type=Path)
    parser.add_argument("--out", type=Path)
    parser.add_argument("--solver", choices=SOLVERS, default="hybrid")
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--seed", type=int, default=0)


def run(args: argparse.Namespace) -> None:
    plan = solve(
        load_scenario(args.scenario),
        solver=args.solver,
        seconds=args.seconds,
        iterations=args.iterations,
        seed=args.seed,
        osm=args.osm,
    )
    if args.out:
        plan.save(args.out)
    print(f"{plan.objective_min:.2f} passenger minutes, {len(plan.unserved)} parties unserved")
