"""Traffic fitted to trips whose free times are given, and replayed on plans of a few legs."""

import math
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from drt_core import InputError
from drt_core.presentation.findings.fit_findings import doubts_in_words
from drt_core.studies import calibration
from drt_core.studies.calibration import fit_traffic, parse_hours
from drt_core.studies.reliability import COLLECTED, IN_TIME, replay, spread_of
from tests.figures.written_plans import route, written
from tests.tiny import on_a_line

H = 3600
ROADS = SimpleNamespace(direct_drive_s=lambda start, end: start[0])  # a trip names its own time


def fit(ratios, free_s=600, start_s=8 * H, hours=None, **more):
    columns = {"lat": free_s, "lon": 0, "end_lat": 0, "end_lon": 0, "start_s": start_s}
    trips = pd.DataFrame(columns | {"observed_s": np.multiply(ratios, free_s)})
    return fit_traffic(trips, ROADS, hours, **more)


def test_a_fit_of_five_trips():
    fitted = fit([1, 1.2, 1.504, 1.8, 3])
    # The logarithms lie 0.408, 0.226, 0, 0.180 and 0.691 from the median's. So s is
    # 1.4826 × 0.226 = 0.335, and the spread √(exp s² − 1) = 0.344.
    assert (fitted.found.factor, fitted.found.spread, fitted.found.trips) == (1.5, 0.34, 5)
    # Without itself, each trip gets a factor of 1.652, 1.652, 1.5, 1.352 and 1.352. It is then
    # 6.52, 4.52, 0.04, 4.48 and 16.48 minutes off, or 65, 38, 0, 25 and 55 %.
    assert (fitted.error_min, fitted.free_error_min) == pytest.approx((4.52, 5.04))
    assert (fitted.found.error_percent, fitted.found.is_poor) == (38, True)
    assert doubts_in_words(fitted.doubts) == ["half of the trips are more than 38 % off"]
    assert list(fitted.trips["fitted_min"]) == [15] * 5
    assert doubts_in_words(fit([1, 1, 3, 5, 5]).doubts) == [
        "half of the trips are more than 60 % off"
    ]  # 2 for 5
    assert fit([1, 1, 3, 5, 5]).found.error_percent == 60
    assert fit([0.5] * 5).free_error_min == 5
    assert fit([0.001, 0.01, 1, 100, 1000]).found.spread == 2


@pytest.mark.parametrize(("factor", "is_traffic"), [(0.09, 0), (0.1, 1), (10, 1), (10.1, 0)])
def test_a_factor_lies_between_a_tenth_and_ten(factor, is_traffic):
    if is_traffic:
        assert fit([factor] * 5).found.factor == factor
    else:
        with pytest.raises(InputError, match="traffic cannot explain"):
            fit([factor] * 5)


def test_short_trips_and_those_off_the_map_are_left_out(monkeypatch):
    fitted = fit(1, [29, 29, math.inf, *[30] * 5])
    assert "1 trip off this map's roads and 2 trips too short" in fitted.notes[0]
    assert fitted.found.trips == 5
    with pytest.raises(InputError, match="needs 5 trips, but has 4"):
        fit([1] * 4)
    assert [len(fit([1] * count).notes) for count in (29, 30)] == [1, 0]
    monkeypatch.setattr(calibration, "MOST_TRIPS", 5)
    shares = []
    capped = fit([1] * 10, report=lambda _, share: shares.append(share))
    assert (capped.found.trips, len(capped.notes), shares) == (5, 2, [0, 0.2, 0.4, 0.6, 0.8])


def test_hours_include_their_start_and_may_pass_midnight():
    assert parse_hours("6:30-9") == (6.5 * H, 9 * H)
    assert parse_hours("22-24") == (22 * H, 24 * H)
    for text in ("7-7", "7-25", "soon"):
        with pytest.raises(InputError):
            parse_hours(text)
    starts_s = np.array([21.9, 22, 23, 0, 1, 1.9, 2, 12]) * H
    night = fit([1] * 8, start_s=starts_s, hours=parse_hours("22-2")).found
    assert (night.trips, night.hours) == (5, "22:00–02:00")
    assert fit([1] * 8, start_s=starts_s, hours=parse_hours("0-24")).found.hours is None


@pytest.mark.parametrize(
    ("short", "long", "is_poor"), [(1.25, 1, 0), (1.3, 1, 1), (1, 1.3, 1), (2, 2, 0)]
)
def test_one_factor_is_poor_if_trips_or_hours_differ_by_over_a_quarter(short, long, is_poor):
    middle = (short + long) / 2
    by_length = fit(np.repeat([short, middle, long], 10), np.repeat([120, 240, 480], 10))
    words = f"short trips need a factor of {short:.1f}, and long ones {long:.1f}"
    assert doubts_in_words(by_length.doubts) == [words] * is_poor
    starts_s = np.append(np.linspace(7 * H, 8 * H - 1, 15), [8 * H] * 15)
    by_hour = fit(np.repeat([short, long], 15), np.tile(range(60, 960, 60), 2), starts_s)
    low, high = ("08:00", "07:00") if short > long else ("07:00", "08:00")
    hours = [doubt for doubt in doubts_in_words(by_hour.doubts) if "hours" in doubt]
    assert hours == [f"the hours range from 1.0 at {low} to 1.3 at {high}"] * is_poor


def test_the_replays_spread_is_the_fitted_one_within_reason():
    scenario = on_a_line([], [])
    found = {"factor": 1, "trips": 5, "error_percent": 0}
    fits = [scenario.replace(observed_traffic=found | {"spread": s}) for s in (0.1, 1.5)]
    assert list(map(spread_of, [scenario, *fits])) == [0.3, 0.1, 0.8]


def test_the_chance_of_a_train_is_that_of_a_lognormal_drive():
    parties = [{"km": 10, "arrive_by": "07:18", "persons": 3}, {"km": 10, "arrive_by": "09:00"}]
    scenario = on_a_line(parties, [{"km": 10}], dwell_s=60, hub_walk_m=80)
    result = written(scenario, [route("R1", "07:00 07:11 07:11", "07:00 D1 D2")])
    # Ten minutes may take sixteen. With a mean of 1 and a spread of 0.5, s² is ln 1.25.
    variance = math.log(1.25)
    percent = 100 * NormalDist(-variance / 2, variance**0.5).cdf(math.log(1.6))
    replayed = replay(result, 0.5, days=40_000)
    assert list(replayed.riders[IN_TIME]) == pytest.approx([percent, 100], abs=0.8)
    assert replayed.on_time_percent == pytest.approx((3 * percent + 100) / 4, abs=0.8)
    assert replayed.cars.iloc[0, 1:3].tolist() == pytest.approx([4, percent], abs=0.8)
    assert list(replayed.riders["Due at the hub"]) == ["07:18", "09:00"]
    # Of 97 days, a share has endless decimals. Tables show one.
    few = replay(result, 2, days=97)
    shown = {round(100 * days / 97, 1) for days in range(1, 97)}
    assert {few.riders.loc[0, IN_TIME], few.cars.iloc[0, 2]} <= shown
    assert math.isnan(replayed.collected_percent)


@pytest.mark.parametrize(("late_s", "percent"), [(0, 100), (1, 0)])
def test_on_free_roads_every_limit_is_met_to_the_second(late_s, percent):
    home = {"direction": "from_hub", "earliest": "07:05"}
    parties = [{"km": 3, "earliest": "06:00", "latest": "07:03", "arrive_by": "07:08"}]
    parties += [{"km": 2, "arrive_by": "07:12"} | home, {"km": 2, "latest": "07:09"} | home]
    settings = {"dwell_s": 60, "layover_s": 120, "hub_walk_m": 80, "max_wait_min": 4}
    scenario = on_a_line(parties, [{"km": 0, "max_runs": 2}], **settings)
    # At the hub at 07:07 and ready at 07:09, though the second run is planned for 07:08.
    first = route("R1", "06:50 07:07 07:07", f"07:03:0{late_s} D1")
    second = route("R1", "07:08 07:08 07:13", "07:11 D2 D3", direction="from_hub")
    riders = replay(written(scenario, [first, second]), 0, days=1).riders
    assert riders.loc[0, [COLLECTED, IN_TIME, "Both (%)"]].tolist() == [percent] * 3
    assert (riders.loc[1, IN_TIME], riders.loc[2, COLLECTED]) == (percent, percent)


@pytest.mark.parametrize(("leaves", "percent"), [("07:10:00", 100), ("07:10:01", 0)])
def test_the_promised_wait_counts_from_reaching_the_kerb(leaves, percent):
    rider = {"km": 2, "direction": "from_hub", "earliest": "07:05"}
    scenario = on_a_line([rider], [{"km": 0}], hub_walk_m=80, max_wait_min=4)
    run = route("R1", f"07:00 {leaves} 07:15", "07:13 D1", direction="from_hub")
    assert replay(written(scenario, [run]), 0, days=1).on_time_percent == percent


def test_a_rider_without_a_promise_is_not_counted():
    rider = {"km": 2, "direction": "from_hub", "earliest": "07:05"}
    run = route("R1", "07:00 07:10 07:15", "07:13 D1", direction="from_hub")
    assert math.isnan(replay(written(on_a_line([rider], [{"km": 0}]), [run]), 0).on_time_percent)


def test_hours_need_some_pick_up_times():
    assert fit([1] * 6, start_s=[math.nan, *[8 * H] * 5], hours=(7 * H, 9 * H)).found.trips == 5
    with pytest.raises(InputError, match="no pick-up time"):
        fit([1] * 6, start_s=math.nan, hours=(7 * H, 9 * H))


def test_doubts_go_by_the_medians_of_the_outer_thirds_and_the_extreme_hours():
    ratios = [*[1] * 4, *[1.1] * 5, 9, *[1.2] * 10, 9, *[1.4] * 5, *[1.3] * 4]
    assert doubts_in_words(fit(ratios, np.arange(1, 31) * 60).doubts) == [
        "short trips need a factor of 1.1, and long ones 1.4"
    ]
    hourly = fit(np.repeat([1, 1.4, 1.2], 15), start_s=np.repeat([7, 8, 9], 15) * H)
    assert doubts_in_words(hourly.doubts)[-1] == "the hours range from 1.0 at 07:00 to 1.4 at 08:00"
