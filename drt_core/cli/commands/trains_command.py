"""List a day's departures and arrivals at a place, from a GTFS feed."""

import argparse
import datetime as dt
import sys
from pathlib import Path

from drt_core.api.messages import progress_bar
from drt_core.cli.arguments import amount, point_from
from drt_core.errors import InputError
from drt_core.folders import read_file, write_file
from drt_core.limits import MAX_FEED_BYTES
from drt_core.words import counted, listed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("feed", type=Path, metavar="FEED.zip")
    parser.add_argument("--near", required=True, metavar="LAT,LON", help="the hub")
    parser.add_argument("--day", required=True, metavar="YYYY-MM-DD")
    parser.add_argument("--out", type=Path, required=True, metavar="TRAINS.csv")
    parser.add_argument("--within", type=amount, default=200, metavar="M", help="default 200")


def run(args: argparse.Namespace) -> None:
    from drt_core.files.exports.spreadsheets import table_csv
    from drt_core.files.gtfs.station_timetable import COLUMNS, read_station

    near = point_from(args.near, "--near")
    try:
        day = dt.date.fromisoformat(args.day)
    except ValueError:
        raise InputError(f"--day {args.day!r} is no date like 2031-01-14.") from None
    with progress_bar() as report:
        content = read_file(args.feed, MAX_FEED_BYTES)
        station = read_station(content, str(args.feed), near, args.within, report)
    timetable = station.timetable(day)
    write_file(args.out, table_csv(timetable[COLUMNS], "utf-8"))
    if timetable.empty:
        cause = f"Nothing calls there on {day:%A}, {day}"
        if not station.calls.empty:
            cause += f"; try {station.usual_day(day)}"
        print(f"{cause}.", file=sys.stderr)
    if estimated := int(timetable["estimated"].sum()):
        print(
            f"The feed leaves {counted(estimated, 'time')} blank, now estimated.", file=sys.stderr
        )
    counts = (counted((timetable["kind"] == kind).sum(), kind) for kind in ("departure", "arrival"))
    at = "" if timetable.empty else f" at {listed(timetable['stop'].unique(), 4)}"
    print(f"Wrote {args.out}: {listed(counts)}{at}.")
