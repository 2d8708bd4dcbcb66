"""The callback by which a long job reports its progress and can be cancelled."""

from collections.abc import Callable

# Called with what is being done and the share done. It may raise `CancelledError`.
Reporter = Callable[[str, float], None]


def silent(doing: str, share: float) -> None:
    """Ignore a progress report. This is the `Reporter` for when nobody is watching."""
