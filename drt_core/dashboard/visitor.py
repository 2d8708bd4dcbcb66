"""Who is looking. On one's own computer that is always the same person; on a server, a cookie."""

import hashlib
import ipaddress
import os
import re
import secrets

import streamlit as st

_COOKIE = "drt_visitor"
_KEPT_S = 400 * 86_400  # the longest that browsers allow; renewed at each visit


def is_shared() -> bool:
    """True if others may reach this server: by the setting, by its address, or through a proxy."""
    if setting := os.environ.get("DRT_SHARED"):
        return setting != "0"
    proxied = any(name in st.context.headers for name in ("X-Forwarded-For", "Forwarded"))
    address = st.get_option("server.address")
    try:
        return proxied or not (address == "localhost" or ipaddress.ip_address(address).is_loopback)
    except ValueError:
        return True


def owner() -> str:
    """The name that this visitor's work is stored under."""
    if not is_shared():
        return "local"
    if "visitor" not in st.session_state:
        sent = str(st.context.cookies.get(_COOKIE))
        st.session_state.visitor = (
            sent if re.fullmatch("[0-9a-f]{32}", sent) else secrets.token_hex(16)
        )
    token = st.session_state.visitor
    cookie = f"{_COOKIE}={token}; max-age={_KEPT_S}; path=/; samesite=lax"
    with st.container(key="unseen"):
        st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)
    return hashlib.sha256(token.encode()).hexdigest()
