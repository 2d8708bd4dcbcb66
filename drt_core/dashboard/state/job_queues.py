"""Limit the jobs that run at once. Each kind has a queue, so a slider never waits for a sweep."""

import threading
from collections import Counter
from dataclasses import dataclass
from os import cpu_count

from drt_core.jobs import Reporter

WAITING = "Waiting for other work on this computer to end"
_LOOK_UP_S = 0.1  # for whether the wait was cancelled
_CORES = max(cpu_count() or 1, 2)


@dataclass(frozen=True, eq=False)
class Ticket:
    owner: str


class JobQueue:
    """A queue that lets a fixed number of jobs run at once.

    First come, first served, except that no one visitor may take every place.
    """

    def __init__(self, places: int) -> None:
        self.places = places
        self._running: list[Ticket] = []
        self._waiting: list[Ticket] = []
        self._changed = threading.Condition()

    @property
    def is_crowded(self) -> bool:
        return bool(self._waiting)

    def enter(self, ticket: Ticket, report: Reporter) -> None:
        """Wait until the ticket has a place to run.

        `report` may raise, to give up waiting. Call `leave` in either case.
        """
        with self._changed:
            self._waiting.append(ticket)
            while self._next() is not ticket:
                report(WAITING, 0)
                self._changed.wait(_LOOK_UP_S)
            self._waiting.remove(ticket)
            self._running.append(ticket)
            self._changed.notify_all()

    def leave(self, ticket: Ticket) -> None:
        with self._changed:
            for tickets in (self._running, self._waiting):
                if ticket in tickets:
                    tickets.remove(ticket)
            self._changed.notify_all()

    def _next(self) -> Ticket | None:
        if len(self._running) >= self.places:
            return None
        taken = Counter(ticket.owner for ticket in self._running)
        return next((t for t in self._waiting if taken[t.owner] < self.places - 1), None)


SMALL_PLANS, LARGE_PLANS, STUDIES = (JobQueue(_CORES + 1) for _ in range(3))
AREAS = JobQueue(3)  # preparing one takes much memory, and one core
