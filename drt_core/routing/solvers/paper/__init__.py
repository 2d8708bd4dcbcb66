"""The two-stage genetic algorithm of Sun, Wei & Wu (2019), as a baseline."""

from drt_core.routing.solvers.paper.generations import solve

__all__ = ["solve"]
