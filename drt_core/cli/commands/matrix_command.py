"""Write a scenario with its travel matrices, so that it needs no map."""

import argparse
import math
import sys
from pathlib import Path

from drt_core.api.inputs import network_for
from drt_core.cli.arguments import add_scenario, open_scenario
from drt_core.model.matrices import Matrices
from drt_core.model.scenario_file import save_scenario
from drt_core.presentation.sentences.long_ways import LONG_M
from drt_core.routing.reasons.reason_wording import off_road_in_words


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="SCENARIO")


def run(args: argparse.Namespace) -> None:
    scenario = open_scenario(args)[0].replace(matrices=None)
    settings, places = scenario.settings, list(scenario.places().values())
    travel = network_for(scenario, args.osm).travel(places, settings.walk_reach_m)
    for place_id, fault in travel.off_road.items():
        print(f"Warning: {place_id} {off_road_in_words(fault)}.", file=sys.stderr)
    for place_id, walk_m in zip(travel.ids, travel.walk_m.diagonal().tolist(), strict=True):
        if LONG_M < walk_m < math.inf:
            print(
                f"Warning: {place_id} is a walk of {walk_m:,.0f} m from its kerb.", file=sys.stderr
            )
    matrices = Matrices(
        ids=travel.ids,
        drive_s=(travel.drive_s * settings.traffic_factor).round(2),
        drive_m=travel.drive_m,
        walk_m=travel.walk_m,
        traffic_factor=settings.traffic_factor,
    )
    save_scenario(scenario.replace(matrices=matrices), args.out)
    print(f"Wrote {args.out} with matrices for {len(places):,} places.")
