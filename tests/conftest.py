"""Keep every test away from the user's folders and from hosts other than this one."""

import os
import socket

import pytest
from hypothesis import settings

from drt_core import load_scenario
from tests.tiny import RELEASED_SERVICE, solved

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_folders(tmp_path_factory):
    os.environ["DRT_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["DRT_DATA_DIR"] = str(tmp_path_factory.mktemp("data"))
    # A port that this run holds and never listens on: a stray download fails at once.
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        nowhere = f"http://127.0.0.1:{closed.getsockname()[1]}"
        os.environ["DRT_OVERPASS_URL"] = os.environ["DRT_NOMINATIM_URL"] = nowhere
        yield


@pytest.fixture(scope="session")
def demo(_private_folders):
    """The shipped demo, solved on the shipped map."""
    return solved(load_scenario("demo"), iterations=120)


@pytest.fixture(scope="session")
def service(_private_folders):
    """The shipped van service, solved."""
    return solved(load_scenario(RELEASED_SERVICE), iterations=40)


@pytest.fixture(scope="session")
def booked_day():
    """The service example, whose riders book as the day runs."""
    return solved(load_scenario("service"), iterations=None)


@pytest.fixture
def fresh_store(tmp_path, monkeypatch):
    monkeypatch.setenv("DRT_DATA_DIR", str(tmp_path / "data"))
