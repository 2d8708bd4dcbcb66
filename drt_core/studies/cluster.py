"""Run a command's plans on a Dask cluster, and say in one sentence when that fails."""

import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from drt_core.errors import InputError
from drt_core.studies.release import release_digest

_PATIENCE_S = 10.0  # for a scheduler's answer, and for a worker to start or to come back
_WATCH_S, _CLOSE_S = 0.5, 2
_LOGGERS = ("distributed", "distributed.client", "tornado.application")
_AGAIN = "run the command again, which keeps the finished plans."
_FAULTS = {
    "empty": "The cluster at {} has no workers: start some and " + _AGAIN,
    "lost": "The scheduler at {} no longer answers: start it and " + _AGAIN,
    "killed": "Workers at {} keep dying on one plan, perhaps for want of memory: mend that and "
    + _AGAIN,
    "absent": "A worker at {} does not have the planner: install this version on every worker.",
    "other": "A worker at {} has another version of the planner: install this one on every "
    "worker, and restart them.",
}


@contextmanager
def cluster_at(address: str) -> Iterator[Executor]:
    """Yield an executor on the Dask scheduler at `address`, with failures as `InputError`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: install the planner with its "cluster" extra.'
        ) from None
    with _quiet_dask():
        try:
            client = Client(address, timeout=_PATIENCE_S, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address} ({error}).") from None
        with _WatchedCluster(client, address) as cluster:
            yield cluster


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Hold back Dask's logs and warnings, which tell of the same faults at great length."""
    levels = {logger: logger.level for logger in map(logging.getLogger, _LOGGERS)}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="distributed")
        for logger in levels:
            logger.setLevel(logging.CRITICAL + 1)
        try:
            yield
        finally:
            for logger, level in levels.items():
                logger.setLevel(level)


def _checked_call() -> Callable[[str, bytes], tuple[str, Any]]:
    """Return a function that makes a pickled call on a worker, if that has the right planner.

    It gives a key of `_FAULTS`, or else the result. Being nested, it is sent as code and not by
    name, so a worker without the planner can still run it.
    """

    def call(wanted: str, pickled: bytes) -> tuple[str, Any]:
        try:
            from drt_core.studies.release import release_digest as own_digest
        except ImportError as error:
            return "absent" if error.name == "drt_core" else "other", None
        return ("", pickle.loads(pickled)()) if own_digest() == wanted else ("other", None)

    return call


class _WatchedCluster(Executor):
    """A Dask client as an executor whose futures all fail with the cluster's first fault.

    Dask's own would wait for ever for a worker.
    """

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor, self._call = client.get_executor(pure=False), _checked_call()
        self._waiting: set[Future[Any]] = set()
        self._fault, self._is_over = "", threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        from distributed.protocol.pickle import dumps  # which also takes a lambda

        pickled, future = dumps(partial(fn, *args, **kwargs)), Future[Any]()
        self._waiting.add(future)
        future.add_done_callback(self._waiting.discard)
        if self._is_over.is_set():
            self._fail("lost")
            return future
        try:
            task = self._executor.submit(self._call, release_digest(), pickled)
        except Exception:  # Dask has no class of its own for a client that has been cut off
            self._fail("lost")
            return future
        task.add_done_callback(partial(self._pass_on, future))
        future.add_done_callback(lambda own: own.cancelled() and task.cancel())
        return future

    def _pass_on(self, future: Future[Any], task: Future[tuple[str, Any]]) -> None:
        from distributed import KilledWorker

        if future.done():
            return
        with suppress(InvalidStateError):  # another thread has ended it meanwhile
            if task.cancelled():
                self._fail("lost")
            elif isinstance(error := task.exception(), KilledWorker):
                self._fail("killed")
            elif error:
                future.set_exception(error)
            elif fault := task.result()[0]:
                self._fail(fault)
            else:
                future.set_result(task.result()[1])

    def _watch(self) -> None:
        staffed_s = time.monotonic()
        while not self._is_over.wait(_WATCH_S):
            try:
                # A cluster that grows on demand has no workers until there is work.
                if self._client.nthreads(callback_timeout=_PATIENCE_S) or not self._waiting:
                    staffed_s = time.monotonic()
            except Exception:  # likewise
                self._fail("lost")
            if time.monotonic() - staffed_s > _PATIENCE_S:
                self._fail("empty")

    def _fail(self, fault: str) -> None:
        self._fault = self._fault or fault
        self._is_over.set()
        for future in self._waiting.copy():
            with suppress(InvalidStateError):
                future.set_exception(InputError(_FAULTS[self._fault].format(self._address)))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Leave the cluster at once, and release whoever still waits for it."""
        self._fail("lost")
        with suppress(OSError):
            self._client.close(timeout=_CLOSE_S)
