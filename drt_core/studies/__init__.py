"""Questions that take many plans or many replays to answer."""
