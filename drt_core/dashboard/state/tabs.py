"""Look after all open tabs: end the work of those that are gone, and bound what the rest hold."""

import ctypes
import gc
import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from drt_core.dashboard.state.workspace import Workspace
from drt_core.errors import InputError
from drt_core.limits import MAX_HELD_BYTES, MAX_TABS

_ROUND_S = 1.0
_A_BLIP_S = 5.0  # a tab that is back within this time has missed nothing


@dataclass
class _Tab:
    workspace: Workspace
    away_since_s: float | None = None


class Tabs:
    def __init__(
        self, is_connected: Callable[[str], bool], close: Callable[[str], None], kept_s: float
    ) -> None:
        """Track the tabs, and keep one that has lost its connection for `kept_s`.

        Within that time it can come back to what it had.
        """
        self._is_connected, self._close, self._kept_s = is_connected, close, kept_s
        self._tabs: dict[str, _Tab] = {}  # the one that was used last comes last
        self._lock = threading.Lock()

    def check_room(self) -> None:
        with self._lock:
            if sum(tab.away_since_s is None for tab in self._tabs.values()) >= MAX_TABS:
                raise InputError(
                    f"This planner is open in {MAX_TABS} tabs, which is all that it allows. "
                    "Close one, or reload this page later."
                )

    def note_use(self, tab_id: str, workspace: Workspace) -> None:
        with self._lock:
            self._tabs.pop(tab_id, None)
            self._tabs[tab_id] = _Tab(workspace)

    def tidy(self, now_s: float) -> bool:
        """Close tabs that are gone, and rest idle ones if all together hold too much.

        Returns whether anything was let go.
        """
        with self._lock:
            freed = [self._tidy_one(tab_id, now_s) for tab_id in list(self._tabs)]
            workspaces = [tab.workspace for tab in self._tabs.values()]
        held = [(workspace, workspace.held_bytes) for workspace in workspaces]
        excess_bytes = sum(held_bytes for _, held_bytes in held) - MAX_HELD_BYTES
        for workspace, held_bytes in held[:-1]:
            if excess_bytes > 0 and not workspace.is_busy and workspace.rest():
                excess_bytes -= held_bytes
                freed.append(True)
        return any(freed)

    def _tidy_one(self, tab_id: str, now_s: float) -> bool:
        tab = self._tabs[tab_id]
        if self._is_connected(tab_id):
            tab.away_since_s = None
            return False
        if tab.away_since_s is None:
            tab.away_since_s = now_s
        away_s = now_s - tab.away_since_s
        if away_s >= min(_A_BLIP_S, self._kept_s):
            tab.workspace.halt()
        if away_s < self._kept_s:
            return False
        tab.workspace.rest()
        del self._tabs[tab_id]
        self._close(tab_id)
        return True


@cache
def all_tabs() -> Tabs:
    server = runtime.get_instance()

    def close(tab_id: str) -> None:
        server._get_async_objs().eventloop.call_soon_threadsafe(server.close_session, tab_id)

    # Streamlit frees an expired session only when another one leaves, and will no longer close it.
    tabs = Tabs(server.is_active_session, close, st.get_option("server.disconnectedSessionTTL") / 2)
    threading.Thread(target=_keep_tidy, args=[tabs], daemon=True).start()
    return tabs


def this_tab() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def forget_upload(file_id: str) -> None:
    """Free an uploaded file, which Streamlit would hold for as long as the tab is open."""
    uploads: Any = runtime.get_instance().uploaded_file_mgr
    uploads.remove_file(this_tab(), file_id)


def _keep_tidy(tabs: Tabs) -> None:
    freed = False
    while True:
        time.sleep(_ROUND_S)
        if freed:  # a round later, when cancelled jobs have ended
            _return_memory()
        try:
            freed = tabs.tidy(time.monotonic())
        except Exception:
            logging.getLogger(__name__).exception("Tidying the tabs failed")


def _return_memory() -> None:
    gc.collect()
    with suppress(OSError, TypeError, AttributeError):  # only glibc needs to be told, and can be
        ctypes.CDLL(None).malloc_trim(0)
