"""What moving riders to the trains has done, in words."""

from drt_core.editing.train_choice import FARTHEST_MOVE_MIN, Met
from drt_core.words import counted, listed


def moves_story(met: Met) -> str:
    """Return how many parties were moved to a train, and which found none."""
    moved = f"Moved {counted(len(met.moved), 'party')} to a train."
    return f"{moved} {stranded_story(met)}".strip()


def stranded_story(met: Met) -> str:
    """Return a sentence on the parties with no train near their time; empty if there are none."""
    if not met.stranded:
        return ""
    who = listed(party.label for party in met.stranded)
    return f"No train is within {FARTHEST_MOVE_MIN} min of the times of {who}, which stay."
