"""Fit a scenario's traffic factor to observed direct trips."""

import argparse
import sys
from pathlib import Path

from drt_core.api.messages import progress_bar
from drt_core.cli.arguments import add_scenario, open_scenario
from drt_core.cli.table_flags import (
    add_table_flags,
    choices_from,
    columns_from,
)
from drt_core.model.map_area import AreaRef
from drt_core.model.place import Place
from drt_core.model.scenario_file import save_scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "--trips", type=Path, required=True, metavar="TABLE", help="with both ends and their times"
    )
    parser.add_argument("--hours", metavar="7-10", help="in which the trips began; else all day")
    parser.add_argument("--out", type=Path, required=True, metavar="SCENARIO")
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="observed against fitted")
    add_table_flags(parser)


def run(args: argparse.Namespace) -> None:
    from drt_core.api.table_reading import open_table, stop_for, tell_findings
    from drt_core.files.imports.observed_trips import read_trips
    from drt_core.files.tables.import_findings import Choices
    from drt_core.folders import write_file
    from drt_core.model.scenario import hub_of
    from drt_core.presentation.findings.fit_findings import fit_story, fit_warning
    from drt_core.roads.area_lookup import area_for
    from drt_core.roads.geo import box_for_places
    from drt_core.studies.calibration import MOST_TRIPS, fit_traffic, parse_hours, with_fit

    hours = parse_hours(args.hours) if args.hours is not None else None
    scenario = open_scenario(args)[0]
    hub, choices = hub_of(scenario), Choices.given(**choices_from(args))
    table = open_table("trips", args.trips, args.sheet, args.encoding, columns_from(args))
    places = [*scenario.all_hubs(), *scenario.stops]
    trips, findings = read_trips(table, (hub.lat, hub.lon), choices, places)
    stop_for(tell_findings(table, findings))
    ref, wider = scenario.area or AreaRef(), scenario
    if (args.osm or ref.file) and not ref.box:  # the trips may reach farther than the riders
        points = trips.head(MOST_TRIPS).to_numpy()[:, :4].reshape(-1, 2)
        ends = (Place(id="?", lat=lat, lon=lon) for lat, lon in points)
        box = box_for_places(hub, [*scenario.places().values(), *ends])
        wider = scenario.replace(area=ref.replace(box=box))
    with progress_bar() as report:
        fit = fit_traffic(trips, area_for(wider, args.osm, report).network(scenario), hours, report)
    for note in fit.notes:
        print(note, file=sys.stderr)
    if args.plot:
        import vl_convert

        from drt_core.presentation.charts.traffic_fit_chart import fit_chart

        spec = fit_chart(fit.trips, fit.found.factor).to_dict() | {"width": 480}
        write_file(args.plot, vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode())
    save_scenario(with_fit(scenario, fit), args.out)
    print(*filter(None, [fit_story(fit), fit_warning(fit)]), sep="\n")
    print(f"Wrote {args.out} with a traffic factor of {fit.found.factor:g}.")
