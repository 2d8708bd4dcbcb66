import sys

import pytest


@pytest.fixture(autouse=True)
def _own_main_module(monkeypatch):
    """Streamlit leaves the last page as `__main__`, which a later test's subprocess would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
