"""The views of the Solver page."""
