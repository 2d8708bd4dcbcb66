"""Solve a scenario over a grid of settings. Run it again to resume after an interruption."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from os import cpu_count
from pathlib import Path
from threading import Event

from drt_core.cli.arguments import (
    add_budget,
    add_scenario,
    network_for,
    open_scenario,
    search_from,
    with_riders,
)
from drt_core.errors import InputError
from drt_core.folders import cache_folder, write_file
from drt_core.studies.cluster import cluster_at


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--walk", metavar="0,200,400", help="values of max_walk_m")
    parser.add_argument("--fleet", metavar="3,4,5", help="values of fleet_size")
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="SETTING=A,B",
        help="values of any numeric setting, of seats, or of hour_worth",
    )
    parser.add_argument("--out", type=Path, required=True, metavar="TABLE.csv")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run the cells on this Dask cluster")
    add_budget(parser, "each cell")


def run(args: argparse.Namespace) -> None:
    from tqdm import tqdm

    from drt_core.files.exports.spreadsheets import table_csv
    from drt_core.presentation.findings.sweep_findings import finding
    from drt_core.presentation.plan_tables import with_note
    from drt_core.presentation.sentences.small_print import made_up_note
    from drt_core.storage.memory import PlanMemory
    from drt_core.studies.sweep import Sweep, sweep_table

    axes, scenario = _axes(args), with_riders(open_scenario(args)[0], args)
    sweep = Sweep(scenario, network_for(scenario, args), axes)
    # Cells are reused only by a sweep with the same seed and budget.
    budget = f"{args.seed} {args.seconds} {args.iterations}"
    memory = PlanMemory(cache_folder("") / "sweeps.sqlite", budget)
    search, stop = replace(search_from(args), threads=1), Event()
    if not args.scheduler:
        search = replace(search, cancelled=stop.is_set)
    with (
        cluster_at(args.scheduler)
        if args.scheduler
        else ThreadPoolExecutor(cpu_count()) as executor
    ):
        try:
            for _ in tqdm(sweep.run(executor, memory, search), total=len(sweep.grid), unit="cell"):
                pass
        except KeyboardInterrupt:
            print("Finished cells are kept: the same command goes on from here.", file=sys.stderr)
            raise
        finally:
            stop.set()
    write_file(args.out, table_csv(with_note(sweep_table(sweep), scenario, "note"), "utf-8"))
    print(f"{finding(sweep)} {made_up_note(scenario)}".strip())
    print(f"Wrote {args.out}: {len(sweep.grid)} cells, {sweep.reused} of them from before.")


def _axes(args: argparse.Namespace) -> dict[str, list[float]]:
    from drt_core.studies.sweep import parse_values

    given = [("max_walk_m", args.walk), ("fleet_size", args.fleet)]
    given += [text.partition("=")[::2] for text in args.vary]
    axes = {key: parse_values(text, key) for key, text in given if text is not None}
    if not axes:
        raise InputError("Name what to sweep, with --walk, --fleet or --vary.")
    return axes
