"""From a scenario and its travel times to a verified plan: the rules, solvers and reasons."""
