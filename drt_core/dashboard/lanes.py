"""How many jobs may run at once. Each kind has a lane, so that a slider never waits for a sweep."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from os import cpu_count
from typing import NamedTuple

from drt_core.jobs import Reporter

WAITING = "Waiting for other work on this computer to end"
_LOOK_UP_S = 0.1  # for whether the wait was cancelled
_CORES = max(cpu_count() or 1, 2)


class _Ticket(NamedTuple):
    owner: str
    serial: object


class Lane:
    """First come, first served, except that no one visitor may take every place."""

    def __init__(self, places: int) -> None:
        self.places = places
        self._running: list[str] = []  # their owners
        self._waiting: list[_Ticket] = []
        self._changed = threading.Condition()

    @contextmanager
    def place(self, owner: str, report: Reporter) -> Iterator[None]:
        """`report` may raise, to give up waiting."""
        ticket = _Ticket(owner, object())
        with self._changed:
            self._waiting.append(ticket)
            try:
                while self._next() is not ticket:
                    report(WAITING, 0)
                    self._changed.wait(_LOOK_UP_S)
                self._running.append(owner)
            finally:
                self._waiting.remove(ticket)
                self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                self._running.remove(owner)
                self._changed.notify_all()

    def _next(self) -> _Ticket | None:
        if len(self._running) >= self.places:
            return None
        may_run = (t for t in self._waiting if self._running.count(t.owner) < self.places - 1)
        return next(may_run, None)


SMALL_PLANS, LARGE_PLANS, STUDIES = (Lane(_CORES + 1) for _ in range(3))
AREAS = Lane(3)  # preparing one takes much memory, and one core
