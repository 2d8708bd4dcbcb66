"""The three solvers. Each takes a `Problem` and a `Search`, and returns an `Outcome`."""
