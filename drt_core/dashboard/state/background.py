"""Work that goes on between reruns and across pages."""

import logging
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from drt_core.dashboard.state.job_queues import JobQueue, Ticket
from drt_core.errors import CancelledError, InputError
from drt_core.model.scenario import Scenario

Value = TypeVar("Value")
OUR_FAULT = (
    "Something went wrong inside the planner. Your work is saved. "
    "Undo the last change or reload the page; the details are in the server's log."
)


def is_shutting_down() -> bool:
    return not threading.main_thread().is_alive()


class Job(Generic[Value]):
    """Runs `work` on a thread, once its queue has room.

    Pages read `value`, and redraw when `version` changes.
    """

    def __init__(
        self,
        about: object,
        work: Callable[["Job[Value]"], None],
        queue: JobQueue,
        owner: str,
        applies_to: Callable[[Scenario], bool] = lambda _: True,
    ) -> None:
        self.about = about  # what was asked, to tell whether the answer still applies
        self.applies_to = applies_to  # an edit ends the jobs that it has made pointless
        self.value: Value | None = None
        self.error: str | None = None
        self.doing, self.share, self.version = "Starting", 0.0, 0
        self.running, self._cancelled = True, False
        self.queue, self._ticket = queue, Ticket(owner)
        self._changed = threading.Condition()
        threading.Thread(target=self._run, args=[work], daemon=True).start()

    def _run(self, work: Callable[["Job[Value]"], None]) -> None:
        try:
            self.take_turn()
            work(self)
        except CancelledError:
            pass
        except InputError as error:
            self.error = str(error)
        except Exception as error:
            if "shutdown" not in str(error):  # a stopping server refuses the solver new threads
                logging.getLogger(__name__).exception("A background job failed")
            self.error = OUR_FAULT
        self.queue.leave(self._ticket)
        self.running = False
        self.publish(self.value)

    def take_turn(self) -> None:
        """Give up this job's place, and wait for a new one behind any jobs that are waiting."""
        self.queue.leave(self._ticket)
        self.queue.enter(self._ticket, self.report)
        self.report("Starting", 0)

    def publish(self, value: Value | None) -> None:
        with self._changed:
            self.value = value
            self.version += 1
            self._changed.notify_all()

    def report(self, doing: str, share: float) -> None:
        if self.cancelled():
            raise CancelledError
        self.doing, self.share = doing, min(max(share, 0.0), 1.0)

    def cancel(self) -> None:
        self._cancelled = True

    def cancelled(self) -> bool:
        return self._cancelled or is_shutting_down()

    def wait(self, seconds: float | None, until: Callable[[Value], bool] = lambda _: False) -> None:
        def ready() -> bool:
            return not self.running or (self.value is not None and until(self.value))

        with self._changed:
            self._changed.wait_for(ready, seconds)
