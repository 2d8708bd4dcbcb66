"""The steps by which a map goes through a busy day, so that it shows a few runs at a time."""

from collections import defaultdict

from drt_core.figures.result import DrivenRun, Result, Train
from drt_core.model.clock import show_clock
from drt_core.presentation.maps.markers import Json
from drt_core.presentation.sentences.names import train_in_full, train_name

_FEW_RUNS = 12  # up to so many private cars can be taken in at a glance
_HOUR_S = 3600
_NEXT_TRAIN_S = 1800


def steps_of(result: Result) -> Json | None:
    """Return the map's steps by train, by hour, and for each van by run; None if it needs none."""
    runs = [run for day in result.days for run in day.runs]
    if not (result.has_many_runs or (len(runs) > _FEW_RUNS and len(result.trains) > 1)):
        return None
    for_train = defaultdict(list)
    for run in runs:
        for train in result.trains_met_by(run):
            for_train[train].append(run)
    # A new rider can take after this party, and so get the train that is on show.
    rider_of = {result.train_of(party): party.id for party in result.problem.parties}
    return {
        "trains": [
            _step(train_name(result, train), for_train[train])
            | {"time": train.time_s, "like": rider_of[train]}
            for train in result.trains
        ],
        "hours": steps_by_hour({run.serial: run.loaded_s for run in runs}),
        "cars": {
            day.number: [_step(_label(result, run), [run]) for run in day.runs]
            for day in result.days
            if len(day.runs) > 1
        },
        "runs": len(runs),
    }


def steps_by_hour(spans_s: dict[int, tuple[float, float]]) -> list[Json]:
    """Return a step for each hour in which any of these runs is under way."""
    in_hour = defaultdict(list)
    for serial, (first_s, last_s) in spans_s.items():
        for hour in range(int(first_s // _HOUR_S), int(last_s // _HOUR_S) + 1):
            in_hour[hour * _HOUR_S].append(serial)
    return [
        {"label": f"{show_clock(start_s)} to {show_clock(start_s + _HOUR_S)}", "runs": serials}
        for start_s, serials in sorted(in_hour.items())
    ]


def trains_of(result: Result) -> list[Json]:
    """Return the trains to mark on the playback's bar."""
    if not result.days:
        return []
    first_s = min(day.depart_s for day in result.days) - _NEXT_TRAIN_S
    last_s = max(day.arrive_s for day in result.days) + _NEXT_TRAIN_S
    taken = set(result.trains)
    # The playback of a dispatched day marks a train as taken only once somebody has booked for it.
    booked: dict[Train | None, Json] = {}
    if booked_s := result.problem.booked_s:
        for party in sorted(result.problem.parties, key=lambda p: -booked_s.get(p.id, 0)):
            own = result.train_of(party)
            booked[own] = {"booked": booked_s.get(party.id, 0), "listed": own in result.timetable}
    return [
        {"time": train.time_s, "label": train_in_full(result, train), "taken": train in taken}
        | booked.get(train, {})
        for train in result.trains_between(first_s, last_s)
    ]


def _label(result: Result, run: DrivenRun) -> str:
    way = "from" if run.from_hub else "to"
    if trains := result.trains_met_by(run):
        return f"Run {run.number}: {way} the {show_clock(trains[0].time_s)} train"
    return f"Run {run.number}: {way} the hub at {show_clock(run.route.hub_s)}"


def _step(label: str, runs: list[DrivenRun]) -> Json:
    return {"label": label, "runs": [run.serial for run in runs]}
