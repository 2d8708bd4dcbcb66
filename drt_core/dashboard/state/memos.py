"""Keep what was slow to read for as long as the page goes on asking for it."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

Value = TypeVar("Value")


def remembered(slot: str, key: object, doing: str, make: Callable[[], Value]) -> Value:
    memos: dict[str, tuple[object, Any]] = st.session_state.setdefault("memos", {})
    st.session_state.setdefault("memos_used", set()).add(slot)
    if slot not in memos or memos[slot][0] != key:
        memos.pop(slot, None)
        with st.spinner(f"{doing} …"):
            memos[slot] = key, make()
    value: Value = memos[slot][1]
    return value


def forget_unused() -> None:
    """Drop the memos that this run of the page did not ask for.

    Call it at the end of a whole run. A long log takes hundreds of megabytes.
    """
    memos, used = st.session_state.get("memos", {}), st.session_state.pop("memos_used", set())
    for slot in memos.keys() - used:
        del memos[slot]
