"""The commands on a booking log of 200,000 rows, and on a feed with 5 million stop times."""

import datetime as dt
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import openpyxl
import psutil

from benchmarks.scenarios import print_table
from drt_core.model.clock import write_clock

HUB = (47.16859, 9.50816)
_TRIPS, _CALLS, _STOPS = 250_000, 20, 30_000


def log_rows(count: int = 200_000) -> Iterator[list[object]]:
    """A year of made-up trips, each from its own point. A third is cancelled or touches no hub."""
    rng, first = np.random.default_rng(0), dt.datetime(2031, 1, 1, 5)
    ends = [f"{end} {axis}" for end in ("Pickup", "Dropoff") for axis in ("Latitude", "Longitude")]
    yield ["Booking ID", "Status", "Passengers", *ends, "Pickup Time", "Dropoff Time"]
    for number in range(count):
        home, other = (HUB + rng.normal(0, 0.02, (2, 2))).round(6).tolist()
        start, end = [(home, HUB), (HUB, home), (home, other)][rng.choice(3, p=[0.4, 0.4, 0.2])]
        at = first + dt.timedelta(days=number * 365 // count, seconds=int(rng.integers(64_000)))
        status = "Cancelled" if rng.random() < 0.15 else "Completed"
        yield [number, status, 1 + number % 2, *start, *end, at, at + dt.timedelta(minutes=12)]


def write_logs(folder: Path) -> None:
    rows, book = list(log_rows()), openpyxl.Workbook(write_only=True)
    (folder / "log.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(folder / "log.xlsx")


def write_feed(path: Path) -> None:
    """The worst case: every trip calls at the hub, at a blank time, on one day in ten."""
    clocks = [f"{write_clock(minute * 60)}:00" for minute in range(1500)]
    stops = (f"s{n},Stop {n},{HUB[0] + n / 300:.5f},{HUB[1]}" for n in range(_STOPS))
    tables = {
        "stops": ["stop_id,stop_name,stop_lat,stop_lon", *stops],
        "routes": ["route_id,route_short_name,route_type", "R,S1,2"],
        "trips": ["route_id,service_id,trip_id", *(f"R,d{n % 10},trip-{n}" for n in range(_TRIPS))],
        "calendar_dates": ["service_id,date,exception_type"]
        + [f"d{n},2031011{n},1" for n in range(10)],
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, lines in tables.items():
            archive.writestr(f"{name}.txt", "\n".join(lines))
        with archive.open("stop_times.txt", "w") as file:
            file.write(b"trip_id,arrival_time,departure_time,stop_id,stop_sequence\n")
            for trip in range(_TRIPS):
                calls = [(clocks[trip % 1400 + n], 1 + (trip + n) % 9999) for n in range(_CALLS)]
                calls[5] = "", 0
                rows = (f"trip-{trip},{t},{t},s{stop},{n}\n" for n, (t, stop) in enumerate(calls))
                file.write("".join(rows).encode())


def measured(step: str, folder: Path, *words: str) -> dict[str, object]:
    command = [sys.executable, "-c", "from drt_core.cli.main import main; exit(main())", *words]
    started_s, most_bytes = time.perf_counter(), 0
    child = psutil.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
    while child.poll() is None:
        most_bytes = max(most_bytes, child.memory_info().rss)
        time.sleep(0.02)
    assert child.returncode == 0
    return {"step": step, "s": round(time.perf_counter() - started_s, 1), "MB": most_bytes // 10**6}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        write_logs(scratch := Path(name))
        write_feed(scratch / "feed.zip")
        hub, day = ",".join(map(str, HUB)), ("--day", "2031-01-14", "--out", "out")
        results = [
            *(
                measured(log, scratch, "import", "--demand", log, "--hub", hub, *day)
                for log in ("log.csv", "log.xlsx")
            ),
            measured("feed.zip", scratch, "trains", "feed.zip", "--near", hub, *day),
        ]
    print_table("Large files", results)
