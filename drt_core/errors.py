"""The errors that the planner raises on purpose."""


class InputError(ValueError):
    """An error that the user can put right. The message names the cause and the place."""


class CancelledError(Exception):
    """The user stopped a long job."""


class BrokenPlanError(RuntimeError):
    """A solver's plan failed verification. This is our fault, and the plan is never shown."""
