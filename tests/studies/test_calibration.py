import numpy as np
import pandas as pd
import pytest
from hypothesis import given

from drt_core import InputError, load_scenario
from drt_core.cli.main import main
from drt_core.files.imports.observed_trips import read_trips
from drt_core.files.tables.import_findings import Choices
from drt_core.files.tables.table import find_table
from drt_core.model.clock import write_clock
from drt_core.planning import open_network
from drt_core.presentation.findings.fit_findings import fit_warning
from drt_core.presentation.sentences.small_print import traffic_in_words
from drt_core.studies.calibration import fit_traffic, parse_hours
from drt_core.studies.reliability import spread_of
from tests.files.reading import DAMAGE, damaged

DEMO = load_scenario("demo")


@pytest.fixture(scope="module")
def free():
    """Made-up trips between the demo's homes, timed by the planner's own matrices."""
    travel = open_network(DEMO).travel(DEMO.demand, 0)
    pairs = np.random.default_rng(0).permutation(np.argwhere(travel.drive_s > 90))[:160]
    rows = [
        (
            DEMO.demand[i].lat,
            DEMO.demand[i].lon,
            DEMO.demand[j].lat,
            DEMO.demand[j].lon,
            travel.drive_s[i, j],
        )
        for i, j in pairs
    ]
    return pd.DataFrame(rows, columns=["from_lat", "from_lon", "to_lat", "to_lon", "duration"])


def trips_of(content):
    content = content if isinstance(content, bytes) else content.to_csv(index=False).encode()
    return read_trips(find_table("trips", content, "t"), (47.17, 9.51), Choices())


def fitted(table, hours=None):
    return fit_traffic(trips_of(table)[0], open_network(DEMO), hours and parse_hours(hours))


def test_the_factor_and_the_spread_are_found_in_spite_of_wild_trips(free):
    noise = np.random.default_rng(1).lognormal(0, 0.15, len(free))
    noise[:10], noise[10:14] = 20, 0.02
    fit = fitted(free.assign(duration=free["duration"] * 1.5 * noise))
    assert fit.found.factor == pytest.approx(1.5, abs=0.06)
    assert fit.found.spread == pytest.approx(0.15, abs=0.04)
    assert fit.found.error_percent == pytest.approx(10, abs=3)  # 0.67 standard deviations
    assert fit.error_min < fit.free_error_min / 2
    assert fit_warning(fit) == ""


def test_hours_choose_the_trips_and_one_factor_for_both_is_called_poor(free):
    is_peak = free.index % 2 == 0
    table = free.assign(
        pickup_time=np.where(is_peak, "09:59", "10:00"),
        duration=free["duration"] * np.where(is_peak, 2, 1.2),
    )
    assert [fitted(table, hours).found.factor for hours in ("7-10", "10-7")] == [2, 1.2]
    assert "from 1.2 at 10:00 to 2.0 at 09:00" in fit_warning(fitted(table))
    with pytest.raises(InputError, match="0 began in 01:00–02:00"):
        fitted(table, "1-2")
    with pytest.raises(InputError, match="no pick-up time"):
        fitted(free, "7-10")


def test_a_fixed_delay_shows_as_a_difference_between_short_and_long_trips(free):
    assert "short trips need" in fit_warning(fitted(free.assign(duration=free["duration"] + 300)))


@pytest.mark.parametrize(
    "written",
    [
        lambda s: {"duration": s / 60},
        lambda s: {"duration": s.map(lambda own: f"{own // 60:.0f}:{own % 60:02.0f}")},
        lambda s: {
            "duration": None,
            "pickup": "23:58",
            "dropoff": (s - 120).mod(86_400).map(write_clock),
        },
    ],
)
def test_a_trips_length_is_read_in_any_notation(free, written):
    seconds = free["duration"].round()
    trips, _ = trips_of(free.assign(**written(seconds)))
    assert list(trips["observed_s"]) == pytest.approx(list(seconds))


def test_faulty_and_distant_trips_are_left_out_and_counted(free):
    table = free.astype(object)
    table.loc[0, "duration"], table.loc[1, "duration"], table.loc[2, "to_lat"] = "x", -5, 48.0
    assert "Left out 2 rows (a fault)" in " ".join(trips_of(table)[1].notes)
    assert "1 trip off this map's roads" in " ".join(fitted(table).notes)
    assert "needs a duration" in trips_of(free.drop(columns="duration"))[1].faults[0].problem


@given(DAMAGE)
def test_a_damaged_table_of_trips_is_read_or_ends_in_our_own_message(damage):
    table = (
        "o_lat,o_lon,d_lat,d_lon,pickup_time,duration\n" + "47.15,9.52,47.17,9.51,07:00,300\n" * 2
    )
    try:
        trips, findings = trips_of(damaged(table, *damage))
        outcome = findings.is_blocked or (trips["observed_s"] > 0).all()
    except InputError as error:
        outcome = str(error)
    assert outcome


def test_the_command_sets_the_factor_which_the_report_then_explains(free, tmp_path):
    free.assign(duration=free["duration"] * 1.4).to_csv(tmp_path / "t.csv", index=False)
    out = tmp_path / "s.json"
    assert main(["calibrate", "demo", "--trips", str(tmp_path / "t.csv"), "--out", str(out)]) == 0
    scenario = load_scenario(out)
    assert (scenario.settings.traffic_factor, spread_of(scenario), spread_of(DEMO)) == (1.4, 0, 0.3)
    assert "fitted to 160 observed trips" in traffic_in_words(scenario, True)
    assert "assumes empty roads" in traffic_in_words(scenario.with_settings(traffic_factor=1), True)
