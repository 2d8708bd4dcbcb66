"""Identify the visitor: always the same person on one's own computer, by cookie on a server."""

import hashlib

import streamlit as st

from drt_core.dashboard.hosting import gate
from drt_core.storage.library import LOCAL


def is_shared() -> bool:
    """Whether the visitor may be someone other than this computer's own user."""
    return not gate.is_own_user(st.context.headers, st.context.url)


def owner() -> str:
    """The name that this visitor's work is stored under."""
    if not is_shared():
        return LOCAL
    sent = gate.valid_key(st.context.cookies.get(gate.COOKIE))
    key: str = st.session_state.setdefault("visitor", sent or gate.new_key())
    if not (sent and gate.Gate.installed):  # under `streamlit run`, or where a proxy drops ours
        with st.container(key="unseen"):
            script = f"<script>document.cookie = '{gate.cookie_for(key)}'</script>"
            st.html(script, unsafe_allow_javascript=True)
    return hashlib.sha256(key.encode()).hexdigest()
