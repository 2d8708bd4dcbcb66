"""List the map areas that are prepared on this computer, and let the user remove them."""

from functools import partial

import streamlit as st

from drt_core.dashboard.parts.text import ago, say
from drt_core.dashboard.parts.widgets import confirmed_button
from drt_core.dashboard.state.workspace import Workspace
from drt_core.limits import MEGABYTE
from drt_core.storage.kept_areas import KeptArea, give_up_area, kept_areas
from drt_core.words import listed


def prepared_areas(workspace: Workspace) -> None:
    """Show each prepared area with its size, the scenarios that use it and a Remove button."""
    library = workspace.library
    if not (areas := kept_areas(library)):
        return
    area_of = {
        each: contents.area_id
        for each in library.listings()
        if (contents := library.contents(each))
    }
    with st.expander("Prepared areas", key="prepared-areas"):
        for area in areas:
            users = [f"“{each.name}”" for each, own in area_of.items() if own == area.id]
            _row(workspace, area, listed(users, 3))


def _row(workspace: Workspace, area: KeptArea, users: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            say(area.name, "label")
            say(
                f"{max(area.size_bytes / MEGABYTE, 0.1):,.1f} MB · prepared "
                f"{ago(area.prepared_at)} · used by {users or 'no scenario'}",
                "soft",
            )
        loss = f" {users} will have no map, and no plan, until then." if users else ""
        confirmed_button(
            workspace,
            "Remove",
            f"area-{area.id}",
            f"To use it again, you must download it or open its file anew.{loss}",
            partial(_remove, workspace, area.id, area.name),
        )


def _remove(workspace: Workspace, area_id: str, name: str) -> None:
    if (own := workspace.scenario.area) and own.id == area_id:
        workspace.rest()
    give_up_area(workspace.library, area_id)
    workspace.tell("success", f"Removed the map of {name}.")
