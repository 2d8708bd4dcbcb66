"""The default solver: a genetic algorithm whose children are improved by local search."""

from drt_core.routing.solvers.hybrid.evolution import solve

__all__ = ["solve"]
