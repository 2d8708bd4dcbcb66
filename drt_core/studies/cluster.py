"""Run a command's plans on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager

from drt_core.errors import InputError

_CONNECT_S = 10


@contextmanager
def cluster_at(address: str) -> Iterator[Executor]:
    """Yield an executor on the Dask scheduler at `address`, with failures as `InputError`."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            '--scheduler needs Dask: install the planner with its "cluster" extra.'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address} ({error}).") from None
    try:
        yield client.get_executor(pure=False)
    except (KilledWorker, CancelledError, OSError) as error:
        raise InputError(
            f"The cluster failed ({error}). Finished plans are kept: run the command again."
        ) from None
    finally:
        client.close()
