"""Random draws for kernels. Numba keeps one generator for each thread, seeded by each kernel."""

import numpy as np

from drt_core.compiled import helper


@helper
def chance() -> float:
    return np.random.random()


@helper
def below(limit: int) -> int:
    return int(np.random.random() * limit)
