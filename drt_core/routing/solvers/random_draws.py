"""Random draws for kernels. Numba keeps one generator for each thread, seeded by each kernel."""

import numpy as np

from drt_core.compiled import helper


@helper
def chance() -> float:
    """Return a uniform random number from 0 up to, but not including, 1."""
    return np.random.random()


@helper
def below(limit: int) -> int:
    """Return a random integer from 0 up to, but not including, `limit`."""
    return int(np.random.random() * limit)
