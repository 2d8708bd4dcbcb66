"""How the API tells its caller what it is doing: notes, progress, and the names of options.

Notes are warnings of the logger "drt_core", which Python prints unless it is told otherwise.
"""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from drt_core.jobs import Reporter

_LOG = logging.getLogger("drt_core")
_IS_COMMAND = ContextVar("is_command", default=False)
# An option's flag is its name with hyphens, except for these.
_FLAGS = {
    "tolerance_min": "--tolerance",
    "hub_radius_m": "--hub-radius",
    "vans": "--vans or --no-vans",
    "columns": "--column",
    "riders_percent": "--target",
}


def note(text: str) -> None:
    """Tell the caller of something that was assumed, changed or left out."""
    _LOG.warning("%s", text)


def option(name: str) -> str:
    """Return an option as this caller writes it: `--day` in a command, and `day=` in Python."""
    if _IS_COMMAND.get():
        return _FLAGS.get(name, f"--{name.replace('_', '-')}")
    return f"{name}="


def step_reporter() -> Reporter:
    """Return a reporter that logs each step of slow work once, which only commands show."""
    said = set()

    def report(doing: str, share: float) -> None:
        step = doing.partition(" (")[0]
        if step not in said:
            said.add(step)
            _LOG.info("%s …", step)

    return report


@contextmanager
def progress_bar() -> Iterator[Reporter]:
    """Yield a reporter that draws a bar, once the work has taken a second."""
    from tqdm import tqdm

    with tqdm(total=1, bar_format="{desc} {percentage:3.0f} %|{bar}|", delay=1, leave=False) as bar:

        def report(doing: str, share: float) -> None:
            bar.set_description_str(doing, refresh=False)
            bar.update(share - bar.n)

        yield report


@contextmanager
def as_a_command() -> Iterator[None]:
    """Print notes and steps to standard error, and name options by their flags."""
    handler, level = logging.StreamHandler(sys.stderr), _LOG.level
    token = _IS_COMMAND.set(True)
    _LOG.addHandler(handler)
    _LOG.setLevel(logging.INFO)
    try:
        yield
    finally:
        _LOG.setLevel(level)
        _LOG.removeHandler(handler)
        _IS_COMMAND.reset(token)
