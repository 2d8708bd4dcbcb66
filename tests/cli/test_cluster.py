import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

import cloudpickle
import dask
import pandas as pd
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

from drt_core import save_scenario
from drt_core.cli.main import main
from drt_core.errors import InputError
from drt_core.studies import cluster as cluster_module
from drt_core.studies.cluster import cluster_at
from tests.studies.peak_town import peak_town
from tests.tiny import random_scenario

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
}


def test_a_cluster_gives_the_same_sweep_days_and_study_though_a_worker_dies(tmp_path, monkeypatch):
    class Dies(WorkerPlugin):
        """The first worker to start its second cell ends there and then."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing"
            if self.started == 2 and not (tmp_path / "died").exists():
                (tmp_path / "died").touch()
                os._exit(1)

    monkeypatch.chdir(tmp_path)
    save_scenario(random_scenario(1, parties=6), "s.json")
    command = ["sweep", "s.json", "--vary=dwell_s=0,20,40,60", "--fleet=1,2,3", "--iterations=30"]
    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path / "local"))
    assert main([*command, "--out", "local.csv"]) == 0
    days = ["days", "s.json", "--days=3", "--fleet=1,2"]
    assert main([*days, "--out", "local-days.csv"]) == 0
    save_scenario(peak_town(), "vans.json")
    assert main(["study", "vans.json", "--out", "local.json"]) == 0

    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path / "cluster"))
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, local_directory=tmp_path, **LOOPBACK
        ) as cluster,
        Client(cluster) as client,
    ):
        client.register_plugin(Dies())
        assert (
            main([*command, "--scheduler", cluster.scheduler_address, "--out", "cluster.csv"]) == 0
        )
        assert main([*days, "--scheduler", cluster.scheduler_address, "--out", "days.csv"]) == 0
        study = ["study", "vans.json", "--scheduler", cluster.scheduler_address]
        assert main([*study, "--out", "study.json"]) == 0
    assert (tmp_path / "study.json").read_bytes() == (tmp_path / "local.json").read_bytes()
    assert (tmp_path / "days.csv").read_text() == (tmp_path / "local-days.csv").read_text()
    assert (tmp_path / "died").exists()
    scores = [
        pd.read_csv(name)[["unserved_persons", "objective_min"]]
        for name in ("local.csv", "cluster.csv")
    ]
    pd.testing.assert_frame_equal(*scores)


@pytest.fixture
def one_worker(tmp_path, monkeypatch):
    """A cluster within this process, which starts at once."""
    monkeypatch.setattr(cluster_module, "_WATCH_S", 0.05)
    within = {"processes": False, "protocol": "tcp://", "local_directory": tmp_path}
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "3s"}),  # if its scheduler is gone
        LocalCluster(n_workers=1, threads_per_worker=1, **within, **LOOPBACK) as cluster,
    ):
        yield cluster


def send_away_workers(cluster):
    cluster.scale(0)
    cluster.sync(cluster._correct_state)


def faults(executor):
    """What each of several threads is told, which all wait for the cluster."""

    def fault(_):
        with pytest.raises(InputError) as caught:
            executor.submit(time.sleep, 0.3).result(60)
        return str(caught.value)

    with ThreadPoolExecutor(4) as pool:
        return set(pool.map(fault, range(8)))


def test_results_and_a_plans_own_errors_come_back_as_they_are(one_worker):
    with cluster_at(one_worker.scheduler_address) as executor:
        assert executor.submit(int, "11", base=2).result() == 3
        with pytest.raises(ZeroDivisionError):
            executor.submit(divmod, 1, 0).result()
        assert executor.submit(abs, -1).result() == 1


def test_a_cluster_whose_workers_are_gone_says_so(one_worker, monkeypatch):
    with cluster_at(address := one_worker.scheduler_address) as executor:
        assert executor.submit(abs, -1).result() == 1
        send_away_workers(one_worker)
        monkeypatch.setattr(cluster_module, "_PATIENCE_S", 1)
        [fault] = faults(executor)
    assert fault.startswith(f"The cluster at {address} has no workers: ")


def test_a_lost_scheduler_ends_all_that_waits_for_it(one_worker):
    send_away_workers(one_worker)  # or they would be slow to close without it
    with cluster_at(address := one_worker.scheduler_address) as executor:
        waiting = executor.submit(abs, -1)
        one_worker.sync(one_worker.scheduler.close)
        [fault] = faults(executor) | {str(waiting.exception(60))}
    assert fault.startswith(f"The scheduler at {address} no longer answers: ")


@pytest.mark.parametrize("planner", ["changed", "older"])
def test_a_worker_with_another_version_plans_nothing(one_worker, monkeypatch, planner):
    if planner == "changed":
        monkeypatch.setattr(cluster_module, "release_digest", lambda: "next")
    else:
        monkeypatch.setitem(sys.modules, "drt_core.studies.release", ModuleType("older"))
    with cluster_at(one_worker.scheduler_address) as executor:
        [fault] = faults(executor)
    assert "has another version of the planner" in fault


def test_the_check_runs_where_there_is_no_planner():
    script = "import pickle, sys; call = pickle.load(sys.stdin.buffer)"
    script += "; assert 'drt_core' not in sys.modules; sys.path.clear(); del sys.meta_path[:]"
    script += "; print(call('', b'')[0])"
    code = cloudpickle.dumps(cluster_module._checked_call())
    bare = [sys.executable, "-c", script]
    assert subprocess.run(bare, input=code, capture_output=True).stdout.strip() == b"absent"
