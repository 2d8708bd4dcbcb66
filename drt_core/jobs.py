"""How a long job says where it stands, and learns that it should stop."""

from collections.abc import Callable

# Called with what is being done and the share done. It may raise `CancelledError`.
Reporter = Callable[[str, float], None]


def silent(doing: str, share: float) -> None:
    """The reporter for when nobody is watching."""
