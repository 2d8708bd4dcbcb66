"""A browser tab's open scenario, and the jobs that run for it in the background."""
