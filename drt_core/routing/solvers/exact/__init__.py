"""The exact solver: set partitioning over routes, with a bound that is always valid."""

from drt_core.routing.solvers.exact.proof import solve

__all__ = ["solve"]
