import os

import pandas as pd
from distributed import Client, LocalCluster, WorkerPlugin

from drt_core import save_scenario
from drt_core.cli.main import main
from tests.tiny import random_scenario


def test_a_cluster_gives_the_same_sweep_and_days_though_a_worker_dies(tmp_path, monkeypatch):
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

    monkeypatch.setenv("DRT_CACHE_DIR", str(tmp_path / "cluster"))
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, local_directory=tmp_path, **loopback
        ) as cluster,
        Client(cluster) as client,
    ):
        client.register_plugin(Dies())
        assert (
            main([*command, "--scheduler", cluster.scheduler_address, "--out", "cluster.csv"]) == 0
        )
        assert main([*days, "--scheduler", cluster.scheduler_address, "--out", "days.csv"]) == 0
    assert (tmp_path / "days.csv").read_text() == (tmp_path / "local-days.csv").read_text()
    assert (tmp_path / "died").exists()
    scores = [
        pd.read_csv(name)[["unserved_persons", "objective_min"]]
        for name in ("local.csv", "cluster.csv")
    ]
    pd.testing.assert_frame_equal(*scores)
